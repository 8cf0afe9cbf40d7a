import { Cancellation } from '../../model/cancellation.js';
import { blameItem } from '../../model/errors.js';
import { nameOfItem } from '../../model/media-item.js';
import { ListTimeline, placeholderTimeline, SOLE_UID } from '../../model/timeline/list-timeline.js';
import { layOut, partOfPeriod, periodIndicesOf } from '../../model/timeline/period-layout.js';
import type { Timeline, TimelineWindow } from '../../model/timeline/timeline.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import { WrappingMediaSource } from '../wrapping-media-source.js';

/** Fewer than the six connections that a browser gives a host, so that what is playing can still load. */
const MAX_OPEN_PREPARATIONS = 4;

/** All windows of a source as one. It needs their durations, so it prepares them all, and keeps none of them open. */
export class SingleWindowMediaSource extends WrappingMediaSource {
  readonly #preparedUids = new Set<string>();
  /** Windows that came later and could not be prepared. Playback fails when it gets to one. */
  readonly #failures = new Map<string, Error>();
  /** Set from when the window is prepared until the source is released. */
  #following: { readonly cancellation: Cancellation; isBusy: boolean } | undefined;
  #hasBeenReal = false;
  #preparationCount = 0;
  /** Whether a change is held back until preparing is over. */
  #isStale = false;

  override async prepareWindow(_windowUid: string, cancellation: Cancellation): Promise<void> {
    this.#failures.clear();
    this.#preparationCount++;
    try {
      await this.#prepareAll(cancellation, (error) => {
        throw error;
      });
    } finally {
      this.#preparationCount--;
      if (this.#isStale) this.#publish();
    }
    if (cancellation.isCancelled) return;
    this.#following ??= { cancellation: new Cancellation(), isBusy: false };
    if (this.#unprepared().length) void this.#follow();
  }

  override createPeriod(id: MediaPeriodId): MediaPeriod {
    const timeline = this.source.getTimeline();
    const period = timeline.getPeriodByUid(id.periodUid);
    const failure = period && this.#failures.get(timeline.getWindow(period.windowIndex).uid);
    if (failure) throw failure;
    return this.source.createPeriod(id);
  }

  protected override buildTimeline(): Timeline {
    const timeline = this.source.getTimeline();
    if (timeline.isEmpty()) return timeline;
    const all = windowsOf(timeline);
    // A window that comes later is left out until it can play.
    const indices = all.flatMap(({ uid, isPlaceholder }, index) =>
      this.#failures.has(uid) || (!isPlaceholder && (!this.#following || this.#preparedUids.has(uid))) ? [index] : [],
    );
    this.#hasBeenReal ||= indices.length === all.length;
    if (!this.#hasBeenReal || !indices.length) return placeholderTimeline(all[0].mediaItem);
    const windows = indices.map((index) => all[index]);
    const parts = indices.flatMap((index) => periodIndicesOf(timeline, index)).map((i) => partOfPeriod(timeline, i));
    const { periods, durationUs } = layOut(parts);
    const window: TimelineWindow = {
      ...windows[0],
      uid: SOLE_UID,
      durationUs,
      isPlaceholder: false,
      isSeekable: windows.every(({ isSeekable }) => isSeekable),
      isDynamic: windows.length < all.length || windows.some(({ isDynamic }) => isDynamic),
      firstPeriodIndex: 0,
      lastPeriodIndex: periods.length - 1,
    };
    return new ListTimeline({ windows: [window], periods: periods.map((period) => ({ ...period, windowIndex: 0 })) });
  }

  protected override invalidateTimeline(): void {
    // To build the placeholder anew for each source that is prepared would take quadratic time.
    if (this.#preparationCount > 0 && !this.#hasBeenReal) this.#isStale = true;
    else this.#publish();
    void this.#follow();
  }

  protected override onReleaseSource(): void {
    this.#following?.cancellation.cancel();
    this.#following = undefined;
    this.#preparedUids.clear();
    super.onReleaseSource();
  }

  #publish(): void {
    this.#isStale = false;
    super.invalidateTimeline();
  }

  /** Prepares the windows that the source gains during playback, since the player prepares ours only as it enters it. */
  async #follow(): Promise<void> {
    const following = this.#following;
    if (!following || following.isBusy) return;
    following.isBusy = true;
    // The change may still be on its way to other parents of a shared source.
    await Promise.resolve();
    await this.#prepareAll(following.cancellation, (error, uid) => this.#failures.set(uid, error));
    following.isBusy = false;
    if (!following.cancellation.isCancelled && this.#unprepared().length) await this.#follow();
  }

  async #prepareAll(cancellation: Cancellation, onError: (error: Error, uid: string) => void): Promise<void> {
    // A placeholder may turn into several windows, which makes another round.
    while (!cancellation.isCancelled) {
      const queue = this.#unprepared().reverse();
      if (!queue.length) return;
      const open = new Set<Cancellation>();
      const stop = (): void => {
        queue.length = 0;
        for (const preparation of open) preparation.cancel();
      };
      const work = async (): Promise<void> => {
        for (let window; (window = queue.pop());) await this.#prepareOne(window, open, onError);
      };
      cancellation.onCancel(stop);
      await Promise.all(Array.from({ length: MAX_OPEN_PREPARATIONS }, work)).finally(stop);
      if (this.#following) this.#publish();
    }
  }

  async #prepareOne(
    { uid, mediaItem }: TimelineWindow,
    open: Set<Cancellation>,
    onError: (error: Error, uid: string) => void,
  ): Promise<void> {
    const preparation = new Cancellation();
    open.add(preparation);
    try {
      await this.source.prepareWindow(uid, preparation);
      if (!preparation.isCancelled) this.#preparedUids.add(uid);
    } catch (thrown) {
      const isGone = this.source.getTimeline().getIndexOfWindow(uid) === undefined;
      if (!preparation.isCancelled && !isGone) onError(blameItem(nameOfItem(mediaItem), thrown), uid);
    } finally {
      open.delete(preparation);
      preparation.cancel();
    }
  }

  #unprepared(): TimelineWindow[] {
    return windowsOf(this.source.getTimeline()).filter(
      ({ uid }) => !this.#preparedUids.has(uid) && !this.#failures.has(uid),
    );
  }
}

function windowsOf(timeline: Timeline): TimelineWindow[] {
  return Array.from({ length: timeline.getWindowCount() }, (_, index) => timeline.getWindow(index));
}
