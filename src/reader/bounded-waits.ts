import { ByteCounter } from '../datasource/byte-counter.js';
import type { Clock } from '../model/clock.js';
import { blameItem } from '../model/errors.js';
import { StuckTimer } from '../model/stuck-timer.js';

/** A reader's waits for its input and its decoders. Each ends when the reader is closed, or fails when it is stuck. */
export class BoundedWaits {
  readonly arrivals = new ByteCounter();
  /** Tells of progress that `arrivals` does not see, such as that of a stream. */
  getPosition: () => number = () => 0;
  readonly #clock: Clock;
  readonly #timer: StuckTimer;
  readonly #pending = new Set<{ problem: string; resolve(): void; reject(error: unknown): void }>();
  #cancelWatch: (() => void) | undefined;

  constructor({ clock, limitUs, name }: { clock: Clock; limitUs: number; name: string }) {
    this.#clock = clock;
    this.#timer = new StuckTimer({
      clock,
      limitUs,
      getProgress: () => `${this.arrivals.sizeBytes} ${this.getPosition()}`,
      onStuck: () => {
        for (const { problem, reject } of this.#pending) reject(blameItem(name, this.#timer.errorFor(problem)));
        this.#pending.clear();
      },
    });
  }

  forInput(work: Promise<unknown>): Promise<void> {
    return this.#wait(work, 'loading made no progress');
  }

  forDecoder(work: Promise<unknown>): Promise<void> {
    return this.#wait(work, 'a decoder gave no answer');
  }

  /** Resolves those under way. */
  endAll(): void {
    for (const { resolve } of this.#pending) resolve();
    this.#pending.clear();
    this.#cancelWatch?.();
    this.#timer.watch(false);
  }

  readonly #watch = (): void => {
    this.#cancelWatch = undefined;
    this.#timer.watch(this.#pending.size > 0);
  };

  #wait(work: Promise<unknown>, problem: string): Promise<void> {
    return new Promise((resolve, reject) => {
      const wait = { problem, resolve, reject };
      const end = (): void => {
        this.#pending.delete(wait);
        if (!this.#pending.size) this.#timer.watch(false);
      };
      this.#pending.add(wait);
      // Most waits end within their task, and a timer for each would cost a tenth of the speed.
      this.#cancelWatch ??= this.#clock.schedule(0, this.#watch);
      work.then(
        () => resolve(end()),
        (thrown: Error) => {
          end();
          reject(thrown);
        },
      );
    });
  }
}
