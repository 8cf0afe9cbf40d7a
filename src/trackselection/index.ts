export { DefaultTrackSelector, type DefaultTrackSelectorOptions } from './default-track-selector.js';
export type { TrackSelectionOverride } from './track-selection-parameters.js';
export type { TrackCandidate, TrackSelection, TrackSelectionParameters, TrackSelector } from './track-selector.js';
