import { type AdPlaybackState, AdState } from '../../model/ad-playback-state.js';
import { usToMs } from '../../model/time.js';
import { ForwardingTimeline } from '../../model/timeline/forwarding-timeline.js';
import { ListTimeline } from '../../model/timeline/list-timeline.js';
import { endInWindowUs } from '../../model/timeline/period-layout.js';
import type { Timeline, TimelinePeriod, TimelineWindow } from '../../model/timeline/timeline.js';

/** In the time of the source's window, which may have slid past either end. */
export interface WindowClip {
  readonly startUs: number;
  /** `Infinity` for the window's own end. */
  readonly endUs: number;
  readonly slidesWithWindow: boolean;
}

/** A part of a timeline with one window, and only the periods that it touches. It repeats if that timeline does. */
export class ClippedTimeline extends ForwardingTimeline {
  readonly #clipped: Timeline;

  constructor(timeline: Timeline, clip: WindowClip) {
    super(timeline);
    // The start is not held to the duration: that may be an estimate, and nothing before the start may be heard.
    const startUs = Math.max(0, clip.startUs);
    const endUs = Math.max(startUs, clip.endUs);
    const periods = periodsBetween(timeline, startUs, endUs).map((period) => clipPeriod(period, startUs, endUs));
    const window = timeline.getWindow(0);
    const knownEndUs = Math.max(startUs, Math.min(endUs, window.durationUs ?? Infinity));
    const isCovered = !clip.slidesWithWindow && clip.endUs <= (window.durationUs ?? Number.MAX_VALUE);
    const { windowStartTimeMs } = window;
    const clipped: TimelineWindow = {
      ...window,
      durationUs: knownEndUs === Infinity ? undefined : knownEndUs - startUs,
      isDynamic: window.isDynamic && !isCovered,
      defaultPositionUs: Math.min(Math.max(window.defaultPositionUs, startUs), knownEndUs) - startUs,
      lastPeriodIndex: periods.length - 1,
      positionInFirstPeriodUs: 0 - periods[0].positionInWindowUs,
      windowStartTimeMs: windowStartTimeMs === undefined ? undefined : windowStartTimeMs + usToMs(startUs),
    };
    this.#clipped = new ListTimeline({ windows: [clipped], periods });
  }

  override getPeriodCount(): number {
    return this.#clipped.getPeriodCount();
  }

  override getWindow(windowIndex: number): TimelineWindow {
    return this.#clipped.getWindow(windowIndex);
  }

  override getPeriod(periodIndex: number): TimelinePeriod {
    return this.#clipped.getPeriod(periodIndex);
  }

  override getIndexOfPeriod(uid: string): number | undefined {
    return this.#clipped.getIndexOfPeriod(uid);
  }
}

/** At least one. A period of unknown length is taken to reach the end, until it is known not to. */
function periodsBetween(timeline: Timeline, startUs: number, endUs: number): TimelinePeriod[] {
  const periods: TimelinePeriod[] = [];
  const lastIndex = timeline.getPeriodCount() - 1;
  for (let index = 0; index <= lastIndex; index++) {
    const period = timeline.getPeriod(index);
    const periodEndUs = endInWindowUs(period);
    if (periodEndUs !== undefined && periodEndUs <= startUs && index < lastIndex) continue;
    periods.push(period);
    if (endUs < Infinity && (periodEndUs ?? Infinity) >= endUs) break;
  }
  return periods;
}

function clipPeriod(period: TimelinePeriod, startUs: number, endUs: number): TimelinePeriod {
  const { positionInWindowUs, durationUs = Infinity, adPlaybackState } = period;
  const clippedUs = Math.max(startUs - positionInWindowUs, Math.min(durationUs, endUs - positionInWindowUs));
  return {
    ...period,
    positionInWindowUs: positionInWindowUs - startUs,
    durationUs: clippedUs === Infinity ? undefined : clippedUs,
    adPlaybackState: adPlaybackState && skipAdsBetween(adPlaybackState, clippedUs, durationUs),
  };
}

/** Mid-rolls that are cut off would otherwise pass for post-rolls. */
function skipAdsBetween(state: AdPlaybackState, fromUs: number, toUs: number): AdPlaybackState {
  const adGroups = state.adGroups.map((group) =>
    group.timeUs >= fromUs && group.timeUs < toUs
      ? { ...group, ads: group.ads.map((ad) => ({ ...ad, state: AdState.SKIPPED })) }
      : group,
  );
  return { ...state, adGroups };
}
