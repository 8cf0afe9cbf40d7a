/** Control characters, line separators, and the marks that reorder the text around them. */
const HARMFUL = /[\p{Cc}\u2028\u2029\p{Bidi_Control}]/gu;

const escapeCharacter = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text from media or a file's name, as one line that a terminal shows and does not obey. */
export function printable(text: string): string {
  return text.replace(HARMFUL, escapeCharacter);
}
