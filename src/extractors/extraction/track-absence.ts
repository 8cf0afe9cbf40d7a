import { isDense } from '../../model/format.js';
import type { SampleQueue } from '../../queue/sample-queue.js';
import type { ExtractorInput } from '../extractor.js';
import type { ExtractedTrack } from './extracted-tracks.js';

/** ffmpeg lets one track get this far ahead while it waits for another. */
const MAX_INTERLEAVE_US = 10_000_000;
/** A track may merely be stored apart, so it is waited for as long as that is cheap. */
const PATIENCE = { bytes: 32 * 1024 * 1024, streamedUs: 30_000_000 };

/** Infers, from how far the others have come, that a track has paused or ended. Most containers never say so. */
export class TrackAbsence {
  readonly #input: ExtractorInput;
  /** The time of each absent track's last sample. It stays absent until it has another. */
  readonly #sinceUs = new Map<SampleQueue, number>();

  constructor(input: ExtractorInput) {
    this.#input = input;
  }

  /** The sample time before which `queue` is taken to get no more samples, if it is absent. */
  untilUs(queue: SampleQueue, tracks: readonly ExtractedTrack[]): number | undefined {
    let leadingUs = -Infinity;
    let heldFromUs = Infinity;
    let heldBytes = 0;
    for (const { type, queue: other } of tracks) {
      if (other === queue || !other.isEnabled || !isDense(type)) continue;
      leadingUs = Math.max(leadingUs, other.largestTimeUs);
      heldFromUs = Math.min(heldFromUs, other.firstTimeUs ?? Infinity);
      heldBytes += other.sizeBytes;
    }
    const lastUs = queue.lastOfferedTimeUs;
    if (this.#sinceUs.get(queue) !== lastUs) {
      const leadUs = leadingUs - Math.max(lastUs, heldFromUs);
      if (!(leadUs > MAX_INTERLEAVE_US) || this.#isWorthWaiting(leadUs, heldBytes)) return undefined;
      this.#sinceUs.set(queue, lastUs);
    }
    return leadingUs - MAX_INTERLEAVE_US;
  }

  #isWorthWaiting(leadUs: number, heldBytes: number): boolean {
    const { access, sizeBytes = Infinity } = this.#input;
    if (heldBytes > PATIENCE.bytes) return false;
    return access === 'local' || sizeBytes <= PATIENCE.bytes || leadUs <= PATIENCE.streamedUs;
  }
}
