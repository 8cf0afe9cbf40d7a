import type { AdIndex } from '../model/ad-playback-state.js';
import type { MediaMetadata } from '../model/media-metadata.js';
import type { SeekParameters } from '../model/seek-parameters.js';
import type { TrackGroup } from '../model/tracks.js';
import type { SampleStream } from '../queue/sample-stream.js';
import type { TrackSelection } from '../trackselection/track-selector.js';

/** Names a period of a timeline, or an ad in it. */
export interface MediaPeriodId {
  readonly periodUid: string;
  readonly ad?: AdIndex;
}

/** What the player is doing, for a period that chooses what to load. */
export interface LoadingInfo {
  /** In the period's time, so negative while an earlier period plays. */
  readonly playbackPositionUs: number;
  readonly playbackSpeed: number;
}

/**
 * Loads one period and gives its samples. The player calls `prepare`, `selectTracks` and `seekToUs`, and then `load` for
 * as long as it wants more. All times are the period's. Only `release` may be called before `prepare` has resolved.
 */
export interface MediaPeriod {
  readonly trackGroups: readonly TrackGroup[];
  /** What the media says of itself. */
  readonly metadata: MediaMetadata;
  /** Whether it is read from a file or from memory, which needs little buffer. */
  readonly isLocal: boolean;
  /** Whether one selected track can stall while another loads on, unlike those of a single file. */
  readonly loadsTracksApart?: boolean;
  /** How far all selected tracks are loaded. `Infinity` once they are complete. */
  readonly bufferedPositionUs: number;
  readonly bufferedBytes: number;
  /** Whether there is nothing more to load, at the end or after a failure. */
  readonly isLoadingFinished: boolean;
  /** Finds the tracks, knowing that playback will start at `positionUs`. Rejects with a `PlaybackError`. */
  prepare(positionUs: number): Promise<void>;
  /** Returns a stream for each selection, in place of all earlier ones. `seekToUs` follows. */
  selectTracks(selections: readonly TrackSelection[]): SampleStream[];
  /** Makes each stream go on with what decoding from `positionUs` needs, pre-roll included. */
  seekToUs(positionUs: number): void;
  getAdjustedSeekPositionUs(positionUs: number, parameters: SeekParameters): number;
  /** Loads a little more. It never rejects: a failure ends the streams, after their last good sample. */
  load(info: LoadingInfo): Promise<void>;
  /** Where the metadata changes on the way, as on radio. It is the same object for as long as nothing changes. */
  metadataAt?(positionUs: number): MediaMetadata;
  /** Frees the samples that have been read and that a seek to `positionUs` would not need. */
  discardBuffer(positionUs: number): void;
  /** The period was heard to its end. `release` follows. */
  onPlayed?(error: Error | undefined): void;
  release(): void;
}

export function metadataOf(period: MediaPeriod, positionUs: number): MediaMetadata {
  return period.metadataAt?.(positionUs) ?? period.metadata;
}
