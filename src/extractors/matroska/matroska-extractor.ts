import { malformedContainer } from '../../model/errors.js';
import { MatroskaStatus } from '../../wasm/bindings/matroska.js';
import { passJunk } from '../edges/leading-junk.js';
import { passLeadingTags } from '../edges/leading-tags.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import { canScan, ClusterIndex, MAX_DURATION_ERROR_US } from './cluster-index.js';
import { ClusterReader } from './cluster-reader.js';
import { type IndexedSegment, toSegments } from './cues.js';
import { peekHeader } from './element.js';
import { Segment, TopId } from './segment.js';
import { EBML_SIGNATURE } from './sniff.js';

/** Media whose first samples are later than this counts from them, as when a live stream is joined. */
const MAX_LEAD_IN_US = 500_000;

export interface MatroskaExtractorOptions {
  /** The media comes as a run of inputs, as in DASH: each is read once, from start to end, after `startChunk`. */
  isChunked?: boolean;
}

export class MatroskaExtractor implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #isChunked: boolean;
  #clusters: ClusterReader | undefined;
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
    this.#clusters?.restart({ isInSync: true });
  }

  async read(input: ExtractorInput): Promise<boolean> {
    const clusters = this.#clusters;
    if (!clusters) return this.#open(input);
    const status = await clusters.feed(input);
    if (status === MatroskaStatus.AT_HOST_ELEMENT) await this.#readElement(input, clusters);
    else if (
      status === MatroskaStatus.CUT_SHORT ||
      (status === MatroskaStatus.ENDED && this.#lacksClusters(input, clusters))
    ) {
      throw malformedContainer('it is cut short: some of its samples are missing');
    }
    return status !== MatroskaStatus.ENDED;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    const clusters = this.#clusters;
    if (!clusters) return;
    const position = timeUs > this.#startTimeUs ? await this.#index?.find(input, timeUs) : undefined;
    clusters.moveTo(input, position ?? clusters.firstSegment.mediaStart);
    clusters.restart({ isInSync: position === undefined });
  }

  async #open(input: ExtractorInput): Promise<boolean> {
    let tag: Uint8Array | undefined;
    await passLeadingTags(input, (each) => (tag ??= each.slice()));
    await passJunk(input, EBML_SIGNATURE);
    const segment = await Segment.read(input);
    if (!this.#isChunked) await segment.readListed(input, { onlyUntilComplete: input.access === 'sequential' });
    if (!segment.tracks?.length) throw malformedContainer('its Tracks element is missing, empty or cut short');
    const clusters = new ClusterReader(this.#output, segment, { joinsTimes: !this.#isChunked });
    if (this.#isChunked) this.#output.setSeekMap({ isSeekable: false, durationUs: segment.durationUs });
    else await this.#mapTime(input, clusters);
    clusters.moveTo(input, segment.mediaStart);
    this.#clusters = clusters;
    this.#report(clusters);
    if (tag) this.#output.addMetadata((await import('../metadata/id3v2.js')).parseId3v2(tag));
    this.#output.endTracks();
    input.keepFrom(undefined);
    clusters.restart({ isInSync: true });
    return true;
  }

  async #mapTime(input: ExtractorInput, clusters: ClusterReader): Promise<void> {
    const { tracks, leadingTrack, segment } = clusters;
    const first = await clusters.surveyStart(input, segment.mediaStart);
    const firstTimeUs = Math.min(...tracks.map((track) => track.firstTimeUs ?? Infinity));
    const startTimeUs = firstTimeUs > MAX_LEAD_IN_US && firstTimeUs < Infinity ? firstTimeUs : 0;
    // Most writers state the time at which the media ends, but some its length.
    const statedEndUs = segment.durationUs && segment.durationUs + (segment.durationUs > startTimeUs ? 0 : startTimeUs);
    const isChained = canScan(input) && (await segment.isFollowed(input));
    // Cues cover only their own segment.
    const cuePoints = isChained ? [] : (segment.takeCuePoints(leadingTrack.entry.number) ?? []);
    const index = first && new ClusterIndex({ clusters, first, cuePoints, endUs: statedEndUs });
    // A stated duration is rounded, and takes in the padding.
    const needsEnd =
      !statedEndUs || isChained || (input.access === 'local' && tracks.every((track) => track.hasExactEnd));
    const surveyedEndUs = await index?.prepare(input, { needsEnd, isChained });
    clusters.moveTo(input, segment.mediaStart);
    const heardEndUs = (statedEndUs ?? 0) - Math.min(...tracks.map((track) => track.delayUs));
    // A file that is cut short rightly states more than it has.
    const isCut = segment.end < Infinity && segment.end > (input.sizeBytes ?? Infinity);
    const isWrong = !isCut && Math.abs((surveyedEndUs ?? heardEndUs) - heardEndUs) > MAX_DURATION_ERROR_US;
    const endUs = needsEnd || isWrong ? (surveyedEndUs ?? heardEndUs) : heardEndUs;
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
  async #readElement(input: ExtractorInput, clusters: ClusterReader): Promise<void> {
    const { position } = input;
    const header = await peekHeader(input);
    if (header?.id === TopId.EBML) {
      await clusters.enterNextSegment(input);
    } else if (!header || header.end === Infinity || header.end > this.#endOf(input, clusters.segment, position)) {
      input.seek(position + 1);
      return clusters.restart({ isInSync: false });
    } else {
      if (this.#isChunked || header.id !== TopId.CUES) await clusters.segment.readElement(input, header);
      input.seek(header.end);
    }
    this.#report(clusters);
  }

  /** Where an element at `position` must end at the latest. */
  #endOf({ sizeBytes = Infinity }: ExtractorInput, segment: Segment, position: number): number {
    return Math.min(sizeBytes, this.#isChunked || position >= segment.end ? Infinity : segment.end);
  }

  /** Whether the input has ended between two clusters. A cut in what follows the last costs no sample. */
  #lacksClusters(
    { position, sizeBytes = position }: ExtractorInput,
    { segment, clusterPosition }: ClusterReader,
  ): boolean {
    if (this.#isChunked || segment.end === Infinity) return false;
    return sizeBytes < segment.end && sizeBytes < segment.trailerStart(clusterPosition);
  }

  #report({ segment, leadingTrack }: ClusterReader): void {
    const metadata = segment.takeMetadata(this.#startTimeUs);
    if (Object.keys(metadata).length) this.#output.addMetadata(metadata);
    const points = this.#isChunked && segment.takeCuePoints(leadingTrack.entry.number);
    if (!points) return;
    const end = { timeUs: segment.durationUs, position: segment.end < Infinity ? segment.end : undefined };
    this.#segmentIndex = toSegments(points, end);
  }
}
