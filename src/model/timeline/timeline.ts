import type { AdPlaybackState } from '../ad-playback-state.js';
import type { LiveConfiguration } from '../live-configuration.js';
import type { MediaItem } from '../media-item.js';

export const RepeatMode = { OFF: 0, ONE: 1, ALL: 2 } as const;
export type RepeatMode = (typeof RepeatMode)[keyof typeof RepeatMode];

export type { LiveConfiguration };

/** One item of a playlist: the stretch of its periods that can be played now. */
export interface TimelineWindow {
  /** Unique in its timeline. It stays through edits, and when a placeholder becomes real. */
  readonly uid: string;
  readonly mediaItem: MediaItem;
  readonly manifest?: unknown;
  readonly durationUs?: number;
  readonly isSeekable: boolean;
  /** Whether it may still change. */
  readonly isDynamic: boolean;
  /** Whether it stands in for media that is yet to be prepared. */
  readonly isPlaceholder: boolean;
  /** Set only if it is live. */
  readonly liveConfiguration?: LiveConfiguration;
  /** Where playback starts when no position is asked for. */
  readonly defaultPositionUs: number;
  readonly firstPeriodIndex: number;
  readonly lastPeriodIndex: number;
  /** Where the window starts within its first period. */
  readonly positionInFirstPeriodUs: number;
  /** In Unix time. */
  readonly presentationStartTimeMs?: number;
  /** In Unix time. */
  readonly windowStartTimeMs?: number;
  /** Add it to the player's `Clock` to get the server's Unix time. */
  readonly elapsedRealtimeEpochOffsetMs?: number;
}

/** One piece of media with one set of tracks, such as a file. */
export interface TimelinePeriod {
  /** The media's own name for it. */
  readonly id?: string;
  readonly uid: string;
  readonly windowIndex: number;
  readonly durationUs?: number;
  /** Negative if it starts before its window. */
  readonly positionInWindowUs: number;
  readonly isPlaceholder: boolean;
  readonly adPlaybackState?: AdPlaybackState;
}

/** The structure of a playlist or a source at one moment, as in Media3. It never changes. */
export abstract class Timeline {
  /** The engine asks for the same window on every turn, and a composed timeline builds it anew at each level. */
  #lastFound: TimelineWindow | undefined;

  abstract getWindowCount(): number;
  abstract getPeriodCount(): number;
  /** Throws a `RangeError` if there is none. */
  abstract getWindow(windowIndex: number): TimelineWindow;
  abstract getPeriod(periodIndex: number): TimelinePeriod;
  abstract getIndexOfWindow(uid: string): number | undefined;
  abstract getIndexOfPeriod(uid: string): number | undefined;

  isEmpty(): boolean {
    return this.getWindowCount() === 0;
  }

  getWindowByUid(uid: string): TimelineWindow | undefined {
    if (this.#lastFound?.uid === uid) return this.#lastFound;
    const index = this.getIndexOfWindow(uid);
    return index === undefined ? undefined : (this.#lastFound = this.getWindow(index));
  }

  getPeriodByUid(uid: string): TimelinePeriod | undefined {
    const index = this.getIndexOfPeriod(uid);
    return index === undefined ? undefined : this.getPeriod(index);
  }

  getFirstWindowIndex(_shuffleModeEnabled = false): number | undefined {
    return this.isEmpty() ? undefined : 0;
  }

  getLastWindowIndex(_shuffleModeEnabled = false): number | undefined {
    return this.isEmpty() ? undefined : this.getWindowCount() - 1;
  }

  getNextWindowIndex(windowIndex: number, repeatMode: RepeatMode, shuffleModeEnabled = false): number | undefined {
    if (repeatMode === RepeatMode.ONE) return windowIndex;
    if (windowIndex + 1 < this.getWindowCount()) return windowIndex + 1;
    return repeatMode === RepeatMode.ALL ? this.getFirstWindowIndex(shuffleModeEnabled) : undefined;
  }

  getPreviousWindowIndex(windowIndex: number, repeatMode: RepeatMode, shuffleModeEnabled = false): number | undefined {
    if (repeatMode === RepeatMode.ONE) return windowIndex;
    if (windowIndex > 0) return windowIndex - 1;
    return repeatMode === RepeatMode.ALL ? this.getLastWindowIndex(shuffleModeEnabled) : undefined;
  }

  /** The period that holds a position of a window, by default its default position, and the position in that period. */
  getPeriodPosition(windowIndex: number, windowPositionUs?: number): { period: TimelinePeriod; positionUs: number } {
    const window = this.getWindow(windowIndex);
    const positionUs = Math.min(windowPositionUs ?? window.defaultPositionUs, window.durationUs ?? Infinity);
    // A clipped period starts before its turn, so only the ends tell whose turn it is.
    let period = this.getPeriod(window.firstPeriodIndex);
    for (let index = window.firstPeriodIndex + 1; index <= window.lastPeriodIndex; index++) {
      if (positionUs < period.positionInWindowUs + (period.durationUs ?? Infinity)) break;
      period = this.getPeriod(index);
    }
    return { period, positionUs: Math.max(0, positionUs - period.positionInWindowUs) };
  }
}
