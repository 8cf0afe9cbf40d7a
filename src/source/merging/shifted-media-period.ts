import type { MediaMetadata } from '../../model/media-metadata.js';
import { type Sample, shiftSample } from '../../model/sample.js';
import type { SeekParameters } from '../../model/seek-parameters.js';
import { ForwardingSampleStream } from '../../queue/forwarding-sample-stream.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import { ForwardingMediaPeriod } from '../forwarding-media-period.js';
import type { LoadingInfo, MediaPeriod } from '../media-period.js';

/** A period with `shiftUs` added to all its times. */
export class ShiftedMediaPeriod extends ForwardingMediaPeriod {
  readonly #shiftUs: number;

  constructor(period: MediaPeriod, shiftUs: number) {
    super(period);
    this.#shiftUs = shiftUs;
  }

  override get bufferedPositionUs(): number {
    return this.period.bufferedPositionUs + this.#shiftUs;
  }

  override prepare(positionUs: number): Promise<void> {
    return this.period.prepare(this.#ownUs(positionUs));
  }

  override selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    return this.period.selectTracks(selections).map((stream) => new ShiftedStream(stream, this.#shiftUs));
  }

  override seekToUs(positionUs: number): void {
    this.period.seekToUs(this.#ownUs(positionUs));
  }

  override getAdjustedSeekPositionUs(positionUs: number, parameters: SeekParameters): number {
    const ownUs = this.#ownUs(positionUs);
    return positionUs + (this.period.getAdjustedSeekPositionUs(ownUs, parameters) - ownUs);
  }

  override load(info: LoadingInfo): Promise<void> {
    return this.period.load({ ...info, playbackPositionUs: info.playbackPositionUs - this.#shiftUs });
  }

  override metadataAt(positionUs: number): MediaMetadata {
    return super.metadataAt(this.#ownUs(positionUs));
  }

  override discardBuffer(positionUs: number): void {
    this.period.discardBuffer(positionUs - this.#shiftUs);
  }

  #ownUs(positionUs: number): number {
    return Math.max(0, positionUs - this.#shiftUs);
  }
}

class ShiftedStream extends ForwardingSampleStream {
  readonly #shiftUs: number;
  /** A copy, since a stream may give the same object again for a second `peek`. */
  #sample: Sample | undefined;

  constructor(stream: SampleStream, shiftUs: number) {
    super(stream);
    this.#shiftUs = shiftUs;
  }

  override get endTimeUs(): number {
    return (this.stream.endTimeUs ?? Infinity) + this.#shiftUs;
  }

  override get quietUntilUs(): number | undefined {
    return (this.stream.quietUntilUs ?? -Infinity) + this.#shiftUs;
  }

  peek(): Sample | undefined {
    const sample = this.stream.peek();
    if (!sample) return undefined;
    this.#sample = Object.assign(this.#sample ?? {}, sample);
    shiftSample(this.#sample, this.#shiftUs);
    return this.#sample;
  }
}
