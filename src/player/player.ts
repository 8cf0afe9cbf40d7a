import { checkArray, checkBoolean, checkIndex, checkNumber, checkObject } from '../model/arguments.js';
import type { Clock } from '../model/clock.js';
import { checkLoudnessNormalization, type LoudnessNormalization } from '../model/loudness.js';
import type { MediaMetadata } from '../model/media-metadata.js';
import { checkVideoOutput, type VideoOutput } from '../model/picture.js';
import { MAX_SPEED, MIN_SPEED, type PlaybackParameters } from '../model/playback-parameters.js';
import type { SeekParameters } from '../model/seek-parameters.js';
import type { RepeatMode } from '../model/timeline/timeline.js';
import { NO_TRACKS } from '../model/tracks.js';
import type { AudioAttributes, AudioOutput } from '../renderers/audio/audio-output.js';
import { changeParameters, type TrackSelectionParameters } from '../trackselection/track-selection-parameters.js';
import { type AnalyticsListener, callAnalyticsListener } from './analytics-listener.js';
import { Constants } from './constants.js';
import type { ConnectEngine, EngineSettings } from './engine/protocol.js';
import { FlagSet } from './flag-set.js';
import { deviceFacts, initialState } from './initial-state.js';
import { ListenerSet } from './listener-set.js';
import type { PlayerCallbacks } from './player-listener.js';
import type { PlayerFacts } from './player-snapshot.js';
import { PlayerStore, SNAPSHOT_CHANGED } from './player-store.js';
import { SeekCommands } from './seek-commands.js';

/** An object with any of these callbacks. They come in Media3's order. */
export interface PlayerListener extends PlayerCallbacks {
  /** Comes once after the code that caused the other callbacks has run, with all their `Player.EVENT_*` flags. */
  onEvents?(player: Player, events: FlagSet): void;
}

/** A listener, or a subscription, which sees every flag. */
type Observer = PlayerListener & { readonly onFlags?: (flags: readonly number[]) => void };

/** Up to three fades' worth of sound is kept decoded. */
const MAX_CROSSFADE_MS = 30_000;
const MAX_AUDIO_DELAY_MS = 10_000;
const MAX_SUBTITLE_OFFSET_MS = 86_400_000;

const STOPPED = {
  playbackState: Constants.STATE_IDLE,
  isLoading: false,
  tracks: NO_TRACKS,
  sourceMetadata: {},
} as const;

/**
 * Media3's Player. Commands apply in the order given, getters show their result at once, and a command that is not
 * available changes nothing. Get one from `createPlayer`.
 */
export class Player extends SeekCommands {
  readonly #store: PlayerStore;
  readonly #listeners: ListenerSet<Observer>;
  readonly #analyticsListeners: ListenerSet<AnalyticsListener>;
  readonly #output: AudioOutput;
  readonly #unsubscribeDevice: (() => void) | undefined;
  #unmutedVolume = 1;

  /** @internal */
  constructor({ connect, clock, audioOutput }: { connect: ConnectEngine; clock: Clock; audioOutput: AudioOutput }) {
    const listeners = new ListenerSet<Observer>(clock, (observer, flags) => {
      const events = new FlagSet(flags.filter((flag) => flag !== SNAPSHOT_CHANGED.flag));
      observer.onFlags?.(flags);
      if (events.size) observer.onEvents?.(this, events);
    });
    const analyticsListeners = new ListenerSet<AnalyticsListener>(clock);
    const store = new PlayerStore({
      connect,
      ...initialState(audioOutput),
      raise: (events) => listeners.raise(events),
      report: (events) =>
        analyticsListeners.raise(
          events.map((event) => ({ call: (listener) => callAnalyticsListener(listener, event) })),
        ),
    });
    super(store, clock);
    this.#store = store;
    this.#listeners = listeners;
    this.#analyticsListeners = analyticsListeners;
    this.#output = audioOutput;
    this.#unsubscribeDevice = audioOutput.device?.subscribe?.(() => this.#show(deviceFacts(audioOutput)));
  }

  addListener(listener: PlayerListener): void {
    if (!this.isReleased()) this.#listeners.add(checkObject('listener', listener));
  }

  removeListener(listener: PlayerListener): void {
    this.#listeners.remove(listener);
  }

  /** Hears of loads, formats, bandwidth, stalls and the time to first sound. */
  addAnalyticsListener(listener: AnalyticsListener): void {
    if (!this.isReleased()) this.#analyticsListeners.add(checkObject('listener', listener));
  }

