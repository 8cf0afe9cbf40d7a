// W3C WebVTT, sections 6.3 (settings) and 6.4 (text).
import type { Cue, CueAnchor, CuePosition } from '../../model/cue.js';
import { parseMarkup } from './markup.js';
import type { WebvttStyles } from './webvtt-styles.js';

/** A tag with a name, or a time stamp, whose name is empty. */
const TAG = /<(\/?)(?=[a-z\d])([a-z]*)([. \t\d/][^<>\n]*)?>/gi;
const TEXT_ALIGNS = ['start', 'center', 'end', 'left', 'right'] as const;
const ANCHORS = new Map<string | undefined, CueAnchor>([
  ['start', 'start'],
  ['left', 'start'],
  ['line-left', 'start'],
  ['center', 'middle'],
  ['middle', 'middle'],
  ['end', 'end'],
  ['right', 'end'],
  ['line-right', 'end'],
]);
const X_OF_ANCHOR = { start: 0, middle: 0.5, end: 1 };

export function parseWebvttCue(markup: string, settings: string, styles: WebvttStyles): Cue[] {
  const dialect = { tag: TAG, styleOf: (name: string, rest: string) => styles.ofTag(name, rest) };
  return parseMarkup(markup, dialect, styles.ofCue).toCues(positionOf(settings));
}

function positionOf(text: string): CuePosition {
  const settings = new Map(text.split(/\s+/).map((setting) => [setting.split(':')[0], setting.split(/[:,]/).slice(1)]));
  // Vertical text is shown across, where its line and position would mean the other axis.
  if (settings.has('vertical')) return {};
  const [line = '', lineAlign] = settings.get('line') ?? [];
  const [position, positionAlign] = settings.get('position') ?? [];
  const textAlign = TEXT_ALIGNS.find((align) => align === settings.get('align')?.[0]);
  const alignAnchor = ANCHORS.get(textAlign) ?? 'middle';
  const x = fractionOf(position) ?? (alignAnchor === 'middle' ? undefined : X_OF_ANCHOR[alignAnchor]);
  const [y, width] = [fractionOf(line), fractionOf(settings.get('size')?.[0])];
  return {
    ...(x !== undefined && { x, xAnchor: ANCHORS.get(positionAlign) ?? alignAnchor }),
    ...(y !== undefined && { y, yAnchor: ANCHORS.get(lineAlign) ?? 'start' }),
    ...(/^-?\d{1,4}$/.test(line) && { line: Number(line) }),
    ...(width !== undefined && { width }),
    ...(textAlign && { textAlign }),
  };
}

function fractionOf(percentage = ''): number | undefined {
  const value = /^\d+(\.\d+)?%$/.test(percentage) ? parseFloat(percentage) : Infinity;
  return value <= 100 ? value / 100 : undefined;
}
