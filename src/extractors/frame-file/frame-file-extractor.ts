import { MimeType } from '../../model/mime-types.js';
import { discardingTrack, type ElementaryCodec } from '../elementary/elementary-track.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import { indexAtOrBefore, type SeekPoint } from '../seek-points.js';
import { FrameStream } from './frame-stream.js';

const START: SeekPoint = { position: 0, timeUs: 0 };
const POINT_SPACING_BYTES = 32 * 1024;
/** Over a network, the first bit rate is taken from this much sound. */
const RATE_SAMPLE_BYTES = 32 * 1024;
/** Reading on this far from the index keeps a seek exact, and costs about as much as a request. */
const MAX_EXACT_DISTANCE_BYTES = 256 * 1024;
/** An estimate stays this far from the end, so that frames follow it. */
const END_MARGIN_BYTES = 16 * 1024;

export interface FrameFileOptions {
  output: ExtractorOutput;
  /** Its reader must be a `SyncFrameReader`. */
  codec: ElementaryCodec;
  containerMimeType: string;
}

/**
 * A file of sync frames, with junk and ID3 tags anywhere. Times count from the first frame, so they are exact wherever
 * the file has been read from its start: all of a local one, which is scanned at once. Beyond, they are estimates.
 */
export class FrameFileExtractor implements Extractor {
  readonly #options: FrameFileOptions;
  readonly #stream: FrameStream;
  readonly #index: SeekPoint[] = [START];
  #bytesPerUs = 0;
  /** Known once the index reaches the end. */
  #exactDurationUs: number | undefined;
  #isOpen = false;
  #isExact = true;
  /** The stream's counts at its last restart, from which a bit rate is measured. */
  #rateOrigin = { frameBytes: 0, timeUs: 0 };
  #measuredBytes = 0;

  constructor(options: FrameFileOptions) {
    const { output, codec, containerMimeType } = options;
    const [audio, tagOutput] = [output.addTrack('audio'), output.addTrack('metadata')];
    const fields = { id: '0', containerMimeType };
    output.endTracks();
    this.#options = options;
    this.#stream = new FrameStream({ core: output.core, codec, output: audio, fields, tagOutput });
    this.#stream.restart(START, { isAtFrame: true });
    tagOutput.setFormat({ id: '1', containerMimeType, sampleMimeType: MimeType.APPLICATION_ID3 });
  }

  async read(input: ExtractorInput): Promise<boolean> {
    if (!this.#isOpen) await this.#open(input);
    const hasMore = await this.#stream.feed(input);
    if (this.#isExact && this.#exactDurationUs === undefined) {
      this.#learnFrom(this.#stream, input, hasMore);
      if (!hasMore) this.#reportSeekMap(input);
    }
    return hasMore;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    const known = timeUs > 0 ? this.#index[indexAtOrBefore(this.#index, timeUs)] : START;
    const isBeyondIndex = this.#exactDurationUs === undefined && known === this.#index.at(-1);
    const leftBytes = (input.sizeBytes ?? 0) - known.position - END_MARGIN_BYTES;
    const distanceBytes = Math.floor(Math.min((timeUs - known.timeUs) * this.#bytesPerUs, leftBytes));
    this.#isExact = !isBeyondIndex || distanceBytes <= MAX_EXACT_DISTANCE_BYTES;
    const point = this.#isExact
      ? known
      : { position: known.position + distanceBytes, timeUs: known.timeUs + distanceBytes / this.#bytesPerUs };
    this.#stream.restart(point, { isAtFrame: this.#isExact });
    this.#rateOrigin = { frameBytes: this.#stream.totalFrameBytes, timeUs: point.timeUs };
  }

  async #open(input: ExtractorInput): Promise<void> {
    await input.fill(1); // Only an open input tells its access and size.
    if (isSeekable(input)) await this.#scan(input);
    this.#isOpen = true;
    this.#reportSeekMap(input);
  }

  async #scan(input: ExtractorInput): Promise<void> {
    const { output, codec } = this.#options;
    const scanner = new FrameStream({ core: output.core, codec, output: discardingTrack(output.core) });
    const wantedBytes = input.access === 'local' ? Infinity : RATE_SAMPLE_BYTES;
    scanner.restart(START, { isAtFrame: true });
    input.keepFrom(START.position);
    for (let hasMore = true; hasMore && scanner.totalFrameBytes < wantedBytes;) {
      hasMore = await scanner.feed(input);
      this.#learnFrom(scanner, input, hasMore);
    }
    input.keepFrom(undefined);
  }

  #learnFrom(stream: FrameStream, input: ExtractorInput, hasMore: boolean): void {
    const { point, timeUs } = stream;
    if (!hasMore) this.#exactDurationUs = timeUs;
    if (!hasMore || !isSeekable(input)) return;
    const lastPosition = this.#index[this.#index.length - 1].position;
    if (point && point.position >= lastPosition + POINT_SPACING_BYTES) this.#index.push(point);
    const frameBytes = stream.totalFrameBytes - this.#rateOrigin.frameBytes;
    if (frameBytes <= this.#measuredBytes || timeUs <= this.#rateOrigin.timeUs) return;
    this.#measuredBytes = frameBytes;
    this.#bytesPerUs = frameBytes / (timeUs - this.#rateOrigin.timeUs);
  }

  #reportSeekMap(input: ExtractorInput): void {
    const { position, timeUs } = this.#index[this.#index.length - 1];
    const estimateUs = this.#bytesPerUs ? timeUs + ((input.sizeBytes ?? 0) - position) / this.#bytesPerUs : undefined;
    const durationUs = this.#exactDurationUs ?? estimateUs;
    this.#options.output.setSeekMap({
      isSeekable: isSeekable(input),
      durationUs: durationUs && Math.round(durationUs),
    });
  }
}

function isSeekable(input: ExtractorInput): boolean {
  return input.access !== 'sequential' && input.sizeBytes !== undefined;
}
