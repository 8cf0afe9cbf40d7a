import { normalizeLanguage } from '../../model/language.js';
import type { Box } from './box.js';

const MAX_ELNG_BYTES = 64;
/** QuickTime's codes lie below all packed ones. */
const FIRST_PACKED_CODE = 0x400;
const MACINTOSH_LANGUAGES = 'en fr de it nl sv es da pt no he ja ar fi el is mt tr hr zh ur hi th ko'.split(' ');

/** A BCP 47 tag from the elng box, or else from the mdhd box's code. */
export function parseLanguage(code: number, elng: Box | undefined): string | undefined {
  const tag = (elng && elng.body.length > 4 && elng.versionedFields().ascii(MAX_ELNG_BYTES)) || unpack(code);
  return normalizeLanguage(tag);
}

function unpack(code: number): string | undefined {
  if (code < FIRST_PACKED_CODE) return MACINTOSH_LANGUAGES[code];
  return String.fromCharCode(...[10, 5, 0].map((shift) => 0x60 + ((code >> shift) & 0x1f)));
}
