import type { CoreExports } from '../../wasm/bindings/core.js';
import type { CoreInstance } from '../../wasm/core.js';
import { ElementaryTrack, type ElementaryTrackOptions } from '../elementary/elementary-track.js';
import type { ExtractorInput, TrackOutput } from '../extractor.js';
import { ID3V1_BYTES } from '../metadata/id3v1.js';
import { PushParser } from '../push-parser.js';
import type { SeekPoint } from '../seek-points.js';

export interface FrameStreamOptions extends ElementaryTrackOptions {
  /** Without it, ID3 tags are skipped. */
  tagOutput?: TrackOutput;
  /** Where the trailing tags start or the input ends, if that is known. */
  endPosition?: number;
}

/** One pass over a file of sync frames (assembly/extractors/frame-file/frame-file-parser.ts). */
export class FrameStream {
  readonly #core: CoreInstance;
  readonly #exports: CoreExports;
  readonly #parser: PushParser;
  readonly #endPosition: number;
  #atRestart = { frameBytes: 0, timeUs: 0 };

  constructor({ tagOutput, endPosition = Number.MAX_SAFE_INTEGER, ...options }: FrameStreamOptions) {
    const { core } = options;
    const track = new ElementaryTrack(options);
    const handle = core.exports.frameFileCreate(track.reader, tagOutput?.handle ?? 0, endPosition);
    this.#core = core;
    this.#endPosition = endPosition;
    this.#exports = core.exports;
    this.#parser = new PushParser({ core, handle, onEvent: (_event, _reader, config) => track.onConfig(config) });
  }

  /** Of the next frame, unrounded. */
  get timeUs(): number {
    return this.#exports.frameFileTimeUs(this.#parser.handle);
  }

  /** The frames since the last restart, without junk and tags. */
  get run(): { frameBytes: number; durationUs: number } {
    const { frameBytes, timeUs } = this.#atRestart;
    return { frameBytes: this.#totalFrameBytes - frameBytes, durationUs: this.timeUs - timeUs };
  }

  /** The end of what it has read, as long as an ID3v1 tag. It is borrowed. */
  get lastBytes(): Uint8Array {
    return this.#core.memory.bytesAt(this.#exports.frameFileLastBytes(this.#parser.handle), ID3V1_BYTES);
  }

  /** Where the next frame is due, unless the pass is within junk or a tag. */
  get point(): SeekPoint | undefined {
    const { handle } = this.#parser;
    if (!this.#exports.frameFileIsAtFrame(handle)) return undefined;
    return { position: this.#parser.position - this.#exports.frameFilePendingBytes(handle), timeUs: this.timeUs };
  }

  /** Unless a frame is known to be due at the point, the first that is found after it gets its time. */
  restart({ position, timeUs }: SeekPoint, { isAtFrame }: { isAtFrame: boolean }): void {
    this.#parser.position = position;
    this.#atRestart = { frameBytes: this.#totalFrameBytes, timeUs };
    this.#exports.frameFileRestart(this.#parser.handle, timeUs, Number(isAtFrame));
  }

  /** Reads one window. Resolves with `false` at the end. */
  async feed(input: ExtractorInput): Promise<boolean> {
    const hasMore = await this.#parser.feedOn(input);
    return hasMore && this.#parser.position < this.#endPosition;
  }

  get #totalFrameBytes(): number {
    return this.#exports.frameFileTotalFrameBytes(this.#parser.handle);
  }
}
