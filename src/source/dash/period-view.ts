import { presentInPeriodUs } from './availability.js';
import type { ManifestTracker } from './manifest-tracker.js';
import type { Period, Representation } from './manifest.js';

/** One period, as the latest manifest shows it. It outlives the period's removal. */
export class PeriodView {
  readonly tracker: ManifestTracker;
  #period: Period;
  #isRemoved = false;

  constructor(tracker: ManifestTracker, period: Period) {
    this.tracker = tracker;
    this.#period = period;
    this.update();
  }

  get period(): Period {
    return this.#period;
  }

  get isRemoved(): boolean {
    return this.#isRemoved;
  }

  /** The present, in the period's time. */
  get presentUs(): number {
    return presentInPeriodUs(this.tracker.manifest, this.#period, this.tracker.serverClock.nowUs());
  }

  /** Whether no update can add to it any more. */
  get isComplete(): boolean {
    const { isLive, manifest } = this.tracker;
    if (!isLive || this.#isRemoved) return true;
    // A later period may be announced early, but has segments only once this one is over.
    const later = manifest.periods.filter(({ startUs }) => startUs > this.#period.startUs);
    const hasSegments = ({ adaptationSets }: Period): boolean =>
      adaptationSets.every(
        ({ type, representations }) => type === 'text' || representations[0].segments.index?.count !== 0,
      );
    return later.some(hasSegments) && this.presentUs >= (this.#period.durationUs ?? Infinity);
  }

  /** `undefined` if an update has dropped it. */
  find({ key }: Representation): Representation | undefined {
    return this.#period.adaptationSets.flatMap((set) => set.representations).find((other) => other.key === key);
  }

  /** Follows the tracker's manifest. */
  update(): void {
    const { periods } = this.tracker.manifest;
    const old = this.#period;
    const found = periods.find(({ uid }) => uid === old.uid);
    this.#isRemoved = !found;
    const nextStartUs = periods.find(({ startUs }) => startUs > old.startUs)?.startUs;
    const durationUs = old.durationUs ?? (nextStartUs === undefined ? undefined : nextStartUs - old.startUs);
    // The end of a period that once had neighbours stays exact when they have gone.
    this.#period = found ? { ...found, isCut: found.isCut || old.isCut } : { ...old, durationUs, isCut: true };
  }
}
