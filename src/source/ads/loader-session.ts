import { type AdKey, type AdPlaybackState, findAd, isAdPending } from '../../model/ad-playback-state.js';
import type { Cancellation } from '../../model/cancellation.js';
import type { Clock } from '../../model/clock.js';
import { ErrorCode, PlaybackError, toPlaybackError } from '../../model/errors.js';
import type { MediaItem } from '../../model/media-item.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { TimelineWindow } from '../../model/timeline/timeline.js';
import { checkAdPlaybackState, withAdDuration, withFailedAd, withOutcomesOf, withPlayedAd } from './ad-state-edits.js';
import type { AdsLoader, AdsSession } from './ads-loader.js';

export interface LoaderSessionOptions {
  loader: AdsLoader;
  content: TimelineWindow;
  /** What earlier sessions of the source left. */
  state: AdPlaybackState;
  clock: Clock;
  maxLoaderWaitUs: number;
  onState(state: AdPlaybackState): void;
  onLoaderError(error: PlaybackError): void;
}

/** Keeps the ad state between a source and its loader, and keeps whatever the loader does wrong from the player. */
export class LoaderSession {
  readonly #options: LoaderSessionOptions;
  readonly #session: AdsSession;
  /** Are called after each change. */
  readonly #waiters = new Set<() => void>();
  #state: AdPlaybackState;
  #endFirstWait: (() => void) | undefined;
  #failure: PlaybackError | undefined;
  #isStopped = false;

  constructor(options: LoaderSessionOptions) {
    this.#options = options;
    this.#state = options.state;
    const getState = (): AdPlaybackState => this.#state;
    this.#session = {
      content: options.content,
      get state() {
        return getState();
      },
      publish: (state) => {
        this.#setState(withOutcomesOf(this.#state, checkAdPlaybackState(state)));
        this.#endFirstWait?.();
      },
      fail: (error) => this.#fail(error),
    };
  }

  /** Resolves when the loader has published or failed, or has had its time. */
  start(): Promise<void> {
    const { loader, clock, maxLoaderWaitUs } = this.#options;
    return new Promise((resolve) => {
      const cancelTimer = clock.schedule(maxLoaderWaitUs, () => {
        resolve();
        const reason = `the ads loader did not answer within ${maxLoaderWaitUs / US_PER_SECOND} s`;
        this.#options.onLoaderError(new PlaybackError(ErrorCode.TIMEOUT, reason));
      });
      this.#endFirstWait = () => {
        cancelTimer();
        resolve();
      };
      void this.#call(
        () => loader.start(this.#session),
        (error) => this.#fail(error),
      );
    });
  }

  stop(): void {
    this.#isStopped = true;
    this.#endFirstWait?.();
    void this.#call(() => this.#options.loader.stop?.(this.#session));
  }

  /** Tells the loader that the ad is wanted, and waits for its media. The engine bounds that wait. */
  mediaOf(key: AdKey, cancellation: Cancellation): Promise<MediaItem> {
    return new Promise((resolve, reject) => {
      const finish = (outcome: MediaItem | Error): void => {
        this.#waiters.delete(check);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const check = (): void => {
        const outcome = findAd(this.#state, key)?.ad.mediaItem ?? this.#failure;
        if (outcome) finish(outcome);
      };
      this.#waiters.add(check);
      cancellation.onCancel(() => finish(new Error('the ad is no longer wanted')));
      const found = findAd(this.#state, key);
      const onError = (error: PlaybackError): void => this.noteEnd(key, error);
      if (found) void this.#call(() => this.#options.loader.onAdWanted?.(this.#session, found.index), onError);
      check();
    });
  }

  noteDuration(key: AdKey, durationUs: number): void {
    const found = findAd(this.#state, key);
    if (found && found.ad.durationUs !== durationUs)
      this.#setState(withAdDuration(this.#state, found.index, durationUs));
  }

  noteEnd(key: AdKey, error: Error | undefined): void {
    const found = findAd(this.#state, key);
    if (!found || !isAdPending(found.ad) || this.#isStopped) return;
    const { loader } = this.#options;
    const { index } = found;
    this.#setState((error ? withFailedAd : withPlayedAd)(this.#state, index));
    void this.#call(() =>
      error
        ? loader.onAdFailed?.(this.#session, index, toPlaybackError(error))
        : loader.onAdPlayed?.(this.#session, index),
    );
  }

  #setState(state: AdPlaybackState): void {
    if (this.#isStopped) return;
    this.#state = state;
    this.#options.onState(state);
    for (const check of [...this.#waiters]) check();
  }

  #fail(thrown: unknown): void {
    if (this.#isStopped || this.#failure) return;
    this.#failure = toPlaybackError(thrown);
    this.#endFirstWait?.();
    for (const check of [...this.#waiters]) check();
    this.#options.onLoaderError(this.#failure);
  }

  async #call(
    action: () => void | Promise<void>,
    onError = (error: PlaybackError): void => this.#options.onLoaderError(error),
  ): Promise<void> {
    try {
      await action();
    } catch (thrown) {
      onError(toPlaybackError(thrown));
    }
  }
}
