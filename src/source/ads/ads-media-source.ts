import { DEFAULT_MAX_AD_WAIT_US, keyOfAd } from '../../model/ad-playback-state.js';
import { checkNumber, checkObject } from '../../model/arguments.js';
import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { createMediaSource, type MediaSourceFactory } from '../create-media-source.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import type { MediaSource } from '../media-source.js';
import { WrappingMediaSource } from '../wrapping-media-source.js';
import { createAdPeriod } from './ad-period.js';
import { NO_ADS } from './ad-state-edits.js';
import type { AdsLoader } from './ads-loader.js';
import { LoaderSession } from './loader-session.js';
import { type SharedStream, SharedStreams } from './shared-stream.js';
import { checkOnePeriod, SolePeriodTimeline } from './sole-period.js';
import { StreamPart } from './stream-part.js';

export interface AdsOptions {
  readonly adsLoader: AdsLoader;
  /** How long the content waits for the loader's first state. A later one still counts. Default: five seconds. */
  readonly maxLoaderWaitUs?: number;
  /** How long playback stands still for an ad that is not ready, before that ad fails. Default: eight seconds. */
  readonly maxAdWaitUs?: number;
  /** Makes the source of an ad. Default: `createMediaSource`. */
  readonly adMediaSourceFactory?: MediaSourceFactory;
  /** Hears that the loader has failed, thrown or let its time pass. The content plays all the same. */
  readonly onLoaderError?: (error: PlaybackError) => void;
}

/** Content with one period, and the ads that a loader puts before, within and after it. */
export class AdsMediaSource extends WrappingMediaSource {
  readonly #options: Required<AdsOptions>;
  readonly #streams = new SharedStreams();
  /** It outlasts a session, so that played ads stay played after `stop`. */
  #state = NO_ADS;
  #session: LoaderSession | undefined;
  #firstAnswer: Promise<void> | undefined;

  constructor(content: MediaSource, options: AdsOptions) {
    super(content);
    const {
      adsLoader,
      maxLoaderWaitUs = 5 * US_PER_SECOND,
      maxAdWaitUs = DEFAULT_MAX_AD_WAIT_US,
      adMediaSourceFactory = createMediaSource,
      onLoaderError = () => {},
    } = checkObject('options', options);
    if (typeof checkObject('adsLoader', adsLoader).start !== 'function')
      throw new TypeError('adsLoader must have a start method');
    if (typeof adMediaSourceFactory !== 'function') throw new TypeError('adMediaSourceFactory must be a function');
    if (typeof onLoaderError !== 'function') throw new TypeError('onLoaderError must be a function');
    checkNumber('maxLoaderWaitUs', maxLoaderWaitUs, 0);
    checkNumber('maxAdWaitUs', maxAdWaitUs, 0);
    this.#options = { adsLoader, maxLoaderWaitUs, maxAdWaitUs, adMediaSourceFactory, onLoaderError };
  }

  override async prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    await this.source.prepareWindow(windowUid, cancellation);
    if (cancellation.isCancelled) return;
    const content = checkOnePeriod('content with ads', this.source.getTimeline());
    if (content.getPeriod(0).adPlaybackState)
      throw new PlaybackError(ErrorCode.FAILED_RUNTIME_CHECK, 'the content has ads already');
    await (this.#firstAnswer ??= this.#startSession(content));
  }

  override createPeriod(id: MediaPeriodId): MediaPeriod {
    if (!this.#session) throw new Error('the window is not prepared');
    const onRelease = this.#streams.retain();
    if (id.ad) {
      const key = keyOfAd(this.#state, id.ad);
      const mediaSourceFactory = this.#options.adMediaSourceFactory;
      return createAdPeriod({ key, session: this.#session, context: this.context, mediaSourceFactory, onRelease });
    }
    const open = (streamUs: number): SharedStream => this.#streams.streamFor(this.source, id.periodUid, streamUs);
    return new StreamPart({ open, offsetUsAt: () => 0, onRelease });
  }

  protected override buildTimeline(): Timeline {
    const content = this.source.getTimeline();
    if (content.getPeriodCount() !== 1) return content;
    const adPlaybackState = { ...this.#state, maxAdWaitUs: this.#options.maxAdWaitUs };
    return new SolePeriodTimeline(content, { period: { adPlaybackState } });
  }

  protected override onReleaseSource(): void {
    this.#session?.stop();
    this.#session = this.#firstAnswer = undefined;
    this.#streams.closeAll();
    super.onReleaseSource();
  }

  #startSession(content: Timeline): Promise<void> {
    const { adsLoader, maxLoaderWaitUs, onLoaderError } = this.#options;
    this.#session = new LoaderSession({
      loader: adsLoader,
      content: content.getWindow(0),
      state: this.#state,
      clock: this.context.clock,
      maxLoaderWaitUs,
      onLoaderError,
      onState: (state) => {
        this.#state = state;
        this.invalidateTimeline();
      },
    });
    return this.#session.start();
  }
}
