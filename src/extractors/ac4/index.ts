import type { ExtractorFactory } from '../extractor.js';
import { type FrameSyntax, sniffFrames } from '../frame-file/sniff-frames.js';

const SHORT_HEADER_BYTES = 4;
const LONG_HEADER_BYTES = 7;
const SIZE_ESCAPE = 0xffff;
const CRC_BYTES = 2;

/** ETSI TS 103 190-1 annex G. */
const AC4_SYNTAX: FrameSyntax = {
  firstByte: 0xac,
  headerBytes: LONG_HEADER_BYTES,
  frameSizeAt(bytes, at) {
    if (bytes[at] !== 0xac || (bytes[at + 1] & 0xfe) !== 0x40) return 0;
    const shortSize = (bytes[at + 2] << 8) | bytes[at + 3];
    const isLong = shortSize === SIZE_ESCAPE;
    const rawBytes = isLong ? (bytes[at + 4] << 16) | (bytes[at + 5] << 8) | bytes[at + 6] : shortSize;
    return rawBytes && (isLong ? LONG_HEADER_BYTES : SHORT_HEADER_BYTES) + rawBytes + (bytes[at + 1] & 1) * CRC_BYTES;
  },
};

/** AC-4 in sync frames, as in `.ac4` files. */
export function ac4Extractor(): ExtractorFactory {
  return {
    name: 'AC-4',
    sniff: (input) => sniffFrames(input, AC4_SYNTAX),
    create: async (output) => (await import('./ac4-extractor.js')).createAc4Extractor(output),
  };
}
