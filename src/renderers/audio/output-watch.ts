import type { Clock } from '../../model/clock.js';
import type { PlaybackError } from '../../model/errors.js';
import { StuckTimer } from '../../model/stuck-timer.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { AudioOutput } from './audio-output.js';

/** Media3's limit for playing without progress. */
const LIMIT_US = 10 * US_PER_SECOND;

/** Notices a device that has stopped taking sound. */
export class OutputWatch {
  readonly #output: AudioOutput;
  readonly #timer: StuckTimer;

  constructor(output: AudioOutput, clock: Clock, onStuck: (error: PlaybackError) => void) {
    this.#output = output;
    this.#timer = new StuckTimer({
      clock,
      limitUs: LIMIT_US,
      getProgress: () => output.playedFrames,
      onStuck: () => onStuck(this.#timer.errorFor('the audio output played nothing')),
    });
  }

  /** `hasWork` is whether it has been told to play, and holds frames that are unheard. */
  watch(hasWork: boolean): void {
    const { isSuspended, isOffline, isPulled } = this.#output;
    this.#timer.watch(hasWork && !isSuspended && !isOffline && !isPulled);
  }
}
