import type { Planes } from '../../../model/audio.js';
import { HATCH_BYTES, RangeCopier } from '../../../model/range-copier.js';

/** A ring of sound, addressed by frame number. It grows to take whatever is written, and reads without allocating. */
export class FrameQueue {
  #rings: Ring[];
  #readFrame = 0;
  #writeFrame = 0;

  constructor(channelCount: number, capacityFrames: number) {
    this.#rings = Array.from({ length: channelCount }, () => new Ring(capacityFrames));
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
    const neededFrames = this.waitingFrames + frameCount - lateFrames;
    if (neededFrames > this.#rings[0].capacityFrames) this.#grow(neededFrames);
    for (let channel = 0; channel < this.#rings.length; channel++) {
      const plane = planes[channel];
      const wanted = frameCount - lateFrames === plane.length ? plane : plane.subarray(lateFrames, frameCount);
      this.#rings[channel].write(wanted, this.#writeFrame + lateFrames);
    }
    this.#writeFrame += frameCount;
  }

  /** Copies up to `maxFrames` to the start of `planes`, and returns how many. They stay in the queue. */
  peek(planes: Planes, maxFrames: number): number {
    const frameCount = Math.min(maxFrames, this.waitingFrames);
    for (let channel = 0; channel < this.#rings.length; channel++) {
      this.#rings[channel].read(this.#readFrame, planes[channel], frameCount);
    }
    return frameCount;
  }

  /** Precondition: the frames are waiting. */
  copy(fromFrame: number, toFrame: number): Planes {
    return this.#rings.map((ring) => {
      const plane = new Float32Array(toFrame - fromFrame);
      ring.read(fromFrame, plane, plane.length);
      return plane;
    });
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

  #grow(frameCount: number): void {
    const waiting = new Float32Array(this.waitingFrames);
    this.#rings = this.#rings.map((ring) => {
      const larger = new Ring(Math.max(frameCount, 2 * ring.capacityFrames));
      ring.read(this.#readFrame, waiting, waiting.length);
      larger.write(waiting, this.#readFrame);
      return larger;
    });
  }
}

/** One channel. Frame `n` is at `n % capacityFrames`. */
class Ring {
  readonly capacityFrames: number;
  readonly #values: Float32Array;
  readonly #copier: RangeCopier<Float32Array>;

  constructor(capacityFrames: number) {
    this.capacityFrames = capacityFrames;
    this.#values = new Float32Array(capacityFrames + HATCH_BYTES / Float32Array.BYTES_PER_ELEMENT);
    this.#copier = new RangeCopier(this.#values, capacityFrames);
  }

  write(source: Float32Array, firstFrame: number): void {
    const start = firstFrame % this.capacityFrames;
    const roomFrames = this.capacityFrames - start;
    if (source.length <= roomFrames) return this.#values.set(source, start);
    this.#values.set(source.subarray(0, roomFrames), start);
    this.#values.set(source.subarray(roomFrames));
  }

  /** A real-time thread calls this, and must make no garbage. */
  read(firstFrame: number, target: Float32Array, frameCount: number): void {
    const start = (firstFrame % this.capacityFrames) | 0;
    const headFrames = Math.min(frameCount, this.capacityFrames - start);
    this.#copier.copy(start, headFrames, target, 0);
    this.#copier.copy(0, frameCount - headFrames, target, headFrames);
  }
}
