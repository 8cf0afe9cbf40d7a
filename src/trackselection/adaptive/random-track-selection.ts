import type { Format } from '../../model/format.js';
import { BaseTrackSelection } from './base-track-selection.js';
import type { TrackSelectionOptions } from './exo-track-selection.js';

export interface RandomTrackSelectionOptions extends Pick<TrackSelectionOptions, 'formats' | 'clock'> {
  /** Gives numbers from 0 up to but not including 1. Default: `Math.random`. */
  readonly random?: () => number;
}

/** Draws a format for each chunk, which tries a stream's switches. */
export class RandomTrackSelection extends BaseTrackSelection {
  readonly #random: () => number;
  #selected: Format | undefined;

  constructor({ formats, clock, random = Math.random }: RandomTrackSelectionOptions) {
    super({ formats, clock });
    if (typeof random !== 'function') throw new TypeError('random must be a function');
    this.#random = random;
  }

  updateSelectedTrack(): void {
    this.#selected = undefined;
  }

  getSelectedFormat(): Format {
    const allowed = this.allowedFormats();
    return (this.#selected ??= allowed[Math.floor(this.#random() * allowed.length)]);
  }
}
