import type { Planes } from '../../../model/audio.js';
import { createPlanes } from './planes.js';

/** A ring of sound, addressed by frame number. It grows to take whatever is written, and reads without allocating. */
export class FrameQueue {
  /** Frame `n` is at `n % capacity`. */
  #rings: Planes;
  #readFrame = 0;
  #writeFrame = 0;

  constructor(channelCount: number, capacityFrames: number) {
    this.#rings = createPlanes(channelCount, capacityFrames);
  }

  /** The number of the next frame to be read. */
  get readFrame(): number {
    return this.#readFrame;
  }

  /** The number of the next frame to be written. After `truncate` it may be behind `readFrame`. */
  get writeFrame(): number {
    return this.#writeFrame;
  }

  get waitingFrames(): number {
    return Math.max(0, this.#writeFrame - this.#readFrame);
  }

  write(planes: Planes, frameCount: number = planes[0].length): void {
    const lateFrames = Math.min(frameCount, Math.max(0, this.#readFrame - this.#writeFrame));
    this.#reserve(this.waitingFrames + frameCount - lateFrames);
    for (let channel = 0; channel < this.#rings.length; channel++) {
      const plane = planes[channel];
      const wanted = frameCount - lateFrames === plane.length ? plane : plane.subarray(lateFrames, frameCount);
      copyIntoRing(wanted, this.#rings[channel], this.#writeFrame + lateFrames);
    }
    this.#writeFrame += frameCount;
  }

  /** Copies up to `maxFrames` to the start of `planes`, and returns how many. They stay in the queue. */
  peek(planes: Planes, maxFrames: number): number {
    const frameCount = Math.min(maxFrames, this.waitingFrames);
    for (let channel = 0; channel < this.#rings.length; channel++) {
      copyFromRing(this.#rings[channel], this.#readFrame, planes[channel], frameCount);
    }
    return frameCount;
  }

  /** Drops up to `maxFrames`, and returns how many. */
  skip(maxFrames: number): number {
    const frameCount = Math.min(maxFrames, this.waitingFrames);
    this.#readFrame += frameCount;
    return frameCount;
  }

  read(planes: Planes, maxFrames: number): number {
    return this.skip(this.peek(planes, maxFrames));
  }

  /** The next write continues at `frame`. If reading is past it, the frames that come too late are dropped. */
  truncate(frame: number): void {
    this.#writeFrame = Math.min(this.#writeFrame, frame);
  }

  /** Empties it, and numbers frames from zero again. */
  clear(): void {
    this.#readFrame = this.#writeFrame = 0;
  }

  #reserve(frameCount: number): void {
    const capacityFrames = this.#rings[0].length;
    if (frameCount <= capacityFrames) return;
    const waiting = new Float32Array(this.waitingFrames);
    this.#rings = this.#rings.map((ring) => {
      const larger = new Float32Array(Math.max(frameCount, 2 * capacityFrames));
      copyFromRing(ring, this.#readFrame, waiting, waiting.length);
      copyIntoRing(waiting, larger, this.#readFrame);
      return larger;
    });
  }
}

function copyIntoRing(source: Float32Array, ring: Float32Array, firstFrame: number): void {
  const start = firstFrame % ring.length;
  const roomFrames = ring.length - start;
  if (source.length <= roomFrames) return ring.set(source, start);
  ring.set(source.subarray(0, roomFrames), start);
  ring.set(source.subarray(roomFrames));
}

/** Loops, because `set` would need a new view, and a real-time thread must make no garbage. */
function copyFromRing(ring: Float32Array, firstFrame: number, target: Float32Array, frameCount: number): void {
  const start = (firstFrame % ring.length) | 0;
  const headFrames = Math.min(frameCount, ring.length - start);
  for (let i = 0; i < headFrames; i++) target[i] = ring[start + i];
  for (let i = headFrames; i < frameCount; i++) target[i] = ring[i - headFrames];
}
