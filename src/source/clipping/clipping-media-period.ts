import type { PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { Sample } from '../../model/sample.js';
import type { SeekParameters } from '../../model/seek-parameters.js';
import { framesToUs, US_PER_SECOND } from '../../model/time.js';
import { ForwardingSampleStream } from '../../queue/forwarding-sample-stream.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import { ForwardingMediaPeriod } from '../forwarding-media-period.js';
import type { MediaPeriod } from '../media-period.js';

/** A picture that is seen before a clip's end can follow one that is this many later, and depend on it. */
const MAX_REORDERED_PICTURES = 17;
/** For a format that states none. */
const LOW_FRAME_RATE = 10;

/** The part of a period that plays. Both ends may move, as they do in a live window. */
export interface ClipRange {
  readonly startUs: number;
  /** `Infinity` for the period's own end. */
  readonly endUs: number;
}

/** A part of a period. Samples keep their times, and the renderer cuts the sound at the very frame. */
export class ClippingMediaPeriod extends ForwardingMediaPeriod {
  readonly #range: ClipRange;
  #paddingUs = 0;

  constructor(period: MediaPeriod, range: ClipRange) {
    super(period);
    this.#range = range;
  }

  override get bufferedPositionUs(): number {
    const { bufferedPositionUs } = this.period;
    return bufferedPositionUs > this.#range.endUs + this.#paddingUs ? Infinity : bufferedPositionUs;
  }

  override get isLoadingFinished(): boolean {
    return this.period.isLoadingFinished || this.bufferedPositionUs === Infinity;
  }

  override selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    this.#paddingUs = Math.max(0, ...selections.flatMap(({ group }) => group.formats.map(paddingUsOf)));
    return this.period.selectTracks(selections).map((stream) => new ClippedStream(stream, this.#range, this));
  }

  override getAdjustedSeekPositionUs(positionUs: number, parameters: SeekParameters): number {
    return this.period.getAdjustedSeekPositionUs(positionUs, {
      toleranceBeforeUs: Math.min(parameters.toleranceBeforeUs, Math.max(0, positionUs - this.#range.startUs)),
      toleranceAfterUs: Math.min(parameters.toleranceAfterUs, Math.max(0, this.#range.endUs - positionUs)),
    });
  }
}

/** Ends at the first sample that starts at or past the clip's end, with room for the decoder to find any padding or reordered pictures. */
class ClippedStream extends ForwardingSampleStream {
  readonly #range: ClipRange;
  readonly #period: MediaPeriod;

  constructor(stream: SampleStream, range: ClipRange, period: MediaPeriod) {
    super(stream);
    this.#period = period;
    this.#range = range;
  }

  override get isEnded(): boolean {
    if (this.stream.isEnded) return true;
    const sample = this.stream.peek();
    // No such sample comes to a sparse track, or after a seek past the end, since loading has stopped.
    return sample ? this.#isPastEnd(sample) : this.#period.bufferedPositionUs === Infinity;
  }

  override get error(): PlaybackError | undefined {
    return this.stream.isEnded ? this.stream.error : undefined;
  }

  override get endTimeUs(): number | undefined {
    const { endTimeUs } = this.stream;
    return this.#range.endUs === Infinity ? endTimeUs : Math.min(this.#range.endUs, endTimeUs ?? Infinity);
  }

  peek(): Sample | undefined {
    const sample = this.stream.peek();
    return sample && !this.#isPastEnd(sample) ? sample : undefined;
  }

  #isPastEnd({ timeUs, format }: Sample): boolean {
    return timeUs >= this.#range.endUs + paddingUsOf(format);
  }
}

function paddingUsOf({ sampleMimeType, frameRate, encoderPadding, sampleRate }: Format): number {
  if (sampleMimeType.startsWith('video/'))
    return (MAX_REORDERED_PICTURES * US_PER_SECOND) / (frameRate || LOW_FRAME_RATE);
  return encoderPadding && sampleRate ? framesToUs(encoderPadding, sampleRate) : 0;
}
