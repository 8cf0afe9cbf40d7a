// Where the present lies in a live window.
import type { Clock } from '../../model/clock.js';
import type { LiveConfiguration } from '../../model/live-configuration.js';
import { msToUs, US_PER_MS } from '../../model/time.js';
import type { Timeline, TimelineWindow } from '../../model/timeline/timeline.js';
import type { WindowTarget } from './protocol.js';

/** For a window that is live and still grows: the item's values, and the media's for the rest. */
export function liveConfigurationOf(window: TimelineWindow | undefined): LiveConfiguration | undefined {
  if (!window?.liveConfiguration || !window.isDynamic) return undefined;
  const own = window.mediaItem.liveConfiguration ?? {};
  const stated = window.liveConfiguration;
  // What the item asks for must not be undone by the media's limits.
  const clamp = (offsetMs: number | undefined, minMs = 0, maxMs = Infinity): number | undefined =>
    offsetMs === undefined ? undefined : Math.min(Math.max(offsetMs, minMs), maxMs);
  const targetOffsetMs = own.targetOffsetMs ?? clamp(stated.targetOffsetMs, own.minOffsetMs, own.maxOffsetMs);
  return {
    targetOffsetMs,
    minOffsetMs: own.minOffsetMs ?? clamp(stated.minOffsetMs, 0, targetOffsetMs),
    maxOffsetMs: own.maxOffsetMs ?? clamp(stated.maxOffsetMs, targetOffsetMs),
    minPlaybackSpeed: own.minPlaybackSpeed ?? stated.minPlaybackSpeed,
    maxPlaybackSpeed: own.maxPlaybackSpeed ?? stated.maxPlaybackSpeed,
  };
}

/** The position of the present, if the window tells the time of day. */
export function presentUsIn(window: TimelineWindow, clock: Clock): number | undefined {
  const { windowStartTimeMs, elapsedRealtimeEpochOffsetMs: epochMs } = window;
  if (windowStartTimeMs === undefined) return undefined;
  return msToUs((epochMs === undefined ? Date.now() : clock.nowUs() / US_PER_MS + epochMs) - windowStartTimeMs);
}

/** The position that is the target offset behind the present. None if that is outside the window, as by a wrong clock. */
export function targetPositionUsIn(window: TimelineWindow, clock: Clock): number | undefined {
  const targetOffsetMs = liveConfigurationOf(window)?.targetOffsetMs;
  const presentUs = presentUsIn(window, clock);
  if (targetOffsetMs === undefined || presentUs === undefined) return undefined;
  const positionUs = presentUs - msToUs(targetOffsetMs);
  return positionUs >= 0 && positionUs < (window.durationUs ?? Infinity) ? positionUs : undefined;
}

/** Fills in the default position of a live window as of now, since the timeline's is as old as the last manifest. */
export function resolveLiveTarget(target: WindowTarget, timeline: Timeline, clock: Clock): WindowTarget {
  const window = target.positionUs === undefined ? timeline.getWindowByUid(target.windowUid) : undefined;
  if (!window || window.mediaItem.startPositionMs !== undefined) return target;
  return { ...target, positionUs: targetPositionUsIn(window, clock) };
}
