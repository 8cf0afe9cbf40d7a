import type { CuePosition } from '../../model/cue.js';

export const BOTTOM_CENTER = 2;
const MARGIN = 0.05;

/**
 * The place that a digit has on a numeric keypad, as in ASS: 1 is the bottom left, and 9 the top right. With a `point`,
 * that corner of the cue is put there.
 */
export function keypadPosition(digit: number, point?: { x: number; y: number }): CuePosition {
  if (digit === BOTTOM_CENTER && !point) return {};
  const [column, row] = [(digit - 1) % 3, 2 - Math.floor((digit - 1) / 3)];
  const [places, anchors] = [[MARGIN, 0.5, 1 - MARGIN], ['start', 'middle', 'end'] as const];
  return {
    x: point?.x ?? places[column],
    xAnchor: anchors[column],
    y: point?.y ?? places[row],
    yAnchor: anchors[row],
    textAlign: (['left', 'center', 'right'] as const)[column],
  };
}
