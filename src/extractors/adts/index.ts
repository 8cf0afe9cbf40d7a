import type { ExtractorFactory } from '../extractor.js';
import { type FrameSyntax, sniffFrames } from '../frame-file/sniff-frames.js';

const HEADER_BYTES = 7;
const SAMPLE_RATE_COUNT = 13;

/** ISO/IEC 14496-3 clause 1.A.2.2. */
const ADTS_SYNTAX: FrameSyntax = {
  firstByte: 0xff,
  headerBytes: HEADER_BYTES,
  frameSizeAt(bytes, at) {
    const hasSync = bytes[at] === 0xff && (bytes[at + 1] & 0xf6) === 0xf0;
    if (!hasSync || ((bytes[at + 2] >> 2) & 0xf) >= SAMPLE_RATE_COUNT) return 0;
    const sizeBytes = ((bytes[at + 3] & 3) << 11) | (bytes[at + 4] << 3) | (bytes[at + 5] >> 5);
    return sizeBytes > HEADER_BYTES ? sizeBytes : 0;
  },
};

/** AAC in ADTS frames, as in `.aac` files and on internet radio. */
export function adtsExtractor(): ExtractorFactory {
  return {
    name: 'ADTS',
    sniff: (input) => sniffFrames(input, ADTS_SYNTAX),
    create: async (output) => (await import('./adts-extractor.js')).createAdtsExtractor(output),
  };
}
