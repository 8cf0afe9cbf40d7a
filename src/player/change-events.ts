import { Constants } from './constants.js';
import type { ListenerEvent } from './listener-set.js';
import type { PlayerCallbacks, PositionInfo } from './player-listener.js';
import type { PlayerSnapshot } from './player-snapshot.js';

/** What two snapshots cannot tell of the change between them. */
export interface Causes {
  readonly timelineReason?: number;
  readonly discontinuity?: {
    readonly reason: number;
    readonly from: PositionInfo;
    readonly to: PositionInfo;
    /** Whether an item is played from its start, be it the same one again. */
    readonly entersWindow?: boolean;
  };
}

type Event = ListenerEvent<PlayerCallbacks>;

/** The callbacks for a change, in Media3's order. */
export function changeEvents(old: PlayerSnapshot, now: PlayerSnapshot, causes: Causes): Event[] {
  const events: Event[] = [];
  const on = (keys: (keyof PlayerSnapshot)[], flag: number, call: Event['call']): void => {
    if (keys.some((key) => old[key] !== now[key])) events.push({ flag, call });
  };
  const { timelineReason = Constants.TIMELINE_CHANGE_REASON_PLAYLIST_CHANGED } = causes;
  const { playerError } = now;

  on(['repeatMode'], Constants.EVENT_REPEAT_MODE_CHANGED, (to) => to.onRepeatModeChanged?.(now.repeatMode));
  on(['shuffleModeEnabled'], Constants.EVENT_SHUFFLE_MODE_ENABLED_CHANGED, (to) =>
    to.onShuffleModeEnabledChanged?.(now.shuffleModeEnabled),
  );
  on(['timeline'], Constants.EVENT_TIMELINE_CHANGED, (to) => to.onTimelineChanged?.(now.timeline, timelineReason));
  events.push(...positionEvents(old, now, causes));
  on(['playerError'], Constants.EVENT_PLAYER_ERROR, (to) => to.onPlayerErrorChanged?.(playerError));
  if (playerError) on(['playerError'], Constants.EVENT_PLAYER_ERROR, (to) => to.onPlayerError?.(playerError));
  on(['tracks'], Constants.EVENT_TRACKS_CHANGED, (to) => to.onTracksChanged?.(now.tracks));
  on(['mediaMetadata'], Constants.EVENT_MEDIA_METADATA_CHANGED, (to) => to.onMediaMetadataChanged?.(now.mediaMetadata));
  on(['isLoading'], Constants.EVENT_IS_LOADING_CHANGED, (to) => to.onIsLoadingChanged?.(now.isLoading));
  on(['playbackState'], Constants.EVENT_PLAYBACK_STATE_CHANGED, (to) => to.onPlaybackStateChanged?.(now.playbackState));
  on(['playWhenReady', 'playWhenReadyChangeReason'], Constants.EVENT_PLAY_WHEN_READY_CHANGED, (to) =>
    to.onPlayWhenReadyChanged?.(now.playWhenReady, now.playWhenReadyChangeReason),
  );
  on(['playbackSuppressionReason'], Constants.EVENT_PLAYBACK_SUPPRESSION_REASON_CHANGED, (to) =>
    to.onPlaybackSuppressionReasonChanged?.(now.playbackSuppressionReason),
  );
  on(['isPlaying'], Constants.EVENT_IS_PLAYING_CHANGED, (to) => to.onIsPlayingChanged?.(now.isPlaying));
  on(['playbackParameters'], Constants.EVENT_PLAYBACK_PARAMETERS_CHANGED, (to) =>
    to.onPlaybackParametersChanged?.(now.playbackParameters),
  );
  on(['availableCommands'], Constants.EVENT_AVAILABLE_COMMANDS_CHANGED, (to) =>
    to.onAvailableCommandsChanged?.(now.availableCommands),
  );
  on(['playlistMetadata'], Constants.EVENT_PLAYLIST_METADATA_CHANGED, (to) =>
    to.onPlaylistMetadataChanged?.(now.playlistMetadata),
  );
  on(['seekBackIncrementMs'], Constants.EVENT_SEEK_BACK_INCREMENT_CHANGED, (to) =>
    to.onSeekBackIncrementChanged?.(now.seekBackIncrementMs),
  );
  on(['seekForwardIncrementMs'], Constants.EVENT_SEEK_FORWARD_INCREMENT_CHANGED, (to) =>
    to.onSeekForwardIncrementChanged?.(now.seekForwardIncrementMs),
  );
  on(['maxSeekToPreviousPositionMs'], Constants.EVENT_MAX_SEEK_TO_PREVIOUS_POSITION_CHANGED, (to) =>
    to.onMaxSeekToPreviousPositionChanged?.(now.maxSeekToPreviousPositionMs),
  );
  on(['trackSelectionParameters'], Constants.EVENT_TRACK_SELECTION_PARAMETERS_CHANGED, (to) =>
    to.onTrackSelectionParametersChanged?.(now.trackSelectionParameters),
  );
  on(
    ['audioAttributes'],
    Constants.EVENT_AUDIO_ATTRIBUTES_CHANGED,
    (to) => now.audioAttributes && to.onAudioAttributesChanged?.(now.audioAttributes),
  );
  on(['videoSize'], Constants.EVENT_VIDEO_SIZE_CHANGED, (to) => to.onVideoSizeChanged?.(now.videoSize));
  on(['volume'], Constants.EVENT_VOLUME_CHANGED, (to) => to.onVolumeChanged?.(now.volume));
  on(['skipSilenceEnabled'], Constants.EVENT_SKIP_SILENCE_ENABLED_CHANGED, (to) =>
    to.onSkipSilenceEnabledChanged?.(now.skipSilenceEnabled),
  );
  on(
    ['deviceInfo'],
    Constants.EVENT_DEVICE_INFO_CHANGED,
    (to) => now.deviceInfo && to.onDeviceInfoChanged?.(now.deviceInfo),
  );
  on(['deviceVolume', 'isDeviceMuted'], Constants.EVENT_DEVICE_VOLUME_CHANGED, (to) =>
    to.onDeviceVolumeChanged?.(now.deviceVolume, now.isDeviceMuted),
  );
  return events;
}

