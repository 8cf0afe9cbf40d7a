import { checkIndex } from '../arguments.js';
import { findEdit, type ListEdit } from '../list-edits.js';
import { joinUid, splitUid } from './child-uid.js';
import { ShuffleOrder } from './shuffle-order.js';
import { RepeatMode, Timeline, type TimelinePeriod, type TimelineWindow } from './timeline.js';

export interface TimelineChild {
  /** Leads the uids of its windows and periods. */
  readonly key: string;
  readonly timeline: Timeline;
  /** Shuffled play goes through the children by rising rank, so an edit leaves the order of the others alone. */
  readonly shuffleRank: number;
}

export interface ConcatenationOptions {
  /** An atomic timeline is one unit to repeat and shuffle. */
  readonly isAtomic?: boolean;
  /** One of much the same children, whose sums and order need only be copied. It is not kept. */
  readonly previous?: ConcatenatedTimeline;
}

type Direction = 1 | -1;

const NO_STARTS = /* @__PURE__ */ new Int32Array(1);

/** The windows of several timelines in a row. They are made on demand, so a long list costs little. */
export class ConcatenatedTimeline extends Timeline {
  readonly #children: readonly TimelineChild[];
  readonly #isAtomic: boolean;
  /** For each child, and for the end: how many come before it. */
  readonly #windowStarts: Int32Array;
  readonly #periodStarts: Int32Array;
  readonly #childIndexByKey = new Map<string, number>();
  #shuffle: ShuffleOrder | undefined;

  constructor(children: readonly TimelineChild[], { isAtomic = false, previous }: ConcatenationOptions = {}) {
    super();
    this.#children = children;
    this.#isAtomic = isAtomic;
    const edit = findEdit(previous ? previous.#children : [], children);
    const added = children.slice(edit.fromIndex, edit.newToIndex);
    const [windowStarts, periodStarts] = previous
      ? [previous.#windowStarts, previous.#periodStarts]
      : [NO_STARTS, NO_STARTS];
    this.#windowStarts = editStarts(
      windowStarts,
      edit,
      added.map(({ timeline }) => timeline.getWindowCount()),
    );
    this.#periodStarts = editStarts(
      periodStarts,
      edit,
      added.map(({ timeline }) => timeline.getPeriodCount()),
    );
    if (previous && previous.#shuffle) this.#shuffle = previous.#shuffle.edited(children, edit);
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
    const place = isShuffled ? this.#shuffled().placeOf(i) : i;
    const beyond = this.#enter(place + direction, direction, isShuffled);
    if (beyond !== undefined || !wraps) return beyond;
    return this.#enter(direction > 0 ? 0 : this.#children.length - 1, direction, isShuffled);
  }

  /** The first window that is met when going through the children from a place in their order of play. */
  #enter(fromPlace: number, direction: Direction, isShuffled: boolean): number | undefined {
    for (let place = fromPlace; place >= 0 && place < this.#children.length; place += direction) {
      const i = isShuffled ? this.#shuffled().childAt(place) : place;
      const { timeline } = this.#children[i];
      const index = direction > 0 ? timeline.getFirstWindowIndex(isShuffled) : timeline.getLastWindowIndex(isShuffled);
      if (index !== undefined) return this.#windowStarts[i] + index;
    }
    return undefined;
  }

  #shuffled(): ShuffleOrder {
    return (this.#shuffle ??= ShuffleOrder.of(this.#children));
  }
}

/** The running sums after an edit, given the `counts` of what it adds. */
function editStarts(old: Int32Array, { fromIndex, oldToIndex, newToIndex }: ListEdit, counts: number[]): Int32Array {
  const starts = new Int32Array(old.length - oldToIndex + newToIndex);
  starts.set(old.subarray(0, fromIndex + 1));
  counts.forEach((count, i) => (starts[fromIndex + i + 1] = starts[fromIndex + i] + count));
  const shift = starts[newToIndex] - old[oldToIndex];
  for (let i = newToIndex + 1; i < starts.length; i++) starts[i] = old[i - newToIndex + oldToIndex] + shift;
  return starts;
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
