import type { Format } from '../../model/format.js';
import type { BandwidthMeter } from './bandwidth-meter.js';
import { BaseTrackSelection } from './base-track-selection.js';
import type { SelectionState, TrackSelectionOptions } from './exo-track-selection.js';

export type AdaptiveTrackSelectionOptions = TrackSelectionOptions;

/** Selects the best format that the network sustains. */
export class AdaptiveTrackSelection extends BaseTrackSelection {
  readonly #bandwidthMeter: BandwidthMeter;
  #selected: Format | undefined;

  constructor(options: AdaptiveTrackSelectionOptions) {
    super(options);
    this.#bandwidthMeter = options.bandwidthMeter;
  }

  updateSelectedTrack(_state: SelectionState): void {
    this.#selected = undefined;
  }

  getSelectedFormat(): Format {
    const allowed = this.allowedFormats();
    const budget = (0.7 * this.#bandwidthMeter.getBitrateEstimate()) / this.speed;
    return (this.#selected ??= allowed.find(({ bitrate = 0 }) => bitrate <= budget) ?? allowed[allowed.length - 1]);
  }
}
