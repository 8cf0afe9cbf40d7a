import type { TrackType } from '../model/format.js';
import type { FormatSupport, TrackGroup } from '../model/tracks.js';

/** What the user wants of the tracks. */
export interface TrackSelectionParameters {
  /** BCP 47 tags, the most wanted first. */
  readonly preferredAudioLanguages: readonly string[];
  readonly disabledTrackTypes: readonly TrackType[];
}

export const DEFAULT_TRACK_SELECTION_PARAMETERS: TrackSelectionParameters = {
  preferredAudioLanguages: [],
  disabledTrackTypes: [],
};

/** The formats of one group that are to be played. */
export interface TrackSelection {
  readonly group: TrackGroup;
  readonly trackIndices: readonly number[];
}

export interface TrackCandidate {
  readonly group: TrackGroup;
  /** For each of the group's formats. */
  readonly support: readonly FormatSupport[];
}

export interface TrackSelector {
  /** Chooses at most one group of each type, among those that the player has an output for. */
  selectTracks(candidates: readonly TrackCandidate[], parameters: TrackSelectionParameters): readonly TrackSelection[];
}
