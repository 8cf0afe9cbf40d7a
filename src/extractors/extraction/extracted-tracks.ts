import { unsupportedContainer } from '../../model/errors.js';
import type { Format, TrackType } from '../../model/format.js';
import { MAX_TRACKS, tooMany } from '../../model/limits.js';
import { type MediaMetadata, mergeMetadata } from '../../model/media-metadata.js';
import { SampleQueue } from '../../queue/sample-queue.js';
import type { CoreInstance } from '../../wasm/core.js';
import type { ExtractorOutput, SeekMap, TrackOutput } from '../extractor.js';
import { TimedMetadata } from '../metadata/timed-metadata.js';

export interface ExtractedTrack {
  readonly type: TrackType;
  /** The first that it had. Samples carry their own. */
  readonly format: Format;
  readonly queue: SampleQueue;
}

/** Gives an extractor a queue for each track, and gathers what it finds out. */
export class ExtractedTracks implements ExtractorOutput {
  readonly core: CoreInstance;
  readonly timedMetadata = new TimedMetadata();
  readonly #added: { type: TrackType; queue: SampleQueue; isTentative: boolean }[] = [];
  #seekMap: SeekMap | undefined;
  #areTracksEnded = false;
  #metadata: MediaMetadata | undefined;

  constructor(core: CoreInstance) {
    this.core = core;
  }

  get seekMap(): SeekMap | undefined {
    return this.#seekMap;
  }

  get metadata(): MediaMetadata | undefined {
    return this.#metadata;
  }

  /** Whether at most formats are missing. */
  get isDeclared(): boolean {
    return this.#areTracksEnded && this.#seekMap !== undefined;
  }

  get hasAllFormats(): boolean {
    return this.#added.every(({ queue, isTentative }) => isTentative || queue.format);
  }

  /** The most media that any one queue holds. */
  get longestSpanUs(): number {
    return Math.max(0, ...this.#added.map(({ queue }) => queue.largestTimeUs - (queue.firstTimeUs ?? 0)));
  }

  /** Of the last sample that any track was offered. */
  get lastTimeUs(): number {
    return Math.max(...this.#added.map(({ queue }) => queue.lastOfferedTimeUs));
  }

  addTrack(type: TrackType, { isTentative = false } = {}): TrackOutput {
    if (this.#added.length >= MAX_TRACKS) throw unsupportedContainer(tooMany('tracks', MAX_TRACKS));
    const queue = new SampleQueue(this.core);
    // Nobody would read a track that comes late.
    if (this.#areTracksEnded) queue.isEnabled = false;
    else this.#added.push({ type, queue, isTentative });
    return queue;
  }

  endTracks(): void {
    this.#areTracksEnded = true;
  }

  setSeekMap(seekMap: SeekMap): void {
    this.#seekMap = seekMap;
  }

  addMetadata(metadata: MediaMetadata): void {
    this.#metadata = mergeMetadata(this.#metadata ?? {}, metadata);
  }

  addTimedMetadata(timeUs: number, metadata: MediaMetadata): void {
    this.timedMetadata.add(timeUs, metadata);
  }

  /** The tracks that have a format by now. The others are given up. */
  settle(): ExtractedTrack[] {
    return this.#added.flatMap(({ type, queue }) => {
      const { format } = queue;
      queue.isEnabled = format !== undefined;
      return format ? [{ type, format, queue }] : [];
    });
  }
}
