import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { ClippingMediaPeriod, type ClipRange } from '../clipping/clipping-media-period.js';
import { CompositeMediaSource } from '../composite-media-source.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import { checkFlags, checkSources, type MediaSource } from '../media-source.js';
import { type MergedShare, MergedTimeline, type MergingOptions } from './merged-timeline.js';
import { MergingMediaPeriod } from './merging-media-period.js';
import { ShiftedMediaPeriod } from './shifted-media-period.js';

/** The `cause` of the player's error when sources cannot be merged. */
export class IllegalMergeError extends PlaybackError {
  static readonly REASON_PERIOD_COUNT_MISMATCH = 0;
  readonly reason: number = IllegalMergeError.REASON_PERIOD_COUNT_MISMATCH;

  constructor() {
    super(ErrorCode.IO_UNSPECIFIED, 'illegal merge: the sources differ in their numbers of windows or periods');
  }
}

/** Offers the tracks of several sources at once, on the first one's timeline. */
export class MergingMediaSource extends CompositeMediaSource<number> {
  readonly #sources: readonly MediaSource[];
  readonly #options: MergingOptions;

  constructor(sources: readonly MediaSource[], options: MergingOptions = {}) {
    super();
    this.#sources = checkSources(sources);
    if (!sources.length) throw new RangeError('a merge needs at least one source');
    this.#options = checkFlags(options, ['adjustPeriodTimeOffsets', 'clipDurations']);
    sources.forEach((source, index) => this.addChild(index, source));
  }

  async prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    const index = this.getTimeline().getIndexOfWindow(windowUid);
    if (index === undefined) throw new RangeError(`there is no window ${windowUid}`);
    await Promise.all(this.#sources.map((source) => prepareWindowAt(source, index, cancellation)));
    const counts = this.#sources.map((source) => source.getTimeline().getWindowCount());
    if (counts.some((count) => count !== counts[0]) || !this.#merged.canMerge(index)) throw new IllegalMergeError();
  }

  createPeriod(id: MediaPeriodId): MediaPeriod {
    if (id.ad) return this.#sources[0].createPeriod(id);
    const shares = this.#sharesOf(id.periodUid);
    if (!shares) throw new IllegalMergeError();
    const periods: MediaPeriod[] = [];
    try {
      shares.forEach(({ periodUid }, index) => periods.push(this.#sources[index].createPeriod({ ...id, periodUid })));
    } catch (error) {
      for (const period of periods) period.release();
      throw error;
    }
    return new MergingMediaPeriod(
      periods.map((period, index) => {
        const { shiftUs } = shares[index];
        const shifted = shiftUs === 0 ? period : new ShiftedMediaPeriod(period, shiftUs);
        return this.#options.clipDurations ? new ClippingMediaPeriod(shifted, this.#rangeOf(id, index)) : shifted;
      }),
    );
  }

  protected buildTimeline(): Timeline {
    const timelines = this.#sources.map((source) => source.getTimeline());
    return new MergedTimeline(timelines, this.#options);
  }

  get #merged(): MergedTimeline {
    return this.getTimeline() as MergedTimeline;
  }

  #sharesOf(periodUid: string): MergedShare[] | undefined {
    const timeline = this.#merged;
    const index = timeline.getIndexOfPeriod(periodUid);
    if (index === undefined || !timeline.canMerge(timeline.getPeriod(index).windowIndex)) return undefined;
    return timeline.sharesOf(index);
  }

  /** A child ends with the shortest of the others. Its own duration may be an estimate, so that does not cut it. */
  #rangeOf({ periodUid }: MediaPeriodId, childIndex: number): ClipRange {
    let seen: MergedTimeline | undefined;
    let endUs = Infinity;
    const currentEndUs = (): number => {
      if (seen === this.#merged) return endUs;
      seen = this.#merged;
      const others = this.#sharesOf(periodUid)?.filter((_, index) => index !== childIndex);
      return (endUs = others ? Math.min(...others.map((share) => share.endUs)) : endUs);
    };
    return {
      startUs: 0,
      get endUs() {
        return currentEndUs();
      },
    };
  }
}

/** A placeholder may stand for several windows, so one that is missing may come with the last. */
async function prepareWindowAt(source: MediaSource, index: number, cancellation: Cancellation): Promise<void> {
  for (let preparedIndex = -1; !cancellation.isCancelled;) {
    const timeline = source.getTimeline();
    const nearest = Math.min(index, timeline.getWindowCount() - 1);
    if (nearest <= preparedIndex) return;
    await source.prepareWindow(timeline.getWindow(nearest).uid, cancellation);
    preparedIndex = nearest;
  }
}
