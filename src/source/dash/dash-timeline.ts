import { definedFields } from '../../model/defined-fields.js';
import type { MediaItem } from '../../model/media-item.js';
import { msToUs, US_PER_MS, usToMs } from '../../model/time.js';
import { ListTimeline, SOLE_UID } from '../../model/timeline/list-timeline.js';
import type { LiveConfiguration, Timeline, TimelineWindow } from '../../model/timeline/timeline.js';
import { finite } from './attributes.js';
import {
  availableRange,
  leadingSegments,
  presentInPeriodUs,
  segmentDurationUsOf,
  type TimeRange,
} from './availability.js';
import type { ManifestTracker } from './manifest-tracker.js';
import type { Manifest, Period } from './manifest.js';
import { MAX_LEAD_IN_US } from './rough-lengths.js';

// Media3's figures.
const DEFAULT_TARGET_OFFSET_MS = 30_000;
/** How far the default position keeps from the start of a window, which is about to expire. */
const START_MARGIN_US = 5_000_000;

/** One window. `inUse` are periods that are playing, which stay in it although they may have expired. */
export function buildTimeline(mediaItem: MediaItem, tracker: ManifestTracker, inUse: readonly Period[]): Timeline {
  const { manifest, isLive } = tracker;
  const range = manifest.isDynamic ? liveRange(manifest, tracker.serverClock.nowUs()) : staticRange(manifest);
  const last = manifest.periods[manifest.periods.length - 1];
  const current = manifest.periods.filter((period) => period === last || endUsOf(period) > range.startUs);
  const expired = new Map(inUse.filter(({ startUs }) => startUs < current[0].startUs).map((it) => [it.uid, it]));
  for (const { uid } of current) expired.delete(uid);
  const periods = [...[...expired.values()].sort((a, b) => a.startUs - b.startUs), ...current];
  const window: TimelineWindow = {
    uid: SOLE_UID,
    mediaItem,
    manifest: { uri: manifest.uri, isDynamic: manifest.isDynamic },
    durationUs: finite(range.endUs - range.startUs),
    isSeekable: true,
    isDynamic: isLive,
    isPlaceholder: false,
    defaultPositionUs: 0,
    firstPeriodIndex: 0,
    lastPeriodIndex: periods.length - 1,
    positionInFirstPeriodUs: range.startUs - periods[0].startUs,
    ...(manifest.isDynamic && wallClockFields(tracker, range)),
    ...(isLive && liveFields(mediaItem, tracker, range)),
  };
  return new ListTimeline({
    windows: [window],
    periods: periods.map(({ id, uid, startUs, durationUs }, index) => ({
      id,
      uid,
      windowIndex: 0,
      // A hole between two periods is skipped, and so counts to the first.
      durationUs: index < periods.length - 1 ? periods[index + 1].startUs - startUs : durationUs,
      positionInWindowUs: startUs - range.startUs,
      isPlaceholder: false,
    })),
  });
}

function endUsOf({ startUs, durationUs = Infinity }: Period): number {
  return startUs + durationUs;
}

/** Like the next, it counts from the start of the presentation. */
function staticRange({ periods }: Manifest): TimeRange {
  const [first] = periods;
  const leadInUs = Math.min(...leadingSegments(first).map(({ index }) => index.at(0)?.startUs ?? 0));
  const isPiece = leadInUs > MAX_LEAD_IN_US && leadInUs < (first.durationUs ?? Infinity);
  return { startUs: first.startUs + (isPiece ? leadInUs : 0), endUs: endUsOf(periods[periods.length - 1]) };
}

function liveRange(manifest: Manifest, nowUs: number): TimeRange {
  const ranges = manifest.periods.map((period) => {
    const presentUs = presentInPeriodUs(manifest, period, nowUs);
    const own = leadingSegments(period).map((segments) => availableRange(segments.index, segments, presentUs));
    const startUs = Math.max(0, ...own.map((range) => range.startUs));
    const endUs = Math.min(period.durationUs ?? Infinity, ...(own.length ? own.map((it) => it.endUs) : [presentUs]));
    return { startUs: period.startUs + startUs, endUs: period.startUs + endUs };
  });
  const filled = ranges.filter(({ startUs, endUs }) => endUs > startUs);
  const { startUs } = filled.at(0) ?? ranges[0];
  const endUs = filled.at(-1)?.endUs ?? startUs;
  return { startUs: Math.max(startUs, endUs - manifest.timeShiftDepthUs), endUs };
}

function wallClockFields({ manifest, serverClock }: ManifestTracker, range: TimeRange): Partial<TimelineWindow> {
  return {
    presentationStartTimeMs: manifest.availabilityStartUs / US_PER_MS,
    windowStartTimeMs: (manifest.availabilityStartUs + range.startUs) / US_PER_MS,
    elapsedRealtimeEpochOffsetMs: serverClock.offsetUs / US_PER_MS,
  };
}

function liveFields(item: MediaItem, tracker: ManifestTracker, range: TimeRange): Partial<TimelineWindow> {
  const { manifest, serverClock } = tracker;
  const stated: LiveConfiguration = { ...manifest.liveConfiguration, ...definedFields(item.liveConfiguration ?? {}) };
  const { targetOffsetMs = DEFAULT_TARGET_OFFSET_MS, minOffsetMs = 0, maxOffsetMs = Infinity } = stated;
  const durationUs = range.endUs - range.startUs;
  const presentUs = serverClock.nowUs() - manifest.availabilityStartUs - range.startUs;
  const segmentUs = segmentDurationUsOf(manifest.periods[manifest.periods.length - 1]);
  const wantedMs =
    item.liveConfiguration?.targetOffsetMs ?? Math.min(Math.max(targetOffsetMs, minOffsetMs), maxOffsetMs);
  // The target must not move with each update, so its bounds come from the depth rather than the window.
  const depthUs = manifest.timeShiftDepthUs;
  const deepestUs = depthUs - Math.min(START_MARGIN_US, depthUs / 2);
  // Segments are loaded once they are whole, so playback cannot keep closer than one of them.
  const offsetUs = Math.max(Math.min(msToUs(wantedMs), deepestUs), 1.5 * segmentUs);
  const isExpiring = range.startUs > manifest.periods[0].startUs + MAX_LEAD_IN_US;
  const earliestUs = isExpiring ? Math.min(START_MARGIN_US, durationUs / 2) : 0;
  const wantedUs = presentUs - offsetUs;
  const defaultPositionUs = Math.max(earliestUs, wantedUs < durationUs ? wantedUs : durationUs - offsetUs);
  const offsetMs = usToMs(offsetUs);
  const liveConfiguration = definedFields({
    ...stated,
    targetOffsetMs: offsetMs,
    minOffsetMs: stated.minOffsetMs === undefined ? undefined : Math.min(minOffsetMs, offsetMs),
    maxOffsetMs: finite(Math.max(maxOffsetMs, offsetMs)),
  });
  return { liveConfiguration, defaultPositionUs: Math.round(defaultPositionUs) };
}
