import type { Planes } from '../../model/audio.js';
import type { FrameBuffer } from './frame-buffer.js';
import type { Workbench } from './workbench.js';

/** -40 dBFS: above the noise of a room, and below soft speech. */
const SILENCE_PEAK = 0.01;
const STEP_SECONDS = 0.005;
// In steps. What is kept of a pause lets a sound die away, and keeps the soft start of the next.
const KEPT_AFTER_SOUND = 20;
const KEPT_BEFORE_SOUND = 10;
const MIN_SKIPPED = 10;
const FADE = 2;
/** A longer silence counts as several, so that the position moves, and endless silence does not race without end. */
const MAX_SILENCE = 1000;

export interface SilenceSkipperOptions {
  media: FrameBuffer;
  workbench: Workbench;
  sampleRate: number;
  /** Whether the silence at a frame may go. */
  canSkip(frame: number): boolean;
  /** Takes what is kept. `sentFrame` is already past it. */
  write(planes: Planes): void;
  /** Comes between the frames before the cut and those after. */
  onSkip(fromFrame: number, toFrame: number): void;
}

/** Reads on through the media, and leaves out the middle of each pause. */
export class SilenceSkipper {
  readonly #options: SilenceSkipperOptions;
  readonly #stepFrames: number;
  #isEnabled = false;
  #sentFrame = 0;
  #scannedFrame = 0;
  /** Where the last sound ended. */
  #quietFrame = 0;

  constructor(options: SilenceSkipperOptions) {
    this.#options = options;
    this.#stepFrames = Math.round(options.sampleRate * STEP_SECONDS);
  }

  /** All before this has been written or skipped. */
  get sentFrame(): number {
    return this.#sentFrame;
  }

  restart(frame: number, isEnabled: boolean): void {
    this.#sentFrame = this.#scannedFrame = this.#quietFrame = frame;
    this.#isEnabled = isEnabled;
  }

  /** Goes on up to `endFrame`, but holds back what may yet be skipped. */
  advance(endFrame: number): void {
    if (!this.#isEnabled) return this.#send(endFrame);
    const { media, workbench } = this.#options;
    const stepFrames = this.#stepFrames;
    while (this.#scannedFrame + stepFrames <= endFrame) {
      const block = media.view(this.#scannedFrame, Math.min(endFrame, this.#scannedFrame + workbench.blockFrames));
      for (const peak of workbench.peaksOf(block, stepFrames)) this.#step(peak);
    }
    this.#send(Math.min(this.#scannedFrame, this.#quietFrame + KEPT_AFTER_SOUND * stepFrames));
  }

  /** Holds nothing back. Precondition: it has advanced to `endFrame`. */
  drain(endFrame: number): void {
    if (!this.#isEnabled) return;
    this.#endSilence();
    this.#send(endFrame);
    this.restart(endFrame, true);
  }

  #step(peak: number): void {
    const frame = this.#scannedFrame;
    const isOverlong = frame - this.#quietFrame >= MAX_SILENCE * this.#stepFrames;
    if (peak > SILENCE_PEAK || isOverlong || !this.#options.canSkip(frame)) {
      this.#endSilence();
      this.#quietFrame = frame + this.#stepFrames;
    }
    this.#scannedFrame += this.#stepFrames;
  }

  #endSilence(): void {
    const { media, workbench, write, onSkip } = this.#options;
    const fromFrame = this.#quietFrame + KEPT_AFTER_SOUND * this.#stepFrames;
    const toFrame = this.#scannedFrame - KEPT_BEFORE_SOUND * this.#stepFrames;
    if (toFrame - fromFrame < MIN_SKIPPED * this.#stepFrames) return;
    const fadeFrames = FADE * this.#stepFrames;
    this.#send(fromFrame);
    onSkip(fromFrame, toFrame);
    this.#sentFrame = toFrame + fadeFrames;
    write(workbench.blend(media.view(fromFrame, fromFrame + fadeFrames), media.view(toFrame, toFrame + fadeFrames)));
  }

  #send(endFrame: number): void {
    if (endFrame <= this.#sentFrame) return;
    const planes = this.#options.media.lend(this.#sentFrame, endFrame);
    this.#sentFrame = endFrame;
    this.#options.write(planes);
  }
}
