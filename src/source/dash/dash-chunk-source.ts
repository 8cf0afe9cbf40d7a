import { BytesDataSource } from '../../datasource/bytes-data-source.js';
import type { DataSpec } from '../../datasource/data-source.js';
import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { Chunk, ChunkRequest, ChunkSource, UpcomingChunk } from '../chunk/chunk-source.js';
import type { SourceContext } from '../media-source.js';
import { finite } from './attributes.js';
import { availableRange } from './availability.js';
import { type BaseUrl, type BaseUrlChooser, specOf } from './base-urls.js';
import { emptyIfMissing, isDoubtful } from './doubtful-segments.js';
import { type LoadedIndex, loadIndex } from './index-loader.js';
import type { Representation } from './manifest.js';
import type { PeriodView } from './period-view.js';
import { createSegmentExtractor } from './segment-extractors.js';
import type { Segment, SegmentIndex } from './segment-index.js';
import { isInPeriod, ROUNDING_US, segmentsFrom, TIME_TOLERANCE_US } from './segment-order.js';
import type { SwitchingGroup } from './switching-groups.js';

/** A live stream that lists nothing new for this long, and some segments more, has stopped. */
const MIN_PATIENCE_US = 20_000_000;
const PATIENCE_SEGMENTS = 3;
const USUAL_SEGMENT_US = 2_000_000;

export interface DashChunk extends Chunk {
  readonly baseUrl: BaseUrl;
  readonly baseUrls: readonly BaseUrl[];
}

export interface DashChunkSourceOptions {
  context: SourceContext;
  view: PeriodView;
  group: SwitchingGroup;
  chooser: BaseUrlChooser;
  headers: DataSpec['headers'];
}

/** The segments of representations that playback may switch between. It finds them by time, which updates keep. */
export class DashChunkSource implements ChunkSource<DashChunk> {
  readonly formats: readonly Format[];
  readonly #options: DashChunkSourceOptions;
  readonly #loadedIndexes = new Map<Format, LoadedIndex>();

  constructor(options: DashChunkSourceOptions) {
    this.#options = options;
    this.formats = options.group.representations.map(({ format }) => format);
  }

  get chunkDurationUs(): number | undefined {
    return finite(this.#anyIndex()?.segmentDurationUs ?? NaN);
  }

  async nextChunk(request: ChunkRequest<DashChunk>, cancellation: Cancellation): Promise<DashChunk | 'end'> {
    const { context, view } = this.#options;
    const { format } = request;
    const startedUs = context.clock.nowUs();
    for (;;) {
      const representation = this.#representationOf(format);
      const index = this.#indexOf(format) ?? (await this.#loadIndex(format, representation, cancellation));
      const segment = this.#find(index, request);
      if (segment === 'end') return 'end';
      if (!segment) {
        await this.#waitForListing(context.clock.nowUs() - startedUs, cancellation);
        continue;
      }
      const { isWhole, availabilityOffsetUs } = representation.segments;
      const completeUs = Math.min(segment.endUs, view.period.durationUs ?? Infinity);
      const earlyUs = isWhole ? 0 : completeUs - availabilityOffsetUs - view.presentUs;
      if (!(earlyUs > 0)) return this.#chunkOf(format, representation, index, segment);
      await view.tracker.nextUpdate(Math.ceil(earlyUs), cancellation);
    }
  }

  *upcomingChunks(format: Format, positionUs: number): Iterable<UpcomingChunk> {
    const index = this.#indexOf(format);
    const { period, presentUs } = this.#options.view;
    for (const segment of index ? segmentsFrom(index, period, positionUs) : []) {
      if (segment.endUs > presentUs) return;
      const sizeBytes = index?.resourceOf(segment).range?.lengthBytes;
      yield { startTimeUs: segment.startUs, endTimeUs: segment.endUs, sizeBytes };
    }
  }

  availableDurationUs(playbackPositionUs: number): number | undefined {
    const { view } = this.#options;
    if (view.isComplete) return undefined;
    const { segments } = this.#representationOf(this.formats[0]);
    const endUs = segments.index ? availableRange(segments.index, segments, view.presentUs).endUs : view.presentUs;
    return Math.max(0, endUs - playbackPositionUs);
  }

  fallBack({ baseUrl, baseUrls }: DashChunk): boolean {
    return this.#options.chooser.exclude(baseUrl, baseUrls);
  }

  /** The starts of the segment that holds `positionUs` and of the next. */
  segmentStartsAround(positionUs: number): number[] {
    const index = this.#anyIndex();
    if (!index || index.count === 1) return [];
    const [before, after] = segmentsFrom(index, this.#options.view.period, positionUs);
    return [before, after].flatMap((segment) => (segment ? Math.max(0, Math.ceil(segment.startUs)) : []));
  }

  #representationOf(format: Format): Representation {
    const first = this.#options.group.representations[this.formats.indexOf(format)];
    return this.#options.view.find(first) ?? first;
  }

  #indexOf(format: Format): SegmentIndex | undefined {
    return this.#representationOf(format).segments.index ?? this.#loadedIndexes.get(format)?.index;
  }

