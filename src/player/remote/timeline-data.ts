// A timeline is code, and its order of play may be any. So it crosses as a table of all its answers.
import type { Clock } from '../../model/clock.js';
import { US_PER_MS } from '../../model/time.js';
import { ListTimeline } from '../../model/timeline/list-timeline.js';
import { RepeatMode, type Timeline, type TimelinePeriod, type TimelineWindow } from '../../model/timeline/timeline.js';
import { cloneable } from './cloneable.js';

type WindowIndex = number | undefined;

interface PlayOrderData {
  readonly first: WindowIndex;
  readonly last: WindowIndex;
  /** By repeat mode, and then by window. */
  readonly next: readonly (readonly WindowIndex[])[];
  readonly previous: readonly (readonly WindowIndex[])[];
}

export interface TimelineData {
  /** They lack their items, which the Player has. Their epoch offsets count from `Date.now()`, which threads share. */
  readonly windows: readonly TimelineWindow[];
  readonly periods: readonly TimelinePeriod[];
  readonly plain: PlayOrderData;
  readonly shuffled: PlayOrderData;
}

export function timelineToData(timeline: Timeline, clock: Clock): TimelineData {
  const windows = Array.from({ length: timeline.getWindowCount() }, (_, index) =>
    shiftEpoch({ ...timeline.getWindow(index), mediaItem: {} }, -unixTimeOfZeroMs(clock)),
  );
  const periods = Array.from({ length: timeline.getPeriodCount() }, (_, index) => timeline.getPeriod(index));
  const modes = [RepeatMode.OFF, RepeatMode.ONE, RepeatMode.ALL];
  const orderOf = (isShuffled: boolean): PlayOrderData => ({
    first: timeline.getFirstWindowIndex(isShuffled),
    last: timeline.getLastWindowIndex(isShuffled),
    next: modes.map((mode) => windows.map((_, index) => timeline.getNextWindowIndex(index, mode, isShuffled))),
    previous: modes.map((mode) => windows.map((_, index) => timeline.getPreviousWindowIndex(index, mode, isShuffled))),
  });
  return { ...cloneable({ windows, periods }), plain: orderOf(false), shuffled: orderOf(true) };
}

export class TabulatedTimeline extends ListTimeline {
  readonly #orders: readonly PlayOrderData[];

  constructor({ windows, periods, plain, shuffled }: TimelineData, clock: Clock) {
    super({ windows: windows.map((window) => shiftEpoch(window, unixTimeOfZeroMs(clock))), periods });
    this.#orders = [plain, shuffled];
  }

  override getFirstWindowIndex(shuffleModeEnabled = false): WindowIndex {
    return this.#orders[Number(shuffleModeEnabled)].first;
  }

  override getLastWindowIndex(shuffleModeEnabled = false): WindowIndex {
    return this.#orders[Number(shuffleModeEnabled)].last;
  }

  override getNextWindowIndex(windowIndex: number, repeatMode: RepeatMode, shuffleModeEnabled = false): WindowIndex {
    return this.#orders[Number(shuffleModeEnabled)].next[repeatMode][windowIndex];
  }

  override getPreviousWindowIndex(
    windowIndex: number,
    repeatMode: RepeatMode,
    shuffleModeEnabled = false,
  ): WindowIndex {
    return this.#orders[Number(shuffleModeEnabled)].previous[repeatMode][windowIndex];
  }
}

function unixTimeOfZeroMs(clock: Clock): number {
  return Date.now() - Math.round(clock.nowUs() / US_PER_MS);
}

function shiftEpoch(window: TimelineWindow, shiftMs: number): TimelineWindow {
  const { elapsedRealtimeEpochOffsetMs: offsetMs } = window;
  return offsetMs === undefined ? window : { ...window, elapsedRealtimeEpochOffsetMs: offsetMs + shiftMs };
}
