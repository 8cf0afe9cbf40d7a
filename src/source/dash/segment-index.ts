import { US_PER_SECOND } from '../../model/time.js';
import type { ByteRange } from './attributes.js';

/** Bytes, relative to a base URL. */
export interface Resource {
  readonly reference: string;
  readonly range?: ByteRange;
}

/** Times are the period's. */
export interface Segment {
  /** Its place in the index, from 0. */
  readonly ordinal: number;
  readonly startUs: number;
  readonly endUs: number;
}

/** Segments of one length that follow on each other. */
export interface Run {
  readonly firstOrdinal: number;
  /** At least 1. `Infinity` for a last run that repeats as long as the period lasts. */
  readonly count: number;
  /** From the start of the period. */
  readonly startTicks: number;
  readonly durationTicks: number;
}

export interface SegmentIndexOptions<R extends Run> {
  /** In order of time. */
  readonly runs: readonly R[];
  readonly timescale: number;
  /** Whether it is a list with one length for all, which their samples keep to only roughly. It then has one run. */
  readonly isNominal?: boolean;
  locate(ordinal: number, run: R): Resource;
}

/** Finds the segments of a representation by arithmetic, so that a run of any length costs the same. */
export class SegmentIndex<R extends Run = Run> {
  /** May be `Infinity`. */
  readonly count: number;
  readonly #options: SegmentIndexOptions<R>;

  constructor(options: SegmentIndexOptions<R>) {
    const last = options.runs.at(-1);
    this.#options = options;
    this.count = last ? last.firstOrdinal + last.count : 0;
  }

  get isNominal(): boolean {
    return this.#options.isNominal ?? false;
  }

  /** `Infinity` if it repeats without end, and `undefined` if it is empty. */
  get endUs(): number | undefined {
    return this.count === Infinity ? Infinity : this.at(this.count - 1)?.endUs;
  }

  /** The usual length of a segment. The very last is often a short one. */
  get segmentDurationUs(): number | undefined {
    const { runs } = this.#options;
    return runs.length ? this.#toUs(Math.max(...runs.slice(-3).map((run) => run.durationTicks))) : undefined;
  }

  at(ordinal: number): Segment | undefined {
    if (!(ordinal >= 0 && ordinal < this.count)) return undefined;
    const { firstOrdinal, startTicks, durationTicks } = this.#runOf(ordinal);
    // A lone segment may be of unknown length, and 0 × Infinity is NaN.
    const ticks = ordinal === firstOrdinal ? startTicks : startTicks + (ordinal - firstOrdinal) * durationTicks;
    return { ordinal, startUs: this.#toUs(ticks), endUs: this.#toUs(ticks + durationTicks) };
  }

  /** The segment that holds `timeUs`, or else the first after it. */
  from(timeUs: number): Segment | undefined {
    if (!this.count) return undefined;
    const run = this.#lastRun(({ startTicks }) => this.#toUs(startTicks) <= timeUs);
    const passed = Math.floor((timeUs - this.#toUs(run.startTicks)) / this.#toUs(run.durationTicks));
    const segment = this.at(run.firstOrdinal + Math.max(0, Math.min(passed || 0, run.count)));
    // The division may round down across a boundary.
    return segment && segment.endUs <= timeUs ? this.at(segment.ordinal + 1) : segment;
  }

  resourceOf({ ordinal }: Segment): Resource {
    return this.#options.locate(ordinal, this.#runOf(ordinal));
  }

  /**
   * The same nominal segments, with the last one starting at `durationUs`. It may be of any length, so this errs on the
   * late side, and a seek lands early.
   */
  spreadOver(durationUs: number): SegmentIndex<R> {
    const { runs, timescale } = this.#options;
    const durationTicks = ((durationUs / US_PER_SECOND) * timescale) / Math.max(1, this.count - 1);
    return new SegmentIndex({ ...this.#options, runs: [{ ...runs[0], durationTicks }] });
  }

  #runOf(ordinal: number): R {
    return this.#lastRun(({ firstOrdinal }) => firstOrdinal <= ordinal);
  }

  /** The last run that `hasBegun`, or else the first. */
  #lastRun(hasBegun: (run: R) => boolean): R {
    const { runs } = this.#options;
    let low = 0;
    for (let high = runs.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (hasBegun(runs[middle])) low = middle;
      else high = middle - 1;
    }
    return runs[low];
  }

  #toUs(ticks: number): number {
    return ticksToUs(ticks, this.#options.timescale);
  }
}

/** Whole seconds go first, so that times since 1970 keep their microseconds. */
export function ticksToUs(ticks: number, timescale: number): number {
  if (ticks === Infinity) return ticks;
  const restTicks = ticks % timescale;
  return ((ticks - restTicks) / timescale) * US_PER_SECOND + (restTicks * US_PER_SECOND) / timescale;
}
