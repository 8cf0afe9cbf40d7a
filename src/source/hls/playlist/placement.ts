// Playlists state no times, only lengths. This puts each version of each on the period's timeline.
import { msToUs } from '../../../model/time.js';
import type { LoadedPlaylist } from './load-playlist.js';
import { type MediaPlaylist, segmentIndexAt } from './media-playlist.js';

/** A playlist whose numbers put its end further from where the clock does is numbered in a way of its own. */
const MAX_EDGE_ERROR_TARGETS = 3;

export interface PlacedPlaylist extends LoadedPlaylist {
  /** The period time of its first segment. */
  readonly startUs: number;
  /** Is added to its discontinuity sequences, which servers often let slip as segments leave. */
  readonly discontinuityShift: number;
}

export function endUsOf({ startUs, playlist }: PlacedPlaylist): number {
  return startUs + playlist.durationUs;
}

/** Whether it has news. A cache may answer with an older version than the last. */
export function isNewer(playlist: MediaPlaylist, last: MediaPlaylist): boolean {
  const gain = endSequenceOf(playlist) - endSequenceOf(last);
  return gain > 0 || playlist.isEnded || isReset(playlist, last);
}

/** `last` is the version before it, and `other` the latest version of any playlist of the stream. */
export function place(loaded: LoadedPlaylist, last?: PlacedPlaylist, other?: PlacedPlaylist): PlacedPlaylist {
  const { playlist } = loaded;
  const isOverlapping =
    last && !isReset(playlist, last.playlist) && playlist.mediaSequence <= endSequenceOf(last.playlist);
  if (isOverlapping) return placeAt(loaded, startUsBySequence(playlist, last), last);
  if (last && isReset(playlist, last.playlist) && (!other || other.playlist.mediaSequence > endSequenceOf(playlist))) {
    const discontinuityShift = discontinuityAt(last, Infinity) + 1 - (playlist.segments[0]?.discontinuitySequence ?? 0);
    return { ...loaded, startUs: endUsOf(last), discontinuityShift };
  }
  const reference = other ?? last;
  const isFromStart = reference?.startUs === 0 && reference.playlist.isEnded && playlist.isEnded;
  if (!reference || isFromStart) return { ...loaded, startUs: 0, discontinuityShift: 0 };
  return placeAt(loaded, startUsBeside(loaded, reference), reference);
}

/** A packager that restarts numbers its segments anew. */
function isReset(playlist: MediaPlaylist, last: MediaPlaylist): boolean {
  return playlist.segments.length > 0 && endSequenceOf(playlist) <= last.mediaSequence;
}

function endSequenceOf({ mediaSequence, segments }: MediaPlaylist): number {
  return mediaSequence + segments.length;
}

function startUsBeside({ playlist, loadedAtUs }: LoadedPlaylist, reference: PlacedPlaylist): number {
  const known = reference.playlist;
  if (playlist.startTimeMs !== undefined && known.startTimeMs !== undefined) {
    return reference.startUs + msToUs(playlist.startTimeMs - known.startTimeMs);
  }
  if (playlist.isEvent && known.isEvent) return reference.startUs;
  const elapsedUs = known.isEnded ? 0 : Math.round(loadedAtUs - reference.loadedAtUs);
  const byEdgeUs = endUsOf(reference) + elapsedUs - playlist.durationUs;
  const bySequenceUs = startUsBySequence(playlist, reference);
  const toleranceUs = MAX_EDGE_ERROR_TARGETS * Math.max(playlist.targetDurationUs, known.targetDurationUs);
  return Math.abs(bySequenceUs - byEdgeUs) <= toleranceUs ? bySequenceUs : byEdgeUs;
}

/** Segments that neither lists are taken to be of the usual length. */
function startUsBySequence(playlist: MediaPlaylist, reference: PlacedPlaylist): number {
  const index = playlist.mediaSequence - reference.playlist.mediaSequence;
  return reference.startUs + (index >= 0 ? offsetUsOf(reference.playlist, index) : -offsetUsOf(playlist, -index));
}

function offsetUsOf({ segments, durationUs, targetDurationUs }: MediaPlaylist, index: number): number {
  const usualUs = segments.length ? Math.round(durationUs / segments.length) : targetDurationUs;
  return segments[index]?.offsetUs ?? durationUs + (index - segments.length) * usualUs;
}

function placeAt(loaded: LoadedPlaylist, startUs: number, reference: PlacedPlaylist): PlacedPlaylist {
  const placed = { ...loaded, startUs, discontinuityShift: 0 };
  const shared = loaded.playlist.segments.find(({ offsetUs }) => startUs + offsetUs >= reference.startUs);
  const middleUs = shared ? startUs + shared.offsetUs + shared.durationUs / 2 : Infinity;
  const discontinuityShift =
    middleUs < endUsOf(reference)
      ? discontinuityAt(reference, middleUs) - discontinuityAt(placed, middleUs)
      : reference.discontinuityShift;
  return { ...placed, discontinuityShift };
}

function discontinuityAt({ playlist, startUs, discontinuityShift }: PlacedPlaylist, timeUs: number): number {
  const segment = playlist.segments[segmentIndexAt(playlist, timeUs - startUs)] ?? playlist.segments.at(-1);
  return (segment?.discontinuitySequence ?? 0) + discontinuityShift;
}
