import { NO_VIDEO_SIZE } from '../model/picture.js';
import { NORMAL_PLAYBACK } from '../model/playback-parameters.js';
import { SeekParameters } from '../model/seek-parameters.js';
import { NO_TRACKS } from '../model/tracks.js';
import type { AudioOutput } from '../renderers/audio/audio-output.js';
import { DEFAULT_TRACK_SELECTION_PARAMETERS } from '../trackselection/track-selector.js';
import { Constants } from './constants.js';
import type { PlayerFacts } from './player-snapshot.js';
import type { PlayerStoreOptions } from './player-store.js';

/** A new player, with Media3's defaults. */
export function initialState(output: AudioOutput): Pick<PlayerStoreOptions, 'settings' | 'facts'> {
  return {
    settings: {
      playWhenReady: false,
      repeatMode: Constants.REPEAT_MODE_OFF,
      shuffleModeEnabled: false,
      pauseAtEndOfMediaItems: false,
      volume: 1,
      playbackParameters: NORMAL_PLAYBACK,
      skipSilenceEnabled: false,
      crossfadeMs: 0,
      audioDelayMs: 0,
      subtitleOffsetMs: 0,
      loudnessNormalization: { mode: 'off', preampDb: 0 },
      seekParameters: SeekParameters.EXACT,
      trackSelectionParameters: DEFAULT_TRACK_SELECTION_PARAMETERS,
    },
    facts: {
      playbackState: Constants.STATE_IDLE,
      playerError: undefined,
      isLoading: false,
      isSuspended: false,
      tracks: NO_TRACKS,
      sourceMetadata: {},
      playWhenReadyChangeReason: Constants.PLAY_WHEN_READY_CHANGE_REASON_USER_REQUEST,
      playlistMetadata: {},
      seekBackIncrementMs: 5000,
      seekForwardIncrementMs: 15_000,
      maxSeekToPreviousPositionMs: 3000,
      videoSize: NO_VIDEO_SIZE,
      droppedPictureCount: 0,
      cueGroup: { cues: [], presentationTimeUs: 0 },
      isReleased: false,
      ...deviceFacts(output),
    },
  };
}

/** What the output says of its device. */
export function deviceFacts({
  device,
  audioAttributes,
}: AudioOutput): Pick<PlayerFacts, 'audioAttributes' | 'deviceInfo' | 'deviceVolume' | 'isDeviceMuted'> {
  return {
    audioAttributes,
    deviceInfo: device?.info,
    deviceVolume: device?.volume ?? 0,
    isDeviceMuted: device?.isMuted ?? false,
  };
}
