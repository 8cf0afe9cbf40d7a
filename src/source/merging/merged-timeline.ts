import { ForwardingTimeline } from '../../model/timeline/forwarding-timeline.js';
import { layOut, partOfPeriod, periodIndicesOf } from '../../model/timeline/period-layout.js';
import type { Timeline, TimelinePeriod, TimelineWindow } from '../../model/timeline/timeline.js';

export interface MergingOptions {
  /** Lines up where the children's windows start. Otherwise their periods' times are lined up. */
  readonly adjustPeriodTimeOffsets?: boolean;
  /** Ends each period with the shortest child. */
  readonly clipDurations?: boolean;
}

/** One child's share of a merged period. */
export interface MergedShare {
  readonly periodUid: string;
  /** Add it to the child's times to get the merged period's. */
  readonly shiftUs: number;
  /** In the merged period's time. `Infinity` while it is not known. */
  readonly endUs: number;
}

/** The first child's timeline. A window is a placeholder until it is real in every child. */
export class MergedTimeline extends ForwardingTimeline {
  readonly #timelines: readonly Timeline[];
  readonly #options: MergingOptions;
  readonly #layouts = new Map<number, ReturnType<typeof layOut>>();

  constructor(timelines: readonly Timeline[], options: MergingOptions) {
    super(timelines[0]);
    this.#timelines = timelines;
    this.#options = options;
  }

  /** Whether every child has that window, with as many periods in it. */
  canMerge(windowIndex: number): boolean {
    const counts = this.#windowsAt(windowIndex).map((window) => window.lastPeriodIndex - window.firstPeriodIndex);
    return counts.length === this.#timelines.length && counts.every((count) => count === counts[0]);
  }

  /** Precondition: the period's window can be merged. */
  sharesOf(periodIndex: number): MergedShare[] {
    const first = partOfPeriod(this.timeline, periodIndex);
    const { windowIndex } = first.period;
    const indexInWindow = periodIndex - this.timeline.getWindow(windowIndex).firstPeriodIndex;
    return this.#timelines.map((timeline) => {
      const part = partOfPeriod(timeline, timeline.getWindow(windowIndex).firstPeriodIndex + indexInWindow);
      const shiftUs = this.#options.adjustPeriodTimeOffsets ? first.startUs - part.startUs : 0;
      return { periodUid: part.period.uid, shiftUs, endUs: (part.endUs ?? Infinity) + shiftUs };
    });
  }

  override getWindow(windowIndex: number): TimelineWindow {
    const window = this.timeline.getWindow(windowIndex);
    const all = this.#windowsAt(windowIndex);
    const { durationUs } = this.#clippedLayout(windowIndex) ?? window;
    return {
      ...window,
      durationUs,
      defaultPositionUs: Math.min(window.defaultPositionUs, durationUs ?? Infinity),
      isSeekable: all.every(({ isSeekable }) => isSeekable),
      isPlaceholder: all.some(({ isPlaceholder }) => isPlaceholder),
    };
  }

  override getPeriod(periodIndex: number): TimelinePeriod {
    const period = this.timeline.getPeriod(periodIndex);
    const { firstPeriodIndex } = this.timeline.getWindow(period.windowIndex);
    return this.#clippedLayout(period.windowIndex)?.periods[periodIndex - firstPeriodIndex] ?? period;
  }

  #windowsAt(windowIndex: number): TimelineWindow[] {
    return this.#timelines
      .filter((timeline) => windowIndex < timeline.getWindowCount())
      .map((timeline) => timeline.getWindow(windowIndex));
  }

  #clippedLayout(windowIndex: number): ReturnType<typeof layOut> | undefined {
    if (!this.#options.clipDurations || !this.canMerge(windowIndex)) return undefined;
    if (!this.#layouts.has(windowIndex)) {
      const parts = periodIndicesOf(this.timeline, windowIndex).map((periodIndex) => {
        const endUs = Math.min(...this.sharesOf(periodIndex).map((share) => share.endUs));
        return { ...partOfPeriod(this.timeline, periodIndex), endUs: endUs < Infinity ? endUs : undefined };
      });
      this.#layouts.set(windowIndex, layOut(parts));
    }
    return this.#layouts.get(windowIndex);
  }
}
