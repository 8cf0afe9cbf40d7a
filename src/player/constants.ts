import { RepeatMode } from '../model/timeline/timeline.js';

/** Media3's constants, which `Player` inherits. */
export class Constants {
  static readonly STATE_IDLE = 1;
  static readonly STATE_BUFFERING = 2;
  static readonly STATE_READY = 3;
  static readonly STATE_ENDED = 4;

  static readonly REPEAT_MODE_OFF = RepeatMode.OFF;
  static readonly REPEAT_MODE_ONE = RepeatMode.ONE;
  static readonly REPEAT_MODE_ALL = RepeatMode.ALL;

  static readonly DISCONTINUITY_REASON_AUTO_TRANSITION = 0;
  static readonly DISCONTINUITY_REASON_SEEK = 1;
  static readonly DISCONTINUITY_REASON_SEEK_ADJUSTMENT = 2;
  static readonly DISCONTINUITY_REASON_SKIP = 3;
  static readonly DISCONTINUITY_REASON_REMOVE = 4;
  static readonly DISCONTINUITY_REASON_INTERNAL = 5;
  static readonly DISCONTINUITY_REASON_SILENCE_SKIP = 6;

  static readonly MEDIA_ITEM_TRANSITION_REASON_REPEAT = 0;
  static readonly MEDIA_ITEM_TRANSITION_REASON_AUTO = 1;
  static readonly MEDIA_ITEM_TRANSITION_REASON_SEEK = 2;
  static readonly MEDIA_ITEM_TRANSITION_REASON_PLAYLIST_CHANGED = 3;

  static readonly TIMELINE_CHANGE_REASON_PLAYLIST_CHANGED = 0;
  static readonly TIMELINE_CHANGE_REASON_SOURCE_UPDATE = 1;

  static readonly PLAY_WHEN_READY_CHANGE_REASON_USER_REQUEST = 1;
  static readonly PLAY_WHEN_READY_CHANGE_REASON_AUDIO_FOCUS_LOSS = 2;
  static readonly PLAY_WHEN_READY_CHANGE_REASON_AUDIO_BECOMING_NOISY = 3;
  static readonly PLAY_WHEN_READY_CHANGE_REASON_REMOTE = 4;
  static readonly PLAY_WHEN_READY_CHANGE_REASON_END_OF_MEDIA_ITEM = 5;
  static readonly PLAY_WHEN_READY_CHANGE_REASON_SUPPRESSED_TOO_LONG = 6;

  static readonly PLAYBACK_SUPPRESSION_REASON_NONE = 0;
  static readonly PLAYBACK_SUPPRESSION_REASON_TRANSIENT_AUDIO_FOCUS_LOSS = 1;
  static readonly PLAYBACK_SUPPRESSION_REASON_UNSUITABLE_AUDIO_ROUTE = 2;
  static readonly PLAYBACK_SUPPRESSION_REASON_UNSUITABLE_AUDIO_OUTPUT = 3;
  static readonly PLAYBACK_SUPPRESSION_REASON_SCRUBBING = 4;

