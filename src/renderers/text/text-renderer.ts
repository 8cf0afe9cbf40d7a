import type { Clock } from '../../model/clock.js';
import { toPlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { FormatSupport } from '../../model/tracks.js';
import { supportsSubtitles } from '../../text/default-subtitle-decoders.js';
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
  readonly #options: TextRendererOptions;
  /** So that a seek does not parse a whole file again. */
  readonly #parsedFiles = new WeakMap<Format, CueSchedule>();
  #create: ((track: TimedTrack) => Playout) | undefined;

  constructor(options: TextRendererOptions) {
    this.#options = options;
  }

  supports(format: Format): TimedSupport {
    return { support: supportsSubtitles(format) ? FormatSupport.HANDLED : FormatSupport.UNSUPPORTED_SUBTYPE };
  }

  open(track: TimedTrack): Playout {
    if (this.#create) return this.#create(track);
    let playout: Playout | undefined;
    let isAwaited = true;
    // Most pages show no text, and so never load this.
    void import('./text-playout.js')
      .then(({ TextPlayout }) => {
        this.#create = (opened) => new TextPlayout(opened, this.#parsedFiles, this.#options);
        playout = this.#create(track);
      })
      .catch((thrown) => isAwaited && track.tell({ type: 'trackError', error: toPlaybackError(thrown) }))
      .finally(() => {
        if (isAwaited) track.wake();
        isAwaited = false;
      });
    return {
      prepare: () => playout?.prepare?.(),
      render: (turn) => playout?.render(turn) ?? { isBusy: isAwaited && turn.isOffline },
      release() {
        isAwaited = false;
        playout?.release();
      },
    };
  }
}
