import { framesToUs } from '../../model/time.js';
import { readAacConfig } from '../codecs/aac-config.js';
import { BitReader } from '../codecs/bit-reader.js';
import type { ElementaryCodec } from './elementary-track.js';

export const LATM: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.latmReaderCreate(queue),

  describe(config) {
    const bits = new BitReader(config, 'the AAC configuration');
    const { format, frameLength } = readAacConfig(bits);
    // As in Media3, frames count at the output rate, although with SBR they last twice as long.
    return { format, frameDurationUs: framesToUs(frameLength, format.sampleRate), answer: bits.positionBits };
  },
};
