import { closedError } from '../../datasource/errors.js';
import { blameItem, malformedContainer, type PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { preRollUs } from '../../model/pre-roll.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { LoadingInfo } from '../media-period.js';
import type { SourceContext } from '../media-source.js';
import { ChunkLoader } from './chunk-loader.js';
import { ChunkQueue } from './chunk-queue.js';
import { ChunkReader } from './chunk-reader.js';
import type { ChunkSource } from './chunk-source.js';
import type { TrackKey } from './chunk-track.js';
import { ChunkTracks, type FoundTrack } from './chunk-tracks.js';
import { FormatChoice } from './format-choice.js';

/** A manifest's times are rounded, and a chunk's sound may start some frames after its pictures. */
const SEEK_MARGIN_US = 100_000;
/** For sound that is not known yet: AAC that may hide SBR needs the most. */
const UNKNOWN_SOUND: Format = { sampleMimeType: MimeType.AUDIO_AAC };
/** Chunks that are read for a first format before the stream counts as empty. */
const MAX_SEARCHED_CHUNKS = 4;

export interface ChunkSampleStreamOptions {
  context: SourceContext;
  source: ChunkSource;
  /** Leads the messages of errors. */
  itemName: string;
}

/** A track to play, with what the manifest says of it. */
export interface WantedTrack extends TrackKey {
  readonly formats: readonly Format[];
}

/** The chunks of one `ChunkSource` on their way to sample queues. It loads nothing until it is asked to. */
export class ChunkSampleStream {
  readonly source: ChunkSource;
  /** Hears of new samples, and of the end of each attempt at a chunk. */
  onProgress: (() => void) | undefined;
  readonly #context: SourceContext;
  readonly #itemName: string;
  readonly #state = { isRestarting: false, isFinished: false, error: undefined as PlaybackError | undefined };
  readonly #tracks = new ChunkTracks(this.#state);
  readonly #queue = new ChunkQueue(this.#tracks);
  readonly #reader: ChunkReader;
  #wanted: readonly WantedTrack[] = [];
  #choice: FormatChoice | undefined;
  /** Missing while what is held is of no use, so that the next seek must load anew. */
  #loader: ChunkLoader | undefined;
  /** The end of the chain of steps, which never overlap. */
  #lastStep: Promise<void> = Promise.resolve();
  #isBusy = false;
  #isReleased = false;
  /** Of the last seek. */
  #positionUs = 0;
  /** Of the last seek that loaded anew. */
  #targetUs = 0;

  constructor({ context, source, itemName }: ChunkSampleStreamOptions) {
    this.source = source;
    this.#context = context;
    this.#itemName = itemName;
    this.#reader = new ChunkReader(context, this.#tracks);
  }

  /** Whether sound or pictures are selected, so that playback depends on it. */
  get isDense(): boolean {
    return this.#tracks.hasDense;
  }

  /** Whether loading has come to the end, or to an error. */
  get isFinished(): boolean {
    return this.#state.isFinished;
  }

  get error(): PlaybackError | undefined {
    return this.#state.error;
  }

  /** By the samples. Only text and metadata, which may have none for long, go by the manifest. */
  get bufferedPositionUs(): number {
    const { isRestarting, isFinished, error } = this.#state;
    if (isFinished && !(error && this.isDense)) return Infinity;
    if (isRestarting) return this.#positionUs;
    const loadedUs = this.isDense ? this.#tracks.bufferedPositionUs : this.#queue.previous?.endUs;
    return Math.max(this.#positionUs, loadedUs ?? -Infinity);
  }

  get bufferedBytes(): number {
    return this.#isReleased ? 0 : this.#tracks.sizeBytes;
  }

  /**
   * Before any selection, loads one of `formats` from `positionUs` until its tracks are known. What it loads stays, and
   * plays if that format is selected. Rejects with a `PlaybackError`.
   */
  async loadTracks(positionUs: number, formats = this.source.formats): Promise<FoundTrack[]> {
    this.#setFormats(formats);
    this.#restart(positionUs);
    while (!this.#isReleased && !this.isFinished && !this.#hasSearchedEnough()) {
      await new Promise<void>((resolve) => {
        this.onProgress = resolve;
        this.continueLoading({ playbackPositionUs: positionUs, playbackSpeed: 1 });
      });
    }
    if (this.#isReleased) throw closedError();
    const { found } = this.#tracks;
    if (found.length) return found;
    throw this.error ?? blameItem(this.#itemName, malformedContainer('its segments have no track with any media'));
  }

  /**
   * Plays `wanted` from the chunks of `formats`, which are among the source's. A track keeps its `SampleStream`, and
   * what is buffered stays if it serves. `seekToUs` follows.
   */
  select(wanted: readonly WantedTrack[], formats: readonly Format[]): SampleStream[] {
    const tracks = wanted.map((key) => this.#tracks.get(key));
    const hasMissed = this.#tracks.select(tracks);
    const { chunks, loading } = this.#queue;
    const isSelected = [...chunks, ...(loading ? [loading] : [])].every(({ format }) => formats.includes(format));
    // A chunk that has been asked for but not named yet may be of any of the old formats.
    const mayBeOther = this.#isBusy && !loading && this.#choice?.formats.some((format) => !formats.includes(format));
    this.#wanted = wanted;
    if (hasMissed || !isSelected || mayBeOther || !wanted.length) this.#stop();
    this.#setFormats(wanted.length ? formats : []);
    return tracks;
  }

  seekToUs(positionUs: number): void {
    if (!this.#seekInBuffer(positionUs)) return this.#restart(positionUs);
    this.#positionUs = positionUs;
    if (this.error) this.#resume();
  }

  /** Starts on the next chunk, or goes on with the present one. `onProgress` follows, unless it `isFinished`. */
  continueLoading(info: LoadingInfo): void {
    const loader = this.#loader;
    const choice = this.#choice;
    if (!loader || !choice || this.isFinished) return;
    this.#inform(loader, choice, info);
    if (this.#isBusy || this.isFinished) return;
    this.#isBusy = true;
    this.#step(async () => {
      if (loader !== this.#loader) return;
      try {
        const hasMore = await loader.loadNext(this.#choice ?? choice, info);
        if (loader === this.#loader && !hasMore) this.#state.isFinished = true;
      } catch (thrown) {
        if (loader === this.#loader) this.fail(thrown);
      }
      if (loader !== this.#loader) return;
      this.#isBusy = false;
      this.onProgress?.();
    });
  }

  /** Ends loading. What is buffered still plays, and a seek tries again. */
  fail(thrown: unknown): void {
    if (this.isFinished) return;
    this.#state.isFinished = true;
    this.#state.error = blameItem(this.#itemName, thrown);
    this.#loader?.cancellation.cancel();
  }

  discardBuffer(positionUs: number): void {
    if (this.#state.isRestarting) return;
    this.#tracks.discardTo(positionUs);
    this.#queue.discardTo(positionUs);
  }

  release(): void {
    if (this.#isReleased) return;
    this.#stop();
    this.#isReleased = true;
    this.#setFormats([]);
    // The step under way may still touch the instance.
    this.#step(() => this.#reader.release());
    this.onProgress?.();
  }

  #inform(loader: ChunkLoader, choice: FormatChoice, info: LoadingInfo): void {
    const { bufferedPositionUs } = this;
    try {
      choice.follow(info, {
        isDry: bufferedPositionUs > this.#positionUs && info.playbackPositionUs >= bufferedPositionUs,
      });
      loader.continueChunk(choice, info);
    } catch (thrown) {
      this.fail(thrown); // The selection may be the user's own.
      this.onProgress?.();
    }
  }

  #hasSearchedEnough(): boolean {
    if (this.#state.isRestarting) return false;
    const readCount = this.#queue.chunks.filter(({ data }) => data).length;
    return this.#reader.areTracksKnown || readCount >= (this.#tracks.found.length ? 1 : MAX_SEARCHED_CHUNKS);
  }

  #setFormats(formats: readonly Format[]): void {
    const old = this.#choice?.formats ?? [];
    if (old.length === formats.length && old.every((format) => formats.includes(format))) return;
    this.#choice?.release();
    const options = { context: this.#context, source: this.source, formats };
    this.#choice = formats.length ? new FormatChoice(options) : undefined;
  }

  #seekInBuffer(positionUs: number): boolean {
    const { isRestarting, isFinished, error } = this.#state;
    if (!this.#loader || isRestarting) return false;
    const comingUntilUs = (this.#queue.loading ?? this.#queue.previous)?.endUs ?? -Infinity;
    return this.#tracks.seek(positionUs, isFinished && !error ? Infinity : comingUntilUs);
  }

  #stop(): void {
    this.#loader?.cancellation.cancel();
    this.#loader = undefined;
    this.#isBusy = false;
    this.#state.isRestarting = true;
    this.#step(() => this.#empty(0));
  }

  #restart(positionUs: number): void {
    if (this.#isReleased) return;
    this.#stop();
    this.#positionUs = this.#targetUs = positionUs;
    const loader = this.#startLoader();
    this.#step(() => {
      if (loader !== this.#loader) return;
      this.#empty(positionUs);
      this.#state.isRestarting = false;
      this.onProgress?.();
    });
  }

  /** Tries again what failed, and keeps what came before it. */
  #resume(): void {
    this.#startLoader();
    this.#step(() => {
      this.#reader.endRun();
      this.#queue.abandon();
    });
  }

  #startLoader(): ChunkLoader {
    this.#isBusy = false;
    if (!this.#reader.isPoisoned) Object.assign(this.#state, { isFinished: false, error: undefined });
    return (this.#loader = new ChunkLoader({
      context: this.#context,
      source: this.source,
      tracks: this.#tracks,
      queue: this.#queue,
      reader: this.#reader,
      targetUs: this.#targetUs,
      leadInUs: this.#targetUs > 0 ? this.#leadInUs() : 0,
      onProgress: () => this.onProgress?.(),
    }));
  }

  #empty(startUs: number): void {
    this.#reader.endRun();
    this.#queue.clear();
    if (!this.#reader.isPoisoned) this.#tracks.reset(startUs);
  }

  #leadInUs(): number {
    const sounds = this.#wanted
      .filter(({ type }) => type === 'audio')
      .flatMap((track) => this.#tracks.get(track).queue?.upstreamFormat ?? track.formats);
    return SEEK_MARGIN_US + Math.max(0, ...(this.#wanted.length ? sounds : [UNKNOWN_SOUND]).map(preRollUs));
  }

  #step(work: () => void | Promise<void>): void {
    this.#lastStep = this.#lastStep.then(work).catch((thrown: unknown) => this.fail(thrown));
  }
}
