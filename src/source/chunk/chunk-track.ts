import type { PlaybackError } from '../../model/errors.js';
import { encoderDelayUs, isDense, type TrackType } from '../../model/format.js';
import type { Sample } from '../../model/sample.js';
import type { SampleQueue } from '../../queue/sample-queue.js';
import type { SampleStream } from '../../queue/sample-stream.js';

/** Names a track of a stream, whichever format is loaded. */
export interface TrackKey {
  readonly type: TrackType;
  /** Counts the container's tracks of that type, from 0. */
  readonly ordinal: number;
}

/** What a track must know of the loading that fills it. */
export interface LoadingState {
  /** While it is, the queues hold samples from before a seek. */
  readonly isRestarting: boolean;
  readonly isFinished: boolean;
  readonly error: PlaybackError | undefined;
}

/** One track of a `ChunkSampleStream`, with its times moved so that the encoder delay lies before zero. */
export class ChunkTrack implements SampleStream, TrackKey {
  readonly type: TrackType;
  readonly ordinal: number;
  /** Set once an extractor has added the track. */
  queue: SampleQueue | undefined;
  /** The manifest names it, but a whole chunk has been read without it. */
  isMissing = false;
  /** The last whole chunk had no sample of it, so the others must not wait for it. */
  isPausing = false;
  readonly #loading: LoadingState;

  constructor({ type, ordinal }: TrackKey, loading: LoadingState) {
    this.type = type;
    this.ordinal = ordinal;
    this.#loading = loading;
  }

  get isEnded(): boolean {
    if (this.#loading.isRestarting) return false;
    return this.isMissing || (this.#loading.isFinished && !this.queue?.hasUnread);
  }

  /** Playback goes on without text or metadata. */
  get error(): PlaybackError | undefined {
    return isDense(this.type) ? this.#loading.error : undefined;
  }

  get bufferedPositionUs(): number {
    const { queue } = this;
    return queue ? queue.largestTimeUs - encoderDelayUs(queue.upstreamFormat) : -Infinity;
  }

  peek(): Sample | undefined {
    const { queue } = this;
    if (!queue || this.#loading.isRestarting) return undefined;
    // Sound is timed by counting its frames, so a decoder must not start on samples that others are dropped after.
    if (this.type === 'audio' && queue.isShortOfStart && !this.#loading.isFinished) return undefined;
    const sample = queue.peek();
    if (sample) sample.timeUs -= encoderDelayUs(sample.format);
    return sample;
  }

  advance(): void {
    this.queue?.skip();
  }
}
