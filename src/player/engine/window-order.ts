import { RepeatMode, type Timeline, type TimelineWindow } from '../../model/timeline/timeline.js';
import type { Place, WindowTarget } from './protocol.js';

export interface PlayOrder {
  readonly repeatMode: RepeatMode;
  readonly shuffleModeEnabled: boolean;
}

/** Skips and removals move on even when one item repeats. */
export function skipMode(repeatMode: RepeatMode): RepeatMode {
  return repeatMode === RepeatMode.ONE ? RepeatMode.OFF : repeatMode;
}

export function firstWindowOf(timeline: Timeline, { shuffleModeEnabled }: PlayOrder): WindowTarget | undefined {
  const index = timeline.getFirstWindowIndex(shuffleModeEnabled);
  return index === undefined ? undefined : { windowUid: timeline.getWindow(index).uid };
}

/** The first window that would have played after `windowUid`, and that is still in the new timeline. */
export function nextSurvivor(
  windowUid: string,
  old: Timeline,
  timeline: Timeline,
  order: PlayOrder,
): WindowTarget | undefined {
  let index = timeline.isEmpty() ? undefined : old.getIndexOfWindow(windowUid);
  for (let count = old.getWindowCount(); count > 0 && index !== undefined; count--) {
    const { uid } = old.getWindow(index);
    if (timeline.getIndexOfWindow(uid) !== undefined) return { windowUid: uid };
    index = old.getNextWindowIndex(index, skipMode(order.repeatMode), order.shuffleModeEnabled);
  }
  return undefined;
}

export function placeOfTarget({ windowUid, positionUs }: WindowTarget, timeline: Timeline): Place {
  const window = timeline.getWindowByUid(windowUid);
  const clampedUs = Math.min(positionUs ?? window?.defaultPositionUs ?? 0, window?.durationUs ?? Infinity);
  return { windowUid, positionUs: clampedUs, contentPositionUs: clampedUs };
}

/** Where a window goes on that has lost a period: at the first later one that it still has, or else at its end. */
export function afterLostPeriod(
  periodUid: string,
  window: TimelineWindow,
  old: Timeline,
  timeline: Timeline,
): WindowTarget {
  const lastIndex = old.getWindowByUid(window.uid)?.lastPeriodIndex ?? 0;
  for (let oldIndex = (old.getIndexOfPeriod(periodUid) ?? lastIndex) + 1; oldIndex <= lastIndex; oldIndex++) {
    const index = timeline.getIndexOfPeriod(old.getPeriod(oldIndex).uid);
    if (index === undefined) continue;
    const before = index > window.firstPeriodIndex ? timeline.getPeriod(index - 1) : undefined;
    return { windowUid: window.uid, positionUs: before ? before.positionInWindowUs + (before.durationUs ?? 0) : 0 };
  }
  // A live window that has moved on, or one that has nothing left of what it had, starts afresh.
  const isRest =
    !window.isDynamic && old.getIndexOfPeriod(timeline.getPeriod(window.lastPeriodIndex).uid) !== undefined;
  return { windowUid: window.uid, positionUs: isRest ? window.durationUs : undefined };
}
