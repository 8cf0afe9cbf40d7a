import type { Clock } from '../model/clock.js';

interface Timer {
  readonly dueUs: number;
  readonly callback: () => void;
}

/** A clock that the test moves. Calls without a delay wait for no time: they run by themselves, in a microtask. */
export class FakeClock implements Clock {
  #nowUs = 0;
  /** In the order in which they fall due. */
  #timers: Timer[] = [];

  /** Calls that have neither run nor been cancelled. */
  get pendingCount(): number {
    return this.#timers.length;
  }

  /** How long until the next call, if there is one. */
  get nextDelayUs(): number | undefined {
    return this.#timers.length ? this.#timers[0].dueUs - this.#nowUs : undefined;
  }

  nowUs(): number {
    return this.#nowUs;
  }

  schedule(delayUs: number, callback: () => void): () => void {
    const timer = { dueUs: this.#nowUs + Math.max(0, delayUs), callback };
    this.#timers.splice(this.#timers.findLastIndex(({ dueUs }) => dueUs <= timer.dueUs) + 1, 0, timer);
    if (delayUs <= 0) void Promise.resolve().then(() => this.#remove(timer) && callback());
    return () => void this.#remove(timer);
  }

  /** Runs the calls that fall due on the way, each at its own time. */
  advanceUs(durationUs: number): void {
    const endUs = this.#nowUs + durationUs;
    while (this.#timers.length && this.#timers[0].dueUs <= endUs) {
      const [{ dueUs, callback }] = this.#timers.splice(0, 1);
      this.#nowUs = dueUs;
      callback();
    }
    this.#nowUs = endUs;
  }

  #remove(timer: Timer): boolean {
    const index = this.#timers.indexOf(timer);
    if (index >= 0) this.#timers.splice(index, 1);
    return index >= 0;
  }
}
