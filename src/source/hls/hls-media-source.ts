import { preloadDecoder } from '../../decoders/decoder-choice.js';
import { Cancellation } from '../../model/cancellation.js';
import { blameItem } from '../../model/errors.js';
import { type MediaItem, type MediaItemInput, nameOfItem, toMediaItem } from '../../model/media-item.js';
import { placeholderTimeline } from '../../model/timeline/list-timeline.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { ChunkMediaPeriod, type ChunkPreparation, type ChunkTrackGroup } from '../chunk/chunk-media-period.js';
import type { ChunkSampleStream } from '../chunk/chunk-sample-stream.js';
import type { EarlyManifest } from '../manifest/early-manifest.js';
import { contextForItem, manifestUriOf } from '../manifest/item-access.js';
import { isLocalUri } from '../manifest/resolve-uri.js';
import type { MediaPeriod } from '../media-period.js';
import { MediaSource } from '../media-source.js';
import { HlsChunkSource } from './hls-chunk-source.js';
import { codecFormat, codecOf } from './hls-formats.js';
import { HlsLayout, type HlsStream } from './hls-layout.js';
import { HlsWindow } from './hls-window.js';
import { loadEntry } from './playlist/load-playlist.js';
import { PlaylistTracker } from './playlist/playlist-tracker.js';
import { SegmentAccess } from './segments/segment-access.js';
import { preloadFor } from './segments/segment-modules.js';
import { SharedAnchors } from './segments/segment-timing.js';

/** The share of the estimated bandwidth that a first choice of variant is expected to use. */
const START_BANDWIDTH_FRACTION = 0.7;

/** What the periods of a prepared source share. */
interface Presentation {
  readonly layout: HlsLayout;
  readonly tracker: PlaylistTracker;
  readonly access: SegmentAccess;
}

interface Opening {
  readonly cancellation: Cancellation;
  readonly done: Promise<void>;
  waiterCount: number;
}

/** HTTP Live Streaming, RFC 8216. It heeds the item's `uri`, `headers` and `liveConfiguration`. */
export class HlsMediaSource extends MediaSource {
  readonly #mediaItem: MediaItem;
  readonly #uri: string;
  #timeline: Timeline;
  #early: EarlyManifest | undefined;
  #opening: Opening | undefined;
  #presentation: Presentation | undefined;

  constructor(item: MediaItemInput, early?: EarlyManifest) {
    super();
    this.#early = early;
    this.#mediaItem = toMediaItem(item);
    this.#uri = manifestUriOf(this.#mediaItem);
    this.#timeline = placeholderTimeline(this.#mediaItem);
  }

  getTimeline(): Timeline {
    return this.#timeline;
  }

  async prepareWindow(_windowUid: string, cancellation: Cancellation): Promise<void> {
    if (this.#presentation) return;
    const opening = (this.#opening ??= this.#startOpening());
    opening.waiterCount++;
    const stopListening = cancellation.onCancel(() => {
      if (--opening.waiterCount === 0 && opening === this.#opening && !this.#presentation) this.#close();
    });
    try {
      await opening.done;
    } catch (error) {
      if (opening === this.#opening) this.#close();
      throw blameItem(nameOfItem(this.#mediaItem), error);
    } finally {
      stopListening();
    }
  }

  createPeriod(): MediaPeriod {
    const presentation = this.#presentation;
    if (!presentation) throw new Error('the window is not prepared');
    return new ChunkMediaPeriod({
      context: contextForItem(this.context, this.#mediaItem),
      itemName: nameOfItem(this.#mediaItem),
      isLocal: isLocalUri(this.#uri),
      describeTracks: (preparation) => this.#describeTracks(presentation, preparation),
      keyFramesAround: (positionUs, source) => (source as HlsChunkSource).segmentStartsAround(positionUs),
    });
  }

  protected override onReleaseSource(): void {
    this.#close();
    this.#timeline = placeholderTimeline(this.#mediaItem);
  }

  #close(): void {
    this.#opening?.cancellation.cancel();
    this.#opening = this.#presentation = undefined;
  }

  #startOpening(): Opening {
    const cancellation = new Cancellation();
    return { cancellation, done: this.#open(cancellation), waiterCount: 0 };
  }

  async #open(cancellation: Cancellation): Promise<void> {
    const context = contextForItem(this.context, this.#mediaItem);
    const loading = { context, headers: this.#mediaItem.headers, cancellation };
    const early = this.#early?.cancellation.isCancelled ? undefined : this.#early;
    this.#early = undefined;
    const entry = await loadEntry(loading, this.#uri, early);
    const layout = new HlsLayout(entry.multivariant);
    const window = new HlsWindow(this.#mediaItem, entry.multivariant);
    const access = new SegmentAccess(loading);
    const tracker: PlaylistTracker = new PlaylistTracker({
      loading,
      entry,
      onWindow: (placed) => {
        if (cancellation.isCancelled) return;
        this.#presentation ??= { layout, tracker, access };
        this.#timeline = window.timelineOf(placed);
        this.notifyTimelineChanged();
      },
    });
    const bitrate = START_BANDWIDTH_FRACTION * context.bandwidthMeter.getBitrateEstimate();
    const starting = tracker.start(layout.startCandidates(bitrate).map(({ references }) => references));
    const formats = entry.multivariant.variants
      .filter((variant) => codecOf(variant, 'audio'))
      .map((variant) => codecFormat(variant, 'audio'));
    // Where the variants differ, only the selection tells which decoder is wanted.
    if (new Set(formats.map(({ codecs }) => codecs)).size === 1) preloadDecoder(context.decoders, formats[0]);
    preloadFor((await starting).playlist);
  }

  async #describeTracks(
    { layout, tracker, access }: Presentation,
    { positionUs, createStream }: ChunkPreparation,
  ): Promise<ChunkTrackGroup[]> {
    const anchors = new SharedAnchors(this.context.clock);
    const streams = new Map<HlsStream, ChunkSampleStream>();
    const streamOf = (stream: HlsStream): ChunkSampleStream => {
      const made = streams.get(stream) ?? createStream(new HlsChunkSource({ stream, tracker, access, anchors }));
      streams.set(stream, made);
      return made;
    };
    const found = layout.probedFormats && (await streamOf(layout.main).loadTracks(positionUs, layout.probedFormats));
    return layout.groups(found).map((group) => ({ ...group, stream: streamOf(group.stream) }));
  }
}
