import { checkIndex } from '../arguments.js';
import type { MediaItem } from '../media-item.js';
import { Timeline, type TimelinePeriod, type TimelineWindow } from './timeline.js';

/** The uid of the window and period of a source that has one of each, and so of every placeholder. */
export const SOLE_UID = '';

/** A timeline that is spelled out. */
export class ListTimeline extends Timeline {
  readonly #windows: readonly TimelineWindow[];
  readonly #periods: readonly TimelinePeriod[];

  constructor({ windows, periods }: { windows: readonly TimelineWindow[]; periods: readonly TimelinePeriod[] }) {
    super();
    this.#windows = windows;
    this.#periods = periods;
  }

  getWindowCount(): number {
    return this.#windows.length;
  }

  getPeriodCount(): number {
    return this.#periods.length;
  }

  getWindow(windowIndex: number): TimelineWindow {
    return this.#windows[checkIndex('windowIndex', windowIndex, this.#windows.length - 1)];
  }

  getPeriod(periodIndex: number): TimelinePeriod {
    return this.#periods[checkIndex('periodIndex', periodIndex, this.#periods.length - 1)];
  }

  getIndexOfWindow(uid: string): number | undefined {
    return indexOfUid(this.#windows, uid);
  }

  getIndexOfPeriod(uid: string): number | undefined {
    return indexOfUid(this.#periods, uid);
  }
}

export type SinglePeriodTimelineOptions = Pick<TimelineWindow, 'mediaItem'> &
  Partial<Omit<TimelineWindow, 'uid' | 'firstPeriodIndex' | 'lastPeriodIndex'>>;

/** One window that ends with its one period. By default it is static and seekable. */
export class SinglePeriodTimeline extends ListTimeline {
  constructor(options: SinglePeriodTimelineOptions) {
    const { durationUs, isSeekable = true, isDynamic = false, isPlaceholder = false } = options;
    const { defaultPositionUs = 0, positionInFirstPeriodUs = 0 } = options;
    const filledIn = { isSeekable, isDynamic, isPlaceholder, defaultPositionUs, positionInFirstPeriodUs };
    const period = {
      uid: SOLE_UID,
      windowIndex: 0,
      durationUs: durationUs === undefined ? undefined : positionInFirstPeriodUs + durationUs,
      positionInWindowUs: 0 - positionInFirstPeriodUs,
      isPlaceholder,
    };
    super({
      windows: [{ ...options, ...filledIn, uid: SOLE_UID, firstPeriodIndex: 0, lastPeriodIndex: 0 }],
      periods: [period],
    });
  }
}

/** Stands in for an item until it is prepared. */
export function placeholderTimeline(mediaItem: MediaItem): Timeline {
  return new SinglePeriodTimeline({ mediaItem, isSeekable: false, isDynamic: true, isPlaceholder: true });
}

function indexOfUid(list: readonly { uid: string }[], uid: string): number | undefined {
  const index = list.findIndex((element) => element.uid === uid);
  return index < 0 ? undefined : index;
}
