import type { CoreExports } from '../../wasm/bindings/core.js';
import { ElementaryTrack, type ElementaryTrackOptions } from '../elementary/elementary-track.js';
import type { ExtractorInput, TrackOutput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import type { SeekPoint } from '../seek-points.js';

/** One pass over a file of sync frames (assembly/extractors/audio/frame-file-parser.ts). */
export class FrameStream {
  readonly #exports: CoreExports;
  readonly #parser: PushParser;
  #position = 0;

  /** Without `tagOutput`, ID3 tags are skipped. */
  constructor({ tagOutput, ...options }: ElementaryTrackOptions & { tagOutput?: TrackOutput }) {
    const { core } = options;
    const track = new ElementaryTrack(options);
    const handle = core.exports.frameFileCreate(track.reader, tagOutput?.handle ?? 0);
    this.#exports = core.exports;
    this.#parser = new PushParser({ core, handle, onEvent: (_event, _reader, config) => track.onConfig(config) });
  }

  /** Of the next frame, unrounded. */
  get timeUs(): number {
    return this.#exports.frameFileTimeUs(this.#parser.handle);
  }

  /** Of all the frames that it has read, without junk and tags. */
  get totalFrameBytes(): number {
    return this.#exports.frameFileTotalFrameBytes(this.#parser.handle);
  }

  /** Where the next frame is due, unless the pass is within junk or a tag. */
  get point(): SeekPoint | undefined {
    const { handle } = this.#parser;
    if (!this.#exports.frameFileIsAtFrame(handle)) return undefined;
    return { position: this.#position - this.#exports.frameFilePendingBytes(handle), timeUs: this.timeUs };
  }

  /** Unless a frame is known to be due at the point, the first that is found after it gets its time. */
  restart({ position, timeUs }: SeekPoint, { isAtFrame }: { isAtFrame: boolean }): void {
    this.#position = position;
    this.#exports.frameFileRestart(this.#parser.handle, timeUs, Number(isAtFrame));
  }

  /** Reads one window. Resolves with `false` at the end. */
  async feed(input: ExtractorInput): Promise<boolean> {
    input.seek(this.#position);
    const hasMore = await this.#parser.feed(input);
    this.#position = input.position;
    return hasMore;
  }
}
