// The HTML-like tags of SubRip and WebVTT. People leave them open and cross them, so nothing here fails.
import type { CueStyle } from '../../model/cue.js';
import { StyledText } from '../styled-text.js';

/** Deeper tags are dropped. */
const MAX_OPEN_TAGS = 32;
const MAX_CODE_POINT = 0x10ffff;
const ENTITIES = new Map(
  Object.entries({
    amp: '&',
    lt: '<',
    gt: '>',
    quot: '"',
    apos: "'",
    nbsp: '\u00a0',
    lrm: '\u200e',
    rlm: '\u200f',
    ndash: '–',
    mdash: '—',
    hellip: '…',
    lsquo: '‘',
    rsquo: '’',
    ldquo: '“',
    rdquo: '”',
  }),
);
const TAG_STYLES = new Map<string, CueStyle>([
  ['b', { bold: true }],
  ['i', { italic: true }],
  ['u', { underline: true }],
  ['s', { strikethrough: true }],
]);

export interface Dialect {
  /** Global. Captures the slash of an end tag, the name, and the rest. What it does not match is text. */
  readonly tag: RegExp;
  /** What a tag adds to the style that its name gives. */
  styleOf(name: string, rest: string): CueStyle;
}

export function parseMarkup(markup: string, dialect: Dialect, baseStyle: CueStyle = {}): StyledText {
  const text = new StyledText();
  const open = [{ name: 'cue', style: baseStyle }];
  let from = 0;
  for (const found of markup.matchAll(dialect.tag)) {
    const [whole, slash, writtenName, rest = ''] = found;
    const name = writtenName.toLowerCase();
    const { style } = open[open.length - 1];
    text.append(unescape(markup.slice(from, found.index)), style);
    from = found.index + whole.length;
    if (name === 'br') {
      text.append('\n', style);
    } else if (slash) {
      const depth = open.map((tag) => tag.name).lastIndexOf(name);
      if (depth <= 0) continue;
      open.length = depth;
      if (name === 'rt') text.append(')', style);
    } else if (name && open.length < MAX_OPEN_TAGS) {
      // A reading that belongs above its word follows it in brackets.
      if (name === 'rt') text.append('(', style);
      open.push({ name, style: { ...style, ...TAG_STYLES.get(name), ...dialect.styleOf(name, rest) } });
    }
  }
  text.append(unescape(markup.slice(from)), open[open.length - 1].style);
  return text;
}

function unescape(text: string): string {
  return text.replace(/&(\w{2,6}|#\d{1,7}|#x[\da-f]{1,6});/gi, (whole, name: string) => {
    if (!name.startsWith('#')) return ENTITIES.get(name) ?? whole;
    const codePoint = Number(`0${name.slice(1)}`);
    return codePoint && codePoint <= MAX_CODE_POINT ? String.fromCodePoint(codePoint) : whole;
  });
}
