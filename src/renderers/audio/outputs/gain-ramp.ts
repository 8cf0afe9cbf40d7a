import type { Planes } from '../../../model/audio.js';

/** Long enough to hide a step in level, and too short to be heard as a fade. */
export const RAMP_SECONDS = 0.01;

/** A gain that moves to each new value in a straight line, as frames pass. At 1 it leaves samples untouched. */
export class GainRamp {
  readonly #rampFrames: number;
  #target = 1;
  #stepPerFrame = 0;
  #remainingFrames = 0;

  constructor(sampleRate: number) {
    this.#rampFrames = Math.ceil(sampleRate * RAMP_SECONDS);
  }

  moveTo(target: number): void {
    if (target === this.#target) return;
    const current = this.#target - this.#stepPerFrame * this.#remainingFrames;
    this.#target = target;
    this.#stepPerFrame = (target - current) / this.#rampFrames;
    this.#remainingFrames = this.#rampFrames;
  }

  /** Ends the ramp at once, for when there is no sound to click. */
  settle(): void {
    this.#remainingFrames = 0;
  }

  /** Scales the first `frameCount` frames in place. */
  apply(planes: Planes, frameCount: number): void {
    const target = this.#target;
    const step = this.#stepPerFrame;
    const remaining = this.#remainingFrames;
    const rampedFrames = Math.min(frameCount, remaining);
    for (let channel = 0; channel < planes.length; channel++) {
      const plane = planes[channel];
      for (let i = 0; i < rampedFrames; i++) plane[i] *= target - step * (remaining - 1 - i);
      if (target !== 1) for (let i = rampedFrames; i < frameCount; i++) plane[i] *= target;
    }
    this.#remainingFrames -= rampedFrames;
  }
}
