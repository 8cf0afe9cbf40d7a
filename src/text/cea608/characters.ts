// CTA-608-E clause 6.4 and annex F.

/** Where the basic set differs from ASCII. */
const BASIC_CHARACTERS: Readonly<Record<number, string>> = {
  0x2a: 'á',
  0x5c: 'é',
  0x5e: 'í',
  0x5f: 'ó',
  0x60: 'ú',
  0x7b: 'ç',
  0x7c: '÷',
  0x7d: 'Ñ',
  0x7e: 'ñ',
  0x7f: '█',
};

/** After 0x11, from 0x30. */
export const SPECIAL_CHARACTERS = '®°½¿™¢£♪à èâêîôû';

/** After 0x12 and after 0x13, from 0x20. */
export const EXTENDED_CHARACTERS = ["ÁÉÓÚÜü‘¡*'—©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»", 'ÃãÍÌìÒòÕõ{}\\^_|~ÄäÖöß¥¤│ÅåØø┌┐└┘'];

export function basicCharacterOf(code: number): string {
  return BASIC_CHARACTERS[code] ?? String.fromCharCode(code);
}
