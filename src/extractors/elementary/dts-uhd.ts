// ETSI TS 103 491.
import { malformedContainer } from '../../model/errors.js';
import { MimeType } from '../../model/mime-types.js';
import { framesToUs } from '../../model/time.js';
import { BitReader } from '../codecs/bit-reader.js';
import type { ElementaryCodec } from './elementary-track.js';

const TABLE_SIZE_WIDTHS = [5, 8, 10, 12];
const BASE_DURATIONS_TICKS = [512, 480, 384];
const CLOCK_RATES = [32000, 44100, 48000];
/** The layout is deep in the metadata chunk. Every stream can be rendered to stereo, which is what Media3 states. */
const FORMAT = { sampleMimeType: MimeType.AUDIO_DTS_UHD, codecs: 'dtsx', channelCount: 2 };

export const DTS_UHD: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.dtsUhdReaderCreate(queue),

  describe(tableOfContents) {
    const bits = new BitReader(tableOfContents, 'the DTS-UHD frame');
    bits.skip(32); // sync word
    let widthIndex = 0;
    while (widthIndex < TABLE_SIZE_WIDTHS.length - 1 && bits.readFlag()) widthIndex++;
    bits.skip(TABLE_SIZE_WIDTHS[widthIndex]);
    const isChannelMix = bits.readFlag();
    if (!isChannelMix) return { format: FORMAT };

    const baseTicks = BASE_DURATIONS_TICKS.at(bits.read(2));
    const factor = bits.read(3) + 1;
    const clockRate = CLOCK_RATES.at(bits.read(2));
    if (!baseTicks || !clockRate) throw malformedContainer('the DTS-UHD frame has a reserved duration or clock rate');
    if (bits.readFlag()) bits.skip(32 + 4); // time stamp
    const sampleRate = clockRate << bits.read(2);
    return { format: { ...FORMAT, sampleRate }, frameDurationUs: framesToUs(baseTicks * factor, clockRate) };
  },
};
