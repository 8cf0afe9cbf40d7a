import type { Clock } from '../model/clock.js';

/** One callback for one listener. `flag` is what `onEvents` will report, if anything. */
export interface ListenerEvent<Listener> {
  readonly flag?: number;
  call(listener: Listener): void;
}

interface Registration<Listener> {
  readonly listener: Listener;
  /** Gathered since its last `onEvents`. */
  flags: number[];
  isRemoved: boolean;
}

/**
 * Listeners with Media3's rules. Each event visits every listener before the next starts. An event raised inside a
 * callback joins the end of the queue. A listener misses events raised before it was added, and all once it is removed.
 */
export class ListenerSet<Listener> {
  readonly #clock: Clock;
  readonly #onGathered: ((listener: Listener, flags: readonly number[]) => void) | undefined;
  /** Replaced, never changed, so that a queued event keeps the listeners that it was raised for. */
  #registrations: readonly Registration<Listener>[] = [];
  readonly #queue: { event: ListenerEvent<Listener>; registrations: readonly Registration<Listener>[] }[] = [];
  #isDelivering = false;
  #isGathering = false;

  constructor(clock: Clock, onGathered?: (listener: Listener, flags: readonly number[]) => void) {
    this.#clock = clock;
    this.#onGathered = onGathered;
  }

  add(listener: Listener): void {
    if (this.#registrations.some((registration) => registration.listener === listener)) return;
    this.#registrations = [...this.#registrations, { listener, flags: [], isRemoved: false }];
  }

  remove(listener: Listener): void {
    for (const registration of this.#registrations) registration.isRemoved ||= registration.listener === listener;
    this.#registrations = this.#registrations.filter(({ isRemoved }) => !isRemoved);
  }

  clear(): void {
    for (const { listener } of this.#registrations) this.remove(listener);
  }

  raise(events: readonly ListenerEvent<Listener>[]): void {
    for (const event of events) this.#queue.push({ event, registrations: this.#registrations });
    if (this.#isDelivering || !events.length) return;
    this.#isDelivering = true;
    for (let next; (next = this.#queue.shift());) {
      const { event } = next;
      for (const registration of next.registrations) {
        if (event.flag !== undefined) registration.flags.push(event.flag);
        if (!registration.isRemoved) this.#shield(() => event.call(registration.listener));
      }
    }
    this.#isDelivering = false;
    if (!this.#isGathering) void Promise.resolve().then(() => this.#deliverGathered());
    this.#isGathering = true;
  }

  #deliverGathered(): void {
    this.#isGathering = false;
    for (const registration of this.#registrations) {
      const { listener, flags, isRemoved } = registration;
      registration.flags = [];
      if (flags.length && !isRemoved) this.#shield(() => this.#onGathered?.(listener, flags));
    }
  }

  /** As with DOM events, what a listener throws is reported as uncaught, and disturbs neither us nor the others. */
  #shield(callback: () => void): void {
    try {
      callback();
    } catch (error) {
      this.#clock.schedule(0, () => {
        throw error;
      });
    }
  }
}
