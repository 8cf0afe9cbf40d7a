/** A place from which reading can start. */
export interface SeekPoint {
  readonly position: number;
  readonly timeUs: number;
}

/** The index of the last point at or before `timeUs`, or 0 if there is none. The points are in order of time. */
export function indexAtOrBefore(points: readonly SeekPoint[], timeUs: number): number {
  let [low, high] = [0, points.length];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (points[middle].timeUs <= timeUs) low = middle;
    else high = middle;
  }
  return low;
}
