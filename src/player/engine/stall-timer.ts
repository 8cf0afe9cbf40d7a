import type { Clock } from '../../model/clock.js';

/** Tells when a condition has held for some time, and wakes its owner at that moment. */
export class StallTimer {
  readonly #clock: Clock;
  readonly #limitUs: number;
  readonly #wake: () => void;
  #cancel: (() => void) | undefined;
  #hasRunOut = false;

  constructor({ clock, limitUs, wake }: { clock: Clock; limitUs: number; wake: () => void }) {
    this.#clock = clock;
    this.#limitUs = limitUs;
    this.#wake = wake;
  }

  /** Returns whether `isStalled` has been true at every call for the whole limit. */
  check(isStalled: boolean): boolean {
    if (!isStalled) this.reset();
    else {
      this.#cancel ??= this.#clock.schedule(this.#limitUs, () => {
        this.#hasRunOut = true;
        this.#wake();
      });
    }
    return this.#hasRunOut;
  }

  reset(): void {
    this.#cancel?.();
    this.#cancel = undefined;
    this.#hasRunOut = false;
  }
}
