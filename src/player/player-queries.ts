import type { CueGroup } from '../model/cue.js';
import type { PlaybackError } from '../model/errors.js';
import type { LoudnessNormalization } from '../model/loudness.js';
import type { MediaItem } from '../model/media-item.js';
import type { MediaMetadata } from '../model/media-metadata.js';
import type { VideoSize } from '../model/picture.js';
import type { PlaybackParameters } from '../model/playback-parameters.js';
import type { Clock } from '../model/clock.js';
import type { SeekParameters } from '../model/seek-parameters.js';
import { usToMs } from '../model/time.js';
import type { RepeatMode, Timeline, TimelineWindow } from '../model/timeline/timeline.js';
import type { Tracks } from '../model/tracks.js';
import type { AudioAttributes, DeviceInfo } from '../renderers/audio/audio-output.js';
import type { TrackSelectionParameters } from '../trackselection/track-selector.js';
import { Constants, type PlaybackState } from './constants.js';
import { skipMode } from './engine/window-order.js';
import type { FlagSet } from './flag-set.js';
import type { PlayerSnapshot } from './player-snapshot.js';
import type { PlayerStore } from './player-store.js';

/** The Player's getters. Times are in milliseconds, and what is not known is `undefined`. */
export class PlayerQueries extends Constants {
  readonly #store: PlayerStore;
  readonly #clock: Clock;

  /** @internal */
  constructor(store: PlayerStore, clock: Clock) {
    super();
    this.#store = store;
    this.#clock = clock;
  }

  /** The same object until the state changes. It is bound, for `useSyncExternalStore`. */
  readonly getSnapshot = (): PlayerSnapshot => this.#store.snapshot;

  getAvailableCommands(): FlagSet {
    return this.#store.snapshot.availableCommands;
  }

  getPlaybackState(): PlaybackState {
    return this.#store.snapshot.playbackState;
  }

  getPlayWhenReady(): boolean {
    return this.#store.snapshot.playWhenReady;
  }

  getPlaybackSuppressionReason(): number {
    return this.#store.snapshot.playbackSuppressionReason;
  }

  isPlaying(): boolean {
    return this.#store.snapshot.isPlaying;
  }

  isLoading(): boolean {
    return this.#store.snapshot.isLoading;
  }

  isReleased(): boolean {
    return this.#store.snapshot.isReleased;
  }

  getPlayerError(): PlaybackError | undefined {
    return this.#store.snapshot.playerError;
  }

  getRepeatMode(): RepeatMode {
    return this.#store.snapshot.repeatMode;
  }

  getShuffleModeEnabled(): boolean {
    return this.#store.snapshot.shuffleModeEnabled;
  }

  getPauseAtEndOfMediaItems(): boolean {
    return this.#store.snapshot.pauseAtEndOfMediaItems;
  }

  getSeekBackIncrement(): number {
    return this.#store.snapshot.seekBackIncrementMs;
  }

  getSeekForwardIncrement(): number {
    return this.#store.snapshot.seekForwardIncrementMs;
  }

  getMaxSeekToPreviousPosition(): number {
    return this.#store.snapshot.maxSeekToPreviousPositionMs;
  }

  getSeekParameters(): SeekParameters {
    return this.#store.snapshot.seekParameters;
  }

  getPlaybackParameters(): PlaybackParameters {
    return this.#store.snapshot.playbackParameters;
  }

  getSkipSilenceEnabled(): boolean {
    return this.#store.snapshot.skipSilenceEnabled;
  }

  getCrossfadeMs(): number {
    return this.#store.snapshot.crossfadeMs;
  }

  getCurrentCues(): CueGroup {
    return this.#store.snapshot.cueGroup;
  }

  getSubtitleOffsetMs(): number {
    return this.#store.snapshot.subtitleOffsetMs;
  }

  getAudioDelayMs(): number {
    return this.#store.snapshot.audioDelayMs;
  }

  /** Of the picture on show. Its width and height are 0 while there is none. */
  getVideoSize(): VideoSize {
    return this.#store.snapshot.videoSize;
  }

  /** The pictures that came too late to be shown, since the player was created. */
  getDroppedPictureCount(): number {
    return this.#store.snapshot.droppedPictureCount;
  }

  getLoudnessNormalization(): LoudnessNormalization {
    return this.#store.snapshot.loudnessNormalization;
  }

  getVolume(): number {
    return this.#store.snapshot.volume;
  }

  getAudioAttributes(): AudioAttributes | undefined {
    return this.#store.snapshot.audioAttributes;
  }

  getDeviceInfo(): DeviceInfo | undefined {
    return this.#store.snapshot.deviceInfo;
  }

  getDeviceVolume(): number {
    return this.#store.snapshot.deviceVolume;
  }

  isDeviceMuted(): boolean {
    return this.#store.snapshot.isDeviceMuted;
  }

  getCurrentTracks(): Tracks {
    return this.#store.snapshot.tracks;
  }

  getTrackSelectionParameters(): TrackSelectionParameters {
    return this.#store.snapshot.trackSelectionParameters;
  }

  getMediaMetadata(): MediaMetadata {
    return this.#store.snapshot.mediaMetadata;
  }

  getPlaylistMetadata(): MediaMetadata {
    return this.#store.snapshot.playlistMetadata;
  }

