import { PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { SampleQueue } from '../../queue/sample-queue.js';
import type { CoreInstance } from '../../wasm/core.js';
import type { TrackOutput } from '../extractor.js';

/** As in assembly/extractors/elementary/elementary-reader.ts. */
export const CONFIG_EVENT = 0;

export interface CodecDescription {
  readonly format: Format;
  /** For a reader whose frames do not tell how long they last. */
  readonly frameDurationUs?: number;
  /** A positive number that the reader wants back. Default: 1. */
  readonly answer?: number;
}

/** The host's half of an `ElementaryReader` (assembly/extractors/elementary). */
export interface ElementaryCodec {
  createReader(core: CoreInstance, queue: number): number;
  /** Reads a configuration that the reader reports. It is borrowed. Throws a `PlaybackError` if it is malformed. */
  describe(config: Uint8Array): CodecDescription;
}

export interface ElementaryTrackOptions {
  core: CoreInstance;
  codec: ElementaryCodec;
  output: TrackOutput;
  /** What the container adds to each format. */
  fields?: Partial<Format>;
}

/** An elementary reader that writes to a track, and the formats that it finds. */
export class ElementaryTrack {
  readonly reader: number;
  readonly #options: ElementaryTrackOptions;
  #hasFormat = false;

  constructor(options: ElementaryTrackOptions) {
    this.#options = options;
    this.reader = options.codec.createReader(options.core, options.output.handle);
  }

  get hasFormat(): boolean {
    return this.#hasFormat;
  }

  /** Answers the reader's `CONFIG_EVENT`. A damaged configuration leaves the last one in force, and is answered with 0. */
  onConfig(config: Uint8Array): number {
    const { core, codec, output, fields } = this.#options;
    try {
      const { format, frameDurationUs = 0, answer = 1 } = codec.describe(config);
      output.setFormat({ ...fields, ...format });
      core.exports.readerSetFrameDuration(this.reader, frameDurationUs);
      this.#hasFormat = true;
      return answer;
    } catch (thrown) {
      if (thrown instanceof PlaybackError) return 0;
      throw thrown;
    }
  }
}

/** A track that drops its samples, for a pass that only wants their times. */
export function discardingTrack(core: CoreInstance): TrackOutput {
  const queue = new SampleQueue(core);
  queue.isEnabled = false;
  return queue;
}
