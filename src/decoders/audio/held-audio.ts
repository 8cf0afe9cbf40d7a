import type { DecodedAudio } from './audio-decoder.js';

interface Copy {
  timeUs: number;
  sampleRate: number;
  planes: Float32Array[];
}

/** Copies of the latest chunks, which wait until it is known whether they end in encoder padding. */
export class HeldAudio {
  readonly #copies: Copy[] = [];
  /** The chunk that was last lent out. Its arrays serve the next copy. */
  #spare: Copy | undefined;
  #frameCount = 0;

  get isEmpty(): boolean {
    return this.#copies.length === 0;
  }

  push({ timeUs, sampleRate, planes }: DecodedAudio): void {
    let copy = this.#spare;
    this.#spare = undefined;
    if (copy?.planes.length !== planes.length || copy.planes[0].length !== planes[0].length) {
      copy = { timeUs, sampleRate, planes: planes.map((plane) => new Float32Array(plane.length)) };
    }
    copy.timeUs = timeUs;
    copy.sampleRate = sampleRate;
    for (let channel = 0; channel < planes.length; channel++) copy.planes[channel].set(planes[channel]);
    this.#copies.push(copy);
    this.#frameCount += planes[0].length;
  }

  /** The oldest chunk, if at least `followingFrames` are held after it. It is borrowed until the next `push`. */
  shift(followingFrames: number): DecodedAudio | undefined {
    if (this.isEmpty) return undefined;
    const rest = this.#frameCount - this.#copies[0].planes[0].length;
    if (rest < followingFrames) return undefined;
    this.#frameCount = rest;
    return (this.#spare = this.#copies.shift());
  }

  dropLast(frameCount: number): void {
    const wantedFrames = Math.max(0, this.#frameCount - frameCount);
    while (this.#frameCount > wantedFrames) {
      const last = this.#copies[this.#copies.length - 1];
      const restFrames = this.#frameCount - last.planes[0].length;
      if (restFrames >= wantedFrames) this.#copies.pop();
      else last.planes = last.planes.map((plane) => plane.subarray(0, wantedFrames - restFrames));
      this.#frameCount = Math.max(restFrames, wantedFrames);
    }
  }
}
