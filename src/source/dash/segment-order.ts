// Which segments of an index belong to its period.
import type { Period } from './manifest.js';
import type { Segment, SegmentIndex } from './segment-index.js';

/** Manifests round their times, and packagers cut a duration down to tenths of a second. */
export const ROUNDING_US = 100_000;
/** Containers round the same time differently. */
export const TIME_TOLERANCE_US = 1000;

/** Where its samples end at the latest. */
export function cutUsOf({ durationUs = Infinity, isCut }: Period): number {
  return isCut ? durationUs : durationUs + ROUNDING_US;
}

export function isInPeriod(index: SegmentIndex, { ordinal, startUs, endUs }: Segment, period: Period): boolean {
  // The last of a list is there for a reason, and may start sooner than its number says.
  if (index.isNominal && ordinal === index.count - 1 && startUs < cutUsOf(period)) return true;
  return startUs < (period.durationUs ?? Infinity) - TIME_TOLERANCE_US || endUs <= cutUsOf(period);
}

/** Those from `positionUs` on. There may be no end to them. */
export function* segmentsFrom(index: SegmentIndex, period: Period, positionUs: number): Generator<Segment> {
  let segment = index.from(positionUs + TIME_TOLERANCE_US);
  for (; segment && isInPeriod(index, segment, period); segment = index.at(segment.ordinal + 1)) yield segment;
}
