import type { PlaybackError } from '../../model/errors.js';
import { type Sample, shiftSample } from '../../model/sample.js';
import type { SampleStream } from '../../queue/sample-stream.js';

interface PartTrack {
  /** The shared stream's own, during the part's turn. */
  current(): SampleStream | undefined;
  offsetUs(): number;
  hasHadTurn(): boolean;
}

/** One track of a part. It is empty until the part's turn, and has ended once a later part has taken over. */
export class PartSampleStream implements SampleStream {
  readonly #track: PartTrack;
  #shifted: Sample | undefined;

  constructor(track: PartTrack) {
    this.#track = track;
  }

  get isEnded(): boolean {
    return this.#track.current()?.isEnded ?? this.#track.hasHadTurn();
  }

  get error(): PlaybackError | undefined {
    return this.#track.current()?.error;
  }

  get endTimeUs(): number {
    return (this.#track.current()?.endTimeUs ?? Infinity) - this.#track.offsetUs();
  }

  get quietUntilUs(): number | undefined {
    return (this.#track.current()?.quietUntilUs ?? -Infinity) - this.#track.offsetUs();
  }

  peek(): Sample | undefined {
    const sample = this.#track.current()?.peek();
    if (!sample || this.#track.offsetUs() === 0) return sample;
    const shifted = Object.assign((this.#shifted ??= { ...sample }), sample);
    shiftSample(shifted, -this.#track.offsetUs());
    return shifted;
  }

  advance(): void {
    this.#track.current()?.advance();
  }
}
