// How much of a terminal's line a text takes.
import fullwidth from 'is-fullwidth-code-point';

const PLAIN = /^[ -~]*$/;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
const ELLIPSIS = '…';

let segmenter: Intl.Segmenter | undefined;

/** Precondition: `text` is printable. */
export function columnsOf(text: string): number {
  if (PLAIN.test(text)) return text.length;
  let columns = 0;
  for (const { segment } of lettersOf(text)) columns += columnsOfLetter(segment);
  return columns;
}

/** Cuts `text` to `maxColumns`, between letters, and marks the cut. */
export function fitToColumns(text: string, maxColumns: number): string {
  if (text.length <= maxColumns && PLAIN.test(text)) return text;
  let columns = 0;
  let keptLength = 0;
  for (const { segment, index } of lettersOf(text)) {
    columns += columnsOfLetter(segment);
    if (columns > maxColumns) return maxColumns > 0 ? text.slice(0, keptLength) + ELLIPSIS : '';
    if (columns < maxColumns) keptLength = index + segment.length;
  }
  return text;
}

/** Puts `parts` side by side, on as many lines as it takes to break none of them. */
export function wrapParts(parts: readonly string[], maxColumns: number): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const joined = `${lines.at(-1)}  ${part}`;
    if (lines.length && columnsOf(joined) <= maxColumns) lines[lines.length - 1] = joined;
    else lines.push(part);
  }
  return lines;
}

function lettersOf(text: string): Intl.Segments {
  return (segmenter ??= new Intl.Segmenter()).segment(text);
}

function columnsOfLetter(letter: string): number {
  if (INVISIBLE.test(letter)) return 0;
  return EMOJI.test(letter) || fullwidth.default(letter.codePointAt(0)!) ? 2 : 1;
}
