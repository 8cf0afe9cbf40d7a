import { type AdKey, type AdPlaybackState, findAd, isAdPending, keyOfAd } from '../../model/ad-playback-state.js';
import { locateInStream, streamOffsetUs } from '../../model/ad-stream-time.js';
import { checkObject } from '../../model/arguments.js';
import type { Cancellation } from '../../model/cancellation.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import type { MediaSource } from '../media-source.js';
import { WrappingMediaSource } from '../wrapping-media-source.js';
import { checkAdPlaybackState, NO_ADS, withOutcomesOf, withPlayedAd } from './ad-state-edits.js';
import { SharedStreams } from './shared-stream.js';
import { checkOnePeriod, SolePeriodTimeline } from './sole-period.js';
import { StreamPart } from './stream-part.js';

export interface ServerSideAdInsertionOptions {
  /** Default: no ads. */
  readonly adPlaybackState?: AdPlaybackState;
}

/** One stream that holds content and ads. The application says where the ads are, and the timeline leaves them out. */
export class ServerSideAdInsertionMediaSource extends WrappingMediaSource {
  readonly #streams = new SharedStreams();
  #state = NO_ADS;

  constructor(stream: MediaSource, options: ServerSideAdInsertionOptions = {}) {
    super(stream);
    this.setAdPlaybackState(checkObject('options', options).adPlaybackState ?? NO_ADS);
  }

  /** The latest state, with what has been played. */
  getAdPlaybackState(): AdPlaybackState {
    return this.#state;
  }

  /** Each group needs a finite time, in the content without ads, and each ad a duration. Played ads stay played. */
  setAdPlaybackState(state: AdPlaybackState): void {
    const adGroups = checkAdPlaybackState(state).adGroups.map((group) => {
      if (group.timeUs === Infinity) throw new RangeError('a group in a stream needs a finite time');
      if (group.ads.some(({ durationUs }) => durationUs === undefined))
        throw new RangeError(`each ad of the group at ${group.timeUs} µs needs a duration`);
      return { ...group, isServerSideInserted: true };
    });
    this.#setState(withOutcomesOf(this.#state, { ...state, adGroups }));
  }

  override async prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    await this.source.prepareWindow(windowUid, cancellation);
    if (!cancellation.isCancelled) checkOnePeriod('a stream with ads', this.source.getTimeline());
  }

  override createPeriod({ periodUid, ad }: MediaPeriodId): MediaPeriod {
    const key = ad && keyOfAd(this.#state, ad);
    return new StreamPart({
      open: (streamUs) => this.#streams.streamFor(this.source, periodUid, streamUs),
      offsetUsAt: (positionUs, snap) => streamOffsetUs(this.#state, key ?? positionUs, snap),
      onPlayed: (error) => key && !error && this.#notePlayed(key),
      onRelease: this.#streams.retain(),
    });
  }

  protected override buildTimeline(): Timeline {
    const stream = this.source.getTimeline();
    if (stream.getPeriodCount() !== 1) return stream;
    const [window, period] = [stream.getWindow(0), stream.getPeriod(0)];
    if (window.isPlaceholder) return stream;
    const toContentUs = (streamUs: number): number => locateInStream(this.#state, streamUs).contentUs;
    const startUs = toContentUs(window.positionInFirstPeriodUs);
    const inWindowUs = (streamUs: number): number => toContentUs(window.positionInFirstPeriodUs + streamUs) - startUs;
    return new SolePeriodTimeline(stream, {
      window: {
        positionInFirstPeriodUs: startUs,
        defaultPositionUs: inWindowUs(window.defaultPositionUs),
        durationUs: window.durationUs === undefined ? undefined : inWindowUs(window.durationUs),
      },
      period: {
        positionInWindowUs: 0 - startUs,
        durationUs: period.durationUs === undefined ? undefined : toContentUs(period.durationUs),
        adPlaybackState: this.#state,
      },
    });
  }

  protected override onReleaseSource(): void {
    this.#streams.closeAll();
    super.onReleaseSource();
  }

  #notePlayed(key: AdKey): void {
    const found = findAd(this.#state, key);
    if (found && isAdPending(found.ad)) this.#setState(withPlayedAd(this.#state, found.index));
  }

  #setState(state: AdPlaybackState): void {
    this.#state = state;
    this.invalidateTimeline();
  }
}
