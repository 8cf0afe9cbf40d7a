import { checkNumber } from '../model/arguments.js';
import type { TrackType } from '../model/format.js';
import { msToUs } from '../model/time.js';

/** What a `LoadControl` decides by. */
export interface BufferState {
  /** The media that is loaded ahead of what is heard, across items. */
  readonly bufferedDurationUs: number;
  readonly bufferedBytes: number;
  readonly playbackSpeed: number;
  /** Whether the item that is loading is read from a file or from memory. */
  readonly isLocal: boolean;
  /** The tracks selected in the item that is loading. */
  readonly trackTypes: readonly TrackType[];
  /** The last answer of `shouldContinueLoading`. */
  readonly isLoading: boolean;
  /** Whether playback has stalled, as opposed to starting or seeking. */
  readonly isRebuffering: boolean;
  /** Set if the item that is loading is live and has one. No more than this can be buffered at the target. */
  readonly targetLiveOffsetUs?: number;
}

/** Says how much to buffer. Whatever it says, the player loads what it needs now, and plays when it can load no more. */
export interface LoadControl {
  /** Media to keep behind the position, for seeks back. */
  readonly backBufferUs: number;
  /** The most that it loads ahead, for adaptive selection. Default: 50 s. */
  readonly maxBufferUs?: number;
  shouldContinueLoading(state: BufferState): boolean;
  shouldStartPlayback(state: BufferState): boolean;
}

/** An option that is given holds for local media too. */
export interface DefaultLoadControlOptions {
  /** Loading resumes below this. Default: 50 s, or 1 s for local media. */
  minBufferMs?: number;
  /** Loading stops at this. Default: 50 s. */
  maxBufferMs?: number;
  /** Default: 1 s. */
  bufferForPlaybackMs?: number;
  /** Default: 2 s, or 1 s for local media. */
  bufferForPlaybackAfterRebufferMs?: number;
  /** Loading also stops at this size. Default: by the selected tracks, 12.5 MiB for audio. */
  targetBufferBytes?: number;
  /** Default: none. */
  backBufferMs?: number;
}

const SEGMENT_BYTES = 64 * 1024;
const TARGET_SEGMENTS: Readonly<Record<TrackType, number>> = { video: 2000, audio: 200, text: 2, metadata: 2 };
const LOCAL_TARGET_SEGMENTS: Readonly<Record<TrackType, number>> = { ...TARGET_SEGMENTS, video: 300 };

/** Media3's DefaultLoadControl, with its figures. */
export class DefaultLoadControl implements LoadControl {
  readonly backBufferUs: number;
  readonly maxBufferUs: number;
  readonly #options: DefaultLoadControlOptions;

  constructor(options: DefaultLoadControlOptions = {}) {
    for (const [name, value] of Object.entries(options)) if (value !== undefined) checkNumber(name, value, 0);
    if (options.maxBufferMs !== undefined) checkNumber('minBufferMs', options.minBufferMs ?? 0, 0, options.maxBufferMs);
    this.#options = { ...options };
    this.backBufferUs = msToUs(options.backBufferMs ?? 0);
    this.maxBufferUs = msToUs(options.maxBufferMs ?? Math.max(50_000, options.minBufferMs ?? 0));
  }

  shouldContinueLoading(state: BufferState): boolean {
    const { bufferedDurationUs, playbackSpeed, isLocal, isLoading } = state;
    const { minBufferMs = isLocal ? 1000 : 50_000 } = this.#options;
    const minBufferUs = Math.min(msToUs(minBufferMs * Math.max(1, playbackSpeed)), this.maxBufferUs);
    if (bufferedDurationUs < minBufferUs) return isLocal || !this.#isFull(state);
    return isLoading && bufferedDurationUs < this.maxBufferUs && !this.#isFull(state);
  }

  shouldStartPlayback(state: BufferState): boolean {
    const { bufferForPlaybackMs = 1000, bufferForPlaybackAfterRebufferMs = state.isLocal ? 1000 : 2000 } =
      this.#options;
    const wantedUs = msToUs(state.isRebuffering ? bufferForPlaybackAfterRebufferMs : bufferForPlaybackMs);
    const neededUs = Math.min(wantedUs, (state.targetLiveOffsetUs ?? Infinity) / 2);
    return state.bufferedDurationUs / state.playbackSpeed >= neededUs || (!state.isLocal && this.#isFull(state));
  }

  #isFull({ bufferedBytes, trackTypes, isLocal }: BufferState): boolean {
    const segmentsOf = isLocal ? LOCAL_TARGET_SEGMENTS : TARGET_SEGMENTS;
    const segmentCount = Math.max(
      TARGET_SEGMENTS.audio,
      trackTypes.reduce((sum, type) => sum + segmentsOf[type], 0),
    );
    return bufferedBytes >= (this.#options.targetBufferBytes ?? segmentCount * SEGMENT_BYTES);
  }
}
