// A stream stays with the page, which reads it as the engine asks. Unlike a transfer, that suits any async iterable in any
// browser, and leaves a stream that is never played untouched.
import { type ByteStream, StreamDataSource } from '../../datasource/stream-data-source.js';
import { errorFromData, errorToData } from './error-data.js';
import type { Post, StreamChunk, StreamRequest } from './messages.js';

/** The page's end. */
export class StreamSender {
  readonly #post: Post<StreamChunk>;
  readonly #streams = new Map<number, { source: StreamDataSource; opening?: Promise<unknown> }>();
  #lastId = 0;

  constructor(post: Post<StreamChunk>) {
    this.#post = post;
  }

  add(stream: ByteStream): number {
    this.#streams.set(++this.#lastId, { source: new StreamDataSource(stream) });
    return this.#lastId;
  }

  receive({ type, streamId }: StreamRequest): void {
    if (type === 'pull') return void this.#pull(streamId);
    this.#streams.get(streamId)?.source.release();
    this.#streams.delete(streamId);
  }

  release(): void {
    for (const { source } of this.#streams.values()) source.release();
    this.#streams.clear();
  }

  async #pull(streamId: number): Promise<void> {
    const stream = this.#streams.get(streamId);
    if (!stream) return;
    try {
      await (stream.opening ??= stream.source.open({ uri: '', position: 0 }));
      const chunk = await stream.source.read();
      // A copy, since the chunk may be a view of a larger buffer that its maker still uses.
      const bytes = chunk && new Uint8Array(chunk);
      this.#post({ type: 'chunk', streamId, bytes }, bytes && [bytes.buffer]);
    } catch (thrown) {
      this.#post({ type: 'chunk', streamId, error: errorToData(thrown) });
    }
  }
}

/** The engine's end. */
export class StreamReceiver {
  readonly #post: Post<StreamRequest>;
  readonly #waiting = new Map<number, (chunk: StreamChunk) => void>();

  constructor(post: Post<StreamRequest>) {
    this.#post = post;
  }

  open(streamId: number): AsyncIterable<Uint8Array> {
    const iterator: AsyncIterator<Uint8Array> = {
      next: async () => {
        const { bytes, error } = await new Promise<StreamChunk>((resolve) => {
          this.#waiting.set(streamId, resolve);
          this.#post({ type: 'pull', streamId });
        });
        if (error) throw errorFromData(error);
        return bytes ? { value: bytes } : { done: true, value: undefined };
      },
      return: async () => {
        this.#waiting.delete(streamId);
        this.#post({ type: 'cancel', streamId });
        return { done: true, value: undefined };
      },
    };
    return { [Symbol.asyncIterator]: () => iterator };
  }

  receive(chunk: StreamChunk): void {
    this.#waiting.get(chunk.streamId)?.(chunk);
    this.#waiting.delete(chunk.streamId);
  }
}
