import { checkArray, checkNumber, checkObject } from '../../model/arguments.js';
import type { Clock } from '../../model/clock.js';
import type { Format } from '../../model/format.js';
import type { ExoTrackSelection, LoadingState, SelectionState } from './exo-track-selection.js';

/** Keeps exclusions and the speed. Unless overridden, it discards no chunk and cancels no load. */
export abstract class BaseTrackSelection implements ExoTrackSelection {
  /** From the highest bitrate to the lowest. */
  readonly formats: readonly Format[];
  readonly #clock: Pick<Clock, 'nowUs'>;
  readonly #excludedUntilUs = new Map<Format, number>();
  #speed = 1;

  constructor({ formats, clock }: { formats: readonly Format[]; clock: Pick<Clock, 'nowUs'> }) {
    if (!checkArray('formats', formats).length) throw new RangeError('formats must not be empty');
    for (const [index, format] of formats.entries()) checkObject(`formats[${index}]`, format);
    this.formats = [...formats].sort((a, b) => (b.bitrate ?? 0) - (a.bitrate ?? 0));
    this.#clock = checkObject('clock', clock);
  }

  abstract updateSelectedTrack(state: SelectionState): void;

  abstract getSelectedFormat(): Format;

  enable(): void {}

  disable(): void {}

  evaluateQueueSize({ queue }: SelectionState): number {
    return queue.length;
  }

  shouldCancelChunkLoad(_state: LoadingState): boolean {
    return false;
  }

  excludeTrack(format: Format, durationUs: number): boolean {
    if (!this.formats.includes(format)) throw new RangeError('format must be one of the formats of the selection');
    const untilUs = this.#clock.nowUs() + checkNumber('durationUs', durationUs, 0, Infinity);
    if (this.allowedFormats().every((allowed) => allowed === format)) return false;
    this.#excludedUntilUs.set(format, Math.max(untilUs, this.#excludedUntilUs.get(format) ?? untilUs));
    return true;
  }

  isTrackExcluded(format: Format): boolean {
    return (this.#excludedUntilUs.get(format) ?? -Infinity) > this.#clock.nowUs();
  }

  onPlaybackSpeed(speed: number): void {
    if (!(speed > 0 && speed < Infinity)) throw new RangeError(`speed must be positive, got ${speed}`);
    this.#speed = speed;
  }

  onRebuffer(): void {}

  protected get speed(): number {
    return this.#speed;
  }

  /** Those that are not excluded, from the highest bitrate to the lowest. There is always one. */
  protected allowedFormats(): Format[] {
    return this.formats.filter((format) => !this.isTrackExcluded(format));
  }
}
