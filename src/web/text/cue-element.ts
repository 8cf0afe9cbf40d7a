// Styles are set one property at a time, so that no value can reach another, and a strict policy allows them.
import type { Cue, CueAnchor, CuePosition, CueStyle } from '../../model/cue.js';

type Style = Partial<CSSStyleDeclaration>;

const LINE_HEIGHT_EM = 1.25;
const MAX_WIDTH = 0.92;
const ANCHOR_FRACTIONS: Readonly<Record<CueAnchor, number>> = { start: 0, middle: 0.5, end: 1 };

export function isPlaced({ position }: Cue): boolean {
  return position.y !== undefined || position.line !== undefined;
}

export function createBox(document: Document, style: Style, tagName = 'div'): HTMLElement {
  const element = document.createElement(tagName);
  Object.assign(element.style, style);
  return element;
}

export function createCueElement(document: Document, cue: Cue): HTMLElement {
  const { text, spans, position } = cue;
  const lines = createBox(document, { backgroundColor: 'var(--cue-background, #000c)', padding: '0 0.25em' }, 'span');
  lines.style.setProperty('box-decoration-break', 'clone');
  let done = 0;
  for (const span of spans) {
    const styled = createBox(document, styleOf(span), 'span');
    styled.textContent = text.slice(span.start, span.end);
    lines.append(text.slice(done, span.start), styled);
    done = span.end;
  }
  lines.append(text.slice(done));

  const box = createBox(document, {
    ...boxStyleOf(position),
    position: isPlaced(cue) ? 'absolute' : 'relative',
    lineHeight: String(LINE_HEIGHT_EM),
    whiteSpace: 'pre-wrap',
    overflowWrap: 'break-word',
    unicodeBidi: 'plaintext',
  });
  box.className = 'exowasm-cue';
  box.append(lines);
  return box;
}

function styleOf({ bold, italic, underline, strikethrough, color = '', backgroundColor = '' }: CueStyle): Style {
  return {
    color,
    backgroundColor,
    fontWeight: bold ? 'bold' : '',
    fontStyle: italic ? 'italic' : '',
    textDecorationLine: [underline && 'underline', strikethrough && 'line-through'].filter(Boolean).join(' '),
  };
}

function boxStyleOf(position: CuePosition): Style {
  const { x = 0.5, y, line, width, yAnchor = 'start', textAlign = 'center' } = position;
  const before = ANCHOR_FRACTIONS[position.xAnchor ?? 'middle'];
  // The widest box that stays in the picture on both sides of its anchor.
  const room = Math.min(before > 0 ? x / before : 1, before < 1 ? (1 - x) / (1 - before) : 1);
  const above = y === undefined ? 0 : ANCHOR_FRACTIONS[yAnchor];
  return {
    ...(y === undefined ? lineStyleOf(line) : { top: percent(y) }),
    left: percent(x),
    width: width === undefined ? 'max-content' : percent(width),
    maxWidth: percent(width ?? Math.min(room, MAX_WIDTH)),
    transform: `translate(${percent(-before)}, ${percent(-above)})`,
    textAlign,
  };
}

function lineStyleOf(line: number | undefined): Style {
  if (line === undefined) return {};
  return line < 0 ? { bottom: `${(-1 - line) * LINE_HEIGHT_EM}em` } : { top: `${line * LINE_HEIGHT_EM}em` };
}

function percent(fraction: number): string {
  return `${100 * fraction}%`;
}
