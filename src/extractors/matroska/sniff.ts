import type { Signature } from '../edges/leading-junk.js';
import { hasText } from '../signature.js';

const EBML_ID = '\x1a\x45\xdf\xa3';
/** After junk, the id counts only if the name of the format follows this closely. */
const HEADER_BYTES = 64;

export const EBML_SIGNATURE: Signature = {
  sizeBytes: EBML_ID.length,
  isAt: (bytes) => hasText(bytes, 0, EBML_ID),
  firstLetters: EBML_ID,
  isAfterJunkAt: (bytes, offset) =>
    /matroska|webm/.test(String.fromCharCode(...bytes.subarray(offset, offset + HEADER_BYTES))),
};
