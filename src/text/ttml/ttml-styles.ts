// TTML 1 clauses 8 (styling) and 9 (layout).
import type { CuePosition, CueStyle } from '../../model/cue.js';
import { parseColor } from '../colors.js';
import { childOf, childrenOf, type XmlElement } from '../xml.js';

const PROPERTIES = [
  'fontWeight',
  'fontStyle',
  'textDecoration',
  'color',
  'backgroundColor',
  'textAlign',
  'display',
  'displayAlign',
  'origin',
  'extent',
] as const;
const TEXT_ALIGNS = ['start', 'center', 'end', 'left', 'right'] as const;
const DEFAULT_CELLS = [32, 15];
const MAX_REFERENCE_DEPTH = 32;
/** No valid value is longer, and each is read again for every paragraph that has it. */
const MAX_VALUE_LENGTH = 100;
const TTML_OPAQUE_ALPHA = 255;

export type TtmlStyle = Partial<Record<(typeof PROPERTIES)[number], string>>;

export class TtmlStyles {
  readonly #elementsById = new Map<string | undefined, XmlElement>();
  readonly #stylesById = new Map<string, TtmlStyle>();
  /** The width and height of the picture in each unit of length. */
  readonly #pictureSizes: Readonly<Record<string, readonly number[]>>;

  constructor(root: XmlElement) {
    const head = childOf(root, 'head');
    const named = [...childrenOf(childOf(head, 'styling'), 'style'), ...childrenOf(childOf(head, 'layout'), 'region')];
    for (const element of named) this.#elementsById.set(element.attributes.get('id')?.trim(), element);
    const pairOf = (name: string): number[] | undefined =>
      root.attributes.get(name)?.trim().split(/\s+/).map(parseFloat);
    this.#pictureSizes = { '%': [100, 100], c: pairOf('cellResolution') ?? DEFAULT_CELLS, px: pairOf('extent') ?? [] };
  }

  /** What the element states itself, over the styles that it names. */
  of(element: XmlElement, depth = 0): TtmlStyle {
    const style: TtmlStyle = {};
    if (depth > MAX_REFERENCE_DEPTH) return style;
    for (const id of element.attributes.get('style')?.split(/\s+/) ?? []) Object.assign(style, this.named(id, depth));
    for (const nested of childrenOf(element, 'style')) Object.assign(style, this.of(nested, depth + 1));
    for (const property of PROPERTIES) {
      const value = element.attributes.get(property);
      if (value !== undefined) style[property] = value.trim().slice(0, MAX_VALUE_LENGTH);
    }
    return style;
  }

  /** Of a style or a region. */
  named(id: string, depth = 0): TtmlStyle {
    const element = this.#elementsById.get(id);
    if (element && !this.#stylesById.has(id)) {
      // A style that names itself finds this.
      this.#stylesById.set(id, {});
      this.#stylesById.set(id, this.of(element, depth + 1));
    }
    return this.#stylesById.get(id) ?? {};
  }

  positionOf(style: TtmlStyle): CuePosition {
    const textAlign = TEXT_ALIGNS.find((align) => align === style.textAlign);
    const [origin, extent] = [this.#fractionsOf(style.origin), this.#fractionsOf(style.extent)];
    if (!origin) return textAlign ? { textAlign } : {};
    const [x, top] = origin;
    const [width, height] = extent ?? [1 - x, 1 - top];
    const box = { x, xAnchor: 'start', width, ...(textAlign && { textAlign }) } as const;
    if (style.displayAlign === 'after') return { ...box, y: top + height, yAnchor: 'end' };
    if (style.displayAlign === 'center') return { ...box, y: top + height / 2, yAnchor: 'middle' };
    return { ...box, y: top, yAnchor: 'start' };
  }

  #fractionsOf(lengths = ''): number[] | undefined {
    const fractions = lengths.split(/\s+/).map((length, axis) => {
      const found = /^([\d.]+)(%|c|px)$/.exec(length);
      return found ? Number(found[1]) / this.#pictureSizes[found[2]][axis] : NaN;
    });
    return fractions.length === 2 && fractions.every(Number.isFinite) ? fractions : undefined;
  }
}

export function lookOf(style: TtmlStyle): CueStyle {
  return {
    bold: style.fontWeight === 'bold',
    italic: style.fontStyle === 'italic' || style.fontStyle === 'oblique',
    underline: style.textDecoration?.includes('underline'),
    strikethrough: style.textDecoration?.includes('lineThrough'),
    color: parseColor(style.color, TTML_OPAQUE_ALPHA),
    backgroundColor: parseColor(style.backgroundColor, TTML_OPAQUE_ALPHA),
  };
}
