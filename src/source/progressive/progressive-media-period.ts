import type { ExtractedTrack } from '../../extractors/extraction/extracted-tracks.js';
import type { Extraction } from '../../extractors/extraction/extraction.js';
import { TrackStream } from '../../extractors/extraction/track-stream.js';
import { isDense } from '../../model/format.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import { resolveSeekPositionUs, type SeekParameters } from '../../model/seek-parameters.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import type { MediaPeriod } from '../media-period.js';

export interface Opening {
  readonly extraction: Extraction;
  /** Settles once the extraction is open. */
  readonly done: Promise<void>;
}

export interface ProgressiveMediaPeriodOptions {
  opening: Opening;
  itemName: string;
  /** More may be known of the duration. */
  onLoaded(): void;
  /** Takes the extraction back. */
  onRelease(): void;
}

/** Plays one extraction. */
export class ProgressiveMediaPeriod implements MediaPeriod {
  trackGroups: readonly TrackGroup[] = [];
  readonly #options: ProgressiveMediaPeriodOptions;
  readonly #extraction: Extraction;
  #streams: TrackStream[] = [];
  /** Those whose samples follow closely on each other, so that they tell how much is buffered. */
  #denseStreams: TrackStream[] = [];
  #seekPositionUs = 0;
  /** A track that was off has missed samples. */
  #needsReload = false;

  constructor(options: ProgressiveMediaPeriodOptions) {
    this.#options = options;
    this.#extraction = options.opening.extraction;
  }

  get metadata(): MediaMetadata {
    return this.#extraction.metadata;
  }

  get isLocal(): boolean {
    return this.#extraction.access === 'local';
  }

  get bufferedPositionUs(): number {
    const extraction = this.#extraction;
    if (this.isLoadingFinished && !extraction.error) return Infinity;
    if (extraction.isSeeking || !this.#denseStreams.length) return this.#seekPositionUs;
    const bufferedUs = Math.min(...this.#denseStreams.map((stream) => stream.bufferedPositionUs));
    // Sound and pictures may be whole while text is still to come.
    return bufferedUs < Infinity ? Math.max(this.#seekPositionUs, bufferedUs) : this.#seekPositionUs;
  }

  get bufferedBytes(): number {
    return this.#extraction.tracks.reduce((sum, { queue }) => sum + queue.sizeBytes, 0);
  }

  get isLoadingFinished(): boolean {
    return this.#extraction.isEnded || !this.#streams.length;
  }

  async prepare(): Promise<void> {
    await this.#options.opening.done;
    this.trackGroups = this.#extraction.tracks.map(({ type, format }, index) => ({
      id: String(index),
      type,
      formats: [format],
    }));
  }

  selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    const extraction = this.#extraction;
    const tracks = selections.map(({ group }): ExtractedTrack => extraction.tracks[Number(group.id)]);
    this.#needsReload ||= tracks.some(({ queue }) => !queue.isEnabled);
    extraction.enableOnly(tracks);
    this.#streams = tracks.map((track) => new TrackStream(extraction, track, this.#options.itemName));
    this.#denseStreams = this.#streams.filter((_, i) => isDense(tracks[i].type));
    return this.#streams;
  }

  seekToUs(positionUs: number): void {
    this.#seekPositionUs = positionUs;
    if (this.#needsReload || !this.#extraction.seekInBuffer(positionUs)) void this.#extraction.seek(positionUs);
    this.#needsReload = false;
  }

  getAdjustedSeekPositionUs(positionUs: number, parameters: SeekParameters): number {
    const { seekMap, startTimeUs } = this.#extraction;
    const around = seekMap.keyFramesAround?.(startTimeUs + positionUs);
    const keyFramesUs = around
      ? [around.beforeUs, around.afterUs].map((timeUs) => Math.max(0, timeUs - startTimeUs))
      : [];
    return resolveSeekPositionUs(positionUs, keyFramesUs, parameters);
  }

  async load(): Promise<void> {
    await this.#extraction.load();
    this.#options.onLoaded();
  }

  metadataAt(positionUs: number): MediaMetadata {
    return this.#extraction.metadataAt(positionUs);
  }

  discardBuffer(positionUs: number): void {
    for (const stream of this.#streams) stream.discardTo(positionUs);
    this.#extraction.discardMetadataTo(positionUs);
  }

  release(): void {
    this.#options.onRelease();
  }
}
