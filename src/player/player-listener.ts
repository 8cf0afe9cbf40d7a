import type { CueGroup } from '../model/cue.js';
import type { PlaybackError } from '../model/errors.js';
import type { MediaItem } from '../model/media-item.js';
import type { MediaMetadata } from '../model/media-metadata.js';
import type { VideoSize } from '../model/picture.js';
import type { PlaybackParameters } from '../model/playback-parameters.js';
import type { Metadata } from '../model/timed-metadata.js';
import type { RepeatMode, Timeline } from '../model/timeline/timeline.js';
import type { Tracks } from '../model/tracks.js';
import type { AudioAttributes, DeviceInfo } from '../renderers/audio/audio-output.js';
import type { TrackSelectionParameters } from '../trackselection/track-selector.js';
import type { PlaybackState } from './constants.js';
import type { FlagSet } from './flag-set.js';

/** One side of a position discontinuity. */
export interface PositionInfo {
  /** The entry's id. Like the item, it is missing while the playlist is empty. */
  readonly windowUid?: string;
  readonly mediaItemIndex: number;
  readonly mediaItem?: MediaItem;
  readonly periodUid?: string;
  readonly periodIndex: number;
  /** In the ad if one plays, otherwise in the item. */
  readonly positionMs: number;
  readonly contentPositionMs: number;
  readonly adGroupIndex?: number;
  readonly adIndexInAdGroup?: number;
}

/** Media3's callbacks, in the order in which one change calls them. Getters already show the new state. */
export interface PlayerCallbacks {
  onRepeatModeChanged?(repeatMode: RepeatMode): void;
  onShuffleModeEnabledChanged?(shuffleModeEnabled: boolean): void;
  onTimelineChanged?(timeline: Timeline, reason: number): void;
  onPositionDiscontinuity?(oldPosition: PositionInfo, newPosition: PositionInfo, reason: number): void;
  onMediaItemTransition?(mediaItem: MediaItem | undefined, reason: number): void;
  onPlayerErrorChanged?(error: PlaybackError | undefined): void;
  onPlayerError?(error: PlaybackError): void;
  onTracksChanged?(tracks: Tracks): void;
  onMediaMetadataChanged?(mediaMetadata: MediaMetadata): void;
  onIsLoadingChanged?(isLoading: boolean): void;
  onPlaybackStateChanged?(playbackState: PlaybackState): void;
  onPlayWhenReadyChanged?(playWhenReady: boolean, reason: number): void;
  onPlaybackSuppressionReasonChanged?(reason: number): void;
  onIsPlayingChanged?(isPlaying: boolean): void;
  onPlaybackParametersChanged?(playbackParameters: PlaybackParameters): void;
  onAvailableCommandsChanged?(availableCommands: FlagSet): void;
  onPlaylistMetadataChanged?(playlistMetadata: MediaMetadata): void;
  onSeekBackIncrementChanged?(seekBackIncrementMs: number): void;
  onSeekForwardIncrementChanged?(seekForwardIncrementMs: number): void;
  onMaxSeekToPreviousPositionChanged?(maxSeekToPreviousPositionMs: number): void;
  onTrackSelectionParametersChanged?(parameters: TrackSelectionParameters): void;
  onAudioAttributesChanged?(audioAttributes: AudioAttributes): void;
  onVideoSizeChanged?(videoSize: VideoSize): void;
  onVolumeChanged?(volume: number): void;
  onSkipSilenceEnabledChanged?(skipSilenceEnabled: boolean): void;
  onDeviceInfoChanged?(deviceInfo: DeviceInfo): void;
  onDeviceVolumeChanged?(volume: number, isMuted: boolean): void;
  /** All the cues that show from now on. */
  onCues?(cueGroup: CueGroup): void;
  /** The time of an ID3 tag, an event message or an SCTE-35 section has been heard. */
  onMetadata?(metadata: Metadata): void;
  /** The first picture of an item, after a seek or on a new output has been shown. */
  onRenderedFirstFrame?(): void;
  /** Ours: a track other than the sound cannot be played, and playback goes on without it. */
  onTrackError?(error: PlaybackError): void;
  /** Ours: a sample could not be decoded. Sound is played as silence of its length, and a picture is concealed. */
  onCorruptSample?(error: PlaybackError): void;
}
