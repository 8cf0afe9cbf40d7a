import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { DataSpec } from '../data-source.js';
import type { TransferProgress } from '../transfer-listener.js';
import { Waits } from '../waits.js';
import type { HttpSettings } from './http-options.js';
import { request } from './http-request.js';
import { IcyBlocks } from './icy-blocks.js';
import { connectionFailure } from './request-errors.js';
import { describeResponse, type ResponseHead } from './response-head.js';

/** One request and the body of its response. Time counts only while somebody waits, so a pause is no time-out. */
export class HttpConnection {
  readonly #settings: HttpSettings;
  readonly #progress: TransferProgress | undefined;
  readonly #waits = new Waits();
  readonly #abort = new globalThis.AbortController();
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #icyBlocks: IcyBlocks | undefined;
  #unread: Uint8Array[] = [];

  constructor(settings: HttpSettings, progress?: TransferProgress) {
    this.#progress = progress;
    this.#settings = settings;
  }

  async connect({ uri, itemUri, headers = {}, onIcyBlock }: Omit<DataSpec, 'position'>): Promise<ResponseHead> {
    const { fetch: fetchUrl, connectTimeoutMs, icyMetadata, trustedOrigins } = this.#settings;
    const { signal } = this.#abort;
    const wishes: Record<string, string> = icyMetadata && onIcyBlock ? { 'icy-metadata': '1' } : {};
    const headerMaps = [wishes, this.#settings.headers, headers];
    const sent = request((url, init) => fetchUrl(url, { ...init, signal }), {
      uri,
      itemUri,
      headerMaps,
      trustedOrigins,
    });
    const answer = await this.#within(connectTimeoutMs, 'the server did not answer', sent);
    this.#progress?.onBytes(0);
    this.#reader = answer.response.body?.getReader();
    const head = describeResponse(answer.response, answer.uri);
    if (head.icyIntervalBytes) this.#icyBlocks = new IcyBlocks(head.icyIntervalBytes, onIcyBlock);
    return head;
  }

  /** The next bytes of the body without radio metadata, which are the caller's to keep, or `undefined` at its end. */
  async read(): Promise<Uint8Array | undefined> {
    let chunk = this.#unread.shift() ?? this.#icyBlocks?.nextSound();
    while (!chunk?.length && this.#reader) {
      this.#progress?.onRead();
      const result = await this.#within(this.#settings.readTimeoutMs, 'the server sent nothing', this.#reader.read());
      this.#progress?.onBytes(result.value?.length ?? 0);
      if (result.done) return undefined;
      this.#icyBlocks?.add(result.value);
      chunk = this.#icyBlocks ? this.#icyBlocks.nextSound() : result.value;
    }
    return chunk;
  }

  /** Puts bytes back, to be read next. */
  unread(...chunks: Uint8Array[]): void {
    this.#unread.unshift(...chunks.filter((chunk) => chunk.length));
  }

  /** Stops measuring. */
  endTransfer(): void {
    this.#progress?.onEnd();
  }

  close(): void {
    this.endTransfer();
    this.#waits.cancel();
    // Both, since a user's own `fetch` may ignore the signal.
    this.#reader?.cancel().catch(() => {});
    this.#abort.abort();
  }

  async #within<T>(timeoutMs: number, complaint: string, work: Promise<T>): Promise<T> {
    const cancelTimer = this.#settings.clock.schedule(timeoutMs * 1000, () => {
      const reason = `${complaint} for ${timeoutMs / 1000} s`;
      this.#waits.cancel(new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_TIMEOUT, reason));
    });
    try {
      return await this.#waits.for(work);
    } catch (thrown) {
      this.close();
      throw connectionFailure(thrown);
    } finally {
      cancelTimer();
    }
  }
}
