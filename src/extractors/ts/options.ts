import type { Format, TrackType } from '../../model/format.js';
import type { Extractor, TrackOutput } from '../extractor.js';
import type { TimestampAdjuster } from '../timestamp-adjuster.js';
import type { ElementaryStream } from './program-tables.js';

/** A section from its table_id on, or the payload of a PES packet. */
export interface TsPayload {
  /** A copy. Where a section promises a CRC, that has been checked and cut off. */
  readonly data: Uint8Array;
  /** That of the packet, if it has one, or for a section that of the program's last packet. */
  readonly timeUs: number | undefined;
  readonly isDataAligned: boolean;
  readonly isRandomAccess: boolean;
}

/** Turns the PES payloads or sections of one stream into samples. */
export interface TsPayloadReader {
  consume(payload: TsPayload): void;
  /** The next payload does not follow the last, as after a seek. */
  reset?(): void;
}

/** How to read one stream. */
export interface TsStreamHandler {
  readonly trackType: TrackType;
  readonly framing: 'pes' | 'sections';
  /** Formats that are set on `track` gain the stream's `id` and `language`. */
  createReader(track: Pick<TrackOutput, 'setFormat' | 'writeSample'>): TsPayloadReader;
}

export interface TsExtractorOptions {
  /** Default: `single-pmt`, which reads the first program. `multi-pmt` reads all, and `hls` reads segments. */
  readonly mode?: 'single-pmt' | 'multi-pmt' | 'hls';
  /** How far to look for a time stamp, from the end and at each probe of a seek. Default: 64 and 4 MiB. */
  readonly timestampSearchBytes?: number;
  /** Default: each program starts at zero. */
  readonly timestampAdjuster?: TimestampAdjuster;
  /** The caption tracks of each video stream, where a manifest lists them, in place of what the stream says. */
  readonly captionFormats?: readonly Format[];
  /** Is asked about each stream of a program map. `undefined` leaves it to the built-in readers, and `null` drops it. */
  readonly payloadReaderFactory?: (stream: ElementaryStream) => TsStreamHandler | null | undefined;
}

export interface TsSegmentExtractor extends Extractor {
  /**
   * In `hls` mode: the next `read` takes a new input from its start. The adjuster stays unless another is given. With
   * `isContinuation`, the input directly follows the last, and may hold the rest of its last audio frame.
   */
  startSegment(timestampAdjuster?: TimestampAdjuster, options?: { readonly isContinuation?: boolean }): void;
}
