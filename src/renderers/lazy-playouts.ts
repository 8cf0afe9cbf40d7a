import { toPlaybackError } from '../model/errors.js';
import type { Playout, TimedTrack } from './timed-renderer.js';

type OpenPlayout = (track: TimedTrack) => Playout;

export interface LazyPlayoutsOptions {
  load(): Promise<OpenPlayout>;
  /** Whether the start of playback waits for the code. An offline output always does. */
  readonly holdsStart: boolean;
}

/** Opens playouts whose code loads with the first of them, since many pages never have a track of their type. */
export class LazyPlayouts {
  readonly #options: LazyPlayoutsOptions;
  #open: OpenPlayout | undefined;

  constructor(options: LazyPlayoutsOptions) {
    this.#options = options;
  }

  /** A head start for `open`, which is what reports a failure. */
  preload(): void {
    this.#load().catch(() => {});
  }

  open(track: TimedTrack): Playout {
    if (this.#open) return this.#open(track);
    const { stream } = track;
    let playout: Playout | undefined;
    let isAwaited = true;
    void this.#load()
      .then((open) => isAwaited && (playout = open(track)))
      .catch((thrown) => isAwaited && track.tell({ type: 'trackError', error: toPlaybackError(thrown) }))
      .finally(() => {
        if (isAwaited) track.wake();
        isAwaited = false;
      });
    return {
      prepare: () => playout?.prepare?.(),
      render: (turn) => {
        if (playout) return playout.render(turn);
        if (isAwaited) return { isBusy: this.#options.holdsStart || turn.isOffline };
        // The code did not load, and samples that nobody reads would never be freed.
        while ((stream.peek()?.timeUs ?? Infinity) <= turn.positionUs) stream.advance();
        return {};
      },
      release() {
        isAwaited = false;
        playout?.release();
      },
    };
  }

  async #load(): Promise<OpenPlayout> {
    return (this.#open ??= await this.#options.load());
  }
}