  removeAnalyticsListener(listener: AnalyticsListener): void {
    this.#analyticsListeners.remove(listener);
  }

  /**
   * Calls back when `onEvents` would, if the snapshot has changed or, given `events`, if any of those has happened.
   * Returns a function that ends the subscription. It is bound, for `useSyncExternalStore`.
   */
  readonly subscribe = (callback: () => void, events: readonly number[] = [SNAPSHOT_CHANGED.flag]): (() => void) => {
    if (typeof callback !== 'function') throw new TypeError('callback must be a function');
    const wanted = new FlagSet(checkArray('events', events));
    const observer: Observer = { onFlags: (flags) => flags.some((flag) => wanted.contains(flag)) && callback() };
    this.addListener(observer);
    return () => this.removeListener(observer);
  };

  /** Starts loading, from where playback stands. It acts only in `STATE_IDLE`, and clears the error. */
  prepare(): void {
    if (this.isReleased() || this.getPlaybackState() !== Constants.STATE_IDLE) return;
    const playbackState = this.getMediaItemCount() ? Constants.STATE_BUFFERING : Constants.STATE_ENDED;
    this.#store.apply({ commands: [{ type: 'prepare' }], facts: { playbackState, playerError: undefined } });
  }

  play(): void {
    this.setPlayWhenReady(true);
  }

  pause(): void {
    this.setPlayWhenReady(false);
  }

  setPlayWhenReady(playWhenReady: boolean): void {
    const playWhenReadyChangeReason = Constants.PLAY_WHEN_READY_CHANGE_REASON_USER_REQUEST;
    this.#configure({ playWhenReady: checkBoolean('playWhenReady', playWhenReady) }, { playWhenReadyChangeReason });
  }

  /** Drops all media. The playlist, the position, `playWhenReady` and the error stay. */
  stop(): void {
    if (!this.isReleased()) this.#store.apply({ commands: [{ type: 'stop' }], facts: STOPPED });
  }

  /** Stops loading and frees everything. Listeners hear no more, and no command is available afterwards. */
  release(): void {
    if (this.isReleased()) return;
    this.#listeners.clear();
    this.#analyticsListeners.clear();
    this.#unsubscribeDevice?.();
    this.#store.apply({ commands: [{ type: 'release' }], facts: { ...STOPPED, isReleased: true } });
  }

  setRepeatMode(repeatMode: RepeatMode): void {
    checkIndex('repeatMode', repeatMode, Constants.REPEAT_MODE_ALL);
    this.#configure({ repeatMode });
  }

  setShuffleModeEnabled(shuffleModeEnabled: boolean): void {
    this.#configure({ shuffleModeEnabled: checkBoolean('shuffleModeEnabled', shuffleModeEnabled) });
  }

  setPauseAtEndOfMediaItems(pauses: boolean): void {
    this.#configure({ pauseAtEndOfMediaItems: checkBoolean('pauseAtEndOfMediaItems', pauses) });
  }

  /** Such as `SeekParameters.CLOSEST_SYNC`. By default seeks are exact. */
  setSeekParameters({ toleranceBeforeUs, toleranceAfterUs }: SeekParameters): void {
    checkNumber('toleranceBeforeUs', toleranceBeforeUs, 0, Infinity);
    checkNumber('toleranceAfterUs', toleranceAfterUs, 0, Infinity);
    this.#configure({ seekParameters: { toleranceBeforeUs, toleranceAfterUs } });
  }

  setSeekBackIncrementMs(incrementMs: number): void {
    this.#show({ seekBackIncrementMs: checkNumber('incrementMs', incrementMs, 1) });
  }

  setSeekForwardIncrementMs(incrementMs: number): void {
    this.#show({ seekForwardIncrementMs: checkNumber('incrementMs', incrementMs, 1) });
  }

  setMaxSeekToPreviousPositionMs(positionMs: number): void {
    this.#show({ maxSeekToPreviousPositionMs: checkNumber('positionMs', positionMs, 0) });
  }

  /** What is left out is 1. */
  setPlaybackParameters({ speed = 1, pitch = 1 }: Partial<PlaybackParameters>): void {
    checkNumber('speed', speed, MIN_SPEED, MAX_SPEED);
    checkNumber('pitch', pitch, MIN_SPEED, MAX_SPEED);
    this.#configure({ playbackParameters: { speed, pitch } });
  }

