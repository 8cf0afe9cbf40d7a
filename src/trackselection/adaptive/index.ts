export { AdaptiveTrackSelection, type AdaptiveTrackSelectionOptions } from './adaptive-track-selection.js';
export type { BandwidthMeter, BandwidthSample } from './bandwidth-meter.js';
export { BaseTrackSelection } from './base-track-selection.js';
export { DefaultBandwidthMeter, type DefaultBandwidthMeterOptions } from './default-bandwidth-meter.js';
export type {
  ExoTrackSelection,
  LoadingChunk,
  LoadingState,
  QueuedChunk,
  SelectionState,
  TrackSelectionFactory,
  TrackSelectionOptions,
  UpcomingChunk,
} from './exo-track-selection.js';
export { FixedTrackSelection } from './fixed-track-selection.js';
export { RandomTrackSelection, type RandomTrackSelectionOptions } from './random-track-selection.js';
