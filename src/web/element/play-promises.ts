import type { EventQueue } from './event-queue.js';

interface Waiter {
  resolve(): void;
  reject(error: DOMException): void;
}

/** The promises of `play()`. Each is settled after the event that tells the same, unless `abort` comes first. */
export class PlayPromises {
  readonly #queue: EventQueue;
  readonly #unsettled = new Set<Waiter>();
  #undecided: Waiter[] = [];

  constructor(queue: EventQueue) {
    this.#queue = queue;
  }

  add(): Promise<void> {
    return new Promise((resolve, reject) => {
      const waiter = { resolve, reject };
      this.#unsettled.add(waiter);
      this.#undecided.push(waiter);
    });
  }

  resolve(): void {
    this.#decide((waiter) => waiter.resolve());
  }

  reject(name: 'AbortError' | 'NotSupportedError', message: string): void {
    this.#decide((waiter) => waiter.reject(new DOMException(message, name)));
  }

  /** For when the queue is cleared. */
  abort(message: string): void {
    for (const waiter of this.#unsettled) waiter.reject(new DOMException(message, 'AbortError'));
    this.#unsettled.clear();
    this.#undecided = [];
  }

  #decide(settle: (waiter: Waiter) => void): void {
    for (const waiter of this.#undecided.splice(0)) {
      this.#queue.run(() => this.#unsettled.delete(waiter) && settle(waiter));
    }
  }
}
