import type { MediaItem } from '../../model/media-item.js';
import { msToUs, US_PER_MS, usToMs } from '../../model/time.js';
import { SinglePeriodTimeline } from '../../model/timeline/list-timeline.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { type MediaPlaylist, segmentIndexAt } from './playlist/media-playlist.js';
import type { MultivariantPlaylist } from './playlist/multivariant-playlist.js';
import type { PlacedPlaylist } from './playlist/placement.js';

/** RFC 8216 section 6.3.3. */
const HOLD_BACK_TARGETS = 3;

/** What is settled by the first version of a live playlist, so that the live offset does not jump. */
interface LiveTiming {
  readonly elapsedRealtimeEpochOffsetMs: number;
  readonly targetOffsetMs: number;
}

/** Makes the timeline of each version of the leading playlist. */
export class HlsWindow {
  readonly #mediaItem: MediaItem;
  readonly #multivariant: MultivariantPlaylist;
  #live: LiveTiming | undefined;

  constructor(mediaItem: MediaItem, multivariant: MultivariantPlaylist) {
    this.#mediaItem = mediaItem;
    this.#multivariant = multivariant;
  }

  timelineOf(placed: PlacedPlaylist): Timeline {
    const { playlist, startUs } = placed;
    // Another variant may reach further back than the one that set the period's zero.
    const cutUs = Math.min(Math.max(0, -startUs), playlist.durationUs);
    const { startTimeMs } = playlist;
    const window = {
      mediaItem: this.#mediaItem,
      durationUs: playlist.durationUs - cutUs,
      positionInFirstPeriodUs: Math.max(0, startUs),
      presentationStartTimeMs: startTimeMs && Math.round(startTimeMs - startUs / US_PER_MS),
      windowStartTimeMs: startTimeMs && Math.round(startTimeMs + cutUs / US_PER_MS),
    };
    if (playlist.isEnded) {
      const defaultPositionUs = Math.max(0, (this.#statedStartUs(playlist) ?? 0) - cutUs);
      return new SinglePeriodTimeline({ ...window, defaultPositionUs });
    }
    const epochOffsetMs = this.#live?.elapsedRealtimeEpochOffsetMs ?? epochOffsetMsOf(placed);
    const edgeLagUs = edgeLagUsOf(playlist, placed.loadedAtUs / US_PER_MS + epochOffsetMs);
    const positionUs = this.#livePositionUs(playlist, edgeLagUs);
    const { targetOffsetMs } = (this.#live ??= {
      elapsedRealtimeEpochOffsetMs: epochOffsetMs,
      targetOffsetMs: usToMs(edgeLagUs + playlist.durationUs - positionUs),
    });
    return new LiveTimeline({
      ...window,
      isDynamic: true,
      defaultPositionUs: Math.max(0, positionUs - cutUs),
      elapsedRealtimeEpochOffsetMs: epochOffsetMs,
      liveConfiguration: { targetOffsetMs, ...this.#mediaItem.liveConfiguration },
    });
  }

  #livePositionUs(playlist: MediaPlaylist, edgeLagUs: number): number {
    const { durationUs, targetDurationUs, holdBackUs = HOLD_BACK_TARGETS * targetDurationUs } = playlist;
    const wantedMs = this.#mediaItem.liveConfiguration?.targetOffsetMs;
    if (wantedMs === undefined)
      return this.#statedStartUs(playlist) ?? segmentStartUs(playlist, durationUs - holdBackUs);
    return Math.max(0, Math.min(durationUs + edgeLagUs - msToUs(wantedMs), segmentStartUs(playlist, durationUs)));
  }

  #statedStartUs(playlist: MediaPlaylist): number | undefined {
    const start = this.#multivariant.start ?? playlist.start;
    if (!start) return undefined;
    const timeUs = start.offsetUs < 0 ? playlist.durationUs + start.offsetUs : start.offsetUs;
    return start.isPrecise ? Math.max(0, Math.min(timeUs, playlist.durationUs)) : segmentStartUs(playlist, timeUs);
  }
}

/** Its period goes on after the window. */
class LiveTimeline extends SinglePeriodTimeline {
  override getPeriod(periodIndex: number): ReturnType<Timeline['getPeriod']> {
    return { ...super.getPeriod(periodIndex), durationUs: undefined };
  }
}

function segmentStartUs(playlist: MediaPlaylist, timeUs: number): number {
  return (playlist.segments[segmentIndexAt(playlist, timeUs)] ?? playlist.segments.at(-1))?.offsetUs ?? 0;
}

/** How long before `nowMs` the last segment ended. Without dates, no time. */
function edgeLagUsOf({ startTimeMs, durationUs }: MediaPlaylist, nowMs: number): number {
  return startTimeMs === undefined ? 0 : msToUs(nowMs - startTimeMs) - durationUs;
}

/**
 * Goes by the server's clock, unless that lies before the live edge. Pages on other origins are seldom shown it: then
 * the client's clock counts if it fits the playlist, and otherwise the edge is taken as now.
 */
function epochOffsetMsOf({ playlist, serverTimeMs, loadedAtUs }: PlacedPlaylist): number {
  const nowMs = serverTimeMs ?? Date.now();
  const lagUs = edgeLagUsOf(playlist, nowMs);
  const isBelievable =
    lagUs >= 0 && (serverTimeMs !== undefined || lagUs <= HOLD_BACK_TARGETS * playlist.targetDurationUs);
  return Math.round(nowMs - ((isBelievable ? 0 : lagUs) + loadedAtUs) / US_PER_MS);
}
