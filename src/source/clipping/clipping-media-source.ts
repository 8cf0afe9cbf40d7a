import { checkNumber } from '../../model/arguments.js';
import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { usToMs } from '../../model/time.js';
import { ListTimeline } from '../../model/timeline/list-timeline.js';
import type { Timeline, TimelineWindow } from '../../model/timeline/timeline.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import type { MediaSource } from '../media-source.js';
import { WrappingMediaSource } from '../wrapping-media-source.js';
import { ClippingMediaPeriod } from './clipping-media-period.js';

export interface ClippingOptions {
  /** Within the source's window. Default: its start. */
  readonly startPositionUs?: number;
  /** Default: its end. */
  readonly endPositionUs?: number;
  /** Both positions count from the window's default position, such as a live stream's edge. */
  readonly relativeToDefaultPosition?: boolean;
  /** The clip slides with a live window. Otherwise it stays on the media that it first covered. */
  readonly relativeToLiveWindow?: boolean;
  /** Reach a start in media that cannot seek by reading up to it. */
  readonly allowUnseekableMedia?: boolean;
}

const REASON_TEXTS = [
  'the source has more than one period',
  'the source cannot seek to its start',
  'its start is past its end',
];

/** The `cause` of the player's error when a clip cannot be made. */
export class IllegalClippingError extends PlaybackError {
  static readonly REASON_INVALID_PERIOD_COUNT = 0;
  static readonly REASON_NOT_SEEKABLE_TO_START = 1;
  static readonly REASON_START_EXCEEDS_END = 2;
  readonly reason: number;

  constructor(reason: number) {
    super(ErrorCode.IO_UNSPECIFIED, `illegal clip: ${REASON_TEXTS[reason]}`);
    this.reason = reason;
  }
}

/** A part of a source with one period, exact to the frame at both ends. */
export class ClippingMediaSource extends WrappingMediaSource {
  readonly #options: ClippingOptions;
  /** In the period's time. The periods share it, and so follow a clip that slides. */
  readonly #range = { startUs: 0, endUs: Infinity };
  #isRangeFixed = false;

  constructor(source: MediaSource, options: ClippingOptions = {}) {
    super(source);
    checkNumber('startPositionUs', options.startPositionUs ?? 0, 0);
    checkNumber('endPositionUs', options.endPositionUs ?? 0, 0);
    this.#options = { ...options };
  }

  override async prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    await this.source.prepareWindow(windowUid, cancellation);
    const reason = this.#illegality(this.source.getTimeline());
    if (reason !== undefined) throw new IllegalClippingError(reason);
  }

  override createPeriod(id: MediaPeriodId): MediaPeriod {
    const period = this.source.createPeriod(id);
    return id.ad ? period : new ClippingMediaPeriod(period, this.#range);
  }

  protected override buildTimeline(): Timeline {
    const timeline = this.source.getTimeline();
    if (this.#illegality(timeline) !== undefined) return timeline;
    const window = timeline.getWindow(0);
    if (window.isPlaceholder) return timeline;
    if (!this.#isRangeFixed) this.#placeRange(window);
    const clipped = this.#clip(window);
    const { positionInFirstPeriodUs: startUs, durationUs } = clipped;
    const period = { ...timeline.getPeriod(0), positionInWindowUs: 0 - startUs };
    return new ListTimeline({
      windows: [clipped],
      periods: [{ ...period, durationUs: durationUs === undefined ? undefined : startUs + durationUs }],
    });
  }

  protected override onReleaseSource(): void {
    super.onReleaseSource();
    this.#isRangeFixed = false;
  }

  #illegality(timeline: Timeline): number | undefined {
    const { startPositionUs = 0, endPositionUs = Infinity, allowUnseekableMedia } = this.#options;
    if (timeline.getPeriodCount() !== 1) return IllegalClippingError.REASON_INVALID_PERIOD_COUNT;
    if (startPositionUs > endPositionUs) return IllegalClippingError.REASON_START_EXCEEDS_END;
    const { isSeekable, isPlaceholder } = timeline.getWindow(0);
    const canStart = startPositionUs === 0 || isSeekable || isPlaceholder || allowUnseekableMedia;
    return canStart ? undefined : IllegalClippingError.REASON_NOT_SEEKABLE_TO_START;
  }

  #placeRange(window: TimelineWindow): void {
    const {
      startPositionUs = 0,
      endPositionUs = Infinity,
      relativeToDefaultPosition,
      relativeToLiveWindow,
    } = this.#options;
    const originUs = window.positionInFirstPeriodUs + (relativeToDefaultPosition ? window.defaultPositionUs : 0);
    this.#range.startUs = originUs + startPositionUs;
    this.#range.endUs = originUs + endPositionUs;
    this.#isRangeFixed = !relativeToLiveWindow;
  }

  #clip(window: TimelineWindow): TimelineWindow {
    const wantedEndUs = this.#range.endUs - window.positionInFirstPeriodUs;
    const endUs = Math.max(0, Math.min(wantedEndUs, window.durationUs ?? Infinity));
    const startUs = Math.min(Math.max(0, this.#range.startUs - window.positionInFirstPeriodUs), endUs);
    const { windowStartTimeMs } = window;
    return {
      ...window,
      durationUs: endUs === Infinity ? undefined : endUs - startUs,
      // A fixed clip that the window already covers cannot change any more.
      isDynamic: window.isDynamic && !(this.#isRangeFixed && wantedEndUs <= (window.durationUs ?? Number.MAX_VALUE)),
      defaultPositionUs: Math.min(Math.max(window.defaultPositionUs, startUs), endUs) - startUs,
      positionInFirstPeriodUs: window.positionInFirstPeriodUs + startUs,
      windowStartTimeMs: windowStartTimeMs === undefined ? undefined : windowStartTimeMs + usToMs(startUs),
    };
  }
}
