import { type AudioChunk, type AudioFormat, type Planes, slicePlanes } from '../../../model/audio.js';
import type { PlaybackError } from '../../../model/errors.js';
import type { AudioOutput, AudioOutputListener } from '../audio-output.js';
import { checkOutputFormat } from '../format-limits.js';
import { FrameQueue } from './frame-queue.js';
import { GainRamp } from './gain-ramp.js';
import { createPlanes, silenceFrom } from './planes.js';

/** The longest chunk, which is how often the player must hear of progress. */
const CHUNK_SECONDS = 0.05;
const MIN_BUFFER_MS = 50;
const MAX_BUFFER_MS = 60_000;

export interface PullAudioOutputOptions extends AudioFormat {
  /** Sound that the player keeps ready, and so the most that one `read` can count on. Default: 500. */
  bufferMs?: number;
}

/**
 * An output whose owner takes the sound: with `read()` on its own clock, or with `for await` as fast as it can. Frames
 * count as played when they are taken.
 */
export class PullAudioOutput implements AudioOutput, AsyncIterable<AudioChunk> {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bufferFrames: number;
  readonly isSuspended: boolean = false;
  readonly isPulled: boolean = true;
  readonly #queue: FrameQueue;
  readonly #gain: GainRamp;
  readonly #waiters: (() => void)[] = [];
  #listener: AudioOutputListener | undefined;
  #outcome: 'active' | 'ended' | PlaybackError = 'active';
  #isPlaying = false;
  #isOffline = true;
  /** Whether the next frame follows silence, so that a new volume needs no ramp. */
  #isAfterSilence = true;

  constructor({ sampleRate, channelCount, bufferMs = 500 }: PullAudioOutputOptions) {
    checkOutputFormat({ sampleRate, channelCount });
    if (!(bufferMs >= MIN_BUFFER_MS && bufferMs <= MAX_BUFFER_MS)) {
      throw new RangeError(`bufferMs must be from ${MIN_BUFFER_MS} to ${MAX_BUFFER_MS}, got ${bufferMs}`);
    }
    this.sampleRate = sampleRate;
    this.channelCount = channelCount;
    this.bufferFrames = Math.ceil((sampleRate * bufferMs) / 1000);
    this.#queue = new FrameQueue(channelCount, 2 * this.bufferFrames);
    this.#gain = new GainRamp(sampleRate);
  }

  /**
   * Fills `planes`, one array a channel, without blocking or allocating. It returns the frames that were ready, which
   * is none while paused, and fills the rest with silence.
   */
  read(planes: Planes): number {
    this.#checkPlanes(planes);
    this.#isOffline = false;
    const frameCount = this.#take(planes);
    if (frameCount < planes[0].length) {
      silenceFrom(planes, frameCount);
      this.#isAfterSilence = true;
    }
    return frameCount;
  }

  /**
   * Waits through pauses and slow loads, and inserts no silence for them. It finishes when playback ends or is stopped,
   * and throws the player's error. Each chunk is borrowed until the next.
   */
  async *[Symbol.asyncIterator](): AsyncGenerator<AudioChunk, void, undefined> {
    const { sampleRate } = this;
    this.#isOffline = true;
    const chunkFrames = Math.floor(sampleRate * CHUNK_SECONDS);
    const planes = createPlanes(this.channelCount, chunkFrames);
    for (;;) {
      const frameCount = this.#take(planes);
      if (frameCount > 0) yield { sampleRate, planes: slicePlanes(planes, 0, frameCount) };
      else if (this.#outcome === 'active') await new Promise<void>((resolve) => this.#waiters.push(resolve));
      else if (this.#outcome === 'ended') return;
      else throw this.#outcome;
    }
  }

  get playedFrames(): number {
    return this.#queue.readFrame;
  }

  get committedFrames(): number {
    return this.playedFrames;
  }

  /** True until `read` is called, and again once it is iterated. */
  get isOffline(): boolean {
    return this.#isOffline;
  }

  attach(listener: AudioOutputListener): void {
    this.#listener = listener;
    this.#outcome = 'active';
    this.pause();
    this.flush();
  }

  detach(): void {
    this.#listener = undefined;
    this.pause();
    this.flush();
    if (this.#outcome === 'active') this.setOutcome('ended');
  }

  write(planes: Planes): void {
    this.#queue.write(planes);
    this.#wake();
  }

  truncate(frame: number): void {
    this.#queue.truncate(frame);
  }

  /** @internal */
  copyUnheard(fromFrame: number, toFrame: number): Planes {
    return this.#queue.copy(fromFrame, toFrame);
  }

  flush(): void {
    this.#queue.clear();
    this.#isAfterSilence = true;
  }

  play(): void {
    this.#isPlaying = true;
    this.#wake();
  }

  pause(): void {
    this.#isPlaying = false;
  }

  setVolume(volume: number): void {
    this.#gain.moveTo(volume);
  }

  setOutcome(outcome: 'active' | 'ended' | PlaybackError): void {
    this.#outcome = outcome;
    this.#wake();
  }

  #take(planes: Planes): number {
    const frameCount = this.#isPlaying ? this.#queue.read(planes, planes[0].length) : 0;
    if (frameCount === 0) return 0;
    if (this.#isAfterSilence) this.#gain.settle();
    this.#isAfterSilence = false;
    this.#gain.apply(planes, frameCount);
    this.#listener?.onProgress();
    return frameCount;
  }

  #checkPlanes(planes: Planes): void {
    if (planes.length !== this.channelCount) {
      throw new RangeError(`read needs ${this.channelCount} planes, one a channel, got ${planes.length}`);
    }
    for (let channel = 1; channel < planes.length; channel++) {
      if (planes[channel].length !== planes[0].length) throw new RangeError('read needs planes of one length');
    }
  }

  #wake(): void {
    while (this.#waiters.length > 0) this.#waiters.shift()?.();
  }
}
