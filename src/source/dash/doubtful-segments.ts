// A last segment that the manifest implies, but that may not exist.
import type { DataSource } from '../../datasource/data-source.js';
import { HttpStatusError } from '../../datasource/errors.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { isOutOfReach } from '../chunk/load-errors.js';
import type { Period } from './manifest.js';
import type { Segment, SegmentIndex } from './segment-index.js';

const MAX_DOUBTFUL_US = 1_000_000;

/** Whether only the rounding of the period's duration may have led to it, so that the server need not have it. */
export function isDoubtful(index: SegmentIndex, segment: Segment, { durationUs = Infinity }: Period): boolean {
  const halfUs = (segment.endUs - segment.startUs) / 2;
  return (
    index.count === Infinity && segment.ordinal > 0 && durationUs - segment.startUs < Math.min(halfUs, MAX_DOUBTFUL_US)
  );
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
