import type { Planes } from '../../model/audio.js';
import { createPlanes } from './outputs/planes.js';

/** The frames from `startFrame` up to `endFrame` of a signal, in one piece. */
export class FrameBuffer {
  #planes: Float32Array[];
  /** The frame at index 0 of the planes. */
  #baseFrame = 0;
  #startFrame = 0;
  #endFrame = 0;

  constructor(channelCount: number) {
    this.#planes = createPlanes(channelCount, 0);
  }

  get startFrame(): number {
    return this.#startFrame;
  }

  get endFrame(): number {
    return this.#endFrame;
  }

  append(planes: Planes): void {
    const frameCount = planes[0].length;
    if (this.#endFrame + frameCount - this.#baseFrame > this.#planes[0].length) this.#makeRoom(frameCount);
    const at = this.#endFrame - this.#baseFrame;
    for (let channel = 0; channel < planes.length; channel++) this.#planes[channel].set(planes[channel], at);
    this.#endFrame += frameCount;
  }

  /** Valid until the next `append`. */
  view(fromFrame: number, toFrame: number): Planes {
    return this.#planes.map((plane) => plane.subarray(fromFrame - this.#baseFrame, toFrame - this.#baseFrame));
  }

  copy(fromFrame: number, toFrame: number): Planes {
    return this.view(fromFrame, toFrame).map((plane) => plane.slice());
  }

  /** Makes `frame` the next to be appended. What is held before it stays, if it reaches that far. */
  continueAt(frame: number): void {
    if (frame < this.#startFrame || frame > this.#endFrame) this.#baseFrame = this.#startFrame = frame;
    this.#endFrame = frame;
  }

  discardBefore(frame: number): void {
    this.#startFrame = Math.min(Math.max(frame, this.#startFrame), this.#endFrame);
  }

  truncate(frame: number): void {
    this.#endFrame = Math.min(Math.max(frame, this.#startFrame), this.#endFrame);
  }

  clear(): void {
    this.#baseFrame = this.#startFrame = this.#endFrame = 0;
  }

  /** Two thirds stay free, so that moving to the front costs a small share of the frames that pass. */
  #makeRoom(extraFrames: number): void {
    const held = this.view(this.#startFrame, this.#endFrame);
    const neededFrames = 3 * held[0].length + extraFrames;
    if (neededFrames > this.#planes[0].length) this.#planes = createPlanes(held.length, neededFrames);
    held.forEach((plane, channel) => this.#planes[channel].set(plane));
    this.#baseFrame = this.#startFrame;
  }
}
