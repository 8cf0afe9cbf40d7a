import { BytesDataSource } from '../../datasource/bytes-data-source.js';
import type { DataSource } from '../../datasource/data-source.js';
import { DataSourceInput, InterruptedError } from '../../extractors/input/data-source-input.js';
import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, type PlaybackError, toPlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { type CoreInstance, type CoreModule, coreModule } from '../../wasm/core.js';
import { loadResource } from '../manifest/manifest-loader.js';
import type { SourceContext } from '../media-source.js';
import { ChunkDataSource } from './chunk-data-source.js';
import { ChunkOutput } from './chunk-output.js';
import type { Chunk, ChunkData, ChunkExtractor } from './chunk-source.js';
import type { ChunkTracks } from './chunk-tracks.js';
import { SampleRelay } from './sample-relay.js';

/** More than a ladder has rungs, but a live stream may bring new ones for ever. */
const MAX_KEPT_INITS = 16;

export interface ChunkReading {
  /** Gives the chunk's bytes. */
  open(): ChunkDataSource;
  readonly cancellation: Cancellation;
  /** More samples may have been written. Reading waits for the result. */
  onProgress(): void | Promise<void>;
}

interface Run {
  readonly extractor: ChunkExtractor;
  readonly output: ChunkOutput;
  readonly format: Format;
  readonly key: string;
  readonly initKey: string | undefined;
}

/** Takes chunks through an extractor to a stream's tracks, in a core instance of its own. Calls must not overlap. */
export class ChunkReader {
  readonly #context: SourceContext;
  readonly #tracks: ChunkTracks;
  /** The least recently used first. */
  readonly #inits = new Map<string, Uint8Array>();
  #core: CoreInstance | undefined;
  #module: CoreModule | undefined;
  /** Set for a run that `#module` is not enough for. */
  #relay: SampleRelay | undefined;
  #run: Run | undefined;

  constructor(context: SourceContext, tracks: ChunkTracks) {
    this.#context = context;
    this.#tracks = tracks;
  }

  get areTracksKnown(): boolean {
    return this.#run?.output.areTracksKnown ?? false;
  }

  get isPoisoned(): boolean {
    return this.#core?.isPoisoned ?? false;
  }

  /** Resolves with whether the chunk had any bytes. After a failure or a cancellation the next one gets a fresh extractor. */
  async read(chunk: Chunk, { open, cancellation, onProgress }: ChunkReading): Promise<boolean> {
    try {
      if (!this.#continuesRun(chunk)) this.endRun();
      const source =
        !this.#run && chunk.init ? await this.#openAfterInit(chunk, chunk.init, { open, cancellation }) : open();
      return await this.#withInput(source, cancellation, async (input) => {
        if ((await input.fill(1)) === 0) return false;
        const { extractor } = this.#run ?? (await this.#startRun(chunk, input));
        await extractor.startChunk(chunk, input, cancellation);
        while (await this.#readSome(extractor, input)) await onProgress();
        return true;
      });
    } catch (thrown) {
      const error = this.#explain(thrown);
      this.endRun();
      throw error;
    } finally {
      this.#relay?.core.exports.collectGarbage();
      if (!this.isPoisoned) this.#core?.exports.collectGarbage();
    }
  }

  /** The next chunk does not follow on the last. */
  endRun(): void {
    this.#run?.extractor.release?.();
    this.#relay?.release();
    this.#run = this.#relay = undefined;
    if (!this.#core || this.isPoisoned) return;
    this.#core.exports.disposeUnpinned();
    this.#tracks.discardPending();
  }

  release(): void {
    this.endRun();
    this.#inits.clear();
    this.#core?.release();
    this.#core = this.#module = undefined;
  }

  #continuesRun({ format, extractorKey, init }: Chunk): boolean {
    const run = this.#run;
    return run?.format === format && run.key === extractorKey && run.initKey === (init && keyOf(init));
  }

  async #startRun(chunk: Chunk, input: DataSourceInput): Promise<Run> {
    const module = (await chunk.coreModuleFor?.(input)) ?? coreModule;
    this.#core ??= await (this.#module = module).acquire();
    if (module !== this.#module && this.#module !== coreModule) this.#relay = new SampleRelay(await module.acquire());
    const { format, extractorKey: key, init } = chunk;
    const output = new ChunkOutput(this.#core, this.#tracks, this.#relay);
    const extractor = await chunk.createExtractor(input, output);
    return (this.#run = { extractor, output, format, key, initKey: init && keyOf(init) });
  }

  async #readSome(extractor: ChunkExtractor, input: DataSourceInput): Promise<boolean> {
    const hasMore = await extractor.read(input);
    this.#relay?.passOn();
    return hasMore;
  }

  /** The first chunk is requested beside its initialisation segment. A later one waits, so that it measures the network. */
  async #openAfterInit(
    chunk: Chunk,
    init: ChunkData,
    { open, cancellation }: Omit<ChunkReading, 'onProgress'>,
  ): Promise<DataSource> {
    const reading = this.#readInit(chunk, init, cancellation);
    const early = this.#core || cancellation.isCancelled ? undefined : open();
    early?.request();
    try {
      await reading;
    } catch (error) {
      early?.release();
      throw error;
    }
    return early ?? open();
  }

  async #readInit(chunk: Chunk, init: ChunkData, cancellation: Cancellation): Promise<void> {
    const key = keyOf(init);
    const options = { cancellation, dataType: 'init', wrap: init.wrap } as const;
    const bytes = this.#inits.get(key) ?? (await loadResource(this.#context, init.spec, options)).bytes;
    this.#inits.delete(key);
    await this.#withInput(new BytesDataSource(bytes), cancellation, async (input) => {
      const { extractor } = await this.#startRun(chunk, input);
      while (await this.#readSome(extractor, input));
    }).finally(() => this.#inits.set(key, bytes));
    const [oldestKey] = this.#inits.keys();
    if (this.#inits.size > MAX_KEPT_INITS) this.#inits.delete(oldestKey);
  }

  async #withInput<T>(
    source: DataSource,
    cancellation: Cancellation,
    work: (input: DataSourceInput) => Promise<T>,
  ): Promise<T> {
    const input = new DataSourceInput({ source, uri: '', clock: this.#context.clock });
    const stopListening = cancellation.onCancel(() => input.interrupt());
    try {
      const result = await work(input);
      if (cancellation.isCancelled) throw new InterruptedError();
      return result;
    } finally {
      stopListening();
      input.release();
    }
  }

  #explain(thrown: unknown): PlaybackError {
    const code = ErrorCode.PARSING_CONTAINER_MALFORMED;
    return (this.#relay?.core ?? this.#core)?.explain(thrown, code) ?? toPlaybackError(thrown, code);
  }
}

function keyOf({ spec }: ChunkData): string {
  return `${spec.position} ${spec.lengthBytes} ${spec.uri}`;
}
