import { ErrorCode, PlaybackError } from '../model/errors.js';

/** What WebCodecs' `AudioDecoder` and `VideoDecoder` have in common. */
interface HostDecoder<Config, Chunk> {
  readonly state: CodecState;
  readonly decodeQueueSize: number;
  ondequeue: ((event: Event) => unknown) | null;
  configure(config: Config): void;
  decode(chunk: Chunk): void;
  flush(): Promise<void>;
  close(): void;
}

export interface HostCodecOptions<Config, Chunk> {
  config: Config;
  create(onError: (cause: DOMException) => void): HostDecoder<Config, Chunk>;
  onError(cause: DOMException): void;
  onProgress(): void;
}

/** A WebCodecs decoder, which any error closes for good. `start` makes a new one, and an old one is heard no more. */
export class HostCodec<Config extends { codec: string }, Chunk> {
  readonly #options: HostCodecOptions<Config, Chunk>;
  #decoder: HostDecoder<Config, Chunk> | undefined;
  #state: 'open' | 'ending' | 'ended' | 'released' = 'open';

  constructor(options: HostCodecOptions<Config, Chunk>) {
    this.#options = options;
  }

  get state(): 'open' | 'ending' | 'ended' | 'released' {
    return this.#state;
  }

  /** `Infinity` while it takes no input. */
  get queuedCount(): number {
    return this.#state === 'open' && this.#decoder ? this.#decoder.decodeQueueSize : Infinity;
  }

  start(): void {
    const { config, create, onError, onProgress } = this.#options;
    const decoder = create((cause) => decoder === this.#decoder && onError(cause));
    decoder.ondequeue = onProgress;
    decoder.configure(config);
    this.#decoder = decoder;
  }

  decode(chunk: Chunk): void {
    // It may have failed, with the callback yet to come.
    if (this.#decoder?.state === 'configured') this.#decoder.decode(chunk);
  }

  end(): void {
    const decoder = this.#decoder;
    this.#state = 'ending';
    const finish = (): void => {
      if (decoder !== this.#decoder) return;
      this.#state = 'ended';
      this.#options.onProgress();
    };
    // A failure reaches the error callback too.
    decoder?.flush().then(finish, () => {});
  }

  close(): void {
    if (this.#decoder?.state === 'configured') this.#decoder.close();
    this.#decoder = undefined;
  }

  release(): void {
    this.#state = 'released';
    this.close();
  }

  describe(cause: Error): PlaybackError {
    const reason = `WebCodecs failed on ${this.#options.config.codec}: ${cause.message}`;
    return new PlaybackError(ErrorCode.DECODING_FAILED, reason, { cause });
  }
}
