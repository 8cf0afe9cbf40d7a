// mpegh3daConfig, ISO/IEC 23008-3 clause 5.2.2.
import { malformedContainer } from '../../model/errors.js';
import { MimeType } from '../../model/mime-types.js';
import { framesToUs } from '../../model/time.js';
import { BitReader } from '../codecs/bit-reader.js';
import type { ElementaryCodec } from './elementary-track.js';

const EXPLICIT_RATE_INDEX = 0x1f;
const CODED_RATES = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350, 0, 0, 57600, 51200, 40000,
  38400, 34150, 28800, 25600, 20000, 19200, 17075, 14400, 12800, 9600,
];
const FRAME_LENGTHS = [768, 1024, 2048, 2048, 4096];
/** A decoder resamples these rates to 44.1 or 48 kHz, or twice that. */
const RESAMPLING_RATIOS: Readonly<Partial<Record<number, number>>> = {
  14700: 3,
  16000: 3,
  22050: 2,
  24000: 2,
  29400: 1.5,
  32000: 1.5,
  58800: 1.5,
  64000: 1.5,
};

export const MPEGH: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.mpeghReaderCreate(queue),

  describe(config) {
    const bits = new BitReader(config, 'the MPEG-H configuration');
    const profileLevel = bits.read(8);
    const rateIndex = bits.read(5);
    const codedRate = rateIndex === EXPLICIT_RATE_INDEX ? bits.read(24) : CODED_RATES.at(rateIndex);
    const frameLength = FRAME_LENGTHS.at(bits.read(3));
    if (!codedRate || !frameLength) throw malformedContainer('the MPEG-H configuration has a reserved rate or length');
    const ratio = RESAMPLING_RATIOS[codedRate] ?? 1;
    const codecs = `mhm1.${profileLevel.toString(16).toUpperCase().padStart(2, '0')}`;
    return {
      format: { sampleMimeType: MimeType.AUDIO_MPEGH_MHM1, codecs, sampleRate: ratio * codedRate },
      frameDurationUs: framesToUs(frameLength, codedRate),
      answer: ratio * frameLength,
    };
  },
};
