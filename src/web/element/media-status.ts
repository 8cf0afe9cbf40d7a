import type { PositionInfo } from '../../player/player-listener.js';
import { Player } from '../../player/player.js';
import type { EventQueue } from './event-queue.js';
import { PlayerMediaError } from './media-error.js';
import { eventsBetween, NO_FACTS, readFacts } from './media-facts.js';
import { NetworkState, ReadyState } from './media-states.js';
import { MediaTime } from './media-time.js';
import { PlayPromises } from './play-promises.js';
import { ProgressEvents } from './progress-events.js';

export interface MediaStatusOptions {
  readonly player: Player;
  readonly queue: EventQueue;
  /** Asked when there is first enough to play. */
  wantsAutoplay(): boolean;
  /** An item has failed before its metadata. Returns whether the player was given another in its place. */
  tryNextSource(): boolean;
  /** The state has changed, and the events for that are yet to come. */
  onChange(): void;
}

/**
 * Follows a player, and tells of it in the states and events of HTML's media elements. It only watches, so it makes no
 * difference whether a command came through the element. Each item of a playlist is a new resource.
 */
export class MediaStatus {
  time: MediaTime;
  facts = NO_FACTS;
  readyState: number = ReadyState.NOTHING;
  error: PlayerMediaError | null = null;
  /** Whether the item has neither played nor been sought. */
  showsPoster = true;
  readonly #options: MediaStatusOptions;
  readonly player: Player;
  readonly #queue: EventQueue;
  readonly #promises: PlayPromises;
  readonly #progress: ProgressEvents;
  #entryId: string | undefined;
  #seek: 'asked' | 'announced' | undefined;
  #hasHadData = false;
  #canAutoplay = true;
  #isUpdating = false;
  /** What the events have told so far. */
  #told = { paused: true, playing: false, ended: false };

  constructor(options: MediaStatusOptions) {
    const { player, queue } = options;
    this.#options = options;
    this.player = player;
    this.#queue = queue;
    this.#promises = new PlayPromises(queue);
    this.#progress = new ProgressEvents(player, queue);
    this.time = new MediaTime(player);
    const update = (): void => this.#update();
    player.addListener({
      onTimelineChanged: update,
      onPositionDiscontinuity: (from, to, reason) => this.#onDiscontinuity(from, to, reason),
      onMediaItemTransition: (_item, reason) => {
        if (reason === Player.MEDIA_ITEM_TRANSITION_REASON_REPEAT) this.#seek = 'asked';
        update();
      },
      onPlayerErrorChanged: update,
      onPlaybackStateChanged: update,
      onPlayWhenReadyChanged: update,
      onEvents: update,
    });
  }

  get isSeeking(): boolean {
    return this.#seek === 'announced';
  }

  get isEnded(): boolean {
    return this.#entryId !== undefined && this.player.getPlaybackState() === Player.STATE_ENDED;
  }

  get isUnsupported(): boolean {
    return this.error !== null && this.error.code === this.error.MEDIA_ERR_SRC_NOT_SUPPORTED;
  }

  get networkState(): number {
    if (this.#entryId === undefined) return NetworkState.EMPTY;
    if (this.isUnsupported) return NetworkState.NO_SOURCE;
    const isOpening = this.player.getPlaybackState() === Player.STATE_BUFFERING && !this.readyState;
    return isOpening || this.player.isLoading() ? NetworkState.LOADING : NetworkState.IDLE;
  }

  play(): Promise<void> {
    const promise = this.#promises.add();
    if (this.player.isPlaying()) this.#promises.resolve();
    if (this.isEnded) this.player.seekToDefaultPosition();
    if (this.#entryId !== undefined) this.player.prepare();
    this.player.play();
    return promise;
  }

  pause(): void {
    this.#canAutoplay = false;
    this.player.pause();
  }

  /** The first steps of HTML's load algorithm: the playlist goes, and playback pauses without an event. */
  unload(): void {
    this.#canAutoplay = true;
    if (this.#entryId === undefined) return;
    const [wasFetching, hadMoved] = [!this.isUnsupported, this.time.current > 0];
    this.#queue.clear();
    this.#promises.abort('play() was interrupted by a new load');
    this.#silently(() => {
      this.player.pause();
      this.player.stop();
      this.player.clearMediaItems();
    });
    this.#told.paused = true;
    if (wasFetching) this.#queue.fire('abort');
    this.#update();
    if (hadMoved) this.#queue.fire('timeupdate');
  }

  release(): void {
    this.unload();
    this.#promises.abort('play() was interrupted, since the player was released');
    this.#progress.stop();
  }

  #onDiscontinuity(from: PositionInfo, to: PositionInfo, reason: number): void {
    if (from.windowUid === this.#entryId) this.time.endPlayed(from.positionMs);
    if (reason === Player.DISCONTINUITY_REASON_SEEK && from.windowUid === to.windowUid) this.#seek = 'asked';
    // A repeat is only known by the transition that follows.
    if (reason !== Player.DISCONTINUITY_REASON_AUTO_TRANSITION) this.#update();
  }

  /** Our own commands call the listeners too. */
  #silently(steps: () => void): void {
    const wasUpdating = this.#isUpdating;
    this.#isUpdating = true;
    try {
      steps();
    } finally {
      this.#isUpdating = wasUpdating;
    }
  }

