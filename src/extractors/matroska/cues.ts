// RFC 9559 section 5.1.5.
import { indexAtOrBefore, type SeekPoint } from '../seek-points.js';
import type { Element } from './element.js';
import { MAX_SEEK_POINTS } from './limits.js';

const Id = { CUE_POINT: 0xbb, TIME: 0xb3, TRACK_POSITIONS: 0xb7, TRACK: 0xf7, CLUSTER_POSITION: 0xf1 } as const;

/** A run of clusters that starts with a key frame. */
export interface IndexedSegment extends SeekPoint {
  /** The last lacks it if the media states no duration. */
  readonly durationUs: number | undefined;
  /** The last lacks it if the Segment element states no size. */
  readonly sizeBytes: number | undefined;
}

export interface CueContext {
  readonly trackNumber: number;
  readonly tickUs: number;
  /** Where the body of the Segment element starts. */
  readonly segmentStart: number;
}

/** The points of one track in order of time, each with the position of its cluster. */
export function parseCues(cues: Element, { trackNumber, tickUs, segmentStart }: CueContext): SeekPoint[] {
  const points: SeekPoint[] = [];
  for (const point of cues.walk()) {
    if (point.id !== Id.CUE_POINT) continue;
    const ticks = point.unsigned(Id.TIME);
    const place = point.all(Id.TRACK_POSITIONS).find((positions) => positions.unsigned(Id.TRACK) === trackNumber);
    const offset = place?.unsigned(Id.CLUSTER_POSITION);
    if (ticks === undefined || !offset || !Number.isSafeInteger(segmentStart + offset)) continue;
    if (points.push({ timeUs: Math.round(ticks * tickUs), position: segmentStart + offset }) === MAX_SEEK_POINTS) break;
  }
  return points.sort((a, b) => a.timeUs - b.timeUs);
}

/** Precondition: there is a point. */
export function keyFramesAround(points: readonly SeekPoint[], timeUs: number): { beforeUs: number; afterUs: number } {
  const index = indexAtOrBefore(points, timeUs);
  const beforeUs = points[index].timeUs;
  return { beforeUs, afterUs: beforeUs >= timeUs ? beforeUs : (points.at(index + 1)?.timeUs ?? beforeUs) };
}

/** One segment for each cluster that has a point. `end` is where the last one ends, as far as that is known. */
export function toSegments(points: readonly SeekPoint[], end: Partial<SeekPoint>): IndexedSegment[] {
  const starts: SeekPoint[] = [];
  for (const point of points) if (point.position > (starts.at(-1)?.position ?? 0)) starts.push(point);
  return starts.map(({ timeUs, position }, index) => {
    const next = starts.at(index + 1) ?? end;
    const durationUs = next.timeUs === undefined ? undefined : Math.max(0, next.timeUs - timeUs);
    return { timeUs, position, durationUs, sizeBytes: next.position && Math.max(0, next.position - position) };
  });
}
