import { type Ad, findAd } from '../../model/ad-playback-state.js';
import { streamOffsetUs } from '../../model/ad-stream-time.js';
import { Cancellation } from '../../model/cancellation.js';
import { areEqual } from '../../model/equality.js';
import { blameItem, type PlaybackError } from '../../model/errors.js';
import { type MediaItem, nameOfItem } from '../../model/media-item.js';
import type { ReplayGain } from '../../model/media-metadata.js';
import type { Timeline, TimelinePeriod } from '../../model/timeline/timeline.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { AudioItem } from '../../renderers/audio/item-sound.js';
import type { ReadAheadStream } from '../../renderers/read-ahead-stream.js';
import { ClippingMediaPeriod } from '../../source/clipping/clipping-media-period.js';
import { type LoadingInfo, type MediaPeriod, metadataOf } from '../../source/media-period.js';
import { ChunkLog } from './chunk-log.js';
import type { EngineContext } from './engine-context.js';
import { resolveLiveTarget } from './live-window.js';
import { PeriodTracks } from './period-tracks.js';
import type { Place, WindowTarget } from './protocol.js';
import { adOf, isSpan, type Span, spanAtTarget } from './span.js';
import { placeOfTarget } from './window-order.js';

/** One span on its way to being played: it prepares the window, creates the period, and selects its tracks. */
export class PeriodHolder implements AudioItem {
  readonly windowUid: string;
  /** Whether playback has already paused at its end, so that it may go on. */
  hasPausedAtEnd = false;
  readonly chunkLog = new ChunkLog();
  readonly #context: EngineContext;
  readonly #cancellation = new Cancellation();
  readonly #range = { startUs: 0, endUs: Infinity };
  #target: WindowTarget | undefined;
  #span: Span | undefined;
  /** As last seen, since it may leave the timeline while it plays. */
  #timelinePeriod: TimelinePeriod | undefined;
  #isAdReplaced = false;
  #mediaItem: MediaItem = {};
  #period: MediaPeriod | undefined;
  #tracks: PeriodTracks | undefined;
  #isSettled = false;
  #isLoadUnderWay = false;
  #error: PlaybackError | undefined;

  constructor(start: Span | WindowTarget, context: EngineContext) {
    this.windowUid = start.windowUid;
    this.#context = context;
    if (isSpan(start)) this.#setSpan(start);
    else this.#target = start;
    this.follow(context.playlist.getTimeline());
    void this.#prepare();
  }

  /** Set if playback enters its window here, by a seek or a transition. */
  get target(): WindowTarget | undefined {
    return this.#target;
  }

  /** Known once its window is prepared. */
  get span(): Span | undefined {
    return this.#span;
  }

  /** As the timeline last showed it. */
  get ad(): Ad | undefined {
    return this.#span && adOf(this.#span, this.#timelinePeriod);
  }

  /** Whether its ad has got other media than it has prepared. */
  get isAdReplaced(): boolean {
    return this.#isAdReplaced;
  }

  /** Whether preparing is over, with success or with `error`. */
  get isSettled(): boolean {
    return this.#isSettled;
  }

  get isReleased(): boolean {
    return this.#cancellation.isCancelled;
  }

  get error(): PlaybackError | undefined {
    return this.#error;
  }

  /** Set only while it is ready to play. */
  get period(): MediaPeriod | undefined {
    return this.#tracks && this.#period;
  }

  get tracks(): PeriodTracks | undefined {
    return this.#tracks;
  }

  get startUs(): number {
    return this.#span?.startUs ?? 0;
  }

