import { unsupportedContainer } from '../model/errors.js';
import { MAX_SAMPLE_BYTES, tooLarge } from '../model/limits.js';
import type { CoreInstance } from '../wasm/core.js';
import type { EventHandler } from '../wasm/module.js';
import type { ExtractorInput } from './extractor.js';

/** Small enough to stay in the processor's cache between the copy in and the copy to a queue. */
const WINDOW_BYTES = 128 * 1024;

/** Feeds an input to a `Parser` in the core instance (assembly/extractors/parser.ts). */
export class PushParser {
  readonly handle: number;
  /** Where `feedOn` reads next. */
  position = 0;
  readonly #core: CoreInstance;
  readonly #onEvent: EventHandler | undefined;
  /** What the parser wants holds only for the position that it asked for. */
  #wantedPosition = 0;
  #wantedBytes = 1;

  constructor({ core, handle, onEvent }: { core: CoreInstance; handle: number; onEvent?: EventHandler }) {
    this.#core = core;
    this.handle = handle;
    this.#onEvent = onEvent;
  }

  /**
   * Parses one window and moves the input to where the parser wants it. Resolves with `false` at the end. A parser that
   * only hops between headers is faster with a small `windowBytes`.
   */
  async feed(input: ExtractorInput, windowBytes = WINDOW_BYTES): Promise<boolean> {
    const { position } = input;
    const minBytes = position === this.#wantedPosition ? this.#wantedBytes : 1;
    if (minBytes > MAX_SAMPLE_BYTES) {
      throw unsupportedContainer(`${tooLarge('a sample', MAX_SAMPLE_BYTES)}, at byte ${position}`);
    }
    const sizeBytes = Math.min(await input.fill(minBytes), Math.max(windowBytes, 2 * minBytes));
    const isLast = sizeBytes < minBytes || position + sizeBytes === input.sizeBytes;

    const { exports, memory } = this.#core;
    input.peekInto(memory.bytesAt(exports.inputBuffer(sizeBytes), sizeBytes));
    this.#core.onEvent = this.#onEvent;
    const next = exports.parserFeed(this.handle, sizeBytes, position, Number(isLast));

    this.#wantedPosition = next;
    this.#wantedBytes = Math.max(exports.parserWantedBytes(this.handle), next === position ? sizeBytes + 1 : 1);
    input.seek(next);
    return !isLast || (next !== position && next < position + sizeBytes);
  }

  /** `feed` from `position`, for a pass that shares the input with others. */
  async feedOn(input: ExtractorInput, windowBytes?: number): Promise<boolean> {
    input.seek(this.position);
    const hasMore = await this.feed(input, windowBytes);
    this.position = input.position;
    return hasMore;
  }
}
