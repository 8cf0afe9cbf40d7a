import { checkIndex } from '../arguments.js';
import { joinUid, splitUid } from './child-uid.js';
import { RepeatMode, Timeline, type TimelinePeriod, type TimelineWindow } from './timeline.js';

export interface TimelineChild {
  /** Leads the uids of its windows and periods. */
  readonly key: string;
  readonly timeline: Timeline;
  /** Shuffled play goes through the children by rising rank, so an edit leaves the order of the others alone. */
  readonly shuffleRank: number;
}

type Direction = 1 | -1;

/** The windows of several timelines in a row. They are made on demand, so a long list costs little. */
export class ConcatenatedTimeline extends Timeline {
  readonly #children: readonly TimelineChild[];
  readonly #isAtomic: boolean;
  /** For each child, and for the end: how many come before it. */
  readonly #windowStarts: Int32Array;
  readonly #periodStarts: Int32Array;
  readonly #childIndexByKey = new Map<string, number>();
  #shuffle: { order: number[]; placeOfChild: Int32Array } | undefined;

  /** An atomic timeline is one unit to repeat and shuffle. */
  constructor(children: readonly TimelineChild[], { isAtomic = false } = {}) {
    super();
    this.#children = children;
    this.#isAtomic = isAtomic;
    this.#windowStarts = new Int32Array(children.length + 1);
    this.#periodStarts = new Int32Array(children.length + 1);
    children.forEach(({ timeline }, i) => {
      this.#windowStarts[i + 1] = this.#windowStarts[i] + timeline.getWindowCount();
      this.#periodStarts[i + 1] = this.#periodStarts[i] + timeline.getPeriodCount();
    });
  }

  getWindowCount(): number {
    return this.#windowStarts[this.#children.length];
  }

  getPeriodCount(): number {
    return this.#periodStarts[this.#children.length];
  }

  /** The child that holds a window. Past the last window, the number of children. */
  getChildIndex(windowIndex: number): number {
    return lastAtOrBelow(this.#windowStarts, windowIndex);
  }

  getWindow(windowIndex: number): TimelineWindow {
    const i = this.getChildIndex(checkIndex('windowIndex', windowIndex, this.getWindowCount() - 1));
    const { key, timeline } = this.#children[i];
    const window = timeline.getWindow(windowIndex - this.#windowStarts[i]);
    return {
      ...window,
      uid: joinUid(key, window.uid),
      firstPeriodIndex: window.firstPeriodIndex + this.#periodStarts[i],
      lastPeriodIndex: window.lastPeriodIndex + this.#periodStarts[i],
    };
  }

  getPeriod(periodIndex: number): TimelinePeriod {
    const i = lastAtOrBelow(this.#periodStarts, checkIndex('periodIndex', periodIndex, this.getPeriodCount() - 1));
    const { key, timeline } = this.#children[i];
    const period = timeline.getPeriod(periodIndex - this.#periodStarts[i]);
    return { ...period, uid: joinUid(key, period.uid), windowIndex: period.windowIndex + this.#windowStarts[i] };
  }

  getIndexOfWindow(uid: string): number | undefined {
    return this.#find(uid, this.#windowStarts, (timeline, childUid) => timeline.getIndexOfWindow(childUid));
  }

  getIndexOfPeriod(uid: string): number | undefined {
    return this.#find(uid, this.#periodStarts, (timeline, childUid) => timeline.getIndexOfPeriod(childUid));
  }

  override getFirstWindowIndex(shuffleModeEnabled = false): number | undefined {
    return this.#enter(0, 1, shuffleModeEnabled && !this.#isAtomic);
  }

  override getLastWindowIndex(shuffleModeEnabled = false): number | undefined {
    return this.#enter(this.#children.length - 1, -1, shuffleModeEnabled && !this.#isAtomic);
  }

  override getNextWindowIndex(
    windowIndex: number,
    repeatMode: RepeatMode,
    shuffleModeEnabled = false,
  ): number | undefined {
    return this.#step(windowIndex, 1, repeatMode, shuffleModeEnabled && !this.#isAtomic);
  }

  override getPreviousWindowIndex(
    windowIndex: number,
    repeatMode: RepeatMode,
    shuffleModeEnabled = false,
  ): number | undefined {
    return this.#step(windowIndex, -1, repeatMode, shuffleModeEnabled && !this.#isAtomic);
  }

  #find(
    uid: string,
    starts: Int32Array,
    findIn: (timeline: Timeline, uid: string) => number | undefined,
  ): number | undefined {
    const { key, childUid } = splitUid(uid);
    // Few keys are ever asked for, so a map of all would cost more than it saves.
    const i = this.#childIndexByKey.get(key) ?? this.#children.findIndex((child) => child.key === key);
    if (i < 0) return undefined;
    this.#childIndexByKey.set(key, i);
    const index = findIn(this.#children[i].timeline, childUid);
    return index === undefined ? undefined : starts[i] + index;
  }

  #step(windowIndex: number, direction: Direction, repeatMode: RepeatMode, isShuffled: boolean): number | undefined {
    const wraps = repeatMode === RepeatMode.ALL || (repeatMode === RepeatMode.ONE && this.#isAtomic);
    const i = this.getChildIndex(windowIndex);
    const start = this.#windowStarts[i];
    const method = direction > 0 ? 'getNextWindowIndex' : 'getPreviousWindowIndex';
    const within = this.#children[i].timeline[method](
      windowIndex - start,
      wraps ? RepeatMode.OFF : repeatMode,
      isShuffled,
    );
    if (within !== undefined) return start + within;
    const place = isShuffled ? this.#shuffled().placeOfChild[i] : i;
    const beyond = this.#enter(place + direction, direction, isShuffled);
    if (beyond !== undefined || !wraps) return beyond;
    return this.#enter(direction > 0 ? 0 : this.#children.length - 1, direction, isShuffled);
  }

  /** The first window that is met when going through the children from a place in their order of play. */
  #enter(fromPlace: number, direction: Direction, isShuffled: boolean): number | undefined {
    for (let place = fromPlace; place >= 0 && place < this.#children.length; place += direction) {
      const i = isShuffled ? this.#shuffled().order[place] : place;
      const { timeline } = this.#children[i];
      const index = direction > 0 ? timeline.getFirstWindowIndex(isShuffled) : timeline.getLastWindowIndex(isShuffled);
      if (index !== undefined) return this.#windowStarts[i] + index;
    }
    return undefined;
  }

  #shuffled(): { order: number[]; placeOfChild: Int32Array } {
    if (this.#shuffle) return this.#shuffle;
    const children = this.#children;
    const order = children.map((_, i) => i).sort((a, b) => children[a].shuffleRank - children[b].shuffleRank);
    const placeOfChild = new Int32Array(order.length);
    order.forEach((child, place) => (placeOfChild[child] = place));
    return (this.#shuffle = { order, placeOfChild });
  }
}

function lastAtOrBelow(rising: Int32Array, value: number): number {
  let [low, high] = [0, rising.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (rising[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
