import type { ExtractedTrack } from './extracted-tracks.js';

/** A key frame at or before the target may still follow a reordered picture that is this much later. */
const MAX_REORDER_US = 500_000;
/** How far apart a container may store the samples of one moment. */
const MAX_INTERLEAVE_US = 4_000_000;
/** Containers round their times. */
const TOLERANCE_US = 1000;

/** Judges whether an extractor's seek landed early enough for the tracks to be decoded at `timeUs`. */
export class SeekLanding {
  /** Pictures first, as their key frames are the fewest. */
  readonly #tracks: ExtractedTrack[];
  readonly #timeUs: number;

  constructor(tracks: readonly ExtractedTrack[], timeUs: number) {
    const enabled = tracks.filter(({ queue }) => queue.isEnabled);
    this.#tracks = ['video', 'audio'].flatMap((wanted) => enabled.filter(({ type }) => type === wanted));
    this.#timeUs = timeUs;
  }

  /** Whether loading has passed the target. Until then, a later key frame may still replace what is queued. */
  get isClear(): boolean {
    const timeUs = this.#timeUs;
    const queues = this.#tracks.map(({ queue }) => queue);
    return (
      queues.every((queue) => queue.largestTimeUs > timeUs || queue.lastOfferedTimeUs > timeUs + MAX_REORDER_US) ||
      queues.some((queue) => queue.lastOfferedTimeUs > timeUs + MAX_INTERLEAVE_US)
    );
  }

  /** A track but the first may simply start later, so it is not chased far back from the target. */
  isLate(askedUs: number): boolean {
    const judged = this.#timeUs - askedUs < MAX_INTERLEAVE_US ? this.#tracks : this.#tracks.slice(0, 1);
    const isPastAll = this.#tracks.every(({ queue }) => !queue.hasUnread);
    return judged.some(({ queue }) => {
      const { firstTimeUs } = queue;
      if (firstTimeUs !== undefined) return firstTimeUs > queue.decodeFromUs(this.#timeUs) + TOLERANCE_US;
      return isPastAll || queue.lastOfferedTimeUs > -Infinity;
    });
  }
}
