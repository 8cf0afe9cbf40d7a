import type { DataAccess } from '../../datasource/data-source.js';
import { ErrorCode, malformedContainer, type PlaybackError, toPlaybackError } from '../../model/errors.js';
import { isDense } from '../../model/format.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import type { SampleQueue } from '../../queue/sample-queue.js';
import { type CoreInstance, coreModule } from '../../wasm/core.js';
import type { Extractor, ExtractorFactory, SeekMap } from '../extractor.js';
import { type DataSourceInput, InterruptedError } from '../input/data-source-input.js';
import { MetadataMerger } from '../metadata/metadata-merger.js';
import { sniff } from '../sniff.js';
import { type ExtractedTrack, ExtractedTracks } from './extracted-tracks.js';
import { SeekLanding } from './seek-landing.js';
import { TrackAbsence } from './track-absence.js';

/** How much may be read ahead for a declared track's format before the track is given up. */
const FORMAT_SEARCH = { localUs: 30_000_000, streamedUs: 5_000_000, bytes: 32 * 1024 * 1024 };
const FIRST_BACK_OFF_US = 1_000_000;
/** Padding and reordered pictures may lie this far past a duration that is right. */
const MAX_OVERRUN_US = 2_000_000;
const READS_PER_COLLECTION = 1024;

/**
 * One input on its way through an extractor into sample queues. Positions count from the media's start. Loading never
 * rejects: a failure ends it and is kept in `error`, so that what came before can still be read.
 */
export class Extraction {
  readonly #input: DataSourceInput;
  readonly #extractors: readonly ExtractorFactory[];
  readonly #metadataMerger = new MetadataMerger();
  readonly #absence: TrackAbsence;
  #core: CoreInstance | undefined;
  #output: ExtractedTracks | undefined;
  #extractor: Extractor | undefined;
  #containerName = '';
  #tracks: readonly ExtractedTrack[] = [];
  /** The end of the chain of steps, which never overlap. */
  #lastStep: Promise<void> = Promise.resolve();
  /** Rises with each seek and with the release, which outdate the steps before them. */
  #epoch = 0;
  #pendingSeekCount = 0;
  #readCount = 0;
  #isFromStart = true;
  #isEnded = false;
  #isReleased = false;
  #error: PlaybackError | undefined;

  constructor({ input, extractors }: { input: DataSourceInput; extractors: readonly ExtractorFactory[] }) {
    this.#input = input;
    this.#absence = new TrackAbsence(input);
    this.#extractors = extractors;
  }

  get containerName(): string {
    return this.#containerName;
  }

  get tracks(): readonly ExtractedTrack[] {
    return this.#tracks;
  }

  get seekMap(): SeekMap {
    return this.#output?.seekMap ?? { isSeekable: false };
  }

  get access(): DataAccess {
    return this.#input.access;
  }

  get inputPosition(): number {
    return this.#input.position;
  }

  /** As it is at the start. */
  get metadata(): MediaMetadata {
    return this.metadataAt(0);
  }

