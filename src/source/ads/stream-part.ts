import type { MediaMetadata } from '../../model/media-metadata.js';
import type { SeekParameters } from '../../model/seek-parameters.js';
import { framesToUs, usToFrames } from '../../model/time.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import { type LoadingInfo, type MediaPeriod, metadataOf } from '../media-period.js';
import { PartSampleStream } from './part-sample-stream.js';
import type { SharedStream, StreamReader } from './shared-stream.js';

export interface StreamPartOptions {
  open(streamUs: number): SharedStream | Promise<SharedStream>;
  /** The stream's time less the part's, when it plays from `positionUs`. `snap` rounds a time to a frame. */
  offsetUsAt(positionUs: number, snap?: (timeUs: number) => number): number;
  onPlayed?(error: Error | undefined): void;
  onRelease(): void;
}

/**
 * A period that plays a part of a shared stream, in a time of its own. It can load at any time, but moves the stream to
 * its start only when its turn has come: when it is read, or when the parts before it are gone.
 */
export class StreamPart implements MediaPeriod, StreamReader {
  streamStartUs = 0;
  readonly #options: StreamPartOptions;
  #opened: SharedStream | undefined;
  #selections: readonly TrackSelection[] = [];
  #offsetUs = 0;
  #awaitsTurn = false;
  #isReleased = false;

  constructor(options: StreamPartOptions) {
    this.#options = options;
  }

  get trackGroups(): readonly TrackGroup[] {
    return this.#stream.period.trackGroups;
  }

  get metadata(): MediaMetadata {
    return this.#stream.period.metadata;
  }

  get isLocal(): boolean {
    return this.#stream.period.isLocal;
  }

  get loadsTracksApart(): boolean | undefined {
    return this.#stream.period.loadsTracksApart;
  }

  get bufferedPositionUs(): number {
    return this.#stream.period.bufferedPositionUs - this.#offsetUs;
  }

  /** The first part answers for all, so that nothing is counted twice. */
  get bufferedBytes(): number {
    return this.#isFirst ? this.#stream.period.bufferedBytes : 0;
  }

  get isLoadingFinished(): boolean {
    return this.#stream.period.isLoadingFinished;
  }

  async prepare(positionUs: number): Promise<void> {
    this.streamStartUs = positionUs + this.#options.offsetUsAt(positionUs);
    const opening = this.#options.open(this.streamStartUs);
    // Without a pause where it can, since a stream that has no reader may be closed.
    const stream = opening instanceof Promise ? await opening : opening;
    if (this.#isReleased) throw new Error('the period was released');
    this.#opened = stream;
    stream.readers.push(this);
    // Opening may have told more of the offset.
    await stream.prepare(positionUs + this.#options.offsetUsAt(positionUs));
  }

  selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    this.#selections = selections;
    return selections.map(
      (_, index) =>
        new PartSampleStream({
          current: () => this.#sampleStream(index),
          offsetUs: () => this.#offsetUs,
          hasHadTurn: () => !this.#awaitsTurn,
        }),
    );
  }

  seekToUs(positionUs: number): void {
    const audio = this.#selections.find(({ group }) => group.type === 'audio');
    const sampleRate = audio?.group.formats[audio.trackIndices[0]].sampleRate;
    const snap = (timeUs: number): number =>
      sampleRate ? framesToUs(usToFrames(timeUs, sampleRate), sampleRate) : timeUs;
    this.#offsetUs = this.#options.offsetUsAt(positionUs, snap);
    this.streamStartUs = positionUs + this.#offsetUs;
    this.#awaitsTurn = true;
    if (this.#isFirst) this.#takeTurn();
  }

  getAdjustedSeekPositionUs(positionUs: number, parameters: SeekParameters): number {
    const offsetUs = this.#options.offsetUsAt(positionUs);
    return Math.max(0, this.#stream.period.getAdjustedSeekPositionUs(positionUs + offsetUs, parameters) - offsetUs);
  }

  async load(info: LoadingInfo): Promise<void> {
    await this.#stream.load({ ...info, playbackPositionUs: info.playbackPositionUs + this.#offsetUs });
  }

  metadataAt(positionUs: number): MediaMetadata {
    return metadataOf(this.#stream.period, positionUs + this.#offsetUs);
  }

  discardBuffer(positionUs: number): void {
    this.#stream.period.discardBuffer(positionUs + this.#offsetUs);
  }

  onFirst(): void {
    this.#takeTurn();
  }

  onPlayed(error: Error | undefined): void {
    this.#options.onPlayed?.(error);
  }

  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.#opened?.leave(this);
    this.#options.onRelease();
  }

  get #stream(): SharedStream {
    if (!this.#opened) throw new Error('the period is not prepared');
    return this.#opened;
  }

  get #isFirst(): boolean {
    return this.#stream.readers[0] === this;
  }

  #sampleStream(index: number): SampleStream | undefined {
    this.#takeTurn();
    return this.#stream.reader === this && !this.#awaitsTurn ? this.#stream.streams[index] : undefined;
  }

  #takeTurn(): void {
    if (!this.#awaitsTurn || this.#stream.isAboutToLoad(this.streamStartUs)) return;
    this.#awaitsTurn = false;
    this.#stream.handTo(this, this.#selections);
  }
}
