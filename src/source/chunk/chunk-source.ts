import type { DataSource, DataSpec } from '../../datasource/data-source.js';
import type { ExtractorInput, ExtractorOutput } from '../../extractors/extractor.js';
import type { Cancellation } from '../../model/cancellation.js';
import type { PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { UpcomingChunk } from '../../trackselection/adaptive/exo-track-selection.js';
import type { CoreModule } from '../../wasm/core.js';

export type { UpcomingChunk };

/** Where the bytes of a chunk are. An extractor sees them as an input of their own, from position zero. */
export interface ChunkData {
  readonly spec: DataSpec;
  /** Stands between the transfer, retries included, and the extractor, such as to decrypt. It is opened once, with `spec`. */
  wrap?(source: DataSource): DataSource;
}

/** Turns a run of chunks into samples. Each chunk before the present one was read to its end. */
export interface ChunkExtractor<C extends Chunk = Chunk> {
  /** Goes before the first `read` of each chunk's `data`, the first chunk's too, but not before that of `init`. */
  startChunk(chunk: C, input: ExtractorInput, cancellation: Cancellation): void | Promise<void>;
  /** Does a bounded piece of work, and resolves with `false` once all samples of the input are written. */
  read(input: ExtractorInput): Promise<boolean>;
  release?(): void;
}

/** A stretch of media that is loaded in one piece. Sources add fields of their own. Times are the period's. */
export interface Chunk {
  /** The one that was asked for. */
  readonly format: Format;
  readonly startUs: number;
  readonly endUs: number;
  /** Missing for a gap. */
  readonly data?: ChunkData;
  /** What a fresh extractor reads first. It is loaded once, and kept by its URI and range. */
  readonly init?: ChunkData;
  /** Is added to the extractor's sample times. */
  readonly sampleOffsetUs?: number;
  /** Set where its content does not continue that of the chunk before, so that no sample can be a repeat. */
  readonly followsDiscontinuity?: boolean;
  /** Chunks that follow on each other with one format and one key share an extractor. */
  readonly extractorKey: string;
  /** A module that is enough for the extractor that `input` calls for. Default: the whole one. */
  coreModuleFor?(input: ExtractorInput): Promise<CoreModule>;
  /** `input` holds `init`, or without one `data`. It may be peeked at, to tell the container. */
  createExtractor(input: ExtractorInput, output: ExtractorOutput): ChunkExtractor | Promise<ChunkExtractor>;
}

export interface ChunkRequest<C extends Chunk = Chunk> {
  /** One of the source's `formats`. */
  readonly format: Format;
  /** The last whole chunk, which may be of another format. Missing after a seek. */
  readonly previous?: C;
  /**
   * The chunk must hold this time, or be the first one after it. It is the end of `previous`, if there is one. After a
   * seek it lies somewhat before the target, and so maybe before the first chunk.
   */
  readonly positionUs: number;
  /** Where the samples are first needed: the target of the seek, or else `positionUs`. Judge the live window by this. */
  readonly targetUs: number;
}

/** Names the chunks of one adaptive group: HLS variants, one rendition, or one DASH adaptation set. */
export interface ChunkSource<C extends Chunk = Chunk> {
  /** Told apart by identity. */
  readonly formats: readonly Format[];
  /** The usual length of a chunk. */
  readonly chunkDurationUs?: number;
  /**
   * Loads the playlist or index that it needs, and waits, for a bounded time, at a live edge. It rejects with a
   * `PlaybackError`: 1002 behind the window, and an `HttpStatusError` as it came, so that another format may be tried.
   * The same request may come again. After `cancellation` its result is ignored, and the next call may come at once.
   */
  nextChunk(request: ChunkRequest<C>, cancellation: Cancellation): Promise<C | 'end'>;
  /** The chunks from `positionUs` on, as far as they are known without loading. */
  upcomingChunks?(format: Format, positionUs: number): Iterable<UpcomingChunk>;
  /** Of a live stream: the time from `playbackPositionUs` to the end of the last chunk that exists. */
  availableDurationUs?(playbackPositionUs: number): number | undefined;
  /** The server refused `chunk`, or is out of reach. Returns whether the same request will now lead to another base URL. */
  fallBack?(chunk: C, error: PlaybackError): boolean;
}