function positionEvents(old: PlayerSnapshot, now: PlayerSnapshot, { discontinuity }: Causes): Event[] {
  const events: Event[] = [];
  if (discontinuity) {
    const { from, to, reason } = discontinuity;
    events.push({
      flag: Constants.EVENT_POSITION_DISCONTINUITY,
      call: (listener) => listener.onPositionDiscontinuity?.(from, to, reason),
    });
  }
  const isSameEntry = old.currentEntryId === now.currentEntryId;
  if (!isSameEntry || discontinuity?.entersWindow) {
    const reason = transitionReason(discontinuity?.reason, isSameEntry);
    events.push({
      flag: Constants.EVENT_MEDIA_ITEM_TRANSITION,
      call: (listener) => listener.onMediaItemTransition?.(now.currentMediaItem, reason),
    });
  }
  return events;
}

function transitionReason(discontinuityReason: number | undefined, isSameEntry: boolean): number {
  if (discontinuityReason === Constants.DISCONTINUITY_REASON_SEEK) return Constants.MEDIA_ITEM_TRANSITION_REASON_SEEK;
  if (discontinuityReason !== Constants.DISCONTINUITY_REASON_AUTO_TRANSITION)
    return Constants.MEDIA_ITEM_TRANSITION_REASON_PLAYLIST_CHANGED;
  return isSameEntry ? Constants.MEDIA_ITEM_TRANSITION_REASON_REPEAT : Constants.MEDIA_ITEM_TRANSITION_REASON_AUTO;
}
