import { ErrorCode, type PlaybackError, toPlaybackError } from '../model/errors.js';
import type { Format } from '../model/format.js';
import { MimeType } from '../model/mime-types.js';
import { type Sample, SampleFlag } from '../model/sample.js';
import { framesToUs, usToFrames } from '../model/time.js';
import type { TrackGroup } from '../model/tracks.js';
import type { SampleStream } from '../queue/sample-stream.js';
import type { MediaPeriod } from '../source/media-period.js';
import type { TrackSelection } from '../trackselection/track-selector.js';
import { FAKE_SAMPLE_RATE, fakeFrame } from './fake-sound.js';

/** Not round, so that round positions fall inside a sample. */
const FRAMES_PER_SAMPLE = 64;
const FRAMES_PER_LOAD = 4 * FRAMES_PER_SAMPLE;
const BYTES_PER_FRAME = 4;
const PCM: Format = {
  sampleMimeType: MimeType.AUDIO_RAW,
  pcmEncoding: 'f32le',
  sampleRate: FAKE_SAMPLE_RATE,
  channelCount: 1,
};

export interface FakeMediaPeriodOptions {
  song: string;
  language: string | undefined;
  /** How much sound there is now, and whether more may come. */
  extent(): { endUs: number; mayGrow: boolean };
  beforeLoad(positionUs: number): void | Promise<void>;
  onRelease(): void;
}

/** Loads a song bit by bit, and is its own stream. It throws when it is used against the contract of a period. */
export class FakeMediaPeriod implements MediaPeriod, SampleStream {
  readonly trackGroups: readonly TrackGroup[];
  readonly metadata = {};
  readonly isLocal = false;
  error: PlaybackError | undefined;
  readonly #options: FakeMediaPeriodOptions;
  #state: 'created' | 'prepared' | 'released' = 'created';
  #isSelected = false;
  #readFrame = 0;
  #loadedFrame = 0;
  #endWait: (() => void) | undefined;

  constructor(options: FakeMediaPeriodOptions) {
    this.#options = options;
    this.trackGroups = [{ id: '0', type: 'audio', formats: [{ ...PCM, language: options.language }] }];
  }

  /** As in a sample queue, the time of the last sample. */
  get bufferedPositionUs(): number {
    if (this.isLoadingFinished && !this.error) return Infinity;
    return framesToUs(Math.max(0, this.#loadedFrame - FRAMES_PER_SAMPLE), FAKE_SAMPLE_RATE);
  }

  get bufferedBytes(): number {
    return (this.#loadedFrame - this.#readFrame) * BYTES_PER_FRAME;
  }

  get isLoadingFinished(): boolean {
    if (!this.#isSelected || this.error) return true;
    return this.#loadedFrame >= this.#endFrame && !this.#options.extent().mayGrow;
  }

  get isEnded(): boolean {
    return this.isLoadingFinished && this.#readFrame >= this.#loadedFrame;
  }

  prepare(): Promise<void> {
    if (this.#state !== 'created') throw new Error(`the period is already ${this.#state}`);
    this.#state = 'prepared';
    return Promise.resolve();
  }

  selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    if (this.#state !== 'prepared') throw new Error(`the period is ${this.#state}, not prepared`);
    if (selections.some(({ group }) => group !== this.trackGroups[0])) throw new Error('the period has no such track');
    this.#isSelected = selections.length > 0;
    return selections.map(() => this);
  }

  seekToUs(positionUs: number): void {
    const frame = usToFrames(positionUs, FAKE_SAMPLE_RATE);
    this.#readFrame = this.#loadedFrame = frame - (frame % FRAMES_PER_SAMPLE);
    this.error = undefined;
    this.wake();
  }

  getAdjustedSeekPositionUs(positionUs: number): number {
    return positionUs;
  }

  async load(): Promise<void> {
    if (this.isLoadingFinished) return;
    if (this.#loadedFrame >= this.#endFrame) return new Promise((resolve) => (this.#endWait = resolve));
    const fromFrame = this.#loadedFrame;
    try {
      await this.#options.beforeLoad(framesToUs(fromFrame, FAKE_SAMPLE_RATE));
    } catch (thrown) {
      if (fromFrame === this.#loadedFrame) this.error = toPlaybackError(thrown, ErrorCode.IO_UNSPECIFIED);
      return;
    }
    if (fromFrame !== this.#loadedFrame) return;
    this.#loadedFrame = Math.max(fromFrame, Math.min(fromFrame + FRAMES_PER_LOAD, this.#endFrame));
  }

  /** Ends a load that waits for the timeline to grow. */
  wake(): void {
    this.#endWait?.();
  }

  discardBuffer(): void {}

  release(): void {
    if (this.#state === 'released') throw new Error('the period is already released');
    this.#state = 'released';
    this.#options.onRelease();
    this.wake();
  }

  peek(): Sample | undefined {
    const frameCount = this.#nextFrameCount;
    if (frameCount <= 0) return undefined;
    const frames = Float32Array.from({ length: frameCount }, (_, i) =>
      fakeFrame(this.#options.song, this.#readFrame + i),
    );
    return {
      timeUs: framesToUs(this.#readFrame, FAKE_SAMPLE_RATE),
      flags: SampleFlag.KEY_FRAME,
      format: this.trackGroups[0].formats[0],
      data: new Uint8Array(frames.buffer),
      trimStartFrames: 0,
      trimEndFrames: 0,
      encryptionData: undefined,
    };
  }

  advance(): void {
    this.#readFrame += this.#nextFrameCount;
  }

  get #nextFrameCount(): number {
    return Math.min(FRAMES_PER_SAMPLE, this.#loadedFrame - this.#readFrame);
  }

  get #endFrame(): number {
    return usToFrames(this.#options.extent().endUs, FAKE_SAMPLE_RATE);
  }
}
