import { malformedContainer } from '../../model/errors.js';
import { MatroskaStatus } from '../../wasm/bindings/matroska.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import { ClusterIndex } from './cluster-index.js';
import { ClusterReader } from './cluster-reader.js';
import { type IndexedSegment, toSegments } from './cues.js';
import { peekHeader } from './element.js';
import { Segment, TopId } from './segment.js';
import { findEbmlHeader } from './sniff.js';

/** Media whose first samples are later than this counts from them, as when a live stream is joined. */
const MAX_LEAD_IN_US = 500_000;

export interface MatroskaExtractorOptions {
  /** The media comes as a run of inputs, as in DASH: each is read once, from start to end, after `startChunk`. */
  isChunked?: boolean;
}

/** What is known once the headers are read. */
interface OpenMedia {
  readonly clusters: ClusterReader;
  readonly firstSegment: Segment;
  /** The one that is being read. A stream may chain several. */
  segment: Segment;
}

export class MatroskaExtractor implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #isChunked: boolean;
  #media: OpenMedia | undefined;
  #index: ClusterIndex | undefined;
  #segmentIndex: readonly IndexedSegment[] | undefined;
  #startTimeUs = 0;

  constructor(output: ExtractorOutput, { isChunked = false }: MatroskaExtractorOptions = {}) {
    this.#output = output;
    this.#isChunked = isChunked;
  }

  /** Of chunked media, once its cues have been read. Positions are those of the input that held the headers. */
  get segmentIndex(): readonly IndexedSegment[] | undefined {
    return this.#segmentIndex;
  }

  /** The next input starts with headers, cues or a cluster, whether or not the last one was read to its end. */
  startChunk(): void {
    this.#media?.clusters.restart({ isInSync: true });
  }

  async read(input: ExtractorInput): Promise<boolean> {
    const media = this.#media;
    if (!media) return this.#open(input);
    const status = await media.clusters.feed(input);
    if (status === MatroskaStatus.AT_HOST_ELEMENT) await this.#readElement(input, media);
    else if (
      status === MatroskaStatus.CUT_SHORT ||
      (status === MatroskaStatus.ENDED && this.#lacksClusters(input, media))
    ) {
      throw malformedContainer('it is cut short: some of its samples are missing');
    }
    return status !== MatroskaStatus.ENDED;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    const media = this.#media;
    if (!media) return;
    const { clusters, firstSegment } = media;
    if (media.segment !== firstSegment) clusters.follow((media.segment = firstSegment));
    const position = timeUs > this.#startTimeUs ? await this.#index?.find(input, timeUs) : undefined;
    input.seek(position ?? firstSegment.mediaStart);
    clusters.restart({ isInSync: position === undefined });
  }

  async #open(input: ExtractorInput): Promise<boolean> {
    input.seek(input.position + ((await findEbmlHeader(input)) ?? 0));
    const segment = await Segment.read(input);
    if (!this.#isChunked) await segment.readListed(input, { onlyUntilComplete: input.access === 'sequential' });
    if (!segment.tracks?.length) throw malformedContainer('its Tracks element is missing, empty or cut short');
    const clusters = new ClusterReader(this.#output, segment.tracks, segment.tickUs);
    const media = { clusters, segment, firstSegment: segment };
    if (this.#isChunked) this.#output.setSeekMap({ isSeekable: false, durationUs: segment.durationUs });
    else await this.#mapTime(input, media);
    this.#media = media;
    this.#report(media);
    this.#output.endTracks();
    input.seek(segment.mediaStart);
    input.keepFrom(undefined);
    clusters.restart({ isInSync: true });
    return true;
  }

  async #mapTime(input: ExtractorInput, { clusters, segment }: OpenMedia): Promise<void> {
    const { tracks, leadingTrack } = clusters;
    const first = await clusters.surveyStart(input, segment.mediaStart);
    const firstTimeUs = Math.min(...tracks.map((track) => track.firstTimeUs ?? Infinity));
    const startTimeUs = firstTimeUs > MAX_LEAD_IN_US && firstTimeUs < Infinity ? firstTimeUs : 0;
    // Most writers state the time at which the media ends, but some its length.
    const statedEndUs = segment.durationUs && segment.durationUs + (segment.durationUs > startTimeUs ? 0 : startTimeUs);
    const cuePoints = segment.takeCuePoints(leadingTrack.entry.number) ?? [];
    const index = first && new ClusterIndex({ clusters, first, cuePoints, endUs: statedEndUs });
    // A stated duration is rounded, and takes in the padding.
    const needsEnd = !statedEndUs || (input.access === 'local' && tracks.every((track) => track.hasExactEnd));
    const isEndSurveyed = (await index?.prepare(input, { needsEnd })) && needsEnd;
    const endUs = isEndSurveyed
      ? Math.max(...tracks.map((track) => track.endUs))
      : (statedEndUs ?? 0) - Math.min(...tracks.map((track) => track.delayUs));
    const isSeekable = input.access !== 'sequential' && (input.sizeBytes !== undefined || cuePoints.length > 0);
    this.#index = index;
    this.#startTimeUs = startTimeUs;
    this.#output.setSeekMap({
      isSeekable,
      startTimeUs,
      durationUs: endUs > startTimeUs ? Math.round(endUs - startTimeUs) : undefined,
      keyFramesAround: index?.keyFramesAround,
    });
  }

  /** Reads what stands between or after clusters. */
  async #readElement(input: ExtractorInput, media: OpenMedia): Promise<void> {
    const { position } = input;
    const header = await peekHeader(input);
    if (header?.id === TopId.EBML) {
      media.segment = await Segment.read(input);
      media.clusters.follow(media.segment);
      input.seek(media.segment.mediaStart);
      input.keepFrom(undefined);
    } else if (!header || header.end === Infinity || header.end > this.#endOf(input, media.segment, position)) {
      input.seek(position + 1);
      return media.clusters.restart({ isInSync: false });
    } else {
      if (this.#isChunked || header.id !== TopId.CUES) await media.segment.readElement(input, header);
      input.seek(header.end);
    }
    this.#report(media);
  }

  /** Where an element at `position` must end at the latest. */
  #endOf({ sizeBytes = Infinity }: ExtractorInput, segment: Segment, position: number): number {
    return Math.min(sizeBytes, this.#isChunked || position >= segment.end ? Infinity : segment.end);
  }

  /** Whether the input has ended between two clusters. A cut in what follows the last costs no sample. */
  #lacksClusters({ position, sizeBytes = position }: ExtractorInput, { segment, clusters }: OpenMedia): boolean {
    if (this.#isChunked || segment.end === Infinity) return false;
    return sizeBytes < segment.end && sizeBytes < segment.trailerStart(clusters.clusterPosition);
  }

  #report({ segment, clusters }: OpenMedia): void {
    const metadata = segment.takeMetadata(this.#startTimeUs);
    if (Object.keys(metadata).length) this.#output.addMetadata(metadata);
    const points = this.#isChunked && segment.takeCuePoints(clusters.leadingTrack.entry.number);
    if (!points) return;
    const end = { timeUs: segment.durationUs, position: segment.end < Infinity ? segment.end : undefined };
    this.#segmentIndex = toSegments(points, end);
  }
}
