import type { Clock } from './clock.js';
import { ErrorCode, PlaybackError } from './errors.js';
import { US_PER_SECOND } from './time.js';

/** Looks are counted, not time, so a thread that was blocked or a machine that slept loses one at most. */
const LOOK_COUNT = 5;

/** Media3's limit for buffering without progress. Data sources have their own, far shorter. */
const DEFAULT_TIMEOUT_MS = 600_000;

/** The `stuckTimeoutMs` option, or its default. */
export function checkStuckTimeoutMs(timeoutMs: number = DEFAULT_TIMEOUT_MS): number {
  if (typeof timeoutMs !== 'number') throw new TypeError('stuckTimeoutMs must be a number');
  if (!(timeoutMs > 0)) throw new RangeError(`stuckTimeoutMs must be above 0, got ${timeoutMs}`);
  return timeoutMs;
}

export interface StuckTimerOptions {
  clock: Clock;
  limitUs: number;
  /** Any value that changes as the work gets on. */
  getProgress(): unknown;
  onStuck(): void;
}

/** Looks at a wait now and then, and tells once it has made no progress for the limit. */
export class StuckTimer {
  readonly #options: StuckTimerOptions;
  #cancel: (() => void) | undefined;

  constructor(options: StuckTimerOptions) {
    this.#options = options;
  }

  /** It is cheap to repeat. `false` forgets the wait so far. */
  watch(isWaiting: boolean): void {
    if (isWaiting === (this.#cancel !== undefined) || this.#options.limitUs === Infinity) return;
    this.#cancel?.();
    this.#cancel = undefined;
    if (isWaiting) this.#lookLater(this.#options.getProgress(), LOOK_COUNT);
  }

  /** Error 1003, for a `problem` such as "buffering made no progress". */
  errorFor(problem: string): PlaybackError {
    return new PlaybackError(ErrorCode.TIMEOUT, `${problem} for ${this.#options.limitUs / US_PER_SECOND} s`);
  }

  #lookLater(progress: unknown, looksLeft: number): void {
    const { clock, limitUs, getProgress, onStuck } = this.#options;
    this.#cancel = clock.schedule(limitUs / LOOK_COUNT, () => {
      const latest = getProgress();
      if (latest !== progress) return this.#lookLater(latest, LOOK_COUNT);
      if (looksLeft > 1) return this.#lookLater(progress, looksLeft - 1);
      this.#cancel = undefined;
      onStuck();
    });
  }
}
