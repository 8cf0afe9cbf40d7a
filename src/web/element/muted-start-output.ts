import type { Planes } from '../../model/audio.js';
import type { Clock } from '../../model/clock.js';
import { usToFrames } from '../../model/time.js';
import type { AudioOutput, AudioOutputListener } from '../../renderers/audio/audio-output.js';
import { FrameQueue } from '../../renderers/audio/outputs/frame-queue.js';

const TICK_US = 40_000;

/**
 * Lets muted media play before the user's first gesture, as in `<video>`. While the output is suspended, the sound
 * waits here, and at volume zero it passes by the clock. Once the output runs, it takes over from that frame.
 */
export class MutedStartOutput implements AudioOutput {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bufferFrames: number;
  readonly #output: AudioOutput;
  readonly #clock: Clock;
  #listener: AudioOutputListener | undefined;
  #held: FrameQueue | undefined;
  /** Our number for the output's first frame. */
  #firstFrame = 0;
  #isMuted = false;
  #isPlaying = false;
  /** Set while held sound passes. */
  #passing: { readonly sinceUs: number; frameCount: number; cancelTick(): void } | undefined;

  constructor(output: AudioOutput, clock: Clock) {
    ({ sampleRate: this.sampleRate, channelCount: this.channelCount, bufferFrames: this.bufferFrames } = output);
    this.#output = output;
    this.#clock = clock;
  }

  get playedFrames(): number {
    this.#pass();
    return this.#held ? this.#held.readFrame : this.#firstFrame + this.#output.playedFrames;
  }

  get committedFrames(): number | undefined {
    const frames = this.#held ? undefined : this.#output.committedFrames;
    return frames === undefined ? undefined : this.#firstFrame + frames;
  }

  get isSuspended(): boolean {
    return this.#output.isSuspended && !(this.#held && this.#isMuted);
  }

  attach(listener: AudioOutputListener): void {
    this.#listener = listener;
    this.#output.attach({
      onProgress: () => listener.onProgress(),
      onError: (error) => listener.onError(error),
      onSuspendedChanged: () => {
        if (!this.#output.isSuspended) this.#handOver();
        listener.onSuspendedChanged();
      },
    });
    this.#held = this.#output.isSuspended ? new FrameQueue(this.channelCount, this.bufferFrames) : undefined;
    this.#firstFrame = 0;
  }

  detach(): void {
    this.#listener = this.#held = undefined;
    this.#firstFrame = 0;
    this.#isPlaying = false;
    this.#startOrStopPassing();
    this.#output.detach();
  }

  release(): void {
    this.#output.release?.();
  }

  write(planes: Planes): void {
    this.#pass();
    (this.#held ?? this.#output).write(planes);
  }

  truncate(frame: number): void {
    if (this.#held) this.#held.truncate(frame);
    else this.#output.truncate(frame - this.#firstFrame);
  }

  flush(): void {
    this.#held?.clear();
    this.#firstFrame = 0;
    this.#output.flush();
  }

  play(): void {
    this.#isPlaying = true;
    this.#startOrStopPassing();
    this.#output.play();
  }

  pause(): void {
    this.#isPlaying = false;
    this.#startOrStopPassing();
    this.#output.pause();
  }

  setVolume(volume: number): void {
    this.#isMuted = volume === 0;
    this.#startOrStopPassing();
    this.#output.setVolume(volume);
    if (!this.#held) return;
    if (this.#isPlaying && !this.#isMuted) this.resume();
    // Never from within the player's own call.
    queueMicrotask(() => this.#listener?.onSuspendedChanged());
  }

  resume(): void {
    this.#output.resume?.();
  }

  #handOver(): void {
    const held = this.#held;
    if (!held) return;
    this.#firstFrame = this.playedFrames;
    this.#held = undefined;
    this.#startOrStopPassing();
    if (held.waitingFrames) this.#output.write(held.copy(held.readFrame, held.writeFrame));
  }

  #startOrStopPassing(): void {
    this.#pass();
    if (this.#held && this.#isPlaying && this.#isMuted) {
      this.#passing ??= { sinceUs: this.#clock.nowUs(), frameCount: 0, cancelTick: this.#tickSoon() };
    } else {
      this.#passing?.cancelTick();
      this.#passing = undefined;
    }
  }

  #tickSoon(): () => void {
    return this.#clock.schedule(TICK_US, () => {
      if (this.#passing) this.#passing.cancelTick = this.#tickSoon();
      this.#listener?.onProgress();
    });
  }

  /** Time spent dry counts no frames. */
  #pass(): void {
    if (!this.#passing) return;
    const frameCount = usToFrames(this.#clock.nowUs() - this.#passing.sinceUs, this.sampleRate);
    this.#held?.skip(frameCount - this.#passing.frameCount);
    this.#passing.frameCount = frameCount;
  }
}
