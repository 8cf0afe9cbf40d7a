import { checkNumber } from '../../model/arguments.js';
import { MimeType } from '../../model/mime-types.js';
import { SinglePeriodTimeline } from '../../model/timeline/list-timeline.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import type { MediaPeriod } from '../media-period.js';
import { MediaSource } from '../media-source.js';
import { SilenceMediaPeriod } from './silence-media-period.js';

/** Silence that lasts `durationUs`, to the nearest frame of the output. */
export class SilenceMediaSource extends MediaSource {
  readonly #durationUs: number;
  readonly #timeline: Timeline;

  constructor(durationUs: number) {
    super();
    this.#durationUs = checkNumber('durationUs', durationUs, 0);
    const mediaItem = { mediaId: 'SilenceMediaSource', mimeType: MimeType.AUDIO_RAW };
    this.#timeline = new SinglePeriodTimeline({ mediaItem, durationUs });
  }

  getTimeline(): Timeline {
    return this.#timeline;
  }

  async prepareWindow(): Promise<void> {}

  createPeriod(): MediaPeriod {
    return new SilenceMediaPeriod(this.#durationUs);
  }
}
