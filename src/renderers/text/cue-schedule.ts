import type { Cue, TimedCues } from '../../model/cue.js';
import { areEqual } from '../../model/equality.js';

/** More than a screen can hold. It bounds the work for a file whose cues never end. */
const MAX_SHOWN_CUES = 64;

/** The cues of one track, by time. */
export class CueSchedule {
  /** By start time, and then as they came. */
  #entries: TimedCues[] = [];
  /** For the first entries: the nearest earlier one that ends later, or -1. A look-up hops over what has ended by them. */
  readonly #outlasting: number[] = [];
  #addedFromUs = Infinity;

  /** What it has already, as from the neighbouring segment, is left out. */
  add(added: readonly TimedCues[]): void {
    const entries = this.#entries;
    for (const entry of added) {
      const end = this.#countUpTo(entry.startTimeUs);
      const neighbours = entries.slice(Math.max(0, end - MAX_SHOWN_CUES), end);
      const isKnown = neighbours.some((other) => other.startTimeUs === entry.startTimeUs && areEqual(other, entry));
      // One without an end replaces what came before it, even if that is the same again.
      if (isKnown && entry.endTimeUs !== undefined) continue;
      entries.splice(end, 0, entry);
      this.#outlasting.length = Math.min(this.#outlasting.length, end);
      this.#addedFromUs = Math.min(this.#addedFromUs, entry.startTimeUs);
    }
  }

  /** The earliest start of what was added since the last call. */
  takeAddedFromUs(): number {
    const addedFromUs = this.#addedFromUs;
    this.#addedFromUs = Infinity;
    return addedFromUs;
  }

  /** What shows at `timeUs`, the oldest first, and when that may next change. */
  at(timeUs: number): { cues: Cue[]; untilUs: number } {
    const count = this.#countUpTo(timeUs);
    const cues: Cue[] = [];
    let untilUs = this.#entries.at(count)?.startTimeUs ?? Infinity;
    this.#link(count);
    // Only the latest entry may show without an end.
    let index =
      count && this.#entries[count - 1].endTimeUs === undefined ? count - 1 : this.#lastPast(timeUs, count - 1);
    for (; index >= 0 && cues.length < MAX_SHOWN_CUES; index = this.#lastPast(timeUs, index - 1)) {
      const entry = this.#entries[index];
      untilUs = Math.min(untilUs, entry.endTimeUs ?? Infinity);
      // A cue that was cut at a segment's edge may overlap its own sequel.
      const fresh = entry.cues.slice(0, MAX_SHOWN_CUES).filter((cue) => !cues.some((other) => areEqual(cue, other)));
      cues.unshift(...fresh);
    }
    return { cues, untilUs };
  }

  /** Forgets what was over by `timeUs`. */
  discardTo(timeUs: number): void {
    const count = this.#countUpTo(timeUs);
    if (count < 2) return;
    this.#entries = this.#entries.filter(({ endTimeUs = timeUs }, index) => index >= count - 1 || endTimeUs > timeUs);
    this.#outlasting.length = 0;
  }

  #link(count: number): void {
    for (let index = this.#outlasting.length; index < count; index++)
      this.#outlasting.push(this.#lastPast(this.#entries[index].endTimeUs ?? -Infinity, index - 1));
  }

  /** The last entry up to `index` that ends after `timeUs`, or -1. Precondition: they are linked. */
  #lastPast(timeUs: number, index: number): number {
    while (index >= 0 && (this.#entries[index].endTimeUs ?? -Infinity) <= timeUs) index = this.#outlasting[index];
    return index;
  }

  #countUpTo(timeUs: number): number {
    let [low, high] = [0, this.#entries.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#entries[middle].startTimeUs <= timeUs) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
