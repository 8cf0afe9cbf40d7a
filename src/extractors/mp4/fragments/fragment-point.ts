/** A place among the fragments at which reading can start. */
export interface FragmentPoint {
  /** Of a box at the top level. */
  readonly position: number;
  /** Of the leading track's first key frame from there on. */
  readonly timeUs: number;
  /** Whether the box is a further sidx box, with finer points. */
  readonly isIndex?: boolean;
  /** Each track's decode time, for a fragment that does not state it. */
  readonly decodeTicks?: readonly number[];
}

/** The index of the last point at or before `timeUs`, or -1. */
export function lastPointBy(points: readonly FragmentPoint[], timeUs: number): number {
  let found = -1;
  for (let above = points.length; above - found > 1;) {
    const middle = (found + above) >> 1;
    if (points[middle].timeUs <= timeUs) found = middle;
    else above = middle;
  }
  return found;
}
