import type { Format } from '../../model/format.js';
import type { Chunk } from './chunk-source.js';
import type { ChunkTracks, Join } from './chunk-tracks.js';

interface Entry {
  readonly id: number;
  readonly chunk: Chunk;
  /** Its samples took the place of earlier ones, so taking it back would leave a hole. */
  isSpliced: boolean;
}

/** The chunks whose samples a stream holds, and the one that is loading. It decides how they join, and which can go. */
export class ChunkQueue {
  readonly #tracks: ChunkTracks;
  #whole: Entry[] = [];
  #loading: Entry | undefined;
  /** The formats of the chunks since the last whole one that were given up, but left samples. */
  #remnants: Format[] = [];
  #nextId = 1;

  constructor(tracks: ChunkTracks) {
    this.#tracks = tracks;
  }

  /** Those that are whole. */
  get chunks(): Chunk[] {
    return this.#whole.map(({ chunk }) => chunk);
  }

  get previous(): Chunk | undefined {
    return this.#whole.at(-1)?.chunk;
  }

  get loading(): Chunk | undefined {
    return this.#loading?.chunk;
  }

  /** Whether the loading chunk can be given up without a trace. */
  get canCancel(): boolean {
    const entry = this.#loading;
    return entry !== undefined && !entry.isSpliced && !this.#tracks.hasSpliced && this.#tracks.isUnreadFrom(entry.id);
  }

  start(chunk: Chunk): void {
    this.#loading = { id: this.#nextId++, chunk, isSpliced: this.#remnants.length > 0 };
    this.#tracks.startChunk(this.#loading.id, chunk.sampleOffsetUs ?? 0, this.#joinOf(chunk));
  }

  finish(): void {
    if (!this.#loading) return;
    this.#loading.isSpliced ||= this.#tracks.hasSpliced;
    this.#whole.push(this.#loading);
    this.#loading = undefined;
    this.#remnants = [];
  }

  /** The loading chunk will not be finished, and another is to stand in for it. */
  abandon(): void {
    if (!this.#loading) return;
    if (this.canCancel) this.#tracks.takeBackFrom(this.#loading.id);
    else this.#remnants.push(this.#loading.chunk.format);
    this.#loading = undefined;
  }

  /** Takes back the chunks after the first `count`, or as many of them as can go. Returns whether any went. */
  truncate(count: number): boolean {
    if (this.#remnants.length) return false;
    const index = this.#whole.findIndex(
      ({ id, isSpliced }, at) => at >= Math.max(1, count) && !isSpliced && this.#tracks.isUnreadFrom(id),
    );
    if (index < 0) return false;
    this.#tracks.takeBackFrom(this.#whole[index].id);
    this.#whole.length = index;
    return true;
  }

  /** Forgets the chunks that end before `positionUs`, but for the last. */
  discardTo(positionUs: number): void {
    while (this.#whole.length > 1 && this.#whole[0].chunk.endUs <= positionUs) this.#whole.shift();
  }

  clear(): void {
    this.#whole = [];
    this.#remnants = [];
    this.#loading = undefined;
  }

  #joinOf({ format, followsDiscontinuity }: Chunk): Join {
    if (this.#remnants.length) return this.#remnants.every((other) => other === format) ? 'repeat' : 'splice';
    const { previous } = this;
    return previous && previous.format !== format && !followsDiscontinuity ? 'splice' : 'append';
  }
}
