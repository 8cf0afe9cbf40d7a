import { areEqual } from '../../model/equality.js';
import { ErrorCode, type PlaybackError } from '../../model/errors.js';
import { loudnessGain } from '../../model/loudness.js';
import { Pacer } from '../../model/pacer.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { AudioRenderer, type RenderStatus } from '../../renderers/audio/audio-renderer.js';
import type { TimedStatus } from '../../renderers/timed-renderer.js';
import { Constants } from '../constants.js';
import { BufferLoader } from './buffer-loader.js';
import { crossfadeUsAfter } from './crossfade-rule.js';
import type { EngineContext } from './engine-context.js';
import { LiveFollower } from './live-follower.js';
import type { PeriodHolder } from './period-holder.js';
import { PeriodQueue } from './period-queue.js';
import type { Discontinuity, Place, WindowTarget } from './protocol.js';
import { isSpan } from './span.js';
import { StallTimer } from './stall-timer.js';
import { StuckDetector } from './stuck-detector.js';
import { TimedRenderers } from './timed-renderers.js';

/** A wait for a file or a decoder that takes less is no stall worth reporting, even if an output has run dry for it. */
const BRIEF_STALL_US = 200_000;
/** After so many items in a row without a frame, a playlist that repeats is taken to have none. */
const MAX_EMPTY_ITEMS = 1000;

/** What one turn of work led to. A failure is thrown. */
export interface Turn {
  readonly discontinuity?: Discontinuity;
  readonly didPauseAtEnd: boolean;
  readonly isEnded: boolean;
}

/** Drives the period queue, the loader and the renderer from a start to the end of the playlist. */
export class Playback {
  readonly queue: PeriodQueue;
  readonly loader: BufferLoader;
  readonly timed: TimedRenderers;
  readonly #context: EngineContext;
  readonly #renderer: AudioRenderer<PeriodHolder>;
  readonly #live: LiveFollower;
  readonly #pacer: Pacer;
  readonly #briefStall: StallTimer;
  readonly #stuck: StuckDetector;
  #isReady = false;
  #isRebuffering = false;
  #emptyItemCount = 0;
  /** The last seek, until it is known where it lands. */
  #seek: WindowTarget | undefined;
  /** Whether that seek left media that was playing, for a window whose ads were known. */
  #isSeekInKnownMedia = false;

