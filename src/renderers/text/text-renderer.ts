import type { Clock } from '../../model/clock.js';
import type { Format } from '../../model/format.js';
import { FormatSupport } from '../../model/tracks.js';
import { isSubtitleType } from '../../text/subtitle-types.js';
import { LazyPlayouts } from '../lazy-playouts.js';
import type { Playout, TimedRenderer, TimedSupport, TimedTrack } from '../timed-renderer.js';
import type { CueSchedule } from './cue-schedule.js';

export interface TextRendererOptions {
  readonly clock: Clock;
  /** How much later than their times cues show. */
  readonly getOffsetUs: () => number;
}

/** Tells which cues show, as their times are heard. */
export class TextRenderer implements TimedRenderer {
  readonly trackType = 'text';
  readonly isEnabled = true;
  readonly #playouts: LazyPlayouts;

  constructor(options: TextRendererOptions) {
    // So that a seek does not parse a whole file again.
    const parsedFiles = new WeakMap<Format, CueSchedule>();
    this.#playouts = new LazyPlayouts({
      holdsStart: false,
      async load() {
        const { TextPlayout } = await import('./text-playout.js');
        return (track) => new TextPlayout(track, parsedFiles, options);
      },
    });
  }

  supports({ sampleMimeType }: Format): TimedSupport {
    return { support: isSubtitleType(sampleMimeType) ? FormatSupport.HANDLED : FormatSupport.UNSUPPORTED_SUBTYPE };
  }

  open(track: TimedTrack): Playout {
    return this.#playouts.open(track);
  }
}
