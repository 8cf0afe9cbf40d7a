import type { PlaybackError } from '../../model/errors.js';
import type { Cache } from './cache.js';
import type { HoleLock } from './hole-locks.js';
import { isPerishable } from './playback-rules.js';
import { type Piece, SpanBuffer } from './span-buffer.js';
import type { Entry } from './stored-format.js';

export interface HoleWriterOptions {
  readonly cache: Cache;
  readonly entry: Entry;
  readonly start: number;
  readonly lock: HoleLock;
  readonly onPerishable: () => void;
  readonly onError: (error: PlaybackError) => void;
}

/** Stores the bytes of one transfer behind the reader's back. After a failure it drops the rest. */
export class HoleWriter {
  readonly #options: HoleWriterOptions;
  #buffer: SpanBuffer | undefined;
  #hasFailed = false;
  #writes: Promise<void>[] = [];

  constructor(options: HoleWriterOptions) {
    this.#options = options;
    this.#buffer = new SpanBuffer(options.start, options.cache.spanBytes);
  }

  /** Waits for all but the latest write, so that a slow store does not fill the memory. */
  async catchUp(): Promise<void> {
    await Promise.all(this.#writes.splice(0, this.#writes.length - 1));
  }

  add(chunk: Uint8Array): void {
    for (const piece of this.#buffer?.add(chunk) ?? []) this.#put(piece, this.#options.entry);
  }

  /** Stores what is left, and the size of the resource if the transfer has shown it. */
  finish(learnedSizeBytes?: number): void {
    const { entry } = this.#options;
    const piece = this.#buffer?.take();
    if (piece && (piece.bytes.length || learnedSizeBytes !== undefined)) {
      this.#put(piece, { ...entry, sizeBytes: learnedSizeBytes ?? entry.sizeBytes });
    }
    this.#stop();
  }

  #put(piece: Piece, entry: Entry): void {
    const { cache, lock, onPerishable, onError } = this.#options;
    if (!this.#buffer) return;
    if (isPerishable(piece, entry)) {
      this.#stop();
      return onPerishable();
    }
    const write = cache.put(entry, piece).catch((error: PlaybackError) => {
      this.#stop();
      if (this.#hasFailed) return;
      this.#hasFailed = true;
      onError(error);
    });
    this.#writes.push(write);
    lock.advanceTo(piece.start + piece.bytes.length);
  }

  #stop(): void {
    this.#buffer = undefined;
    this.#options.lock.release();
  }
}
