import { plainBytes } from '../model/bytes.js';
import { ErrorCode, PlaybackError, toPlaybackError } from '../model/errors.js';
import { isStream } from '../model/media-input.js';
import type { DataSource, DataSpec, ResourceInfo } from './data-source.js';
import { closedError, pastTheEnd, PermanentError } from './errors.js';
import { Waits } from './waits.js';

export type ByteStream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

interface StreamReader {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  cancel(): Promise<unknown>;
}

/** A stream that was cancelled looks like an empty one, so we remember which we have used. */
const usedStreams = /* @__PURE__ */ new WeakSet<ByteStream>();

/** Reads a stream once. It takes the stream at the first `open`, and cancels it at `release`. */
export class StreamDataSource implements DataSource {
  readonly #stream: ByteStream;
  #reader: StreamReader | undefined;
  /** The latest chunk stays, since a caller who closed the source may have ignored it. */
  #chunk: Uint8Array = new Uint8Array(0);
  #chunkPosition = 0;
  /** Outlives `close`, so that its bytes are not lost. After a failure it stays for good. */
  #pull: Promise<void> | undefined;
  #isEnded = false;
  #region: { position: number; end: number; waits: Waits } | undefined;

  constructor(stream: ByteStream) {
    this.#stream = stream;
  }

  async open({ position, lengthBytes = Infinity }: DataSpec): Promise<ResourceInfo> {
    this.#reader ??= takeReader(this.#stream);
    if (position < this.#chunkPosition) throw readOnlyOnce(`cannot go back to byte ${position}`);
    const { waits } = (this.#region = { position, end: position + lengthBytes, waits: new Waits() });
    if (!(await this.#reach(position, waits))) throw pastTheEnd(position, this.#chunkEnd);
    return { access: 'sequential' };
  }

  async read(): Promise<Uint8Array | undefined> {
    const region = this.#region;
    if (!region) throw closedError();
    if (region.position === region.end || !(await this.#reach(region.position + 1, region.waits))) return undefined;
    const chunk = this.#chunk.subarray(region.position - this.#chunkPosition, region.end - this.#chunkPosition);
    region.position += chunk.length;
    return chunk;
  }

  close(): void {
    this.#region?.waits.cancel();
    this.#region = undefined;
  }

  release(): void {
    this.close();
    // A stream that has failed rejects with the error that a read has already reported.
    this.#reader?.cancel().catch(() => {});
  }

  get #chunkEnd(): number {
    return this.#chunkPosition + this.#chunk.length;
  }

  /** Reads on until `sizeBytes` have come, and tells whether the stream has that many. */
  async #reach(sizeBytes: number, waits: Waits): Promise<boolean> {
    while (this.#chunkEnd < sizeBytes && !this.#isEnded) await waits.for((this.#pull ??= this.#pullChunk()));
    return this.#chunkEnd >= sizeBytes;
  }

  async #pullChunk(): Promise<void> {
    try {
      const { done = false, value } = await this.#reader!.next();
      const chunk = done ? new Uint8Array(0) : bytesOf(value);
      this.#chunkPosition = this.#chunkEnd;
      this.#chunk = chunk;
      this.#isEnded = done;
      this.#pull = undefined;
    } catch (cause) {
      const { errorCode, message } = toPlaybackError(cause, ErrorCode.IO_UNSPECIFIED);
      throw new PermanentError(errorCode, message, { cause });
    }
  }
}

function takeReader(stream: ByteStream): StreamReader {
  if (usedStreams.has(stream)) throw readOnlyOnce('has been read before');
  if (isStream(stream) && stream.locked) throw readOnlyOnce('is locked by another reader');
  usedStreams.add(stream);
  if (isStream(stream)) {
    const reader = stream.getReader();
    return { next: () => reader.read(), cancel: () => reader.cancel().finally(() => reader.releaseLock()) };
  }
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    async cancel() {
      // For Node's Readable, whose `return` would queue behind a read that may never end.
      (stream as { destroy?(): void }).destroy?.();
      await iterator.return?.();
    },
  };
}

function bytesOf(value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return plainBytes(value);
  throw new TypeError(`it must give bytes, but gave a value of type ${typeof value}`);
}

function readOnlyOnce(reason: string): PlaybackError {
  return new PermanentError(ErrorCode.IO_UNSPECIFIED, `a stream can be read only once, and this one ${reason}`);
}
