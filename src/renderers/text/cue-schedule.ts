import type { Cue, TimedCues } from '../../model/cue.js';
import { areEqual } from '../../model/equality.js';

/** More than a screen can hold. It bounds the work for a file whose cues never end. */
const MAX_SHOWN_CUES = 64;

/** The cues of one track, by time. */
export class CueSchedule {
  /** By start time, and then as they came. */
  #entries: TimedCues[] = [];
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
    for (let index = count - 1; index >= 0 && cues.length < MAX_SHOWN_CUES; index--) {
      const entry = this.#entries[index];
      const { endTimeUs = index === count - 1 ? Infinity : -Infinity } = entry;
      if (endTimeUs <= timeUs) continue;
      untilUs = Math.min(untilUs, endTimeUs);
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
