import { checkNumber } from '../../model/arguments.js';
import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import { checkFlags, type MediaSource } from '../media-source.js';
import { WrappingMediaSource } from '../wrapping-media-source.js';
import { ClippedTimeline } from './clipped-timeline.js';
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
  'the source has more than one window',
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

/** A part of a source with one window, exact to the frame at both ends. */
export class ClippingMediaSource extends WrappingMediaSource {
  readonly #options: ClippingOptions;
  /** By period uid, in that period's time. Periods share them, and so follow a clip that moves. */
  #ranges = new Map<string, { startUs: number; endUs: number }>();
  /** Where the clip's positions count from, in the window of the source's timeline as it was last seen. */
  #origin: { readonly timeline: Timeline; readonly positionUs: number } | undefined;
  /** Whether the origin stays on its media while the window slides. */
  #isAnchored = false;

  constructor(source: MediaSource, options: ClippingOptions = {}) {
    super(source);
    this.#options = checkFlags(options, ['relativeToDefaultPosition', 'relativeToLiveWindow', 'allowUnseekableMedia']);
    checkNumber('startPositionUs', options.startPositionUs ?? 0, 0);
    checkNumber('endPositionUs', options.endPositionUs ?? 0, 0);
  }

  override async prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    await this.source.prepareWindow(windowUid, cancellation);
    if (cancellation.isCancelled) return;
    const reason = this.#illegality(this.source.getTimeline());
    if (reason !== undefined) throw new IllegalClippingError(reason);
    // The clip is placed as the timeline is built.
    this.getTimeline();
    this.#isAnchored = !this.#options.relativeToLiveWindow;
  }

  override createPeriod(id: MediaPeriodId): MediaPeriod {
    const period = this.source.createPeriod(id);
    const range = this.#ranges.get(id.periodUid);
    return range && !id.ad ? new ClippingMediaPeriod(period, range) : period;
  }

  protected override buildTimeline(): Timeline {
    const timeline = this.source.getTimeline();
    if (this.#illegality(timeline) !== undefined || timeline.getWindow(0).isPlaceholder) return timeline;
    const { startPositionUs = 0, endPositionUs = Infinity, relativeToLiveWindow = false } = this.#options;
    const originUs = this.#originUsIn(timeline);
    const [startUs, endUs] = [originUs + startPositionUs, originUs + endPositionUs];
    this.#origin = { timeline, positionUs: originUs };
    this.#placeRanges(timeline, startUs, endUs);
    return new ClippedTimeline(timeline, { startUs, endUs, slidesWithWindow: relativeToLiveWindow });
  }

  protected override onReleaseSource(): void {
    super.onReleaseSource();
    this.#isAnchored = false;
  }

  #illegality(timeline: Timeline): number | undefined {
    const { startPositionUs = 0, endPositionUs = Infinity, allowUnseekableMedia } = this.#options;
    if (timeline.getWindowCount() !== 1) return IllegalClippingError.REASON_INVALID_PERIOD_COUNT;
    if (startPositionUs > endPositionUs) return IllegalClippingError.REASON_START_EXCEEDS_END;
    const { isSeekable, isPlaceholder } = timeline.getWindow(0);
    const canStart = startPositionUs === 0 || isSeekable || isPlaceholder || allowUnseekableMedia;
    return canStart ? undefined : IllegalClippingError.REASON_NOT_SEEKABLE_TO_START;
  }

  #originUsIn(timeline: Timeline): number {
    if (this.#isAnchored && this.#origin) return this.#origin.positionUs - slideUs(this.#origin.timeline, timeline);
    return this.#options.relativeToDefaultPosition ? timeline.getWindow(0).defaultPositionUs : 0;
  }

  /** The ends are those that were asked for, since a period may outlast the duration that it states. */
  #placeRanges(timeline: Timeline, startUs: number, endUs: number): void {
    const old = this.#ranges;
    this.#ranges = new Map();
    for (let index = 0; index < timeline.getPeriodCount(); index++) {
      const { uid, positionInWindowUs } = timeline.getPeriod(index);
      const range = { startUs: startUs - positionInWindowUs, endUs: endUs - positionInWindowUs };
      this.#ranges.set(uid, Object.assign(old.get(uid) ?? {}, range));
    }
  }
}

/** How far the start of a window has moved on through its media. */
function slideUs(old: Timeline, timeline: Timeline): number {
  for (let index = 0; index < timeline.getPeriodCount(); index++) {
    const period = timeline.getPeriod(index);
    const before = old.getPeriodByUid(period.uid);
    if (before) return before.positionInWindowUs - period.positionInWindowUs;
  }
  return old.getWindow(0).durationUs ?? 0;
}
