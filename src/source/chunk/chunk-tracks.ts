import { malformedContainer } from '../../model/errors.js';
import { type Format, isDense, type TrackType } from '../../model/format.js';
import { SampleQueue } from '../../queue/sample-queue.js';
import type { CoreInstance } from '../../wasm/core.js';
import { ChunkTrack, type LoadingState, type TrackKey } from './chunk-track.js';

/** Containers round the time of one sample differently, Matroska to a millisecond. No frame is as short as this. */
const SPLICE_TOLERANCE_US = 1000;

export interface FoundTrack extends TrackKey {
  readonly format: Format;
}

/** How a chunk's samples meet those before them: they follow, may overlap, or begin with the very same ones. */
export type Join = 'append' | 'splice' | 'repeat';

/** The tracks of one stream, whose queues outlive its extractors. Samples are tagged with the id of their chunk. */
export class ChunkTracks {
  readonly #loading: LoadingState;
  readonly #tracks = new Map<string, ChunkTrack>();
  readonly #queues: SampleQueue[] = [];
  /** Until the first selection, all tracks load. */
  #selected: readonly ChunkTrack[] | undefined;
  #dense: readonly ChunkTrack[] = [];
  #startUs = 0;
  /** All that decoding from here on needs has been kept. */
  #keptFromUs = 0;
  #chunk = { id: 0, sampleOffsetUs: 0 };
  #offeredBeforeUs = new Map<ChunkTrack, number | undefined>();

  constructor(loading: LoadingState) {
    this.#loading = loading;
  }

  /** Whether sound or pictures are selected. */
  get hasDense(): boolean {
    return this.#dense.length > 0;
  }

