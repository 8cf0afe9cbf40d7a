import { adAt } from '../model/ad-playback-state.js';
import type { Cancellation } from '../model/cancellation.js';
import { ErrorCode, toPlaybackError } from '../model/errors.js';
import { US_PER_SECOND } from '../model/time.js';
import { ListTimeline, placeholderTimeline } from '../model/timeline/list-timeline.js';
import type { Timeline } from '../model/timeline/timeline.js';
import type { MediaPeriod, MediaPeriodId } from '../source/media-period.js';
import { MediaSource } from '../source/media-source.js';
import { FakeMediaPeriod } from './fake-media-period.js';
import { checkSong } from './fake-sound.js';
import { FakeTimeline } from './fake-timeline.js';

export interface FakeMediaSourceOptions {
  /** Shows each window as a placeholder until one of them has been prepared. */
  isLazy?: boolean;
  /** Is called as a window is prepared. It may throw to make that fail, or return a promise to make it late. */
  beforePrepare?: (windowUid: string) => void | Promise<void>;
  /** The same for each load of a period. */
  beforeLoad?: (id: MediaPeriodId, positionUs: number) => void | Promise<void>;
  /** Default: the period's `id`, and `'z'` for an ad. */
  songOf?: (id: MediaPeriodId) => string;
  /** How long the sound of each period really is, which makes the timeline's duration an estimate. */
  soundDurationUs?: number;
  /** Of its one audio track. */
  language?: string;
}

/** Plays any timeline as sound that `describeFakeSound` recognises, with a record of how it was used. */
export class FakeMediaSource extends MediaSource {
  /** The uid of each window that it was asked to prepare, in order. */
  readonly preparedWindows: string[] = [];
  readonly createdPeriods: MediaPeriodId[] = [];
  readonly releasedPeriods: MediaPeriodId[] = [];
  readonly #options: FakeMediaSourceOptions;
  readonly #periods = new Set<FakeMediaPeriod>();
  #timeline: Timeline;
  #placeholders: Timeline | undefined;
  #openPreparationCount = 0;

  constructor(timeline: Timeline = new FakeTimeline(), options: FakeMediaSourceOptions = {}) {
    super();
    this.#timeline = timeline;
    this.#options = options;
    if (options.isLazy) this.#placeholders = placeholdersFor(timeline);
  }

  /** Whether a player or a parent source holds it. */
  override get isPrepared(): boolean {
    return super.isPrepared;
  }

  /** Periods that are not released, and preparations that are not cancelled. */
  get openCount(): number {
    return this.#periods.size + this.#openPreparationCount;
  }

  getTimeline(): Timeline {
    return this.#placeholders ?? this.#timeline;
  }

  /** Windows and periods stay the same where their uids do. The last period of a dynamic window waits for this. */
  setTimeline(timeline: Timeline): void {
    this.#timeline = timeline;
    this.#placeholders &&= placeholdersFor(timeline);
    this.notifyTimelineChanged();
    for (const period of this.#periods) period.wake();
  }

  async prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    if (!this.isPrepared) throw new Error('the media source is not prepared');
    if (!this.#timeline.getWindowByUid(windowUid)) throw new RangeError(`there is no window ${windowUid}`);
    this.preparedWindows.push(windowUid);
    this.#openPreparationCount++;
    cancellation.onCancel(() => this.#openPreparationCount--);
    try {
      await this.#options.beforePrepare?.(windowUid);
    } catch (thrown) {
      throw toPlaybackError(thrown, ErrorCode.IO_UNSPECIFIED);
    }
    if (!this.#placeholders || cancellation.isCancelled) return;
    this.#placeholders = undefined;
    this.notifyTimelineChanged();
  }

  createPeriod(id: MediaPeriodId): MediaPeriod {
    const known = this.getTimeline().getPeriodByUid(id.periodUid);
    if (!known) throw new RangeError(`there is no period ${id.periodUid}`);
    if (!this.isPrepared || known.isPlaceholder) throw new Error(`the window of period ${known.uid} is not prepared`);
    const { songOf, beforeLoad, language } = this.#options;
    let extent = { endUs: 0, mayGrow: false };
    const period: FakeMediaPeriod = new FakeMediaPeriod({
      song: checkSong(songOf?.(id) ?? (id.ad ? 'z' : (known.id ?? 'a'))),
      language,
      extent: () => (extent = this.#extentOf(id) ?? { ...extent, mayGrow: false }),
      beforeLoad: (positionUs) => beforeLoad?.(id, positionUs),
      onRelease: () => {
        this.#periods.delete(period);
        this.releasedPeriods.push(id);
      },
    });
    this.#periods.add(period);
    this.createdPeriods.push(id);
    return period;
  }

  #extentOf({ periodUid, ad }: MediaPeriodId): { endUs: number; mayGrow: boolean } | undefined {
    const index = this.#timeline.getIndexOfPeriod(periodUid);
    if (index === undefined) return undefined;
    const { durationUs = Infinity, windowIndex, adPlaybackState } = this.#timeline.getPeriod(index);
    if (ad) return { endUs: adAt(adPlaybackState, ad)?.durationUs ?? US_PER_SECOND, mayGrow: false };
    const { isDynamic, lastPeriodIndex } = this.#timeline.getWindow(windowIndex);
    return { endUs: this.#options.soundDurationUs ?? durationUs, mayGrow: isDynamic && index === lastPeriodIndex };
  }
}

function placeholdersFor(timeline: Timeline): Timeline {
  const windows = Array.from({ length: timeline.getWindowCount() }, (_, index) => {
    const { uid, mediaItem } = timeline.getWindow(index);
    return { ...placeholderTimeline(mediaItem).getWindow(0), uid, firstPeriodIndex: index, lastPeriodIndex: index };
  });
  const periods = windows.map((_, windowIndex) => ({
    uid: timeline.getPeriod(timeline.getWindow(windowIndex).firstPeriodIndex).uid,
    windowIndex,
    positionInWindowUs: 0,
    isPlaceholder: true,
  }));
  return new ListTimeline({ windows, periods });
}
