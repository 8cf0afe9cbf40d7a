import type { MediaMetadata } from '../model/media-metadata.js';
import type { SeekParameters } from '../model/seek-parameters.js';
import type { TrackGroup } from '../model/tracks.js';
import type { SampleStream } from '../queue/sample-stream.js';
import type { TrackSelection } from '../trackselection/track-selector.js';
import { type LoadingInfo, type MediaPeriod, metadataOf } from './media-period.js';

/** Another period, for a subclass to change in part. */
export class ForwardingMediaPeriod implements MediaPeriod {
  protected readonly period: MediaPeriod;

  constructor(period: MediaPeriod) {
    this.period = period;
  }

  get trackGroups(): readonly TrackGroup[] {
    return this.period.trackGroups;
  }

  get metadata(): MediaMetadata {
    return this.period.metadata;
  }

  get isLocal(): boolean {
    return this.period.isLocal;
  }

  get loadsTracksApart(): boolean | undefined {
    return this.period.loadsTracksApart;
  }

  get bufferedPositionUs(): number {
    return this.period.bufferedPositionUs;
  }

  get bufferedBytes(): number {
    return this.period.bufferedBytes;
  }

  get isLoadingFinished(): boolean {
    return this.period.isLoadingFinished;
  }

  prepare(positionUs: number): Promise<void> {
    return this.period.prepare(positionUs);
  }

  selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    return this.period.selectTracks(selections);
  }

  seekToUs(positionUs: number): void {
    this.period.seekToUs(positionUs);
  }

  getAdjustedSeekPositionUs(positionUs: number, parameters: SeekParameters): number {
    return this.period.getAdjustedSeekPositionUs(positionUs, parameters);
  }

  load(info: LoadingInfo): Promise<void> {
    return this.period.load(info);
  }

  metadataAt(positionUs: number): MediaMetadata {
    return metadataOf(this.period, positionUs);
  }

  discardBuffer(positionUs: number): void {
    this.period.discardBuffer(positionUs);
  }

  onPlayed(error: Error | undefined): void {
    this.period.onPlayed?.(error);
  }

  release(): void {
    this.period.release();
  }
}
