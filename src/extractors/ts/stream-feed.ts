import type { Format } from '../../model/format.js';
import type { CoreInstance } from '../../wasm/core.js';
import type { TrackOutput } from '../extractor.js';
import type { ElementaryStream } from './program-tables.js';

/** The host's half of what reads one stream into its tracks. */
export interface StreamFeed {
  /** The handle of an `ElementaryReader`, or of a `SectionReader` for a stream of sections. */
  readonly reader: number;
  /** The handles of the queues that are subjects of its events, as the reader is. */
  readonly queues?: readonly number[];
  /** Whether the stream itself has given a format, which a scrambled one cannot. */
  readonly hasFormat?: boolean;
  onEvent?(event: number, subject: number, data: Uint8Array): number | void;
  reset?(): void;
}

export interface FeedContext {
  readonly core: CoreInstance;
  /** The handle of the program's `TimestampAdjuster`. */
  readonly adjuster: number;
  readonly stream: ElementaryStream;
  /** As far as the program map tells. */
  readonly sampleMimeType: string;
  readonly output: TrackOutput;
  /** A further text track. Only the first program map makes one; after it, `key` finds it again. */
  readonly sideOutput: (key: string, isTentative: boolean) => TrackOutput | undefined;
  /** What the container adds to each format. */
  readonly fields: Partial<Format> & { readonly id: string };
  readonly captionFormats: readonly Format[] | undefined;
}

export type FeedFactory = (context: FeedContext) => StreamFeed;