  /** What the stream is mostly loaded for, once anything is selected. */
  get leadingType(): TrackType | undefined {
    return (leadingOf(this.#dense) ?? this.#selected?.at(0))?.type;
  }

  /** The time of the first sample that is held of the sound or pictures that the stream is mostly loaded for. */
  get leadingFirstUs(): number | undefined {
    // The chunk that is read to find the tracks may be whole before any is selected.
    const dense = this.#selected ? this.#dense : [...this.#tracks.values()].filter(({ type }) => isDense(type));
    return leadingOf(dense)?.queue?.firstTimeUs;
  }

  get found(): FoundTrack[] {
    return [...this.#tracks.values()].flatMap(({ type, ordinal, queue }) =>
      queue?.format ? [{ type, ordinal, format: queue.format }] : [],
    );
  }

  /** Precondition: `hasDense`. */
  get bufferedPositionUs(): number {
    const running = this.#dense.filter(({ isPausing }) => !isPausing);
    return running.length
      ? Math.min(...running.map((track) => track.bufferedPositionUs))
      : Math.max(...this.#dense.map((track) => track.bufferedPositionUs));
  }

  get sizeBytes(): number {
    return this.#queues.reduce((sum, queue) => sum + queue.sizeBytes, 0);
  }

  get keptFromUs(): number {
    return this.#keptFromUs;
  }

  get({ type, ordinal }: TrackKey): ChunkTrack {
    const name = `${type} ${ordinal}`;
    const track = this.#tracks.get(name) ?? new ChunkTrack({ type, ordinal }, this.#loading);
    this.#tracks.set(name, track);
    return track;
  }

  /** For an extractor to write to. */
  queueFor(key: TrackKey, core: CoreInstance): SampleQueue {
    const track = this.get(key);
    if (track.queue) return track.queue;
    const queue = (track.queue = new SampleQueue(core));
    core.exports.pin(queue.handle);
    this.#queues.push(queue);
    track.isMissing = false;
    queue.isEnabled = this.#isWanted(track);
    this.#setStart(queue, this.#startUs);
    this.#tag(queue);
    return queue;
  }

  /** Returns whether any of them has missed samples while it was off. */
  select(selected: readonly ChunkTrack[]): boolean {
    const hasMissed = selected.some(({ queue }) => queue && !queue.isEnabled);
    this.#selected = selected;
    this.#dense = selected.filter(({ type }) => isDense(type));
    for (const track of this.#tracks.values()) {
      if (!track.queue) continue;
      track.queue.isEnabled = this.#isWanted(track);
      if (!track.queue.isEnabled) track.queue.discardToEnd();
    }
    return hasMissed;
  }

  /** Empties the queues, which then keep only what decoding from `startUs` needs. */
  reset(startUs: number): void {
    this.#startUs = this.#keptFromUs = startUs;
    for (const track of this.#tracks.values()) track.isPausing = track.isMissing = false;
    for (const queue of this.#queues) {
      queue.reset();
      this.#setStart(queue, startUs);
    }
  }

  /** Moves to `positionUs` if its samples are held or, up to `comingUntilUs`, on their way. Otherwise `reset` must follow. */
  seek(positionUs: number, comingUntilUs: number): boolean {
    const isKept = positionUs >= this.#keptFromUs;
    const reachUs = Math.max(comingUntilUs, this.#startUs, this.hasDense ? this.bufferedPositionUs : -Infinity);
    if (positionUs > reachUs) return false;
    const isHeld = ({ queue }: ChunkTrack): boolean => queue?.seekTo(positionUs, { allowBeyond: true }) ?? false;
    if (!isKept && !(this.hasDense && this.#dense.every(isHeld))) return false;
    this.#startUs = positionUs;
    this.#keptFromUs = Math.min(this.#keptFromUs, positionUs);
    for (const queue of this.#queues) {
      if (!queue.seekTo(positionUs, { allowBeyond: true })) queue.seekToIndex(queue.firstIndex);
      const isAhead = positionUs > queue.largestTimeUs;
      this.#setStart(queue, isAhead ? positionUs : 0);
    }
    // Samples that are yet to come will push out those before them.
    if (!this.hasDense || positionUs > this.bufferedPositionUs) this.#keptFromUs = positionUs;
    return true;
  }

  discardTo(positionUs: number): void {
    this.#keptFromUs = Math.max(this.#keptFromUs, positionUs);
    for (const track of this.#tracks.values()) {
      const stopAtReadPosition = this.#selected?.includes(track) ?? true;
      track.queue?.discardTo(positionUs, { toKeyFrame: true, stopAtReadPosition });
    }
  }

  startChunk(id: number, sampleOffsetUs: number, join: Join): void {
    this.#chunk = { id, sampleOffsetUs };
    this.#offeredBeforeUs = new Map([...this.#tracks.values()].map((track) => [track, track.queue?.lastOfferedTimeUs]));
    for (const queue of this.#queues) {
      this.#tag(queue);
      if (join !== 'append') queue.splice({ toleranceUs: SPLICE_TOLERANCE_US, isRepeat: join === 'repeat' });
    }
  }

  /** Throws if none of the selected sound and pictures is there, since loading on would never help. */
  endChunk(): void {
    for (const track of this.#dense) {
      track.isMissing = !track.queue;
      track.isPausing =
        (track.queue?.lastOfferedTimeUs ?? -Infinity) === (this.#offeredBeforeUs.get(track) ?? -Infinity);
    }
    if (this.hasDense && this.#dense.every(({ isMissing }) => isMissing)) {
      throw malformedContainer(`it lacks the ${this.#dense[0].type} track that the manifest names`);
    }
  }

  discardPending(): void {
    for (const queue of this.#queues) queue.discardPending();
  }

  /** Whether the chunk that is loading has replaced samples of an earlier one. */
  get hasSpliced(): boolean {
    return this.#queues.some((queue) => queue.wasSplicedBy(this.#chunk.id));
  }

  isUnreadFrom(chunkId: number): boolean {
    return this.#queues.every((queue) => !queue.isEnabled || queue.unreadIndexOfSource(chunkId) !== undefined);
  }

  /** Takes back the unread samples of that chunk and all later ones. */
  takeBackFrom(chunkId: number): void {
    for (const queue of this.#queues)
      queue.discardUpstreamSamples(queue.unreadIndexOfSource(chunkId) ?? queue.readIndex);
  }

  /** Text and metadata are small, and keeping them lets a user turn them on without a new load. */
  #isWanted(track: ChunkTrack): boolean {
    return !isDense(track.type) || (this.#selected?.includes(track) ?? true);
  }

  /** From zero, all is kept: what lies before it primes the decoder. */
  #setStart(queue: SampleQueue, startUs: number): void {
    queue.setStartTimeUs(startUs > 0 ? startUs : -Infinity);
  }

  #tag(queue: SampleQueue): void {
    queue.setSourceId(this.#chunk.id);
    queue.setSampleOffsetUs(this.#chunk.sampleOffsetUs);
  }
}

function leadingOf(dense: readonly ChunkTrack[]): ChunkTrack | undefined {
  return dense.find(({ type }) => type === 'video') ?? dense.at(0);
}