  static readonly EVENT_TIMELINE_CHANGED = 0;
  static readonly EVENT_MEDIA_ITEM_TRANSITION = 1;
  static readonly EVENT_TRACKS_CHANGED = 2;
  static readonly EVENT_IS_LOADING_CHANGED = 3;
  static readonly EVENT_PLAYBACK_STATE_CHANGED = 4;
  static readonly EVENT_PLAY_WHEN_READY_CHANGED = 5;
  static readonly EVENT_PLAYBACK_SUPPRESSION_REASON_CHANGED = 6;
  static readonly EVENT_IS_PLAYING_CHANGED = 7;
  static readonly EVENT_REPEAT_MODE_CHANGED = 8;
  static readonly EVENT_SHUFFLE_MODE_ENABLED_CHANGED = 9;
  static readonly EVENT_PLAYER_ERROR = 10;
  static readonly EVENT_POSITION_DISCONTINUITY = 11;
  static readonly EVENT_PLAYBACK_PARAMETERS_CHANGED = 12;
  static readonly EVENT_AVAILABLE_COMMANDS_CHANGED = 13;
  static readonly EVENT_MEDIA_METADATA_CHANGED = 14;
  static readonly EVENT_PLAYLIST_METADATA_CHANGED = 15;
  static readonly EVENT_SEEK_BACK_INCREMENT_CHANGED = 16;
  static readonly EVENT_SEEK_FORWARD_INCREMENT_CHANGED = 17;
  static readonly EVENT_MAX_SEEK_TO_PREVIOUS_POSITION_CHANGED = 18;
  static readonly EVENT_TRACK_SELECTION_PARAMETERS_CHANGED = 19;
  static readonly EVENT_AUDIO_ATTRIBUTES_CHANGED = 20;
  static readonly EVENT_AUDIO_SESSION_ID = 21;
  static readonly EVENT_VOLUME_CHANGED = 22;
  static readonly EVENT_SKIP_SILENCE_ENABLED_CHANGED = 23;
  static readonly EVENT_SURFACE_SIZE_CHANGED = 24;
  static readonly EVENT_VIDEO_SIZE_CHANGED = 25;
  static readonly EVENT_RENDERED_FIRST_FRAME = 26;
  static readonly EVENT_CUES = 27;
  static readonly EVENT_METADATA = 28;
  static readonly EVENT_DEVICE_INFO_CHANGED = 29;
  static readonly EVENT_DEVICE_VOLUME_CHANGED = 30;

  static readonly COMMAND_INVALID = -1;
  static readonly COMMAND_PLAY_PAUSE = 1;
  static readonly COMMAND_PREPARE = 2;
  static readonly COMMAND_STOP = 3;
  static readonly COMMAND_SEEK_TO_DEFAULT_POSITION = 4;
  static readonly COMMAND_SEEK_IN_CURRENT_MEDIA_ITEM = 5;
  static readonly COMMAND_SEEK_TO_PREVIOUS_MEDIA_ITEM = 6;
  static readonly COMMAND_SEEK_TO_PREVIOUS = 7;
  static readonly COMMAND_SEEK_TO_NEXT_MEDIA_ITEM = 8;
  static readonly COMMAND_SEEK_TO_NEXT = 9;
  static readonly COMMAND_SEEK_TO_MEDIA_ITEM = 10;
  static readonly COMMAND_SEEK_BACK = 11;
  static readonly COMMAND_SEEK_FORWARD = 12;
  static readonly COMMAND_SET_SPEED_AND_PITCH = 13;
  static readonly COMMAND_SET_SHUFFLE_MODE = 14;
  static readonly COMMAND_SET_REPEAT_MODE = 15;
  static readonly COMMAND_GET_CURRENT_MEDIA_ITEM = 16;
  static readonly COMMAND_GET_TIMELINE = 17;
  static readonly COMMAND_GET_METADATA = 18;
  static readonly COMMAND_SET_PLAYLIST_METADATA = 19;
  static readonly COMMAND_CHANGE_MEDIA_ITEMS = 20;
  static readonly COMMAND_GET_AUDIO_ATTRIBUTES = 21;
  static readonly COMMAND_GET_VOLUME = 22;
  static readonly COMMAND_GET_DEVICE_VOLUME = 23;
  static readonly COMMAND_SET_VOLUME = 24;
  static readonly COMMAND_SET_DEVICE_VOLUME = 25;
  static readonly COMMAND_ADJUST_DEVICE_VOLUME = 26;
  static readonly COMMAND_SET_VIDEO_SURFACE = 27;
  static readonly COMMAND_GET_TEXT = 28;
  static readonly COMMAND_SET_TRACK_SELECTION_PARAMETERS = 29;
  static readonly COMMAND_GET_TRACKS = 30;
  static readonly COMMAND_SET_MEDIA_ITEM = 31;
  static readonly COMMAND_RELEASE = 32;
  static readonly COMMAND_SET_DEVICE_VOLUME_WITH_FLAGS = 33;
  static readonly COMMAND_ADJUST_DEVICE_VOLUME_WITH_FLAGS = 34;
  static readonly COMMAND_SET_AUDIO_ATTRIBUTES = 35;
}

/** One of `Player.STATE_*`. */
export type PlaybackState = 1 | 2 | 3 | 4;
