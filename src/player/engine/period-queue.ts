import { AdState } from '../../model/ad-playback-state.js';
import { areEqual } from '../../model/equality.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import type { AudioRenderer } from '../../renderers/audio/audio-renderer.js';
import { Constants } from '../constants.js';
import { AdWait } from './ad-wait.js';
import type { EngineContext } from './engine-context.js';
import { liveConfigurationOf } from './live-window.js';
import { PeriodHolder } from './period-holder.js';
import type { WindowTarget } from './protocol.js';
import { adOf, isSpan, relocate, type Sequel, sequelOf, type Span, spanAtTarget, spanEndUs } from './span.js';
import { afterLostPeriod } from './window-order.js';

/** Each holds a WASM instance. It takes a run of very short items to get here. */
const MAX_HOLDERS = 24;
/** The decoder may have met an end that is nearer than this. */
const END_MARGIN_US = 1_000_000;
/** How much of an adaptive set's buffer plays on after a change to the set. The new set has this long to load. */
const HANDOVER_US = 5_000_000;
/** The speed control makes up for what a live item has drifted by when its turn comes. */
const MAX_LIVE_DRIFT_US = 500_000;

/**
 * The periods that are heard, rendered and loaded, in the order of play. When that order changes, it keeps what is still
 * valid and takes the rest back from the renderer.
 */
export class PeriodQueue {
  readonly #context: EngineContext;
  readonly #renderer: AudioRenderer<PeriodHolder>;
  readonly #adWait: AdWait;
  #holders: PeriodHolder[] = [];

  constructor(context: EngineContext, renderer: AudioRenderer<PeriodHolder>) {
    this.#context = context;
    this.#renderer = renderer;
    this.#adWait = new AdWait(context);
  }

  get holders(): readonly PeriodHolder[] {
    return this.#holders;
  }

  get playing(): PeriodHolder | undefined {
    return this.#holders.at(0);
  }

  /** What is heard, in the playing period's time. */
  get positionUs(): number {
    return this.#renderer.positionUs ?? this.playing?.startUs ?? 0;
  }

  /** The first that the renderer has not begun. */
  get upcoming(): PeriodHolder | undefined {
    return this.#holders.at(this.#renderer.itemCount);
  }

