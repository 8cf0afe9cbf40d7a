import type { Cancellation } from '../../model/cancellation.js';
import { blameItem, ErrorCode, PlaybackError } from '../../model/errors.js';
import { type MediaItem, type MediaItemInput, nameOfItem, toMediaItem } from '../../model/media-item.js';
import { placeholderTimeline } from '../../model/timeline/list-timeline.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { ChunkMediaPeriod } from '../chunk/chunk-media-period.js';
import { ClippingMediaPeriod } from '../clipping/clipping-media-period.js';
import { contextForItem, manifestUriOf } from '../manifest/item-access.js';
import { isLocalUri } from '../manifest/resolve-uri.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import { MediaSource, type SourceContext } from '../media-source.js';
import { BaseUrlChooser } from './base-urls.js';
import { DashChunkSource } from './dash-chunk-source.js';
import { buildTimeline } from './dash-timeline.js';
import { ManifestTracker } from './manifest-tracker.js';
import { describeTracks } from './period-tracks.js';
import { PeriodView } from './period-view.js';
import { cutUsOf } from './segment-order.js';

/** What lasts while one player has the source. */
interface Stream {
  readonly context: SourceContext;
  readonly tracker: ManifestTracker;
  readonly chooser: BaseUrlChooser;
  /** Of the periods that are in use. */
  readonly views: Set<PeriodView>;
}

/** An MPEG-DASH stream. It heeds the item's `uri`, `headers` and `liveConfiguration`; `createMediaSource` heeds the rest. */
export class DashMediaSource extends MediaSource {
  readonly #mediaItem: MediaItem;
  readonly #uri: string;
  #timeline: Timeline;
  #stream: Stream | undefined;

  constructor(item: MediaItemInput) {
    super();
    this.#mediaItem = toMediaItem(item);
    this.#uri = manifestUriOf(this.#mediaItem);
    this.#timeline = placeholderTimeline(this.#mediaItem);
  }

  getTimeline(): Timeline {
    return this.#timeline;
  }

  async prepareWindow(_windowUid: string, cancellation: Cancellation): Promise<void> {
    if (cancellation.isCancelled) return;
    const { tracker } = (this.#stream ??= this.#createStream());
    cancellation.onCancel(tracker.hold());
    try {
      await tracker.ready();
    } catch (thrown) {
      throw blameItem(nameOfItem(this.#mediaItem), thrown);
    }
  }

  createPeriod({ periodUid }: MediaPeriodId): MediaPeriod {
    const stream = this.#stream;
    if (!stream) throw new Error('the window is not prepared');
    const { context, tracker, views, chooser } = stream;
    const { headers } = this.#mediaItem;
    const { periods, title, uri } = tracker.manifest;
    const period = [...periods, ...[...views].map((view) => view.period)].find(({ uid }) => uid === periodUid);
    if (!period) throw new PlaybackError(ErrorCode.BEHIND_LIVE_WINDOW, 'the period has left the live window');
    const view = new PeriodView(tracker, period);
    const letGo = tracker.hold();
    views.add(view);
    const chunks = new ChunkMediaPeriod({
      context,
      itemName: nameOfItem(this.#mediaItem),
      isLocal: isLocalUri(uri) && isLocalUri(period.adaptationSets[0].representations[0].baseUrls[0].uri),
      metadata: title ? { title } : {},
      describeTracks: (preparation) =>
        tracker.ready().then(() => describeTracks({ context, view, chooser, headers }, preparation)),
      keyFramesAround: (positionUs, source) =>
        source instanceof DashChunkSource ? source.segmentStartsAround(positionUs) : [],
      onRelease() {
        views.delete(view);
        letGo();
      },
    });
    return new ClippingMediaPeriod(chunks, {
      startUs: 0,
      get endUs() {
        return cutUsOf(view.period);
      },
    });
  }

  protected override onReleaseSource(): void {
    this.#stream?.tracker.stop();
    this.#stream = undefined;
  }

  #createStream(): Stream {
    const context = contextForItem(this.context, this.#mediaItem);
    const views = new Set<PeriodView>();
    const onChange = (): void => {
      for (const view of views) view.update();
      const inUse = [...views].map(({ period }) => period);
      this.#timeline = buildTimeline(this.#mediaItem, tracker, inUse);
      this.notifyTimelineChanged();
    };
    const tracker = new ManifestTracker({ context, uri: this.#uri, headers: this.#mediaItem.headers, onChange });
    return { context, tracker, views, chooser: new BaseUrlChooser(context.clock) };
  }
}