  getCurrentTimeline(): Timeline {
    return this.#store.snapshot.timeline;
  }

  getCurrentPeriodIndex(): number {
    return this.#store.snapshot.currentPeriodIndex;
  }

  getCurrentMediaItemIndex(): number {
    return this.#store.snapshot.currentMediaItemIndex;
  }

  getCurrentMediaItem(): MediaItem | undefined {
    return this.#store.snapshot.currentMediaItem;
  }

  getCurrentEntryId(): string | undefined {
    return this.#store.snapshot.currentEntryId;
  }

  getDuration(): number | undefined {
    return this.#store.snapshot.durationMs;
  }

  isCommandAvailable(command: number): boolean {
    return this.getAvailableCommands().contains(command);
  }

  /** Whether a media session may be made for this player, which is always. */
  canAdvertiseSession(): boolean {
    return true;
  }

  getMediaItemCount(): number {
    return this.getCurrentTimeline().getWindowCount();
  }

  getMediaItemAt(index: number): MediaItem {
    return this.getCurrentTimeline().getWindow(index).mediaItem;
  }

  /** Unique in this player, and the same wherever the entry moves. */
  getEntryIdAt(index: number): string {
    return this.getCurrentTimeline().getWindow(index).uid;
  }

  getIndexOfEntry(entryId: string): number | undefined {
    return this.getCurrentTimeline().getIndexOfWindow(entryId);
  }

  getNextMediaItemIndex(): number | undefined {
    return this.#neighbour('getNextWindowIndex');
  }

  getPreviousMediaItemIndex(): number | undefined {
    return this.#neighbour('getPreviousWindowIndex');
  }

  hasNextMediaItem(): boolean {
    return this.getNextMediaItemIndex() !== undefined;
  }

  hasPreviousMediaItem(): boolean {
    return this.getPreviousMediaItemIndex() !== undefined;
  }

  getCurrentManifest(): unknown {
    return this.#window?.manifest;
  }

  isCurrentMediaItemDynamic(): boolean {
    return this.#window?.isDynamic ?? false;
  }

  isCurrentMediaItemLive(): boolean {
    return this.#window?.liveConfiguration !== undefined;
  }

  isCurrentMediaItemSeekable(): boolean {
    return this.#window?.isSeekable ?? false;
  }

  /** What is heard now: in the ad if one plays, otherwise in the item. */
  getCurrentPosition(): number {
    return usToMs(this.#store.where.positionUs ?? 0);
  }

  getBufferedPosition(): number {
    const { progress } = this.#store;
    return progress ? usToMs(progress.bufferedPositionUs) : this.getCurrentPosition();
  }

  getBufferedPercentage(): number {
    const durationMs = this.getDuration();
    if (durationMs === undefined) return 0;
    return durationMs === 0 ? 100 : Math.min(100, Math.floor((100 * this.getBufferedPosition()) / durationMs));
  }

  /** Ahead of the position, also in the ads and items that follow. */
  getTotalBufferedDuration(): number {
    return usToMs(this.#store.progress?.totalBufferedDurationUs ?? 0);
  }

  /** How far the position is behind the present, in a live window that tells the time of day. */
  getCurrentLiveOffset(): number | undefined {
    const { windowStartTimeMs, elapsedRealtimeEpochOffsetMs } = this.#window ?? {};
    if (windowStartTimeMs === undefined) return undefined;
    const nowMs =
      elapsedRealtimeEpochOffsetMs === undefined
        ? Date.now()
        : usToMs(this.#clock.nowUs()) + elapsedRealtimeEpochOffsetMs;
    return nowMs - windowStartTimeMs - this.getContentPosition();
  }

  isPlayingAd(): boolean {
    return this.#store.snapshot.currentAd !== undefined;
  }

  getCurrentAdGroupIndex(): number | undefined {
    return this.#store.snapshot.currentAd?.adGroupIndex;
  }

  getCurrentAdIndexInAdGroup(): number | undefined {
    return this.#store.snapshot.currentAd?.adIndexInAdGroup;
  }

  getContentDuration(): number | undefined {
    const durationUs = this.#window?.durationUs;
    return durationUs === undefined ? undefined : usToMs(durationUs);
  }

  /** During an ad, where the content will go on. */
  getContentPosition(): number {
    const { where } = this.#store;
    return usToMs('pendingIndex' in where ? (where.positionUs ?? 0) : where.contentPositionUs);
  }

  getContentBufferedPosition(): number {
    const { progress } = this.#store;
    return progress ? usToMs(progress.contentBufferedPositionUs) : this.getContentPosition();
  }

  get #window(): TimelineWindow | undefined {
    const { timeline, currentMediaItemIndex } = this.#store.snapshot;
    return timeline.isEmpty() ? undefined : timeline.getWindow(currentMediaItemIndex);
  }

  #neighbour(method: 'getNextWindowIndex' | 'getPreviousWindowIndex'): number | undefined {
    const { timeline, currentMediaItemIndex, repeatMode, shuffleModeEnabled } = this.#store.snapshot;
    return timeline.isEmpty()
      ? undefined
      : timeline[method](currentMediaItemIndex, skipMode(repeatMode), shuffleModeEnabled);
  }
}
