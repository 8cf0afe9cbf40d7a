import { checkObject } from '../../model/arguments.js';
import type { PlayerOptions } from '../../player/player-options.js';
import { Player } from '../../player/player.js';
import { WebAudioOutput } from '../audio/web-audio-output.js';
import { connectMediaSession } from '../session/media-session.js';
import { webClock } from '../web-clock.js';
import { mayStartSound } from './autoplay-policy.js';
import { Controls } from './controls/controls.js';
import { MediaProperties } from './media-properties.js';
import { MediaStatus } from './media-status.js';
import { MutedStartOutput } from './muted-start-output.js';
import { checkFinite } from './sound-settings.js';
import { SourcePicker } from './source-picker.js';
import { Stage } from './stage.js';

/** Gives the element a player when it needs one, loads its source, and lets go when it leaves the page. */
export abstract class PlayerElement extends MediaProperties {
  static readonly observedAttributes = [
    'src',
    'autoplay',
    'preload',
    'loop',
    'muted',
    'controls',
    'poster',
    'width',
    'height',
  ];

  readonly #stage = new Stage(this);
  readonly #picker = new SourcePicker(this);
  #controls: Controls | undefined;
  #options: PlayerOptions = {};
  #output: MutedStartOutput | undefined;
  #isLoadDue = false;
  /** A time that was set before there was a source. */
  #startSeconds = 0;
  #leaveSession: (() => void) | undefined;

