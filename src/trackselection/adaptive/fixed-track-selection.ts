import { checkObject } from '../../model/arguments.js';
import type { Format } from '../../model/format.js';
import { BaseTrackSelection } from './base-track-selection.js';

/** A lone format is never excluded, so no time is ever compared. */
const STOPPED_CLOCK = { nowUs: () => 0 };

/** Always selects its one format. */
export class FixedTrackSelection extends BaseTrackSelection {
  constructor({ format }: { format: Format }) {
    super({ formats: [checkObject('format', format)], clock: STOPPED_CLOCK });
  }

  updateSelectedTrack(): void {}

  getSelectedFormat(): Format {
    return this.formats[0];
  }
}