  /** As far as the timeline knows. */
  get endUs(): number | undefined {
    if (!this.#span || this.#error) return undefined;
    const { id, endUs } = this.#span;
    const { durationUs = Infinity } = (id.ad ? this.ad : this.#timelinePeriod) ?? {};
    return Math.min(endUs, durationUs) < Infinity ? Math.min(endUs, durationUs) : undefined;
  }

  get audioStream(): SampleStream | undefined {
    return this.#tracks?.audioStream;
  }

  get pacingStream(): ReadAheadStream | undefined {
    return this.#tracks?.pacingStream;
  }

  get isLoadingFinished(): boolean {
    return this.#isSettled && (this.period?.isLoadingFinished ?? true);
  }

  get bufferedPositionUs(): number {
    const bufferedUs = this.period?.bufferedPositionUs ?? this.startUs;
    return Math.max(this.startUs, Math.min(bufferedUs, this.endUs ?? (bufferedUs < Infinity ? bufferedUs : 0)));
  }

  placeAt(positionUs: number, timeline: Timeline): Place {
    const { windowUid } = this;
    if (!this.#span) return placeOfTarget(this.#target ?? { windowUid }, timeline);
    const { id, contentUs } = this.#span;
    const contentPositionUs = (id.ad ? contentUs : positionUs) + (this.#timelinePeriod?.positionInWindowUs ?? 0);
    return { windowUid, ...id, positionUs: id.ad ? positionUs : contentPositionUs, contentPositionUs };
  }

  /** What the item says wins over the media's tags. */
  replayGainAt(positionUs: number): ReplayGain | undefined {
    const { period } = this;
    const stated = (this.#span?.id.ad ? this.ad?.mediaItem : this.#mediaItem)?.metadata?.replayGain;
    return stated ?? (period && metadataOf(period, positionUs).replayGain);
  }

  blame(error: unknown): PlaybackError {
    return blameItem(nameOfItem(this.#mediaItem), error);
  }

  /** Takes note of a new timeline. */
  follow(timeline: Timeline): void {
    const window = timeline.getWindowByUid(this.windowUid);
    if (window) this.#mediaItem = window.mediaItem;
    const span = this.#span;
    if (!span) return;
    const oldItem = this.ad?.mediaItem;
    this.#timelinePeriod = timeline.getPeriodByUid(span.id.periodUid) ?? this.#timelinePeriod;
    const found = span.adKey && findAd(this.#timelinePeriod?.adPlaybackState, span.adKey);
    if (!found) return;
    this.#span = { ...span, id: { ...span.id, ad: found.index } };
    if (oldItem && !span.isInStream && !areEqual(oldItem, found.ad.mediaItem)) this.#isAdReplaced = true;
  }

  /** Plays from `target` instead, if that needs no other period. What is buffered is kept where it serves. */
  seek(target: WindowTarget): boolean {
    if (target.windowUid !== this.windowUid || this.#error) return false;
    if (this.#span) {
      const span = this.#spanAt(target);
      if (!this.#period || !areEqual(span.id, this.#span.id)) return false;
      this.#setSpan(span);
    }
    this.#target = target;
    this.#applySeekParameters();
    this.rewind();
    return true;
  }

  /** Whether its target, which is a live window's default position, has moved on by more than `toleranceUs`. */
  hasDrifted(toleranceUs: number): boolean {
    if (!this.#target || !this.#span || !this.#isSettled || this.#span.id.ad) return false;
    const { id, startUs } = this.#spanAt(this.#target);
    return id.periodUid !== this.#span.id.periodUid || startUs - this.startUs > toleranceUs;
  }

  /** Makes the streams start again, at the span's start or at `startUs`, which becomes that. */
  rewind(startUs?: number): void {
    if (this.#span && startUs !== undefined) this.#span = { ...this.#span, startUs };
    this.hasPausedAtEnd = false;
    if (this.#tracks?.isOutdated) this.selectTracks();
    this.#tracks?.restart();
    this.period?.seekToUs(this.startUs);
  }

  setEndUs(endUs: number): void {
    if (this.#span) this.#setSpan({ ...this.#span, endUs });
  }

  /** Returns whether the streams have changed, so that `rewind` must follow. */
  selectTracks(): boolean {
    const { parts, settings } = this.#context;
    try {
      const hasKnownEnd = this.endUs !== undefined;
      return this.#tracks?.select(parts.trackSelector, settings.trackSelectionParameters, { hasKnownEnd }) ?? false;
    } catch (thrown) {
      this.#fail(thrown);
      return true;
    }
  }

  load(info: LoadingInfo): void {
    const { period } = this;
    if (!period || this.#isLoadUnderWay) return;
    this.#isLoadUnderWay = true;
    void period.load(info).finally(() => {
      this.#isLoadUnderWay = false;
      this.#wake();
    });
  }

  /** Stops waiting for it to be prepared. */
  giveUp(error: PlaybackError): void {
    this.#fail(error);
    this.#settle();
  }

  /** It was heard to its end, or up to `error`. */
  onPlayed(error: PlaybackError | undefined): void {
    this.#period?.onPlayed?.(error);
  }

  release(): void {
    this.#period?.release();
    this.#cancellation.cancel();
  }

  async #prepare(): Promise<void> {
    try {
      if (this.#target) await this.#context.playlist.prepareWindow(this.windowUid, this.#cancellation);
      if (this.#isAwaited) await this.#preparePeriod();
    } catch (thrown) {
      if (!this.#isSettled) this.#fail(thrown);
    }
    if (!this.#isSettled) this.#settle();
  }

  get #isAwaited(): boolean {
    return !this.#isSettled && !this.#cancellation.isCancelled;
  }

  #settle(): void {
    this.#isSettled = true;
    // Its source takes the ad out of the order of play, before playback comes to it.
    if (this.#error && this.#span?.adKey && !this.#cancellation.isCancelled) this.onPlayed(this.#error);
    this.#wake();
  }

  async #preparePeriod(): Promise<void> {
    const { playlist, parts, timedRenderers } = this.#context;
    if (this.#target) this.#setSpan(this.#spanAt(this.#target));
    this.follow(playlist.getTimeline());
    if (!this.#span || this.#span.startUs >= this.#span.endUs) return;
    const period = new ClippingMediaPeriod(playlist.createPeriod(this.#span.id), this.#range);
    this.#period = period;
    // The wait for an ad is timed from the turn that sees it.
    if (this.#span.adKey) this.#wake();
    await period.prepare(this.startUs);
    const tracks = await PeriodTracks.of(period, parts.decoders, timedRenderers);
    if (!this.#isAwaited) return;
    this.#tracks = tracks;
    this.follow(playlist.getTimeline());
    this.selectTracks();
    this.#applySeekParameters();
    this.rewind();
  }

  #applySeekParameters(): void {
    const { period, span } = this;
    if (!period || !span || span.id.ad || !this.#target?.positionUs) return;
    const startUs = period.getAdjustedSeekPositionUs(span.startUs, this.#context.settings.seekParameters);
    const crossesAds = streamOffsetUs(this.#timelinePeriod?.adPlaybackState, startUs) !== span.streamOffsetUs;
    if (!crossesAds) this.#span = { ...span, startUs };
  }

  #spanAt(target: WindowTarget): Span {
    const timeline = this.#context.playlist.getTimeline();
    return spanAtTarget(timeline, resolveLiveTarget(target, timeline, this.#context.parts.clock));
  }

  #setSpan(span: Span): void {
    this.#span = span;
    this.#range.endUs = span.endUs;
  }

  #fail(thrown: unknown): void {
    this.#error = this.blame(thrown);
    this.#tracks = undefined;
  }

  #wake(): void {
    if (!this.#cancellation.isCancelled) this.#context.wake();
  }
}
