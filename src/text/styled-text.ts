import type { Cue, CuePosition, CueSpan, CueStyle } from '../model/cue.js';

const FLAGS = ['bold', 'italic', 'underline', 'strikethrough'] as const;
const COLORS = ['color', 'backgroundColor'] as const;
const STYLE_KEYS = [...FLAGS, ...COLORS];

/** Builds a cue from stretches of text, each with its whole style. */
export class StyledText {
  #text = '';
  readonly #spans: CueSpan[] = [];

  append(text: string, style: CueStyle = {}): void {
    const start = this.#text.length;
    this.#text += text;
    const end = this.#text.length;
    const setKeys = STYLE_KEYS.filter((key) => style[key]);
    if (!text || !setKeys.length) return;
    const last = this.#spans.at(-1);
    if (last?.end === start && STYLE_KEYS.every((key) => last[key] === (style[key] || undefined))) {
      this.#spans[this.#spans.length - 1] = { ...last, end };
    } else {
      this.#spans.push({ start, end, ...Object.fromEntries(setKeys.map((key) => [key, style[key]])) });
    }
  }

  /** The cue without the white space around it, or none if that is all there is. */
  toCues(position: CuePosition = {}): Cue[] {
    const text = this.#text.trim();
    if (!text) return [];
    const leadLength = this.#text.length - this.#text.trimStart().length;
    const moved = (index: number): number => Math.min(Math.max(index - leadLength, 0), text.length);
    const spans = this.#spans.map((span) => ({ ...span, start: moved(span.start), end: moved(span.end) }));
    return [{ text, spans: spans.filter(({ start, end }) => start < end), position }];
  }
}
