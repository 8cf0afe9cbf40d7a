import { type Planes, slicePlanes } from '../../model/audio.js';
import { createPlanes } from './outputs/planes.js';

/** The most that `lend` gives without a new view. */
export const MAX_LENT_FRAMES = 4096;
const MAX_LENT_LENGTHS = 64;

/** The frames from `startFrame` up to `endFrame` of a signal, in one piece. */
export class FrameBuffer {
  /** Each has room for `#capacityFrames`, and then for what is lent. */
  #planes: Float32Array[];
  #capacityFrames = 0;
  readonly #lentByFrameCount = new Map<number, Planes>();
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
    if (this.#endFrame + frameCount - this.#baseFrame > this.#capacityFrames) this.#makeRoom(frameCount);
    const at = this.#endFrame - this.#baseFrame;
    for (let channel = 0; channel < planes.length; channel++) this.#planes[channel].set(planes[channel], at);
    this.#endFrame += frameCount;
  }

  /** Valid until the next `append`. */
  view(fromFrame: number, toFrame: number): Planes {
    return this.#planes.map((plane) => plane.subarray(fromFrame - this.#baseFrame, toFrame - this.#baseFrame));
  }

  /** Like `view`, but valid only until the next call. Steady use makes no garbage, as the frames move to known views. */
  lend(fromFrame: number, toFrame: number): Planes {
    const frameCount = toFrame - fromFrame;
    if (frameCount > MAX_LENT_FRAMES) return this.view(fromFrame, toFrame);
    this.#move(fromFrame, toFrame, this.#capacityFrames);
    return this.#lentByFrameCount.get(frameCount) ?? this.#addLentViews(frameCount);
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
    this.#move(this.#startFrame, this.#endFrame, 0);
    this.#baseFrame = this.#startFrame;
    const neededFrames = 3 * (this.#endFrame - this.#startFrame) + extraFrames;
    if (neededFrames > this.#capacityFrames) this.#grow(neededFrames);
  }

  #grow(capacityFrames: number): void {
    const held = this.view(this.#startFrame, this.#endFrame);
    this.#planes = createPlanes(held.length, capacityFrames + MAX_LENT_FRAMES);
    this.#capacityFrames = capacityFrames;
    this.#lentByFrameCount.clear();
    held.forEach((plane, channel) => this.#planes[channel].set(plane));
  }

  #move(fromFrame: number, toFrame: number, index: number): void {
    for (const plane of this.#planes) plane.copyWithin(index, fromFrame - this.#baseFrame, toFrame - this.#baseFrame);
  }

  #addLentViews(frameCount: number): Planes {
    if (this.#lentByFrameCount.size === MAX_LENT_LENGTHS) this.#lentByFrameCount.clear();
    const views = slicePlanes(this.#planes, this.#capacityFrames, this.#capacityFrames + frameCount);
    this.#lentByFrameCount.set(frameCount, views);
    return views;
  }
}