  #anyIndex(): SegmentIndex | undefined {
    const format = this.formats.find((candidate) => this.#indexOf(candidate));
    return format && this.#indexOf(format);
  }

  async #loadIndex(format: Format, representation: Representation, cancellation: Cancellation): Promise<SegmentIndex> {
    const { context, chooser, headers, view } = this.#options;
    const { segments, baseUrls } = representation;
    if (segments.index) return segments.index;
    const request = { segments, headers, periodDurationUs: view.period.durationUs };
    const load = (baseUrl: BaseUrl): Promise<LoadedIndex> => loadIndex(context, { ...request, baseUrl }, cancellation);
    const loaded = await chooser.tryEach(baseUrls, load);
    this.#loadedIndexes.set(format, loaded);
    return loaded.index;
  }

  /** `undefined` if an update is yet to list it. */
  #find(index: SegmentIndex, request: ChunkRequest<DashChunk>): Segment | 'end' | undefined {
    const { view } = this.#options;
    const { period } = view;
    const { previous, format, positionUs, targetUs } = request;
    const isOver = targetUs >= (period.durationUs ?? Infinity) - ROUNDING_US;
    const oldestUs = this.#oldestUs(index);
    if (targetUs < oldestUs - (previous ? ROUNDING_US : (this.chunkDurationUs ?? 0))) {
      if (isOver) return 'end';
      // Text has pauses, and playback goes on without it.
      if (this.#options.group.type !== 'text') throw behindWindow();
      if (view.isRemoved) return 'end';
    }
    let segment = index.from(Math.max(positionUs, Math.min(targetUs, oldestUs), 0) + TIME_TOLERANCE_US);
    // An update may have corrected the length of the segment that was last.
    if (segment && previous?.format === format && (segment.startUs + segment.endUs) / 2 < previous.endUs) {
      segment = index.at(segment.ordinal + 1);
    }
    if (segment) return isInPeriod(index, segment, period) ? segment : 'end';
    return isOver || view.isComplete ? 'end' : undefined;
  }

  /** What lies before it has left the window. */
  #oldestUs(index: SegmentIndex): number {
    const { view } = this.#options;
    const { isDynamic, timeShiftDepthUs } = view.tracker.manifest;
    if (!isDynamic) return -Infinity;
    if (view.isRemoved) return Infinity;
    const segmentUs = this.chunkDurationUs ?? 0;
    const expiredUs = view.presentUs - timeShiftDepthUs;
    const firstUs = index.at(0)?.startUs ?? -Infinity;
    // Listed segments are there however old, and a period's first may start late. Others last one more of their length.
    if (index.count < Infinity) return firstUs > segmentUs / 2 ? firstUs : -Infinity;
    return Math.max(firstUs, expiredUs - segmentUs);
  }

  async #waitForListing(waitedUs: number, cancellation: Cancellation): Promise<void> {
    const { view, group } = this.#options;
    const { tracker } = view;
    if (group.type === 'text') return tracker.nextUpdate(Infinity, cancellation);
    const segmentUs = this.chunkDurationUs ?? USUAL_SEGMENT_US;
    // A period that is announced early lists nothing until it has begun.
    const overdueUs = Math.min(waitedUs, view.presentUs);
    if (overdueUs > MIN_PATIENCE_US + PATIENCE_SEGMENTS * segmentUs) {
      throw tracker.error ?? new PlaybackError(ErrorCode.TIMEOUT, 'the live stream has stopped listing new segments');
    }
    if (overdueUs >= 0) tracker.hurry(segmentUs / 2);
    await tracker.nextUpdate(segmentUs / 2, cancellation);
  }

  #chunkOf(format: Format, representation: Representation, index: SegmentIndex, segment: Segment): DashChunk {
    const { context, chooser, headers, group, view } = this.#options;
    const { baseUrls, segments } = representation;
    const baseUrl = chooser.choose(baseUrls);
    const initBytes = this.#loadedIndexes.get(format)?.initBytes;
    const init = initBytes
      ? { spec: { uri: baseUrl.uri, position: 0 }, wrap: () => new BytesDataSource(initBytes) }
      : segments.init && { spec: specOf(baseUrl, segments.init, headers) };
    const wrap = isDoubtful(index, segment, view.period) ? emptyIfMissing : undefined;
    const options = { representation, captionFormats: group.captionFormats, extractors: context.extractors };
    return {
      format,
      baseUrl,
      baseUrls,
      startUs: segment.startUs,
      endUs: segment.endUs,
      data: { spec: specOf(baseUrl, index.resourceOf(segment), headers), wrap },
      init: initBytes?.length === 0 ? undefined : init,
      sampleOffsetUs: 0 - segments.timeOffsetUs,
      extractorKey: '',
      createExtractor: (input, output) => createSegmentExtractor(input, output, options),
    };
  }
}

function behindWindow(): PlaybackError {
  return new PlaybackError(ErrorCode.BEHIND_LIVE_WINDOW, 'playback has fallen behind the live window');
}