  #update(): void {
    if (this.#isUpdating) return;
    this.#silently(() => {
      this.#followItem();
      this.#followError();
      this.#followPaused();
      this.#followMetadata();
      this.#followSeek();
      this.#followReadiness();
      this.#followEnd();
      this.#progress.update();
    });
    this.#options.onChange();
  }

  #followItem(): void {
    const entryId = this.player.getCurrentEntryId();
    const isIdle = this.player.getPlaybackState() === Player.STATE_IDLE;
    const wasStopped = isIdle && this.readyState > ReadyState.NOTHING && !this.player.getPlayerError();
    if (entryId === this.#entryId && !wasStopped) return;
    if (this.#entryId !== undefined) this.#queue.fire('emptied');
    if (entryId !== undefined) this.#queue.fire('loadstart');
    this.#entryId = entryId;
    this.time = new MediaTime(this.player);
    this.facts = NO_FACTS;
    this.readyState = ReadyState.NOTHING;
    this.#seek = undefined;
    this.showsPoster = true;
    this.#hasHadData = this.#told.playing = this.#told.ended = false;
  }

  #followError(): void {
    const cause = this.#entryId === undefined ? undefined : this.player.getPlayerError();
    if (cause === this.error?.cause) return;
    this.error = null;
    if (!cause) return;
    if (!this.readyState && this.#options.tryNextSource()) {
      this.#entryId = this.player.getCurrentEntryId();
      return;
    }
    const error = (this.error = new PlayerMediaError(cause, this.readyState > ReadyState.NOTHING));
    // A listener of the player may skip to another item meanwhile.
    this.#queue.run(() => this.error === error && this.#queue.fireNow('error'));
    this.#promises.reject(this.isUnsupported ? 'NotSupportedError' : 'AbortError', error.message);
  }

  #followPaused(): void {
    const paused = !this.player.getPlayWhenReady();
    if (paused === this.#told.paused) return;
    this.#told.paused = paused;
    this.#canAutoplay = false;
    if (paused) {
      this.#queue.fire('timeupdate', 'pause');
      this.#promises.reject('AbortError', 'play() was interrupted by pause()');
    } else {
      this.#queue.fire('play');
      if (this.readyState < ReadyState.FUTURE_DATA) this.#queue.fire('waiting');
    }
  }

  #followMetadata(): void {
    this.time.followWindow();
    if (!this.time.isKnown || !this.player.getCurrentTracks().groups.length) return;
    const facts = readFacts(this.player, this.time);
    this.#queue.fire(...eventsBetween(this.facts, facts));
    this.facts = facts;
    if (this.readyState) return;
    this.readyState = ReadyState.METADATA;
    // The track lists are to be filled by then.
    this.#options.onChange();
    this.#queue.fire('loadedmetadata');
  }

  #followSeek(): void {
    if (this.#seek !== 'asked' || !this.readyState) return;
    this.#seek = 'announced';
    this.showsPoster = this.#told.ended = false;
    this.#queue.fire('seeking');
    this.#lowerReadiness(ReadyState.METADATA);
  }

  #followReadiness(): void {
    const state = this.player.getPlaybackState();
    const hasData = this.readyState > ReadyState.NOTHING && (state === Player.STATE_READY || this.isEnded);
    if (!hasData) this.#lowerReadiness(ReadyState.CURRENT_DATA);
    const isNewlyReady = hasData && this.readyState < ReadyState.ENOUGH_DATA;
    if (isNewlyReady) this.#becomeReady();
    this.#followPlaying();
    if (isNewlyReady) this.#queue.fire('canplaythrough');
  }

  #lowerReadiness(readyState: number): void {
    const isWaiting = this.#told.playing && this.player.getPlaybackState() === Player.STATE_BUFFERING;
    if (isWaiting) this.#queue.fire(...(this.isSeeking ? [] : ['timeupdate']), 'waiting');
    this.#told.playing = false;
    this.readyState = Math.min(this.readyState, readyState);
  }

  #becomeReady(): void {
    this.readyState = ReadyState.ENOUGH_DATA;
    if (this.#seek) this.#queue.fire('timeupdate', 'seeked');
    if (!this.#hasHadData) this.#queue.fire('loadeddata');
    this.#queue.fire('canplay');
    this.#seek = undefined;
    this.#hasHadData = true;
    if (!this.#canAutoplay || !this.#options.wantsAutoplay()) return;
    this.player.play();
    this.#followPaused();
  }

  #followPlaying(): void {
    // Media may be so short that it ends without having been seen to play.
    const isOver = this.isEnded && !this.#told.ended && !this.#told.paused;
    const playing = this.readyState === ReadyState.ENOUGH_DATA && (this.player.isPlaying() || isOver);
    if (playing) this.time.startPlayed();
    else this.time.endPlayed();
    if (playing && !this.#told.playing) {
      this.showsPoster = false;
      this.#queue.fire('playing');
      this.#promises.resolve();
    }
    this.#told.playing = playing;
  }

  #followEnd(): void {
    const isNew = this.isEnded && !this.#told.ended;
    this.#told.ended = this.isEnded;
    if (!isNew) return;
    this.player.pause();
    this.#followPaused();
    this.#queue.fire('ended');
  }
}
