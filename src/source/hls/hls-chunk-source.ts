import { closedError } from '../../datasource/errors.js';
import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { ChunkRequest, ChunkSource, UpcomingChunk } from '../chunk/chunk-source.js';
import type { HlsStream } from './hls-layout.js';
import { segmentIndexAt } from './playlist/media-playlist.js';
import { endUsOf, type PlacedPlaylist } from './playlist/placement.js';
import type { PlaylistFeed } from './playlist/playlist-feed.js';
import type { PlaylistTracker } from './playlist/playlist-tracker.js';
import { createSegmentExtractor } from './segments/create-segment-extractor.js';
import type { HlsChunk } from './segments/hls-chunk.js';
import type { SegmentAccess } from './segments/segment-access.js';
import { coreModuleFor } from './segments/segment-modules.js';
import { SegmentTiming, type SharedAnchors } from './segments/segment-timing.js';

/** Variants round the same boundary differently. No frame is as short as this. */
const BOUNDARY_TOLERANCE_US = 5000;

export interface HlsChunkSourceOptions {
  readonly stream: HlsStream;
  readonly tracker: PlaylistTracker;
  readonly access: SegmentAccess;
  readonly anchors: SharedAnchors;
}

/** Names the segments of the variants, or of one rendition. */
export class HlsChunkSource implements ChunkSource<HlsChunk> {
  readonly formats: readonly Format[];
  readonly #options: HlsChunkSourceOptions;
  readonly #feeds: ReadonlyMap<Format, PlaylistFeed>;
  readonly #timing: SegmentTiming;
  #lastFeed: PlaylistFeed | undefined;
  /** How many copies have been tried for one segment. */
  #fallBacks: { readonly format: Format; readonly startUs: number; count: number } | undefined;

  constructor(options: HlsChunkSourceOptions) {
    const { stream, tracker, anchors } = options;
    this.formats = stream.playlists.map(({ format }) => format);
    this.#options = options;
    this.#feeds = new Map(stream.playlists.map(({ format, references }) => [format, tracker.feedOf(references)]));
    this.#timing = new SegmentTiming(anchors);
  }

  get chunkDurationUs(): number | undefined {
    const playlist = this.#latest?.playlist;
    return playlist?.segments.length ? playlist.durationUs / playlist.segments.length : undefined;
  }

  async nextChunk(request: ChunkRequest<HlsChunk>, cancellation: Cancellation): Promise<HlsChunk | 'end'> {
    const { stream, tracker } = this.#options;
    const { format, previous, positionUs } = request;
    const feed = this.#feedOf(format);
    for (let placed = await feed.current(); ; placed = await this.#awaitNews(feed, placed)) {
      if (cancellation.isCancelled) throw closedError();
      this.#lastFeed = feed;
      if (!stream.isText) {
        tracker.noteUse(feed);
        checkWindow(placed, request);
      }
      const isSwitch = previous && (previous.format !== format || previous.copyIndex !== feed.copyIndex);
      const index = segmentIndexAt(
        placed.playlist,
        positionUs + (isSwitch ? BOUNDARY_TOLERANCE_US : 0) - placed.startUs,
      );
      if (index < placed.playlist.segments.length) return this.#chunkAt(placed, index, request);
      if (placed.playlist.isEnded) return 'end';
    }
  }

  *upcomingChunks(format: Format, positionUs: number): Iterable<UpcomingChunk> {
    const placed = this.#feeds.get(format)?.latest;
    if (!placed) return;
    const { playlist, startUs } = placed;
    const firstIndex = segmentIndexAt(playlist, positionUs + BOUNDARY_TOLERANCE_US - startUs);
    for (let index = firstIndex; index < playlist.segments.length; index++) {
      const { offsetUs, durationUs, lengthBytes } = playlist.segments[index];
      yield { startTimeUs: startUs + offsetUs, endTimeUs: startUs + offsetUs + durationUs, sizeBytes: lengthBytes };
    }
  }

  availableDurationUs(playbackPositionUs: number): number | undefined {
    const placed = this.#latest;
    return placed && !placed.playlist.isEnded ? endUsOf(placed) - playbackPositionUs : undefined;
  }

  fallBack({ format, startUs }: HlsChunk): boolean {
    const feed = this.#feedOf(format);
    if (this.#fallBacks?.format !== format || this.#fallBacks.startUs !== startUs) {
      this.#fallBacks = { format, startUs, count: 0 };
    }
    if (++this.#fallBacks.count >= feed.copyCount) return false;
    feed.useNextCopy();
    return true;
  }

  segmentStartsAround(positionUs: number): number[] {
    const placed = this.#latest;
    if (!placed) return [];
    const index = segmentIndexAt(placed.playlist, positionUs - placed.startUs);
    return placed.playlist.segments.slice(index, index + 2).map(({ offsetUs }) => placed.startUs + offsetUs);
  }

  get #latest(): PlacedPlaylist | undefined {
    return (this.#lastFeed ?? [...this.#feeds.values()].find(({ latest }) => latest))?.latest;
  }

  #feedOf(format: Format): PlaylistFeed {
    const feed = this.#feeds.get(format);
    if (!feed) throw new RangeError("the format is not one of the source's");
    return feed;
  }

  /** A reload may fail for as long as the playlist may be quiet, as while the server replaces the file. */
  async #awaitNews(feed: PlaylistFeed, placed: PlacedPlaylist): Promise<PlacedPlaylist> {
    try {
      return await feed.refresh();
    } catch (error) {
      if (feed.isOverdue) throw error;
      return placed;
    }
  }

  #chunkAt(placed: PlacedPlaylist, index: number, { format, previous }: ChunkRequest<HlsChunk>): HlsChunk {
    const { access, stream } = this.#options;
    const { uri, segments, mediaSequence } = placed.playlist;
    const segment = segments[index];
    const startUs = placed.startUs + segment.offsetUs;
    const discontinuitySequence = segment.discontinuitySequence + placed.discontinuityShift;
    const { copyIndex } = this.#feedOf(format);
    const { isText, captionFormats } = stream;
    const options = { timing: this.#timing, isText, captionFormats, isEncrypted: segment.key !== undefined };
    return {
      format,
      startUs,
      endUs: startUs + segment.durationUs,
      data: segment.isGap ? undefined : access.dataOf(uri, segment, mediaSequence + index),
      init: segment.init && access.dataOf(uri, segment.init, mediaSequence + index),
      discontinuitySequence,
      isContinuation: previous?.data !== undefined,
      followsDiscontinuity: previous && previous.discontinuitySequence !== discontinuitySequence,
      copyIndex,
      extractorKey: `${copyIndex} ${discontinuitySequence}`,
      coreModuleFor,
      createExtractor: (input, output) => createSegmentExtractor(input, output, options),
    };
  }
}

/** Playlists are not reloaded in step, so a start may lie a segment before this one's window. */
function checkWindow({ playlist, startUs }: PlacedPlaylist, { previous, targetUs }: ChunkRequest): void {
  if (startUs - targetUs <= (previous ? playlist.targetDurationUs / 2 : playlist.targetDurationUs)) return;
  throw new PlaybackError(ErrorCode.BEHIND_LIVE_WINDOW, 'playback has fallen behind the live window');
}
