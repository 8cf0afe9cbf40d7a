import type { Signature } from '../leading-junk.js';
import { hasText } from '../signature.js';

export const FLAC_SIGNATURE: Signature = {
  sizeBytes: 8,
  isAt: (bytes) => hasText(bytes, 0, 'fLaC'),
  firstLetters: 'fLaC',
  // The header of STREAMINFO.
  isAfterJunkAt: (bytes, offset) => (bytes[offset + 4] & 0x7f) === 0 && hasText(bytes, offset + 5, '\0\0\x22'),
};
