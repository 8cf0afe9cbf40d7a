import { Waits } from '../../datasource/waits.js';
import { Cancellation } from '../../model/cancellation.js';
import { PlaybackError, toPlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { nameOfItem } from '../../model/media-item.js';
import type { LoadingInfo } from '../media-period.js';
import type { SourceContext } from '../media-source.js';
import { ChunkDataSource } from './chunk-data-source.js';
import type { ChunkQueue } from './chunk-queue.js';
import type { ChunkReader } from './chunk-reader.js';
import type { Chunk, ChunkData, ChunkSource } from './chunk-source.js';
import type { ChunkTracks } from './chunk-tracks.js';
import { ChunkTransfer } from './chunk-transfer.js';
import type { ChoiceState, FormatChoice } from './format-choice.js';
import { isFaultOfVariant, isOutOfReach, isRefusal } from './load-errors.js';

/** How often the selection is asked about a download, which may have stalled and so tell of no progress. */
const CANCEL_CHECK_US = 250_000;
/** A chunk loads to its end unasked, so that its transfer measures the network, but one of any size must not. */
const MAX_UNASKED_BYTES = 16 * 1024 * 1024;
/** Exclusions run out, so falling back alone could go round for ever. */
const MAX_FAILURES_IN_A_ROW = 32;
/** A live segment may be listed before every server has it. */
const LIVE_RETRY_DELAYS_US = [500_000, 1_000_000, 2_000_000];
/** Of one seek, to chunks before one that starts later than its manifest says. */
const MAX_STEPS_BACK = 3;
/** Containers round times, and reordered pictures start a little after their chunk. */
const MAX_LATENESS_US = 100_000;

export interface ChunkLoaderOptions {
  context: SourceContext;
  source: ChunkSource;
  tracks: ChunkTracks;
  queue: ChunkQueue;
  reader: ChunkReader;
  /** Where playback starts. */
  targetUs: number;
  /** How much before that the first chunk must start. */
  leadInUs: number;
  onProgress(): void;
}

interface Download {
  readonly format: Format;
  readonly transfer: ChunkTransfer;
  readonly cancellation: Cancellation;
  askedAtBytes: number;
  isCheckDue: boolean;
  resume?: () => void;
}

/** Loads a stream's chunks one after another from one starting point, and deals with those that fail or take too long. */
export class ChunkLoader {
  /** Ends all its loading. */
  readonly cancellation = new Cancellation();
  readonly #options: ChunkLoaderOptions;
  readonly #waits = new Waits();
  #download: Download | undefined;
  // These three count from the last whole chunk.
  readonly #cancelledFormats = new Set<Format>();
  #failureCount = 0;
  #liveRetryCount = 0;
  /** The time that the first chunk must hold. */
  #firstPositionUs: number;
  #stepsBackLeft = MAX_STEPS_BACK;

  constructor(options: ChunkLoaderOptions) {
    this.#options = options;
    this.#firstPositionUs = options.targetUs - options.leadInUs;
    this.cancellation.onCancel(() => this.#waits.cancel());
  }

  /** Tries one chunk, and resolves with `false` at the end. It rejects where there is no way on, or when cancelled. */
  async loadNext(choice: FormatChoice, info: LoadingInfo): Promise<boolean> {
    const { source, queue, reader, targetUs } = this.#options;
    if (queue.truncate(choice.chunksToKeep(this.#state(info)))) reader.endRun();
    const format = choice.choose(this.#state(info));
    const { previous } = queue;
    const positionUs = previous?.endUs ?? this.#firstPositionUs;
    const request = { format, previous, positionUs, targetUs: previous?.endUs ?? targetUs };
    const cancellation = new Cancellation();
    const stopListening = this.cancellation.onCancel(() => cancellation.cancel());
    try {
      const chunk = await this.#waits.for(source.nextChunk(request, this.cancellation));
      if (chunk === 'end') return false;
      queue.start(chunk);
      if (chunk.data) await this.#read(chunk, chunk.data, { cancellation, isAdaptive: choice.formats.length > 1 });
      else reader.endRun();
      this.#finishChunk();
    } catch (thrown) {
      this.#waits.throwIfCancelled();
      if (cancellation.isCancelled) queue.abandon();
      else await this.#recover(toPlaybackError(thrown), format, choice, info);
    } finally {
      stopListening();
    }
    return true;
  }

  /** The player wants more of the chunk that is loading, unless the selection would rather give it up. */
  continueChunk(choice: FormatChoice, info: LoadingInfo): void {
    const download = this.#download;
    if (!download) return;
    const { format, transfer } = download;
    download.askedAtBytes = transfer.loadedBytes;
    download.resume?.();
    if (!download.isCheckDue) return;
    download.isCheckDue = false;
    // A selection that comes back to a format has nothing better, and would never get a whole chunk.
    if (this.#cancelledFormats.has(format) || !this.#options.queue.canCancel) return;
    if (!choice.shouldCancel(this.#state(info), format, transfer)) return;
    this.#cancelledFormats.add(format);
    download.cancellation.cancel();
  }

  async #read(
    chunk: Chunk,
    data: ChunkData,
    { cancellation, isAdaptive }: { cancellation: Cancellation; isAdaptive: boolean },
  ): Promise<void> {
    const { context, reader, tracks, onProgress } = this.#options;
    let cancelTimer: (() => void) | undefined;
    const scheduleCheck = (download: Download): void => {
      cancelTimer = context.clock.schedule(CANCEL_CHECK_US, () => {
        download.isCheckDue = true;
        scheduleCheck(download);
        onProgress();
      });
    };
    const open = (): ChunkDataSource => {
      const transfer = new ChunkTransfer(context, chunk, tracks.leadingType);
      this.#download = { format: chunk.format, transfer, cancellation, askedAtBytes: 0, isCheckDue: false };
      if (isAdaptive) scheduleCheck(this.#download);
      return new ChunkDataSource(data, transfer);
    };
    cancellation.onCancel(() => this.#download?.resume?.());
    try {
      const hadBytes = await reader.read(chunk, { open, cancellation, onProgress: () => this.#onSamples() });
      this.#waits.throwIfCancelled();
      if (hadBytes) tracks.endChunk();
    } finally {
      cancelTimer?.();
      this.#download = undefined;
    }
  }

  #onSamples(): Promise<void> | undefined {
    const download = this.#download;
    if (download && !download.cancellation.isCancelled && this.#stepsBack()) download.cancellation.cancel();
    else this.#options.onProgress();
    if (!download || download.cancellation.isCancelled) return undefined;
    if (download.transfer.loadedBytes - download.askedAtBytes < MAX_UNASKED_BYTES) return undefined;
    return new Promise((resolve) => (download.resume = resolve));
  }

  /** Whether the first chunk of a seek has turned out to start too late for it, so that an earlier one is to come first. */
  #stepsBack(): boolean {
    if (!this.#stepsBackLeft) return false;
    const { source, queue, tracks, targetUs } = this.#options;
    const startUs = queue.loading?.startUs ?? 0;
    const firstUs = tracks.leadingFirstUs;
    if (firstUs === undefined || queue.previous || startUs <= 0 || startUs > this.#firstPositionUs) return false;
    const latenessUs = firstUs - startUs;
    const isLive = source.availableDurationUs?.(targetUs) !== undefined;
    if (firstUs <= targetUs || latenessUs <= MAX_LATENESS_US || isLive || !queue.canCancel) return false;
    this.#firstPositionUs = Math.min(startUs - MAX_LATENESS_US, this.#firstPositionUs - latenessUs);
    this.#stepsBackLeft--;
    return true;
  }

  /** Throws `error` if there is nothing else to try. The samples that came before it stay. */
  async #recover(error: PlaybackError, format: Format, choice: FormatChoice, info: LoadingInfo): Promise<void> {
    const { context, source, queue, reader, tracks } = this.#options;
    const chunk = queue.loading;
    if (reader.isPoisoned || ++this.#failureCount > MAX_FAILURES_IN_A_ROW) throw error;
    const isRefused = isRefusal(error);
    const hasMoved = chunk && (isRefused || isOutOfReach(error)) && source.fallBack?.(chunk, error);
    if (hasMoved || (isFaultOfVariant(error) && choice.exclude(format))) return queue.abandon();
    const isLive = source.availableDurationUs?.(info.playbackPositionUs) !== undefined;
    if (isRefused && isLive && this.#liveRetryCount < LIVE_RETRY_DELAYS_US.length) {
      queue.abandon();
      return this.#waits.sleep(context.clock, LIVE_RETRY_DELAYS_US[this.#liveRetryCount++]);
    }
    // Text and metadata go on with their next chunk.
    if (!chunk || tracks.hasDense || !tracks.leadingType) throw blameChunk(chunk, error);
    queue.finish();
  }

  #finishChunk(): void {
    this.#options.queue.finish();
    this.#cancelledFormats.clear();
    this.#failureCount = this.#liveRetryCount = 0;
  }

  #state(info: LoadingInfo): ChoiceState {
    const { queue, targetUs } = this.#options;
    return { ...info, chunks: queue.chunks, loadPositionUs: Math.max(targetUs, queue.previous?.endUs ?? targetUs) };
  }
}

function blameChunk(chunk: Chunk | undefined, error: PlaybackError): PlaybackError {
  if (!chunk?.data) return error;
  const segment = nameOfItem({ uri: chunk.data.spec.uri });
  return new PlaybackError(error.errorCode, `segment ${segment}: ${error.message}`, { cause: error.cause ?? error });
}