  /** Nothing follows content that has failed: playback stops there. */
  sequelOf(holder: PeriodHolder): Sequel {
    if (!holder.span || (holder.error && !holder.span.id.ad)) return 'unknown';
    return sequelOf(this.#timeline, holder.span, this.#context.settings);
  }

  /** Adds what follows the last holder, if that is known and there is room. */
  grow(): boolean {
    const last = this.#holders.at(-1);
    const sequel = last?.isSettled && this.#holders.length < MAX_HOLDERS ? this.sequelOf(last) : 'unknown';
    if (typeof sequel === 'string' || this.#repeatsAd(sequel)) return false;
    this.#holders.push(new PeriodHolder(sequel, this.#context));
    return true;
  }

  /** Sees to it that playback does not stand still before an ad for ever. */
  watchAdWait(): void {
    const { lastItem, isDry } = this.#renderer;
    const standsStill = isDry && (!lastItem || this.#renderer.renderedUs(lastItem) === Infinity);
    this.#adWait.watch(standsStill ? this.upcoming : undefined);
    const sequel = standsStill && lastItem && !this.upcoming ? this.sequelOf(lastItem) : 'unknown';
    // The queue waits for an ad to be heard, and processors may still hold the end of that.
    if (typeof sequel !== 'string' && this.#repeatsAd(sequel)) this.#renderer.drain();
  }

  /** Where playback must go on, and why, if a new timeline has no place for what is playing. */
  displacement(old: Timeline): { start: Span | WindowTarget; reason: number } | undefined {
    const { playing, positionUs } = this;
    playing?.follow(this.#timeline);
    const span = playing?.span;
    if (!span) return undefined;
    const { windowUid } = span;
    const period = this.#timeline.getPeriodByUid(span.id.periodUid);
    if (!period) {
      const window = this.#timeline.getWindowByUid(windowUid);
      const start = window && afterLostPeriod(span.id.periodUid, window, old, this.#timeline);
      return start && { start, reason: Constants.DISCONTINUITY_REASON_REMOVE };
    }
    const moved = relocate(span, period, Math.min(positionUs, span.endUs));
    if (moved) return { start: moved, reason: Constants.DISCONTINUITY_REASON_INTERNAL };
    const adState = playing.ad?.state ?? AdState.SKIPPED;
    if (!span.adKey || (adState !== AdState.SKIPPED && adState !== AdState.ERROR)) return undefined;
    const sequel = this.sequelOf(playing);
    return { start: typeof sequel === 'string' ? { windowUid } : sequel, reason: Constants.DISCONTINUITY_REASON_SKIP };
  }

  /** Leaves the playing holder, which has been heard. */
  advance(): void {
    const [played] = this.#holders.splice(0, 1);
    played.onPlayed(played.error ?? this.#renderer.errorOf(played));
    played.release();
    this.#renderer.advance();
  }

  /** Starts again from `start`, with the holder that has it buffered if there is one. */
  restart(start: Span | WindowTarget): void {
    const begun = this.#holders.slice(0, this.#renderer.itemCount);
    this.#renderer.flush();
    for (const holder of this.#holders) holder.follow(this.#timeline);
    const index = this.#holders.findIndex((holder, i) =>
      isSpan(start) ? i > 0 && this.#isStill(holder, start) : holder.seek(start),
    );
    this.#release(0, index < 0 ? Infinity : index);
    if (index < 0) this.#holders.push(new PeriodHolder(start, this.#context));
    this.revalidate();
    for (const holder of this.#holders.slice(isSpan(start) ? 0 : 1)) if (begun.includes(holder)) holder.rewind();
  }

  /** Drops what no longer follows, after a change to the timeline or to the order of play. */
  revalidate(): void {
    const timeline = this.#timeline;
    for (const holder of this.#holders) holder.follow(timeline);
    for (const [index, holder] of this.#holders.entries()) {
      this.#moveEnd(holder, timeline);
      const next = this.#holders.at(index + 1);
      if (!next || this.#isStill(next, this.sequelOf(holder))) continue;
      this.#renderer.retractAfter(holder);
      return this.#release(index + 1, Infinity);
    }
  }

  /** Has all after `holder` rendered again. */
  rewindAfter(holder: PeriodHolder): void {
    const begun = this.#holders.slice(this.#holders.indexOf(holder) + 1, this.#renderer.itemCount);
    this.#renderer.retractAfter(holder);
    for (const later of begun) later.rewind();
  }

  /** Keeps the live items that wait for their turn at their default positions. A paused player would load for ever. */
  followLiveEdges(): void {
    if (!this.#context.settings.playWhenReady) return;
    for (let index = Math.max(1, this.#renderer.itemCount); index < this.#holders.length; index++) {
      const holder = this.#holders[index];
      const { target, windowUid } = holder;
      if (!target || !liveConfigurationOf(this.#timeline.getWindowByUid(windowUid))) continue;
      if (!holder.hasDrifted(MAX_LIVE_DRIFT_US)) continue;
      if (holder.seek(target)) holder.period?.discardBuffer(holder.startUs);
      else this.#release(index, Infinity);
    }
  }

  /** Applies new track selection parameters. Only a change of group in the playing period is heard as a break. */
  reselectTracks({ isHeard, restartsPlaying }: { isHeard: boolean; restartsPlaying: boolean }): void {
    const { positionUs, playing } = this;
    const changed = this.#holders.filter((holder) => !(isHeard && this.#handOver(holder)) && holder.selectTracks());
    if (restartsPlaying && playing?.period && changed[0] !== playing) changed.unshift(playing);
    if (!changed.length) this.revalidate();
    if (!playing || !changed.length) return;
    this.rewindAfter(this.#holders[Math.max(0, this.#holders.indexOf(changed[0]) - 1)]);
    if (changed[0] === playing) this.#renderer.flush();
    for (const holder of changed) holder.rewind(holder === playing ? positionUs : undefined);
    this.revalidate();
  }

  clear(): void {
    this.#adWait.watch(undefined);
    this.#renderer.flush();
    this.#release(0, Infinity);
  }

  get #timeline(): Timeline {
    return this.#context.playlist.getTimeline();
  }

  /**
   * Where only an adaptive set changes, has a holder that is being rendered end soon, so that another goes on from that
   * frame with the new set. Returns whether the holder needs nothing more.
   */
  #handOver(holder: PeriodHolder): boolean {
    const { parts, settings } = this.#context;
    const { tracks, span } = holder;
    const renderedUs = this.#renderer.renderedUs(holder);
    if (!span || renderedUs === undefined) return false;
    if (!tracks?.announce(parts.trackSelector, settings.trackSelectionParameters)) return false;
    const endUs = renderedUs + HANDOVER_US;
    // An ad plays to its end as it is.
    if (tracks.isOutdated && !span.adKey && endUs < (holder.endUs ?? Infinity)) holder.setEndUs(endUs);
    return true;
  }

  /** An ad that is in the queue will have been played when its turn comes again, so what follows is not yet known. */
  #repeatsAd(sequel: Span | WindowTarget): boolean {
    const timeline = this.#timeline;
    if (!this.#holders.some(({ ad }) => ad) || timeline.getWindowByUid(sequel.windowUid)?.isPlaceholder) return false;
    const spans = [isSpan(sequel) ? sequel : spanAtTarget(timeline, sequel), ...this.#holders.map(({ span }) => span)];
    const [next, ...queued] = spans.map(
      (span) => span && !span.isInStream && adOf(span, timeline.getPeriodByUid(span.id.periodUid)),
    );
    return Boolean(next) && queued.includes(next);
  }

  #isStill({ target, span, windowUid, isAdReplaced }: PeriodHolder, sequel: Sequel): boolean {
    if (typeof sequel === 'string' || sequel.windowUid !== windowUid || isSpan(sequel) !== !target) return false;
    if (!span) return true;
    const expected = isSpan(sequel) ? sequel : spanAtTarget(this.#timeline, sequel);
    // The default position of a live window moves on, and what was loaded for it is as good.
    const mayDrift = target && this.#timeline.getWindowByUid(windowUid)?.isDynamic;
    const identity = ({ id, adKey, streamOffsetUs, isClosing }: Span): unknown => [
      id,
      adKey,
      streamOffsetUs,
      isClosing,
    ];
    if (isAdReplaced || !areEqual(identity(expected), identity(span))) return false;
    if (span.adKey && expected.startUs !== span.startUs) return false;
    return mayDrift === true || expected.contentUs === span.contentUs;
  }

  /** Follows ad groups that come and go. An end that cannot move any more is followed by the rest. */
  #moveEnd(holder: PeriodHolder, timeline: Timeline): void {
    const { span } = holder;
    const period = span && span.startUs < span.endUs && timeline.getPeriodByUid(span.id.periodUid);
    if (!period || !period.adPlaybackState) return;
    // Just short of the position, so that the group at an end that has been reached still counts.
    const endUs = spanEndUs(
      span,
      period,
      holder === this.playing ? Math.max(span.startUs, this.positionUs - 1000) : span.startUs,
    );
    const renderedUs = this.#renderer.renderedUs(holder) ?? -Infinity;
    if (holder.tracks?.isOutdated && endUs > span.endUs) return;
    if (endUs === span.endUs || (endUs > span.endUs && renderedUs > span.endUs - END_MARGIN_US)) return;
    holder.setEndUs(endUs);
    if (renderedUs <= endUs || endUs === Infinity) return;
    this.rewindAfter(holder);
    this.#renderer.retractAfter(holder, endUs);
  }

  #release(fromIndex: number, toIndex: number): void {
    for (const holder of this.#holders.splice(fromIndex, toIndex - fromIndex)) holder.release();
  }
}
