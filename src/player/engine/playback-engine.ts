import { ByteCounter } from '../../datasource/byte-counter.js';
import { areEqual } from '../../model/equality.js';
import { type PlaybackError, toPlaybackError } from '../../model/errors.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import type { VideoOutput } from '../../model/picture.js';
import { msToUs } from '../../model/time.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { NO_TRACKS, type Tracks } from '../../model/tracks.js';
import { MetadataRenderer } from '../../renderers/metadata/metadata-renderer.js';
import { TextRenderer } from '../../renderers/text/text-renderer.js';
import { VideoRenderer } from '../../renderers/video/video-renderer.js';
import { metadataOf } from '../../source/media-period.js';
import { Constants, type PlaybackState } from '../constants.js';
import { AnalyticsCollector } from './analytics-collector.js';
import type { EngineContext, EngineParts } from './engine-context.js';
import { EnginePlaylist } from './engine-playlist.js';
import { Playback } from './playback.js';
import { bufferedFrom } from './progress.js';
import type {
  Discontinuity,
  EngineCommand,
  EngineConnection,
  EngineSettings,
  EngineStatus,
  EngineUpdate,
  Place,
  Progress,
  WindowTarget,
} from './protocol.js';
import { firstWindowOf, nextSurvivor, placeOfTarget } from './window-order.js';

const NO_MEDIA: { tracks: Tracks; sourceMetadata: MediaMetadata } = { tracks: NO_TRACKS, sourceMetadata: {} };

