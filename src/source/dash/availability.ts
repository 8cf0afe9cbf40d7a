// Which times of a period have segments now: ISO/IEC 23009-1 clause 5.3.9.5.3.
import type { Manifest, Period, SegmentInfo } from './manifest.js';
import type { SegmentIndex } from './segment-index.js';

/** In the period's time. */
export interface TimeRange {
  readonly startUs: number;
  readonly endUs: number;
}

/** `nowUs` is Unix time. A static manifest has no present: all of it has passed. */
export function presentInPeriodUs(manifest: Manifest, period: Period, nowUs: number): number {
  return manifest.isDynamic ? nowUs - manifest.availabilityStartUs - period.startUs : Infinity;
}

/** From the first listed segment to the last that is complete by `presentUs`. It ignores expiry. */
export function availableRange(index: SegmentIndex, segments: SegmentInfo, presentUs: number): TimeRange {
  const startUs = index.at(0)?.startUs ?? 0;
  if (segments.isWhole) return { startUs, endUs: Math.min(presentUs, index.endUs ?? 0) };
  const offsetUs = Math.min(segments.availabilityOffsetUs, index.segmentDurationUs ?? 0);
  const unfinished = presentUs < Infinity ? index.from(presentUs + offsetUs) : undefined;
  return { startUs, endUs: unfinished?.startUs ?? index.endUs ?? 0 };
}

/** One representation of each set of sound or pictures, which decide what can be played. */
export function leadingSegments({ adaptationSets }: Period): (SegmentInfo & { index: SegmentIndex })[] {
  const dense = adaptationSets.filter(({ type }) => type !== 'text');
  return (dense.length ? dense : adaptationSets).flatMap(({ representations: [{ segments }] }) =>
    segments.index ? [segments] : [],
  );
}

export function segmentDurationUsOf(period: Period): number {
  const durationsUs = leadingSegments(period).map(({ index, isWhole }) =>
    isWhole ? 0 : (index.segmentDurationUs ?? 0),
  );
  return Math.max(0, ...durationsUs.filter(Number.isFinite));
}
