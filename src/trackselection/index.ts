export { DefaultTrackSelector } from './default-track-selector.js';
export type { TrackCandidate, TrackSelection, TrackSelectionParameters, TrackSelector } from './track-selector.js';