/** Carries out the Player's commands at once, works when something has happened, and tells the Player what changed. */
export class PlaybackEngine implements EngineConnection {
  readonly #parts: EngineParts;
  readonly #onUpdate: (update: EngineUpdate) => void;
  readonly #playlist: EnginePlaylist;
  readonly #context: EngineContext & { settings: EngineSettings };
  readonly #video: VideoRenderer;
  readonly #playback: Playback;
  readonly #analytics: AnalyticsCollector;
  #timeline: Timeline;
  #phase: 'idle' | 'active' | 'ended' = 'idle';
  /** Where playback stands while it is not active. */
  #restingAt: WindowTarget | undefined;
  #error: PlaybackError | undefined;
  #outputError: PlaybackError | undefined;
  /** Of the playing window. It outlasts the period, so that it does not flicker with a seek. */
  #media = NO_MEDIA;
  #commandCount = 0;
  #cancelWork: (() => void) | undefined;
  #isReleased = false;
  /** What the next update must carry. */
  #news: { discontinuity?: Discontinuity; didPauseAtEnd?: boolean; corruptSamples: PlaybackError[] } = {
    corruptSamples: [],
  };
  #told: unknown;

  constructor(parts: EngineParts, settings: EngineSettings, onUpdate: (update: EngineUpdate) => void) {
    const arrivals = new ByteCounter();
    this.#parts = { ...parts, dataSourceFactory: arrivals.watch(parts.dataSourceFactory) };
    this.#onUpdate = onUpdate;
    this.#playlist = new EnginePlaylist(parts.mediaSourceFactory, (key, event) => this.#analytics.report(key, event));
    this.#timeline = this.#playlist.getTimeline();
    this.#video = new VideoRenderer({
      clock: parts.clock,
      decoders: parts.decoders,
      output: parts.videoOutput,
      getAudioDelayUs: () => msToUs(this.#context.settings.audioDelayMs),
    });
    const timedRenderers = [
      this.#video,
      new TextRenderer({ clock: parts.clock, getOffsetUs: () => msToUs(this.#context.settings.subtitleOffsetMs) }),
      new MetadataRenderer(),
    ];
    this.#context = { parts, playlist: this.#playlist, arrivals, timedRenderers, settings, wake: this.#wake };
    this.#playback = new Playback(this.#context, (error) => this.#news.corruptSamples.push(error));
    this.#analytics = new AnalyticsCollector(this.#context, this.#playback);
  }

  send(command: EngineCommand): void {
    this.#commandCount++;
    this.#guard(() => {
      this.#followTimeline({ isByCommand: false });
      this.#carryOut(command);
      this.#followTimeline({ isByCommand: true });
      this.#analytics.observe();
    });
    this.#wake();
  }

  getProgress(): Progress {
    const place = this.#place;
    return { commandCount: this.#commandCount, place, ...bufferedFrom(place, this.#playback, this.#timeline) };
  }

  get #place(): Place | undefined {
    return this.#playback.place ?? (this.#restingAt && placeOfTarget(this.#restingAt, this.#timeline));
  }

  get #state(): PlaybackState {
    if (this.#phase === 'active') return this.#playback.isReady ? Constants.STATE_READY : Constants.STATE_BUFFERING;
    return this.#phase === 'idle' ? Constants.STATE_IDLE : Constants.STATE_ENDED;
  }

  readonly #wake = (): void => {
    if (!this.#isReleased) this.#cancelWork ??= this.#parts.clock.schedule(0, () => this.#work());
  };

  #carryOut(command: EngineCommand): void {
    switch (command.type) {
      case 'configure':
        return this.#configure(command.settings);
      case 'replace':
        this.#playlist.replaceEntries(command.fromIndex, command.toIndex, command.entries);
        return command.target && this.#jump(command.target);
      case 'move':
        return this.#playlist.move(command.fromIndex, command.toIndex, command.newIndex);
      case 'updateItems':
        this.#playlist.updateItems(command.fromIndex, command.mediaItems);
        if (this.#phase === 'active' && command.mediaItems.some(({ subtitles }) => subtitles?.length))
          this.#playback.reselectTracks();
        return;
      case 'shuffle':
        return this.#playlist.setShuffleRanks(command.ranks);
      case 'seek':
        return this.#jump(command.target);
      case 'setVideoOutput':
        return this.#setVideoOutput(command.output);
      case 'prepare':
        return this.#prepare();
      case 'stop':
        return this.#stop();
      case 'release':
        return this.#release();
    }
  }

  #configure(changes: Partial<EngineSettings>): void {
    const { audioOutput } = this.#parts;
    this.#context.settings = { ...this.#context.settings, ...changes };
    if (changes.volume !== undefined) audioOutput.setVolume(changes.volume);
    if (changes.playWhenReady) audioOutput.resume?.();
    if (this.#phase !== 'active') return;
    if ('repeatMode' in changes || 'shuffleModeEnabled' in changes) this.#playback.queue.revalidate();
    if (changes.pauseAtEndOfMediaItems) this.#playback.holdAtEndOfItem();
    if (changes.trackSelectionParameters) this.#playback.reselectTracks();
    this.#startOrPauseOutput();
  }

  #setVideoOutput(output: VideoOutput | undefined): void {
    if (output === this.#video.screen.output) return;
    this.#video.screen.output = output;
    if (this.#phase === 'active') this.#playback.reselectTracks({ needsPicture: true });
    else if (!output) this.#playback.timed.rest();
  }

  #prepare(): void {
    if (this.#phase !== 'idle') return;
    this.#phase = 'ended';
    this.#error = undefined;
    this.#parts.audioOutput.attach({
      onProgress: this.#wake,
      onSuspendedChanged: this.#wake,
      onError: (error) => {
        this.#outputError = error;
        this.#wake();
      },
    });
    this.#playlist.prepareSource(this.#wake, this.#parts);
    if (this.#restingAt) this.#jump(this.#restingAt);
  }

  #jump({ windowUid, positionUs, wasReached }: WindowTarget): void {
    const window = this.#playlist.getTimeline().getWindowByUid(windowUid);
    // The source may have dropped the window since the Player saw it.
    if (!window) return;
    // Until an item is prepared, zero is all that anyone can know of its default position.
    const meansDefault = positionUs === 0 && window.isPlaceholder && window.defaultPositionUs === 0;
    if (windowUid !== this.#place?.windowUid) this.#media = NO_MEDIA;
    this.#restingAt = { windowUid, positionUs: meansDefault ? undefined : positionUs, wasReached };
    this.#news.discontinuity = undefined;
    if (this.#phase === 'idle') return;
    this.#phase = 'active';
    this.#parts.audioOutput.setOutcome?.('active');
    this.#playback.seek(this.#restingAt);
  }

  /** Lets go of the media, and remembers the position. */
  #rest(phase: 'idle' | 'ended'): void {
    const { place, queue } = this.#playback;
    const { playing } = queue;
    // A default position that is not yet known must stay open.
    if (place)
      this.#restingAt = playing?.span
        ? { windowUid: place.windowUid, positionUs: place.contentPositionUs, wasReached: true }
        : playing?.target;
    this.#phase = phase;
    this.#playback.stop();
  }

  #stop(): void {
    if (this.#phase === 'idle') return;
    this.#rest('idle');
    this.#playback.timed.rest();
    this.#media = NO_MEDIA;
    this.#outputError = undefined;
    this.#playlist.releaseSource(this.#wake);
    this.#parts.audioOutput.detach();
  }

  #release(): void {
    this.#isReleased = true;
    this.#cancelWork?.();
    this.#stop();
    this.#playback.release();
    this.#parts.audioOutput.setOutcome?.('ended');
    this.#parts.audioOutput.release?.();
  }

  /** The Player has already shown what its own commands do to the position. */
  #followTimeline({ isByCommand }: { isByCommand: boolean }): void {
    const [old, timeline] = [this.#timeline, this.#playlist.getTimeline()];
    if (timeline === old) return;
    const from = this.#place;
    this.#timeline = timeline;
    if (from && timeline.getIndexOfWindow(from.windowUid) !== undefined) {
      this.#news.discontinuity = this.#playback.revalidate(old) ?? this.#news.discontinuity;
      return;
    }
    const { settings } = this.#context;
    const target = from ? nextSurvivor(from.windowUid, old, timeline, settings) : firstWindowOf(timeline, settings);
    if (target) this.#jump(target);
    else {
      if (this.#phase !== 'idle') this.#rest('ended');
      this.#media = NO_MEDIA;
      this.#restingAt = firstWindowOf(timeline, settings);
    }
    this.#news.discontinuity =
      from && !isByCommand ? { reason: Constants.DISCONTINUITY_REASON_REMOVE, from } : undefined;
  }

  #work(): void {
    this.#cancelWork = undefined;
    this.#guard(() => {
      this.#followTimeline({ isByCommand: false });
      if (this.#outputError) throw this.#outputError;
      // A discontinuity is told before the next can happen.
      if (this.#news.discontinuity) this.#wake();
      else if (this.#phase === 'active') this.#takeTurn();
    });
    this.#guard(() => this.#analytics.observe());
    this.#tell();
    // Last, since a listener may have sent playback on.
    if (this.#phase === 'ended') this.#parts.audioOutput.setOutcome?.('ended');
    else if (this.#error && !this.#isReleased) this.#parts.audioOutput.setOutcome?.(this.#error);
  }

  #takeTurn(): void {
    const { discontinuity, didPauseAtEnd, isEnded } = this.#playback.work();
    const { playing, positionUs } = this.#playback.queue;
    const { tracks, period } = playing ?? {};
    if (tracks && period) this.#media = { tracks: tracks.tracks, sourceMetadata: metadataOf(period, positionUs) };
    else if (discontinuity?.entersWindow) this.#media = NO_MEDIA;
    Object.assign(this.#news, { discontinuity, didPauseAtEnd });
    this.#analytics.observe({ entersWindow: discontinuity?.entersWindow });
    if (didPauseAtEnd) this.#context.settings = { ...this.#context.settings, playWhenReady: false };
    if (isEnded) this.#rest('ended');
    this.#startOrPauseOutput();
  }

  #startOrPauseOutput(): void {
    if (this.#state === Constants.STATE_READY && this.#context.settings.playWhenReady) this.#parts.audioOutput.play();
    else this.#parts.audioOutput.pause();
  }

  /** Any failure stops playback and becomes the player's error. The playlist and the position stay. */
  #guard(action: () => void): void {
    try {
      action();
    } catch (thrown) {
      this.#error = this.#playback.queue.playing?.blame(thrown) ?? toPlaybackError(thrown);
      this.#stop();
    }
  }

  #tell(): void {
    const status: EngineStatus = {
      playbackState: this.#state,
      playerError: this.#error,
      isLoading: this.#playback.loader.isLoading,
      isSuspended: this.#parts.audioOutput.isSuspended,
      ...this.#media,
    };
    const [commandCount, place, news] = [this.#commandCount, this.#place, this.#news];
    const timelines = this.#playlist.takeChangedTimelines();
    const analytics = this.#analytics.take();
    const rendered = this.#playback.timed.takeEvents();
    const told = [commandCount, status, place?.windowUid, place?.periodUid, place?.ad];
    const hasNews = news.discontinuity || news.didPauseAtEnd || news.corruptSamples.length || timelines.size;
    const isSame = !hasNews && !analytics.length && !rendered.length && areEqual(told, this.#told);
    // Kept even so: artwork that is equal but not identical would be compared again on each turn.
    this.#told = told;
    if (isSame) return;
    this.#news = { corruptSamples: [] };
    this.#onUpdate({ commandCount, status, place, timelines, analytics, rendered, ...news });
  }
}
