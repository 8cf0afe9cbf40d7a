// SubRip has no standard: a number, a timing line, text and a blank line, any of which people leave out or double.
import type { Cue, TimedCues } from '../../model/cue.js';
import { parseColor } from '../colors.js';
import { parseTimingLine, type Timing } from './clock-time.js';
import { BOTTOM_CENTER, keypadPosition } from './keypad.js';
import { type Dialect, parseMarkup } from './markup.js';

const NUMBER_LINE = /^\d+$/;
const BROKEN_TIMING_LINE = /^-?\d[\d:.,]*:\d.*-->|-->\s*\d+:\d+:\d|^\d+:\d+:\d+[.,]\d/;
const ASS_OVERRIDES = /\{\\[^{}]*\}/g;

const SUBRIP: Dialect = {
  tag: /<(\/?)(br|[bius]|font)((?<=font)\s[^<>]*| ?\/?)>/gi,
  styleOf(_name, rest) {
    const color = parseColor(/\bcolor ?= ?["']?([#\w]+)/i.exec(rest)?.[1]);
    return color ? { color } : {};
  },
};

export function parseSubrip(lines: readonly string[]): TimedCues[] {
  const blocks: { timing: Timing; textLines: string[] }[] = [];
  let textLines: string[] | undefined;
  let followsBlank = false;
  for (const line of lines.map((written) => written.trim())) {
    const timing = parseTimingLine(line);
    if (timing || BROKEN_TIMING_LINE.test(line.slice(0, 80))) {
      if (!followsBlank && NUMBER_LINE.test(textLines?.at(-1) ?? '')) textLines?.pop();
      textLines = [];
      if (timing) blocks.push({ timing, textLines });
    } else if (followsBlank && textLines?.length && NUMBER_LINE.test(line)) {
      textLines = undefined;
    } else if (line) {
      textLines?.push(line);
    }
    followsBlank = !line;
  }
  return blocks.map(({ timing: { startTimeUs, endTimeUs }, textLines }) => {
    return { startTimeUs, endTimeUs, cues: cuesOf(textLines.join('\n')) };
  });
}

function cuesOf(markup: string): Cue[] {
  const digit = Number(/\{\\an([1-9])/.exec(markup)?.[1] ?? BOTTOM_CENTER);
  const text = markup.replace(ASS_OVERRIDES, '').replaceAll('\\N', '\n').replaceAll('\\h', '\u00a0');
  return parseMarkup(text, SUBRIP).toCues(keypadPosition(digit));
}
