import type { Clock } from '../model/clock.js';
import { closedError } from './errors.js';

/** The waits of one transfer, which come one at a time. Cancelling rejects the present one and all that follow. */
export class Waits {
  #reject: ((error: Error) => void) | undefined;
  #reason: Error | undefined;

  get isCancelled(): boolean {
    return this.#reason !== undefined;
  }

  async for<T>(work: Promise<T>): Promise<T> {
    // Not `Promise.race`: each race would leave a reaction on a promise that lasts as long as the transfer.
    const result = await new Promise<T>((resolve, reject) => {
      this.#reject = reject;
      work.then(resolve, reject);
      if (this.#reason) reject(this.#reason);
    });
    this.throwIfCancelled();
    return result;
  }

  async sleep(clock: Clock, delayUs: number): Promise<void> {
    let cancelTimer: (() => void) | undefined;
    try {
      await this.for(new Promise<void>((resolve) => (cancelTimer = clock.schedule(delayUs, resolve))));
    } finally {
      cancelTimer?.();
    }
  }

  throwIfCancelled(): void {
    if (this.#reason) throw this.#reason;
  }

  cancel(reason: Error = CLOSED): void {
    this.#reason ??= reason;
    this.#reject?.(this.#reason);
  }
}

/** Made once, since every seek closes a source and a stack trace is dear. */
const CLOSED = /* @__PURE__ */ closedError();
