import type { Clock } from '../../model/clock.js';
import type { Format } from '../../model/format.js';
import { FormatSupport } from '../../model/tracks.js';
import { supportsSubtitles } from '../../text/default-subtitle-decoders.js';
import type { Playout, TimedRenderer, TimedSupport, TimedTrack } from '../timed-renderer.js';
import { CueReader } from './cue-reader.js';
import type { CueSchedule } from './cue-schedule.js';
import { TextPlayout } from './text-playout.js';

export interface TextRendererOptions {
  readonly clock: Clock;
  /** How much later than their times cues show. */
  readonly getOffsetUs: () => number;
}

/** Tells which cues show, as their times are heard. */
export class TextRenderer implements TimedRenderer {
  readonly trackType = 'text';
  readonly isEnabled = true;
  readonly #options: TextRendererOptions;
  /** So that a seek does not parse a whole file again. */
  readonly #parsedFiles = new WeakMap<Format, CueSchedule>();

  constructor(options: TextRendererOptions) {
    this.#options = options;
  }

  supports(format: Format): TimedSupport {
    return { support: supportsSubtitles(format) ? FormatSupport.HANDLED : FormatSupport.UNSUPPORTED_SUBTYPE };
  }

  open(track: TimedTrack): Playout {
    return new TextPlayout(track, new CueReader(track, this.#parsedFiles), this.#options);
  }
}
