import { DEFAULT_MAX_AD_WAIT_US } from '../../model/ad-playback-state.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { EngineContext } from './engine-context.js';
import type { PeriodHolder } from './period-holder.js';

/** Fails an ad that keeps playback waiting. The time that it had to prepare while other media played does not count. */
export class AdWait {
  readonly #context: EngineContext;
  #holder: PeriodHolder | undefined;
  #cancel: (() => void) | undefined;

  constructor(context: EngineContext) {
    this.#context = context;
  }

  /** `awaited` is what playback stands still for, if it does. */
  watch(awaited: PeriodHolder | undefined): void {
    const span = awaited?.span;
    const holder = span?.adKey && !span.isInStream && !awaited?.isSettled ? awaited : undefined;
    if (holder === this.#holder) return;
    this.#cancel?.();
    this.#holder = holder;
    if (!holder || !span) return;
    const { parts, playlist } = this.#context;
    const state = playlist.getTimeline().getPeriodByUid(span.id.periodUid)?.adPlaybackState;
    const limitUs = state?.maxAdWaitUs ?? DEFAULT_MAX_AD_WAIT_US;
    this.#cancel = parts.clock.schedule(limitUs, () =>
      holder.onPlayed(new PlaybackError(ErrorCode.TIMEOUT, `the ad was not ready within ${limitUs / US_PER_SECOND} s`)),
    );
  }
}
