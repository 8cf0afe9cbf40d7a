import type { Signature } from '../edges/leading-junk.js';
import { hasText } from '../signature.js';

const OGG_HEADER_BYTES = 9;

export const FLAC_SIGNATURE: Signature = {
  sizeBytes: 8,
  isAt: (bytes) => hasText(bytes, 0, 'fLaC'),
  firstLetters: 'fLaC',
  // The header of STREAMINFO follows, and no header of FLAC in Ogg comes before.
  isAfterJunkAt: (bytes, offset) =>
    !hasText(bytes, offset - OGG_HEADER_BYTES, '\x7fFLAC') &&
    (bytes[offset + 4] & 0x7f) === 0 &&
    hasText(bytes, offset + 5, '\0\0\x22'),
};
