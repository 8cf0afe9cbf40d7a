import type { Clock } from './clock.js';

const SLICE_US = 6000;

/** Cuts long work into slices, so that the thread that it shares with a page stays responsive. */
export class Pacer {
  readonly #clock: Clock;
  #sliceEndUs = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.startSlice();
  }

  get isSliceOver(): boolean {
    return this.#clock.nowUs() >= this.#sliceEndUs;
  }

  startSlice(): void {
    this.#sliceEndUs = this.#clock.nowUs() + SLICE_US;
  }

  /** Lets other tasks run, then starts a slice. */
  async pause(): Promise<void> {
    await new Promise<void>((resolve) => this.#clock.schedule(0, resolve));
    this.startSlice();
  }
}
