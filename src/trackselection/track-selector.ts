import type { FormatSupport, TrackGroup } from '../model/tracks.js';
import type { TrackSelectionParameters } from './track-selection-parameters.js';

export { DEFAULT_TRACK_SELECTION_PARAMETERS } from './track-selection-parameters.js';
export type { TrackSelectionParameters };

/** The formats of one group that are to be played. */
export interface TrackSelection {
  readonly group: TrackGroup;
  readonly trackIndices: readonly number[];
}

/** A group that a `TrackSelector` is offered. */
export interface TrackCandidate {
  readonly group: TrackGroup;
  /** For each of the group's formats. It is `UNSUPPORTED_TYPE` where the player has no renderer for the type. */
  readonly support: readonly FormatSupport[];
}

export interface TrackSelector {
  /** Chooses at most one group of each type, among those that the player has an output for. */
  selectTracks(candidates: readonly TrackCandidate[], parameters: TrackSelectionParameters): readonly TrackSelection[];
}