  constructor() {
    super();
    new MutationObserver(() => this.#onChildrenChanged()).observe(this, { childList: true });
    this.addEventListener('playing', () => this.#claimSession());
    this.addEventListener('volumechange', () => this.#claimSession());
  }

  /** Made on first use. It is another one after `release()`. */
  get player(): Player {
    this.#loadIfDue();
    return this.#ensureStatus().player;
  }

  /** For `createPlayer`. Set it before using `player`: a player that exists is released, and the source loads anew. */
  get playerOptions(): PlayerOptions {
    return this.#options;
  }
  set playerOptions(options: PlayerOptions) {
    if (checkObject('playerOptions', options) === this.#options) return;
    this.#options = options;
    if (!this.status) return;
    this.release();
    this.load();
  }

  get currentTime(): number {
    return this.#startSeconds || (this.status?.time.current ?? 0);
  }
  set currentTime(value: number) {
    const seconds = checkFinite('currentTime', Number(value));
    if (this.status?.player.getMediaItemCount()) this.status.time.seekTo(seconds);
    else this.#startSeconds = Math.max(0, seconds);
  }

  async play(): Promise<void> {
    this.#loadIfDue();
    const status = this.#ensureStatus();
    if (this.paused && !this.#mayPlay())
      throw new DOMException('play() needs a gesture of the user first', 'NotAllowedError');
    if (status.isUnsupported) throw new DOMException(status.error?.message, 'NotSupportedError');
    if (!status.player.getMediaItemCount()) this.#pickSource();
    return status.play();
  }

  pause(): void {
    this.#loadIfDue();
    this.status?.pause();
  }

  /** Empties the playlist, and starts again from `src` or the `<source>` children. */
  load(): void {
    if (this.status?.player.isReleased()) this.release();
    this.status?.unload();
    this.playbackRate = this.defaultPlaybackRate;
    this.#loadSoon();
  }

  /** Releases the player, as happens by itself when the element leaves the document. */
  release(): void {
    const { status } = this;
    this.#isLoadDue = false;
    if (!status) return;
    this.#leaveSession?.();
    status.release();
    status.player.release();
    this.status = this.#output = this.#leaveSession = undefined;
    this.#stage.detach();
    this.#show();
  }

  override focus(options?: FocusOptions): void {
    if (this.#controls) this.#controls.element.focus(options);
    else super.focus(options);
  }

  /** @internal */
  connectedCallback(): void {
    this.adoptEarlyProperties();
    this.#stage.adoptStyles();
    if (!this.status) this.#loadSoon();
  }

  /** @internal A move takes the element out and puts it back within one task. */
  disconnectedCallback(): void {
    setTimeout(() => this.isConnected || this.release());
  }

  /** @internal */
  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === 'src' && value !== null) this.load();
    else if (name === 'muted' && !this.status) this.sound.muted = value !== null;
    else if (name === 'loop') this.#sendLoop();
    else if (name === 'controls') this.#toggleControls();
    else if (name === 'width' || name === 'height') this.#stage.adoptStyles();
    else if (name === 'autoplay' || name === 'preload') this.#preload();
    this.#show();
  }

  protected abstract createPlayer(options: PlayerOptions): Player;

  #ensureStatus(): MediaStatus {
    if (this.status?.player.isReleased()) this.release();
    if (this.status) return this.status;
    const { videoOutput = this.#stage, clock = webClock } = this.#options;
    const audioOutput = this.#options.audioOutput ?? (this.#output = new MutedStartOutput(new WebAudioOutput(), clock));
    const player = this.createPlayer({ ...this.#options, audioOutput, videoOutput });
    this.status = new MediaStatus({
      player,
      queue: this.queue,
      wantsAutoplay: () => this.autoplay && this.#mayPlay(),
      tryNextSource: () => this.#picker.pickNext(player),
      onChange: () => this.#show(),
    });
    this.sound.attach(player);
    this.#stage.attach(player);
    this.#sendLoop();
    player.addListener({ onRepeatModeChanged: () => (this.loop = player.getRepeatMode() !== Player.REPEAT_MODE_OFF) });
    return this.status;
  }

  /** The script that set the source may yet set options, or add children. */
  #loadSoon(): void {
    this.#isLoadDue = true;
    queueMicrotask(() => this.#loadIfDue());
  }

  #loadIfDue(): void {
    if (!this.#isLoadDue) return;
    this.#isLoadDue = false;
    this.adoptEarlyProperties();
    this.#pickSource();
  }

  #pickSource(): void {
    if (!this.#picker.hasSource) return;
    const status = this.#ensureStatus();
    if (status.player.getMediaItemCount()) return;
    const startSeconds = this.#startSeconds;
    this.#picker.pickFirst(status.player);
    if (startSeconds) status.time.seekTo(startSeconds);
    if (!this.#preload()) this.queue.fire('suspend');
  }

  /** Returns whether the element is to load before it is asked to play. */
  #preload(): boolean {
    const isWanted = this.preload !== 'none' || this.autoplay || !this.paused;
    if (isWanted && !this.error && this.status?.player.getMediaItemCount()) this.status.player.prepare();
    return isWanted;
  }

  #onChildrenChanged(): void {
    if (this.status?.player.getMediaItemCount()) this.#picker.addNewTracks(this.status.player);
    else if (!this.hasAttribute('src')) this.#pickSource();
  }

  #sendLoop(): void {
    const player = this.status?.player;
    if (!player || this.loop === (player.getRepeatMode() !== Player.REPEAT_MODE_OFF)) return;
    player.setRepeatMode(this.loop ? Player.REPEAT_MODE_ALL : Player.REPEAT_MODE_OFF);
  }

  /** An output of the user's own is the user's to start. */
  #mayPlay(): boolean {
    return !this.sound.heardVolume || !this.#output?.isSuspended || mayStartSound();
  }

  /** The media keys go to the element that last became audible. */
  #claimSession(): void {
    if (!this.status || this.paused || this.muted || this.hasAttribute('nomediasession')) return;
    this.#leaveSession = connectMediaSession(this.status.player);
  }

  #toggleControls(): void {
    if (this.controls === Boolean(this.#controls)) return;
    this.#controls?.release();
    this.#controls = this.controls ? new Controls(this, () => this.status?.player) : undefined;
    if (this.#controls) this.#stage.addControls(this.#controls.element);
  }

  #show(): void {
    if (this.status?.player.getMediaItemCount()) this.#startSeconds = 0;
    this.tracks.follow(this.status?.player);
    this.#stage.show(this.status);
    this.#controls?.show();
  }
}
