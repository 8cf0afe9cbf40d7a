import type { DataSource } from '../../datasource/data-source.js';
import { MeteredDataSource } from '../../datasource/metered-data-source.js';
import type { Extraction } from '../../extractors/extraction/extraction.js';
import type { Cancellation } from '../../model/cancellation.js';
import { blameItem } from '../../model/errors.js';
import { isOneShot, type MediaInput } from '../../model/media-input.js';
import { type MediaItem, type MediaItemInput, nameOfItem, toMediaItem } from '../../model/media-item.js';
import { placeholderTimeline, SinglePeriodTimeline } from '../../model/timeline/list-timeline.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { createExtraction } from '../create-extraction.js';
import type { MediaPeriod } from '../media-period.js';
import { MediaSource } from '../media-source.js';
import { ReportingDataSource } from '../reporting-data-source.js';
import { type Opening, ProgressiveMediaPeriod } from './progressive-media-period.js';

/** One file or stream in a container. It heeds the item's `uri` and `headers`; `createMediaSource` heeds the rest. */
export class ProgressiveMediaSource extends MediaSource {
  readonly #mediaItem: MediaItem;
  /** A stream cannot be opened twice, so its extraction is kept between periods. */
  readonly #opensOnce: boolean;
  #timeline: Timeline;
  /** Whether the duration is that of a load to the end, which the estimate of a later opening must not undo. */
  #isDurationFinal = false;
  /** Opened to learn the timeline, and waiting for a period to take it over. */
  #spare: { opening: Opening; userCount: number } | undefined;

  constructor(item: MediaItemInput) {
    super();
    this.#mediaItem = toMediaItem(item);
    this.#opensOnce = isOneShot(this.#mediaItem.uri);
    this.#timeline = placeholderTimeline(this.#mediaItem);
  }

  getTimeline(): Timeline {
    return this.#timeline;
  }

  async prepareWindow(_windowUid: string, cancellation: Cancellation): Promise<void> {
    if (!this.#timeline.getWindow(0).isPlaceholder) return;
    const spare = (this.#spare ??= { opening: this.#open(), userCount: 0 });
    spare.userCount++;
    cancellation.onCancel(() => {
      if (--spare.userCount === 0 && spare === this.#spare && !this.#opensOnce) this.#dropSpare();
    });
    try {
      await spare.opening.done;
    } catch (error) {
      if (spare === this.#spare) this.#dropSpare();
      throw error;
    }
  }

  createPeriod(): MediaPeriod {
    const opening = this.#spare?.opening ?? this.#open();
    this.#spare = undefined;
    let isReleased = false;
    return new ProgressiveMediaPeriod({
      opening,
      itemName: nameOfItem(this.#mediaItem),
      onLoaded: () => isReleased || this.#describe(opening.extraction),
      onRelease: () => {
        isReleased = true;
        if (!this.#opensOnce || !this.isPrepared || this.#spare || !opening.extraction.tracks.length)
          opening.extraction.release();
        else this.#spare = { opening, userCount: 0 };
      },
    });
  }

  protected override onReleaseSource(): void {
    this.#dropSpare();
  }

  #open(): Opening {
    const { uri, headers } = this.#mediaItem;
    const { context } = this;
    const dataSourceFactory = (): DataSource => {
      const listener = context.bandwidthMeter.transferListener;
      const metered = new MeteredDataSource({ source: context.dataSourceFactory(), listener });
      return new ReportingDataSource(metered, context, { dataType: 'media' });
    };
    const extraction = createExtraction(uri as MediaInput, { ...context, dataSourceFactory }, headers);
    const done = extraction.open().then(
      () => this.#describe(extraction),
      (error: unknown) => Promise.reject(blameItem(nameOfItem(this.#mediaItem), error)),
    );
    return { extraction, done };
  }

  #dropSpare(): void {
    this.#spare?.opening.extraction.release();
    this.#spare = undefined;
  }

  #describe(extraction: Extraction): void {
    const known = this.#timeline.getWindow(0);
    const { isSeekable } = extraction.seekMap;
    const isComplete = extraction.isEnded && !extraction.error;
    const durationUs =
      this.#isDurationFinal && !isComplete ? known.durationUs : (extraction.durationUs ?? known.durationUs);
    this.#isDurationFinal ||= isComplete;
    if (!known.isPlaceholder && known.isSeekable === isSeekable && known.durationUs === durationUs) return;
    const isLive =
      durationUs === undefined && extraction.access === 'sequential' && /^https?:/i.test(String(this.#mediaItem.uri));
    const liveConfiguration = isLive ? {} : undefined;
    this.#timeline = new SinglePeriodTimeline({
      mediaItem: this.#mediaItem,
      durationUs,
      isSeekable,
      liveConfiguration,
    });
    this.notifyTimelineChanged();
  }
}
