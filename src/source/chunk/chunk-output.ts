import type { ExtractorOutput, TrackOutput } from '../../extractors/extractor.js';
import { unsupportedContainer } from '../../model/errors.js';
import { isDense, type TrackType } from '../../model/format.js';
import { tooMany } from '../../model/limits.js';
import type { CoreInstance } from '../../wasm/core.js';
import type { SampleQueue } from '../../queue/sample-queue.js';
import type { ChunkTracks } from './chunk-tracks.js';
import type { SampleRelay } from './sample-relay.js';

const MAX_TRACKS_OF_A_TYPE = 128;

/** Leads the tracks of one extractor to the stream's queues. The manifest stands in for its seek map and its tags. */
export class ChunkOutput implements ExtractorOutput {
  readonly core: CoreInstance;
  readonly #home: CoreInstance;
  readonly #relay: SampleRelay | undefined;
  readonly #tracks: ChunkTracks;
  readonly #counts: Record<TrackType, number> = { audio: 0, video: 0, text: 0, metadata: 0 };
  readonly #awaited: SampleQueue[] = [];
  #areTracksEnded = false;

  /** The stream's queues live in `home`, and so does the extractor, unless there is a `relay`. */
  constructor(home: CoreInstance, tracks: ChunkTracks, relay?: SampleRelay) {
    this.core = relay?.core ?? home;
    this.#home = home;
    this.#relay = relay;
    this.#tracks = tracks;
  }

  /** Whether all tracks are added, and the sound and pictures among them have their formats. */
  get areTracksKnown(): boolean {
    return this.#areTracksEnded && this.#awaited.length > 0 && this.#awaited.every(({ format }) => format);
  }

  addTrack(type: TrackType, { isTentative = false } = {}): TrackOutput {
    if (this.#counts[type] >= MAX_TRACKS_OF_A_TYPE) {
      throw unsupportedContainer(tooMany('tracks of one type in a segment', MAX_TRACKS_OF_A_TYPE));
    }
    const queue = this.#tracks.queueFor({ type, ordinal: this.#counts[type]++ }, this.#home);
    if (isDense(type) && !isTentative) this.#awaited.push(queue);
    return this.#relay?.queueTo(queue) ?? queue;
  }

  endTracks(): void {
    this.#areTracksEnded = true;
  }

  setSeekMap(): void {}

  addMetadata(): void {}

  addTimedMetadata(): void {}
}
