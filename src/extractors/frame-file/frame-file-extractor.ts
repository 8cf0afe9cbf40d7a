import type { MediaMetadata } from '../../model/media-metadata.js';
import { MimeType } from '../../model/mime-types.js';
import { readLeadingTags, readTrailingTags, type TrailingTags } from '../edges/file-tags.js';
import { discardingTrack, type ElementaryCodec } from '../elementary/elementary-track.js';
import type { Extractor, ExtractorInput, ExtractorOutput, TrackOutput } from '../extractor.js';
import { ID3V1_BYTES, parseId3v1 } from '../metadata/id3v1.js';
import type { SeekPoint } from '../seek-points.js';
import type { FileGuide, FrameSurvey } from './file-guide.js';
import { FrameIndex } from './frame-index.js';
import { FrameStream } from './frame-stream.js';

/** Over a network, the first bit rate is taken from this much sound. */
const RATE_SAMPLE_BYTES = 32 * 1024;

export interface FrameFileOptions {
  output: ExtractorOutput;
  /** Its reader must be a `SyncFrameReader`. */
  codec: ElementaryCodec;
  containerMimeType: string;
  /** Whether ID3v2 tags are also the samples of a second track. Default: true. */
  hasTagTrack?: boolean;
  /** Peeks at what follows the leading tags, for a format whose files may describe themselves. */
  readGuide?: (input: ExtractorInput, tags: MediaMetadata) => Promise<FileGuide | undefined>;
}

interface OpenFile {
  readonly stream: FrameStream;
  readonly index: FrameIndex;
  readonly trimmedUs: number;
}

/**
 * A file of sync frames, with junk and tags anywhere. Times count from the first frame, so they are exact wherever
 * the file has been read from its start: all of a local one, which is scanned at once. Beyond, they are estimates.
 */
export class FrameFileExtractor implements Extractor {
  readonly #options: FrameFileOptions;
  readonly #audio: TrackOutput;
  readonly #tagOutput: TrackOutput | undefined;
  #file: OpenFile | undefined;
  #isExact = true;
  #hasReadTail = false;

  constructor(options: FrameFileOptions) {
    const { output, containerMimeType, hasTagTrack = true } = options;
    this.#options = options;
    this.#audio = output.addTrack('audio');
    this.#tagOutput = hasTagTrack ? output.addTrack('metadata') : undefined;
    output.endTracks();
    this.#tagOutput?.setFormat({ id: '1', containerMimeType, sampleMimeType: MimeType.APPLICATION_ID3 });
  }

  async read(input: ExtractorInput): Promise<boolean> {
    const file = (this.#file ??= await this.#open(input));
    const hasMore = await file.stream.feed(input);
    if (this.#isExact && !file.index.isComplete) {
      file.index.learnFrom(file.stream, hasMore);
      if (!hasMore) this.#reportSeekMap(input, file);
    }
    if (!hasMore && !this.#hasReadTail) {
      this.#hasReadTail = true;
      this.#addMetadata(parseId3v1(file.stream.lastBytes));
    }
    return hasMore;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    const { stream, index } = (this.#file ??= await this.#open(input));
    const { point, isExact } = index.find(timeUs);
    this.#isExact = isExact;
    stream.restart(point, { isAtFrame: isExact });
  }

  async #open(input: ExtractorInput): Promise<OpenFile> {
    const { output, codec, containerMimeType, readGuide } = this.#options;
    const tagOutput = this.#tagOutput;
    if (tagOutput) input.keepFrom(0);
    const tags = await readLeadingTags(input);
    const guide = await readGuide?.(input, tags);
    const soundPosition = guide?.startPosition ?? input.position;
    const start = { position: tagOutput ? 0 : soundPosition, timeUs: 0 };
    input.keepFrom(start.position);
    const tail = await this.#readTail(input, soundPosition, tags, guide);
    for (const metadata of [tags, tail?.metadata, guide?.metadata]) this.#addMetadata(metadata);

    const endPosition = tail?.position ?? input.sizeBytes;
    const index = new FrameIndex({ start, endPosition: isSeekable(input) ? endPosition : undefined });
    const counts = await this.#scan(input, index, start, endPosition);
    const advice = guide?.advise({ ...counts, endPosition });
    index.forecast = advice?.forecast;
    input.keepFrom(undefined);

    const fields = { id: '0', containerMimeType, ...advice?.fields };
    const streamOptions = { core: output.core, codec, output: this.#audio, fields, tagOutput };
    const stream = new FrameStream({ ...streamOptions, endPosition });
    stream.restart(start, { isAtFrame: true });
    const file = { stream, index, trimmedUs: advice?.trimmedUs ?? 0 };
    this.#reportSeekMap(input, file);
    return file;
  }

  /** Over a network this costs two requests, which are spared where the head tells the title and the length. */
  async #readTail(
    input: ExtractorInput,
    soundPosition: number,
    tags: MediaMetadata,
    guide: FileGuide | undefined,
  ): Promise<TrailingTags | undefined> {
    const { sizeBytes } = input;
    if (!isSeekable(input) || sizeBytes === undefined) return undefined;
    if (input.access === 'remote') {
      // Without a guide the duration is a rough guess anyway.
      if (!guide) return undefined;
      const extraBytes = sizeBytes - (guide.statedEndPosition ?? NaN);
      if (extraBytes <= 0 || (extraBytes === ID3V1_BYTES && tags.title !== undefined)) return undefined;
    }
    this.#hasReadTail = true;
    return readTrailingTags(input, soundPosition, sizeBytes);
  }

  async #scan(
    input: ExtractorInput,
    index: FrameIndex,
    start: SeekPoint,
    endPosition: number | undefined,
  ): Promise<Omit<FrameSurvey, 'endPosition'>> {
    if (!isSeekable(input)) return { isWhole: false, frameBytes: 0, durationUs: 0 };
    const { output, codec } = this.#options;
    const scanner = new FrameStream({ core: output.core, codec, output: discardingTrack(output.core), endPosition });
    const wantedBytes = input.access === 'local' ? Infinity : RATE_SAMPLE_BYTES;
    scanner.restart(start, { isAtFrame: true });
    while (!index.isComplete && scanner.run.frameBytes < wantedBytes)
      index.learnFrom(scanner, await scanner.feed(input));
    return { isWhole: index.isComplete, ...scanner.run };
  }

  #addMetadata(metadata: MediaMetadata | undefined): void {
    if (metadata && Object.keys(metadata).length) this.#options.output.addMetadata(metadata);
  }

  #reportSeekMap(input: ExtractorInput, { index: { durationUs }, trimmedUs }: OpenFile): void {
    this.#options.output.setSeekMap({
      isSeekable: isSeekable(input),
      durationUs: durationUs && Math.max(0, Math.round(durationUs - trimmedUs)),
    });
  }
}

function isSeekable(input: ExtractorInput): boolean {
  return input.access !== 'sequential' && input.sizeBytes !== undefined;
}
