import { RepeatMode, type Timeline } from '../../model/timeline/timeline.js';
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
