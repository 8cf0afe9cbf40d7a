// The text of a dialogue line, with its `{\overrides}`.
import type { Cue, CueStyle } from '../../model/cue.js';
import { colorOf } from '../colors.js';
import { StyledText } from '../styled-text.js';
import { keypadPosition } from './keypad.js';

export interface SsaStyle {
  readonly look: CueStyle;
  readonly keypadDigit: number;
}

export interface SsaScript {
  /** The size of the picture that positions count in. */
  readonly width: number;
  readonly height: number;
  styleNamed(name: string | undefined): SsaStyle | undefined;
}

const FLAGS = { b: 'bold', i: 'italic', u: 'underline', s: 'strikethrough' } as const;
const ESCAPES: Readonly<Record<string, string>> = { N: '\n', n: '\n', h: '\u00a0' };
/** By SSA's own alignment, where 1 to 3 are at the bottom, 4 more is the top and 8 more the middle. */
const KEYPAD_DIGITS = [undefined, 1, 2, 3, undefined, 7, 8, 9, undefined, 4, 5, 6];
const BOLD_WEIGHT = 600;

export function keypadDigitOf(alignment: number, isLegacy: boolean): number | undefined {
  return isLegacy ? KEYPAD_DIGITS[alignment] : KEYPAD_DIGITS.find((digit) => digit === alignment);
}

/** `&HAABBGGRR` or the same in decimal, where an alpha of 0 is opaque. */
export function parseSsaColor(text: string): string | undefined {
  const value = /^&?H/i.test(text) ? parseInt(text.replace(/^&?H/i, ''), 16) : parseInt(text, 10);
  if (Number.isNaN(value)) return undefined;
  return colorOf(value & 0xff, (value >> 8) & 0xff, (value >> 16) & 0xff, 0xff - (value >>> 24));
}

export function parseSsaText(written: string, style: SsaStyle, script: SsaScript): Cue[] {
  const text = new StyledText();
  let { look } = style;
  let keypadDigit: number | undefined;
  let point: { x: number; y: number } | undefined;
  let isDrawing = false;
  written.split(/\{([^{}]*)\}/).forEach((part, index) => {
    if (index % 2 === 0) {
      if (!isDrawing)
        text.append(
          part.replace(/\\([Nnh])/g, (_, letter: string) => ESCAPES[letter]),
          look,
        );
      return;
    }
    // What `\t(…)` animates towards is not applied.
    for (const override of part
      .replace(/\\t\([^)]*\)?/g, '')
      .split('\\')
      .slice(1)) {
      const alignment = /^a(n?)(\d+)/.exec(override);
      const place = /^(?:pos|move)\( *(-?\d{1,6}(?:\.\d+)?) *, *(-?\d{1,6}(?:\.\d+)?)/.exec(override);
      if (alignment) keypadDigit ??= keypadDigitOf(Number(alignment[2]), !alignment[1]);
      else if (place) point ??= { x: Number(place[1]) / script.width, y: Number(place[2]) / script.height };
      else if (/^p\d/.test(override)) isDrawing = override[1] !== '0';
      else if (override.startsWith('r')) look = (script.styleNamed(override.slice(1)) ?? style).look;
      else look = { ...look, ...changeOf(override.trim(), style.look) };
    }
  });
  return text.toCues(keypadPosition(keypadDigit ?? style.keypadDigit, point));
}

/** An override without a value goes back to the line's style. */
function changeOf(override: string, base: CueStyle): CueStyle {
  const color = /^1?c(&?H.*)?$/.exec(override);
  if (color) return { color: parseSsaColor(color[1] ?? '') ?? base.color };
  const flag = /^([bius])(\d*)$/.exec(override);
  if (!flag) return {};
  const [key, value] = [FLAGS[flag[1] as keyof typeof FLAGS], Number(flag[2])];
  return { [key]: flag[2] ? value === 1 || value >= BOLD_WEIGHT : base[key] };
}