  /** Where the container states none or too little, it is known once all is loaded, but for the last sample's length. */
  get durationUs(): number | undefined {
    const { durationUs } = this.seekMap;
    if (!this.isEnded || this.#error || this.#isReleased) return durationUs;
    const lastUs = Math.max(...this.#tracks.map(({ queue }) => queue.lastOfferedTimeUs)) - this.startTimeUs;
    return lastUs > (durationUs ?? -Infinity) + MAX_OVERRUN_US ? Math.max(0, lastUs) : durationUs;
  }

  get startTimeUs(): number {
    return this.seekMap.startTimeUs ?? 0;
  }

  /** While it is, the queues must not be read. */
  get isSeeking(): boolean {
    return this.#pendingSeekCount > 0;
  }

  /** Whether loading has come to the end, or to an error. */
  get isEnded(): boolean {
    return this.#isEnded && !this.isSeeking;
  }

  get error(): PlaybackError | undefined {
    return this.#error;
  }

  /** The sample time before which `queue` will get no more samples, if that can be told. `Infinity` after its last. */
  quietUntilUs(queue: SampleQueue): number | undefined {
    if (this.#isEnded || this.isSeeking || this.#tracks.length < 2) return undefined;
    return this.#extractor?.nextSampleUs?.(queue) ?? this.#absence.untilUs(queue, this.#tracks);
  }

  /** The same object for as long as nothing changes. */
  metadataAt(positionUs: number): MediaMetadata {
    const timeUs = this.startTimeUs + positionUs;
    const { titles, station } = this.#input.radio;
    const tags = this.#output?.timedMetadata.at(timeUs) ?? this.#output?.metadata;
    return this.#metadataMerger.merge([titles.at(timeUs), tags, station]);
  }

  /** Forgets the metadata of earlier positions, unless a seek can lead back there. A stream may never end. */
  discardMetadataTo(positionUs: number): void {
    if (this.seekMap.isSeekable) return;
    this.#input.radio.titles.discardTo(this.startTimeUs + positionUs);
    this.#output?.timedMetadata.discardTo(this.startTimeUs + positionUs);
  }

  /** Reads until the tracks are known. What it reads on the way stays in the queues. */
  async open(): Promise<void> {
    await this.#step(async () => {
      const factory = await sniff(this.#input, this.#extractors);
      this.#containerName = factory.name;
      this.#core = await coreModule.acquire();
      this.#output = new ExtractedTracks(this.#core);
      this.#extractor = await factory.create(this.#output);
      await this.#readUntilTracksAreKnown(this.#output);
    });
    if (this.#isReleased) throw new InterruptedError();
    if (this.#output?.isDeclared) this.#tracks = this.#output.settle();
    if (this.#tracks.length) return;
    throw this.#error ?? malformedContainer(`this ${this.#containerName} is cut short or has no track with any media`);
  }

  /** Loads a little more. */
  load(): Promise<void> {
    return this.#step(() => this.#read());
  }

  /** Stops loading the other tracks, whose samples would pile up unread. */
  enableOnly(tracks: readonly ExtractedTrack[]): void {
    for (const track of this.#tracks) {
      track.queue.isEnabled = tracks.includes(track);
      if (!track.queue.isEnabled) track.queue.discardToEnd();
    }
  }

  /** Moves the enabled queues to `positionUs` if that needs no new start of loading. Otherwise `seek` must follow. */
  seekInBuffer(positionUs: number): boolean {
    if (this.isSeeking) return false;
    const timeUs = this.startTimeUs + positionUs;
    // Media that cannot seek gets to a later time by reading on.
    const readsOn = !this.seekMap.isSeekable && !this.#error;
    const isComplete = this.#isEnded && !this.#error;
    return this.#tracks.every(({ type, queue }) => {
      if (!queue.isEnabled) return true;
      const isSparse = !isDense(type);
      const isAhead = positionUs > 0 && timeUs > queue.largestTimeUs;
      if (isAhead && !isComplete && !readsOn && !isSparse) return false;
      const isFound = positionUs > 0 && queue.seekTo(timeUs, { allowBeyond: true });
      queue.setStartTimeUs(isAhead ? timeUs : -Infinity);
      if (isFound) return true;
      return isSparse && positionUs > 0
        ? queue.seekToIndex(queue.firstIndex)
        : this.#isFromStart && queue.seekToIndex(0);
    });
  }

  /** Loads anew, so that the enabled queues start with what decoding from `positionUs` needs. */
  async seek(positionUs: number): Promise<void> {
    const epoch = ++this.#epoch;
    this.#pendingSeekCount++;
    this.#input.interrupt();
    await this.#step(async () => {
      if (this.#core?.isPoisoned) return;
      this.#input.resume();
      this.#error = undefined;
      await this.#seekEarlyEnough(positionUs, () => epoch === this.#epoch);
    });
    this.#pendingSeekCount--;
  }

  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = this.#isEnded = true;
    this.#epoch++;
    this.#input.release();
    // The step under way may still touch the instance.
    this.#lastStep = this.#lastStep.then(() => {
      this.#extractor?.release?.();
      this.#core?.release();
    });
  }

  #step(work: () => Promise<void>): Promise<void> {
    const epoch = this.#epoch;
    this.#lastStep = this.#lastStep.then(async () => {
      try {
        if (epoch === this.#epoch && !this.#isReleased) await work();
      } catch (thrown) {
        if (thrown instanceof InterruptedError) return;
        const code = ErrorCode.PARSING_CONTAINER_MALFORMED;
        this.#error = this.#core?.explain(thrown, code) ?? toPlaybackError(thrown, code);
        this.#isEnded = true;
      }
    });
    return this.#lastStep;
  }

  async #read(): Promise<void> {
    if (this.#isEnded) return;
    this.#isEnded = !(await this.#extractor?.read(this.#input)) || this.#isReleased;
    const { radio, position } = this.#input;
    if (radio.hasTitles && this.#output) radio.reach(position, this.#output.lastTimeUs, this.startTimeUs);
    if (++this.#readCount % READS_PER_COLLECTION === 0) this.#core?.exports.collectGarbage();
  }

  async #readUntilTracksAreKnown(output: ExtractedTracks): Promise<void> {
    while (!this.#isEnded && !output.isDeclared) await this.#read();
    const endPosition = this.#input.position + FORMAT_SEARCH.bytes;
    const maxSpanUs = this.#input.access === 'local' ? FORMAT_SEARCH.localUs : FORMAT_SEARCH.streamedUs;
    while (!this.#isEnded && !output.hasAllFormats) {
      if (this.#input.position > endPosition || output.longestSpanUs > maxSpanUs) return;
      await this.#read();
    }
  }

  async #seekEarlyEnough(positionUs: number, isWanted: () => boolean): Promise<void> {
    const { startTimeUs } = this;
    const timeUs = startTimeUs + positionUs;
    const queues = this.#tracks.map(({ queue }) => queue);
    const landing = new SeekLanding(this.#tracks, timeUs);
    let askedUs = Math.min(
      timeUs,
      ...queues.filter((queue) => queue.isEnabled).map((queue) => queue.decodeFromUs(timeUs)),
    );
    for (let backOffUs = FIRST_BACK_OFF_US; isWanted(); askedUs -= backOffUs, backOffUs *= 3) {
      const goesToStart = askedUs <= startTimeUs || !this.seekMap.isSeekable;
      this.#isFromStart = goesToStart;
      // A live stream starts anew with other content.
      if (!this.seekMap.isSeekable) this.#output?.timedMetadata.clear();
      this.#isEnded = false;
      for (const queue of queues) {
        queue.reset();
        if (positionUs > 0) queue.setStartTimeUs(timeUs);
      }
      await this.#extractor?.seek(this.#input, goesToStart ? startTimeUs : askedUs);
      if (goesToStart && positionUs <= 0) return;
      while (!this.#isEnded && !landing.isClear && isWanted()) await this.#read();
      if (goesToStart || !landing.isLate(askedUs)) return;
    }
  }
}