  constructor(context: EngineContext, onCorruptSample: (error: PlaybackError) => void) {
    const { parts, wake } = context;
    const { clock } = parts;
    this.#context = context;
    this.#renderer = new AudioRenderer({
      output: parts.audioOutput,
      decoders: parts.decoders,
      processors: parts.audioProcessors,
      crossfadeUsAfter: (holder, next) =>
        crossfadeUsAfter(holder, next, { settings: context.settings, sequelOf: (of) => this.queue.sequelOf(of) }),
      gainOf: (holder, positionUs) =>
        loudnessGain(context.settings.loudnessNormalization, holder.replayGainAt(positionUs)),
      onProgress: wake,
      onCorruptSample: (error, holder) => onCorruptSample(holder.blame(error)),
    });
    this.queue = new PeriodQueue(context, this.#renderer);
    this.loader = new BufferLoader(context, this.queue, this.#renderer);
    this.timed = new TimedRenderers(context);
    this.#live = new LiveFollower(context, this.queue);
    this.#pacer = new Pacer(clock);
    this.#briefStall = new StallTimer({ clock, limitUs: BRIEF_STALL_US, wake });
    this.#stuck = new StuckDetector(context, { queue: this.queue, loader: this.loader, renderer: this.#renderer });
  }

  /** Whether there is enough to play. */
  get isReady(): boolean {
    return this.#isReady;
  }

  /** Whether it has run out of media, as opposed to starting or seeking. */
  get isStalled(): boolean {
    return this.#isRebuffering && !this.#isReady;
  }

  get place(): Place | undefined {
    return this.queue.playing?.placeAt(this.queue.positionUs, this.#timeline);
  }

  seek(target: WindowTarget): void {
    this.#reset();
    this.#live.reset();
    this.#seek = target;
    this.#isSeekInKnownMedia = !!this.queue.playing && !this.#timeline.getWindowByUid(target.windowUid)?.isPlaceholder;
    this.queue.restart(target);
  }

  /** Follows a change to the timeline that leaves the playing window in it. */
  revalidate(old: Timeline): Discontinuity | undefined {
    const from = this.place;
    const displacement = this.queue.displacement(old);
    if (!displacement || !from) return void this.queue.revalidate();
    this.#reset();
    if (!isSpan(displacement.start)) this.#live.leaveCourse();
    this.queue.restart(displacement.start);
    return { reason: displacement.reason, from };
  }

  /** With `needsPicture`, a player that stands still decodes the picture at its position again. */
  reselectTracks({ needsPicture = false } = {}): void {
    const isHeard = this.#isReady && this.#context.settings.playWhenReady;
    const restartsPlaying = needsPicture && !isHeard && !!this.queue.playing?.tracks?.timedStreams.has('video');
    this.queue.reselectTracks({ isHeard, restartsPlaying });
  }

  /** Takes back what was rendered past the end of the playing item, now that playback is to pause there. */
  holdAtEndOfItem(): void {
    const { holders } = this.queue;
    const last = holders.find((holder, index) => holders.at(index + 1)?.target && !holder.hasPausedAtEnd);
    if (last) this.queue.rewindAfter(last);
  }

  /** Reports one transition at most, so that listeners see each and can act before the next. */
  work(): Turn {
    const timed = this.#renderTimed();
    if (!timed) return { didPauseAtEnd: false, isEnded: false };
    // Offline nothing is dropped, so the sound waits for pictures, and an item is not left before they are shown.
    const { isOffline } = this.#context.parts.audioOutput;
    const awaitsSamples = !!timed.needsSamples && this.loader.loadingHolder === this.queue.playing;
    const isBehind = isOffline && (timed.isBusy || awaitsSamples);
    this.#pacer.startSlice();
    if (this.#live.checkResumption() && this.#live.tryRecovery()) return this.#returnToLive();
    this.queue.followLiveEdges();
    this.#live.steer({ isReady: this.#isReady, bufferedDurationUs: () => this.loader.bufferedDurationUs });
    const adjustment = this.#checkSeek();
    const status = isOffline && timed.isBusy ? 'waiting' : this.#render();
    const discontinuity = adjustment ?? this.#checkSilenceSkip() ?? (isBehind ? undefined : this.#advance());
    this.loader.load({ isStarved: this.#isStarved(status) || awaitsSamples });
    this.queue.watchAdWait();
    if (status === 'yielded' || discontinuity) this.#context.wake();
    if (!discontinuity && this.#hasEndedBehindWindow && this.#live.tryRecovery()) return this.#returnToLive();
    const end = discontinuity || isBehind ? undefined : this.#checkEnd();
    this.#updateReadiness(status, timed);
    return { discontinuity, didPauseAtEnd: false, isEnded: this.#isAllEmpty, ...end };
  }

  /** Lets go of all media. */
  stop(): void {
    this.#reset();
    this.#live.reset();
    this.queue.clear();
  }

  release(): void {
    this.#renderer.release();
  }

  get #timeline(): Timeline {
    return this.#context.playlist.getTimeline();
  }

  get #isAllEmpty(): boolean {
    return this.#emptyItemCount > MAX_EMPTY_ITEMS + this.#timeline.getPeriodCount();
  }

  /** Whether all that was rendered has been heard. */
  get #hasPlayedOut(): boolean {
    const renderer = this.#renderer;
    return renderer.lastItem === this.queue.playing && renderer.isDrained && renderer.isDry;
  }

  get #hasEndedBehindWindow(): boolean {
    const { playing } = this.queue;
    return !!playing && this.#hasPlayedOut && this.#errorOf(playing)?.errorCode === ErrorCode.BEHIND_LIVE_WINDOW;
  }

  #returnToLive(): Turn {
    const from = this.place;
    this.#reset();
    this.#live.leaveCourse();
    if (from) this.queue.restart({ windowUid: from.windowUid });
    this.#context.wake();
    const discontinuity = from && { reason: Constants.DISCONTINUITY_REASON_INTERNAL, from };
    return { discontinuity, didPauseAtEnd: false, isEnded: false };
  }

  #reset(): void {
    this.#isReady = this.#isRebuffering = false;
    this.#emptyItemCount = 0;
    this.#seek = undefined;
    this.#briefStall.reset();
    this.#stuck.reset();
    this.loader.reset();
    this.timed.reset();
    this.#context.parts.audioOutput.pause();
  }

  #checkSeek(): Discontinuity | undefined {
    const { place } = this;
    if (!this.#seek || !place || !(place.ad ?? this.queue.playing?.isSettled)) return undefined;
    const { windowUid, positionUs = place.contentPositionUs } = this.#seek;
    this.#seek = undefined;
    const isDivertedToAd = place.ad && this.#isSeekInKnownMedia;
    if (!isDivertedToAd && Math.abs(positionUs - place.contentPositionUs) < 1000) return undefined;
    return {
      reason: Constants.DISCONTINUITY_REASON_SEEK_ADJUSTMENT,
      from: { windowUid, positionUs, contentPositionUs: positionUs },
    };
  }

  #checkSilenceSkip(): Discontinuity | undefined {
    const fromUs = this.#renderer.takeSkippedFromUs();
    const from = fromUs === undefined ? undefined : this.queue.playing?.placeAt(fromUs, this.#timeline);
    return from && { reason: Constants.DISCONTINUITY_REASON_SILENCE_SKIP, from };
  }

  #renderTimed(): TimedStatus | undefined {
    const { playing, holders, positionUs } = this.queue;
    const { playWhenReady, playbackParameters } = this.#context.settings;
    return this.timed.render({
      playing,
      next: this.#renderer.itemCount > 1 ? holders[1] : undefined,
      positionUs,
      isOver: this.#renderer.framesIntoNextItem >= 0 || this.#hasPlayedOut,
      speed: this.#isReady && playWhenReady ? playbackParameters.speed : 0,
    });
  }

  #render(): RenderStatus {
    for (;;) {
      const status = this.#renderer.render(this.#pacer, this.#context.settings, this.#live.speed);
      if (status !== 'needsItem') return status;
      if (!this.queue.upcoming) this.queue.grow();
      const { lastItem } = this.#renderer;
      const { upcoming } = this.queue;
      if (lastItem && this.#stopsAfter(lastItem)) this.#renderer.drain();
      else if (upcoming?.isSettled) {
        this.#renderer.begin(upcoming);
        continue;
      }
      return status;
    }
  }

  #stopsAfter(holder: PeriodHolder): boolean {
    return this.#errorOf(holder) !== undefined || this.queue.sequelOf(holder) === 'end' || this.#pausesAfter(holder);
  }

  #pausesAfter(holder: PeriodHolder): boolean {
    if (!this.#context.settings.pauseAtEndOfMediaItems || holder.hasPausedAtEnd) return false;
    const sequel = this.queue.sequelOf(holder);
    return typeof sequel === 'string' ? sequel === 'end' : !isSpan(sequel);
  }

  /** An ad that fails is skipped. */
  #errorOf(holder: PeriodHolder): PlaybackError | undefined {
    const error = holder.error ?? this.#renderer.errorOf(holder);
    return error && !holder.span?.id.ad ? holder.blame(error) : undefined;
  }

  #advance(): Discontinuity | undefined {
    const { playing, positionUs } = this.queue;
    // A player that is paused exactly at a join stays in the earlier item.
    if (!playing || this.#renderer.framesIntoNextItem < (this.#context.settings.playWhenReady ? 0 : 1))
      return undefined;
    const from = playing.placeAt(positionUs, this.#timeline);
    this.#emptyItemCount = positionUs > playing.startUs ? 0 : this.#emptyItemCount + 1;
    this.timed.advance(positionUs);
    this.queue.advance();
    const next = this.queue.holders[0];
    if (next.target) this.#live.reset();
    const isSameContent = !next.target && areEqual(next.span?.id, playing.span?.id);
    if (isSameContent) return void this.#context.wake();
    return { reason: Constants.DISCONTINUITY_REASON_AUTO_TRANSITION, from, entersWindow: next.target !== undefined };
  }

  /** Acts once all that was rendered has been heard and nothing may follow. */
  #checkEnd(): Omit<Turn, 'discontinuity'> | undefined {
    const { playing } = this.queue;
    if (!playing || !this.#hasPlayedOut) return undefined;
    const error = this.#errorOf(playing);
    if (error) throw error;
    const didPauseAtEnd = this.#pausesAfter(playing) && this.#context.settings.playWhenReady;
    const isEnded = this.queue.sequelOf(playing) === 'end';
    if (isEnded) playing.onPlayed(undefined);
    if (didPauseAtEnd) {
      playing.hasPausedAtEnd = true;
      this.#context.wake();
    }
    return { didPauseAtEnd, isEnded };
  }

  #updateReadiness(status: RenderStatus, timed: TimedStatus): void {
    const renderer = this.#renderer;
    const { playing, positionUs } = this.queue;
    const { isOffline } = this.#context.parts.audioOutput;
    const awaitsPicture = !!timed.isBusy && positionUs === playing?.startUs;
    const awaitsDecoder = status === 'waiting';
    const lacksPictures = !isOffline && !!timed.needsSamples && this.loader.isOvertaken;
    const lacksSound = renderer.isDry && (this.#isStarved(status) || (awaitsDecoder && !isOffline));
    // Paused at a join, it is not stalled until it is asked to go on.
    const restsAtJoin = playing?.hasPausedAtEnd && !this.#context.settings.playWhenReady;
    const isStalled = this.#isReady && (lacksSound || lacksPictures) && !restsAtJoin;
    const mayBeBrief = awaitsDecoder || playing?.period?.isLocal;
    if (this.#briefStall.check(isStalled && !!mayBeBrief) || (isStalled && !mayBeBrief)) {
      this.#isReady = false;
      this.#isRebuffering = true;
      this.#live.onRebuffer();
      this.#briefStall.reset();
    } else if (!this.#isReady && !awaitsPicture && !lacksPictures) {
      const hasSound = !renderer.isDry || (renderer.isDrained && !playing?.error);
      this.#isReady = hasSound && this.loader.hasEnoughToStart({ isRebuffering: this.#isRebuffering });
    }
    this.#stuck.check({ isReady: this.#isReady, awaitsDecoder: awaitsDecoder || awaitsPicture });
  }

  #isStarved(status: RenderStatus): boolean {
    return status === 'needsSamples' || (status === 'needsItem' && !this.#renderer.isDrained);
  }
}
