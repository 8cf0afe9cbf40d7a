// Which segments of an index belong to its period.
import type { DataSource } from '../../datasource/data-source.js';
import { HttpStatusError } from '../../datasource/errors.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { isOutOfReach } from '../chunk/format-choice.js';
import type { Period } from './manifest.js';
import type { Segment, SegmentIndex } from './segment-index.js';

/** Manifests round their times, and packagers cut a duration down to tenths of a second. */
export const ROUNDING_US = 100_000;
/** Containers round the same time differently. */
export const TIME_TOLERANCE_US = 1000;
const MAX_DOUBTFUL_US = 1_000_000;

/** Where its samples end at the latest. */
export function cutUsOf({ durationUs = Infinity, isCut }: Period): number {
  return isCut ? durationUs : durationUs + ROUNDING_US;
}

export function isInPeriod({ startUs, endUs }: Segment, period: Period): boolean {
  return startUs < (period.durationUs ?? Infinity) - TIME_TOLERANCE_US || endUs <= cutUsOf(period);
}

/** Whether only the rounding of the period's duration may have led to it, so that the server need not have it. */
export function isDoubtful(index: SegmentIndex, segment: Segment, { durationUs = Infinity }: Period): boolean {
  const halfUs = (segment.endUs - segment.startUs) / 2;
  return (
    index.count === Infinity && segment.ordinal > 0 && durationUs - segment.startUs < Math.min(halfUs, MAX_DOUBTFUL_US)
  );
}

/** Those from `positionUs` on. There may be no end to them. */
export function* segmentsFrom(index: SegmentIndex, period: Period, positionUs: number): Generator<Segment> {
  let segment = index.from(positionUs + TIME_TOLERANCE_US);
  for (; segment && isInPeriod(segment, period); segment = index.at(segment.ordinal + 1)) yield segment;
}

export function isMissing(thrown: unknown): boolean {
  if (thrown instanceof HttpStatusError) return thrown.status === 404;
  return thrown instanceof PlaybackError && thrown.errorCode === ErrorCode.IO_FILE_NOT_FOUND;
}

/** For a doubtful segment. A download that lacks it plays without its server, so that being out of reach counts too. */
export function emptyIfMissing(source: DataSource): DataSource {
  let isEmpty = false;
  return {
    open: (spec) =>
      source.open(spec).catch((thrown: unknown) => {
        isEmpty = isMissing(thrown) || (thrown instanceof PlaybackError && isOutOfReach(thrown));
        if (!isEmpty) throw thrown;
        return { access: 'sequential' };
      }),
    read: () => (isEmpty ? Promise.resolve(undefined) : source.read()),
    close: () => source.close(),
  };
}
