import { framesToUs, usToFrames } from '../../model/time.js';
import { type Pump, type PumpOptions, TICK_US } from './pump.js';

/** Drops frames as the clock passes them. */
export class SilentPump implements Pump {
  readonly #options: PumpOptions;
  /** The time up to which frames have been dropped. It moves by whole frames, so rounding does not add up. */
  #reachedUs: number;
  #cancelTick: (() => void) | undefined;

  constructor(options: PumpOptions) {
    this.#options = options;
    this.#reachedUs = options.clock.nowUs();
  }

  get playedFrames(): number {
    this.catchUp();
    return this.#options.playout.queue.readFrame;
  }

  catchUp(): void {
    const { playout, format, clock } = this.#options;
    const dueFrames = Math.max(0, usToFrames(clock.nowUs() - this.#reachedUs, format.sampleRate));
    this.#reachedUs += framesToUs(dueFrames, format.sampleRate);
    playout.queue.skip(Math.min(dueFrames, playout.readyFrames));
  }

  wake(): void {
    const { playout, format, clock, onProgress } = this.#options;
    if (this.#cancelTick || playout.readyFrames === 0) return;
    this.#cancelTick = clock.schedule(Math.min(TICK_US, framesToUs(playout.readyFrames, format.sampleRate)), () => {
      this.#cancelTick = undefined;
      this.catchUp();
      this.wake();
      onProgress();
    });
  }

  close(): void {
    this.#cancelTick?.();
  }
}
