// What passes between the Player and its engine. But for sources, timelines and video outputs, it is plain data.
import type { AdIndex } from '../../model/ad-playback-state.js';
import type { PlaybackError } from '../../model/errors.js';
import type { LoudnessNormalization } from '../../model/loudness.js';
import type { MediaItem } from '../../model/media-item.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import type { VideoOutput } from '../../model/picture.js';
import type { PlaybackParameters } from '../../model/playback-parameters.js';
import type { SeekParameters } from '../../model/seek-parameters.js';
import type { RepeatMode, Timeline } from '../../model/timeline/timeline.js';
import type { Tracks } from '../../model/tracks.js';
import type { RendererEvent } from '../../renderers/timed-renderer.js';
import type { MediaSource } from '../../source/media-source.js';
import type { TrackSelectionParameters } from '../../trackselection/track-selector.js';
import type { AnalyticsEvent } from '../analytics-listener.js';
import type { PlaybackState } from '../constants.js';

export interface EngineSettings {
  readonly playWhenReady: boolean;
  readonly repeatMode: RepeatMode;
  readonly shuffleModeEnabled: boolean;
  readonly pauseAtEndOfMediaItems: boolean;
  readonly volume: number;
  readonly playbackParameters: PlaybackParameters;
  readonly skipSilenceEnabled: boolean;
  readonly crossfadeMs: number;
  readonly audioDelayMs: number;
  readonly subtitleOffsetMs: number;
  readonly loudnessNormalization: LoudnessNormalization;
  readonly seekParameters: SeekParameters;
  readonly trackSelectionParameters: TrackSelectionParameters;
}

export interface EngineEntry {
  readonly key: string;
  readonly shuffleRank: number;
  readonly content: MediaItem | MediaSource;
}

/** A position in a window, which holds whatever periods the window turns out to have. */
export interface WindowTarget {
  readonly windowUid: string;
  /** Omit for the default position. */
  readonly positionUs?: number;
  /** Whether playback has been there, so that it holds even past the duration that the media states. */
  readonly wasReached?: boolean;
}

/** Indices are those of playlist entries. */
export type EngineCommand =
  | { type: 'configure'; settings: Partial<EngineSettings> }
  | { type: 'replace'; fromIndex: number; toIndex: number; entries: readonly EngineEntry[]; target?: WindowTarget }
  | { type: 'move'; fromIndex: number; toIndex: number; newIndex: number }
  | { type: 'updateItems'; fromIndex: number; mediaItems: readonly MediaItem[] }
  | { type: 'shuffle'; ranks: readonly number[] }
  | { type: 'seek'; target: WindowTarget }
  | { type: 'setVideoOutput'; output: VideoOutput | undefined }
  | { type: 'prepare' | 'stop' | 'release' };

/** Where playback is. */
export interface Place {
  readonly windowUid: string;
  /** Not known until the window is prepared. */
  readonly periodUid?: string;
  readonly ad?: AdIndex;
  /** In the ad if one plays, otherwise in the window. */
  readonly positionUs: number;
  /** In the window. During an ad, where the content will go on. */
  readonly contentPositionUs: number;
}

export interface Discontinuity {
  /** One of `Player.DISCONTINUITY_REASON_*`. */
  readonly reason: number;
  readonly from: Place;
  /** Whether a window is played from its start, be it the same one again. */
  readonly entersWindow?: boolean;
}

/** What changes all the time, and so is asked for instead of told. */
export interface Progress {
  /** The commands that had been carried out by then. */
  readonly commandCount: number;
  readonly place: Place | undefined;
  /** In the ad if one plays, otherwise in the window. */
  readonly bufferedPositionUs: number;
  readonly contentBufferedPositionUs: number;
  readonly totalBufferedDurationUs: number;
}

export interface EngineStatus {
  readonly playbackState: PlaybackState;
  readonly playerError: PlaybackError | undefined;
  readonly isLoading: boolean;
  readonly isSuspended: boolean;
  readonly tracks: Tracks;
  /** What the media says of itself. */
  readonly sourceMetadata: MediaMetadata;
}

export interface EngineUpdate {
  readonly commandCount: number;
  readonly status: EngineStatus;
  readonly place: Place | undefined;
  /** The entries whose timelines have changed, by key. */
  readonly timelines: ReadonlyMap<string, Timeline>;
  /** One that no command caused. */
  readonly discontinuity?: Discontinuity;
  readonly didPauseAtEnd?: boolean;
  /** The engine is gone, so playback stays where the Player last had it. */
  readonly isEngineLost?: boolean;
  readonly corruptSamples: readonly PlaybackError[];
  readonly rendered?: readonly RendererEvent[];
  readonly analytics?: readonly AnalyticsEvent[];
}

/** The engine as the Player sees it. Updates come in tasks of their own, never within `send`. */
export interface EngineConnection {
  /** It may refuse a command by throwing, which then does not count. */
  send(command: EngineCommand): void;
  /** The commands just sent move the position. An engine that has yet to get them must fall silent now. */
  interrupt?(): void;
  getProgress(): Progress;
}

export type ConnectEngine = (settings: EngineSettings, onUpdate: (update: EngineUpdate) => void) => EngineConnection;
