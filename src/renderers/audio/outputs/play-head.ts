import { usToFrames } from '../../../model/time.js';

interface Mark {
  readonly endFrame: number;
  readonly endUs: number;
}

/** Tells which frame is being heard, given when frames that were handed to a device will have been. */
export class PlayHead {
  readonly #sampleRate: number;
  /** The marks that are still ahead, in order. */
  #marks: Mark[] = [];
  #passed: Mark | undefined;
  #frame = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
  }

  /** Whether it has reached every mark. */
  get isAtRest(): boolean {
    return this.#marks.length === 0;
  }

  /** The frames since the last mark, up to `endFrame`, sound without a break until `endUs`. */
  mark(endFrame: number, endUs: number): void {
    this.#marks.push({ endFrame, endUs });
  }

  /** It never falls. Past the last mark, sound is taken to run on as far as `limitFrame`. */
  frameAt(timeUs: number, limitFrame: number = 0): number {
    while (this.#marks.length > 0 && this.#marks[0].endUs <= timeUs) this.#passed = this.#marks.shift();
    let frame = this.#passed?.endFrame ?? 0;
    if (!this.isAtRest) frame = Math.max(frame, this.#project(this.#marks[0], timeUs));
    else if (this.#passed) frame = Math.max(frame, Math.min(limitFrame, this.#project(this.#passed, timeUs)));
    return (this.#frame = Math.max(this.#frame, frame));
  }

  reset(): void {
    this.#marks = [];
    this.#passed = undefined;
    this.#frame = 0;
  }

  #project({ endFrame, endUs }: Mark, timeUs: number): number {
    return endFrame + usToFrames(timeUs - endUs, this.#sampleRate);
  }
}
