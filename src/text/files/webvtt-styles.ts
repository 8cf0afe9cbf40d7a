import type { CueStyle } from '../../model/cue.js';
import { parseColor } from '../colors.js';

/** W3C WebVTT, section 5. */
const COLOR_CLASSES = ['white', 'lime', 'cyan', 'red', 'yellow', 'magenta', 'blue', 'black'];

/** The rules of STYLE blocks that select all cues, a tag, a class or a voice. */
export class WebvttStyles {
  /** By what stands in the brackets of `::cue()`, without quotes. */
  readonly #rules = new Map<string, CueStyle>(
    COLOR_CLASSES.flatMap((name): [string, CueStyle][] => [
      [`.${name}`, { color: parseColor(name) }],
      [`.bg_${name}`, { backgroundColor: parseColor(name) }],
    ]),
  );

  add(css: string): void {
    for (const rule of css.replace(/\/\*[^]*?(\*\/|$)/g, '').split('}')) {
      const [selectors, declarations = ''] = rule.split('{');
      const style = styleOf(declarations);
      for (const [, inner = ''] of selectors.matchAll(/::cue(?![\w-])(?:\(([^()]*)\))?/g)) {
        const selector = inner.replace(/["']/g, '').trim();
        this.#rules.set(selector, { ...this.#rules.get(selector), ...style });
      }
    }
  }

  get ofCue(): CueStyle {
    return this.#rules.get('') ?? {};
  }

  /** `rest` follows the name in the tag, as in `.loud Anna`. */
  ofTag(name: string, rest: string): CueStyle {
    const [classList] = rest.split(/\s/, 1);
    const classes = classList.split('.').slice(1);
    const selectors = [
      name,
      ...classes.flatMap((className) => [`.${className}`, `${name}.${className}`]),
      `${name}[voice=${rest.slice(classList.length).trim()}]`,
    ];
    return selectors.reduce<CueStyle>((style, selector) => ({ ...style, ...this.#rules.get(selector) }), {});
  }
}

function styleOf(declarations: string): CueStyle {
  const style: { -readonly [Key in keyof CueStyle]: CueStyle[Key] } = {};
  for (const declaration of declarations.toLowerCase().split(';')) {
    const [property, value = ''] = declaration.split(/[:!]/).map((part) => part.trim());
    const color = parseColor(value);
    if (property === 'color' && color) style.color = color;
    if (/^background(-color)?$/.test(property) && color) style.backgroundColor = color;
    if (property === 'font-weight') style.bold = value.startsWith('bold') || Number(value) >= 600;
    if (property === 'font-style') style.italic = value !== 'normal';
    if (property === 'text-decoration') {
      style.underline = value.includes('underline');
      style.strikethrough = value.includes('line-through');
    }
  }
  return style;
}