  setPlaybackSpeed(speed: number): void {
    this.setPlaybackParameters({
      ...this.getPlaybackParameters(),
      speed: checkNumber('speed', speed, MIN_SPEED, MAX_SPEED),
    });
  }

  setSkipSilenceEnabled(skipSilenceEnabled: boolean): void {
    this.#configure({ skipSilenceEnabled: checkBoolean('skipSilenceEnabled', skipSilenceEnabled) });
  }

  /** How long one item fades into the next, up to 30 s. At 0, the default, they join without a gap. */
  setCrossfadeMs(crossfadeMs: number): void {
    this.#configure({ crossfadeMs: checkNumber('crossfadeMs', crossfadeMs, 0, MAX_CROSSFADE_MS) });
  }

  /** Where pictures go from now on. Without one, video is neither selected nor decoded. */
  setVideoOutput(output: VideoOutput | undefined): void {
    checkVideoOutput('output', output);
    if (!this.isReleased()) this.#store.apply({ commands: [{ type: 'setVideoOutput', output }] });
  }

  /** How much later than its picture a sound plays, up to 10 s either way. For a slow headset, make it negative. */
  setAudioDelayMs(delayMs: number): void {
    this.#configure({ audioDelayMs: checkNumber('delayMs', delayMs, -MAX_AUDIO_DELAY_MS, MAX_AUDIO_DELAY_MS) });
  }

  /** How much later than their times subtitles show, up to a day either way. It acts at once. */
  setSubtitleOffsetMs(offsetMs: number): void {
    this.#configure({
      subtitleOffsetMs: checkNumber('offsetMs', offsetMs, -MAX_SUBTITLE_OFFSET_MS, MAX_SUBTITLE_OFFSET_MS),
    });
  }

  /** It applies to sound that is decoded from now on, so it is heard once the output's buffer has played. */
  setLoudnessNormalization(normalization: LoudnessNormalization): void {
    this.#configure({ loudnessNormalization: checkLoudnessNormalization(normalization) });
  }

  /** What is left out stays as it is, and what is `undefined` goes back to its default. */
  setTrackSelectionParameters(parameters: Partial<TrackSelectionParameters>): void {
    this.#configure({
      trackSelectionParameters: changeParameters(this.getTrackSelectionParameters(), parameters),
    });
  }

  setPlaylistMetadata(playlistMetadata: MediaMetadata): void {
    this.#show({ playlistMetadata: checkObject('playlistMetadata', playlistMetadata) });
  }

  /** From 0 to 1. */
  setVolume(volume: number): void {
    if (checkNumber('volume', volume, 0, 1) > 0) this.#unmutedVolume = volume;
    this.#configure({ volume });
  }

  mute(): void {
    this.setVolume(0);
  }

  /** Back to the last volume that was not zero. */
  unmute(): void {
    this.setVolume(this.#unmutedVolume);
  }

  setAudioAttributes(audioAttributes: AudioAttributes): void {
    checkObject('audioAttributes', audioAttributes);
    if (!this.isCommandAvailable(Constants.COMMAND_SET_AUDIO_ATTRIBUTES)) return;
    this.#output.audioAttributes = audioAttributes;
    this.#show(deviceFacts(this.#output));
  }

  /** A volume outside the device's range is ignored. */
  setDeviceVolume(volume: number): void {
    checkNumber('volume', volume, -Infinity, Infinity);
    const { device } = this.#output;
    if (!device || this.isReleased() || volume < device.info.minVolume || volume > device.info.maxVolume) return;
    device.setVolume(volume);
    this.#show(deviceFacts(this.#output));
  }

  increaseDeviceVolume(): void {
    this.setDeviceVolume(this.getDeviceVolume() + 1);
  }

  decreaseDeviceVolume(): void {
    this.setDeviceVolume(this.getDeviceVolume() - 1);
  }

  setDeviceMuted(isMuted: boolean): void {
    checkBoolean('isMuted', isMuted);
    if (!this.isReleased()) this.#output.device?.setMuted(isMuted);
    this.#show(deviceFacts(this.#output));
  }

  #configure(settings: Partial<EngineSettings>, facts?: Partial<PlayerFacts>): void {
    if (!this.isReleased())
      this.#store.apply({ commands: [{ type: 'configure', settings }], facts: { ...settings, ...facts } });
  }

  #show(facts: Partial<PlayerFacts>): void {
    if (!this.isReleased()) this.#store.apply({ facts });
  }
}
