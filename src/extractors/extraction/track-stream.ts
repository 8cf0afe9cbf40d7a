import { blameItem, type PlaybackError } from '../../model/errors.js';
import { encoderDelayUs } from '../../model/format.js';
import { type Sample, shiftSample } from '../../model/sample.js';
import type { SampleQueue } from '../../queue/sample-queue.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { ExtractedTrack } from './extracted-tracks.js';
import type { Extraction } from './extraction.js';

/** Pictures are reordered, and the time stamps of sound stray from its count of frames, by less than this. */
const STRAY_US = 1_000_000;

/** One track of an extraction, with its times moved so that zero is the first frame that is heard. */
export class TrackStream implements SampleStream {
  readonly #extraction: Extraction;
  readonly #queue: SampleQueue;
  readonly #itemName: string;
  readonly #delayUs: number;
  readonly #isAudio: boolean;

  constructor(extraction: Extraction, { queue, format, type }: ExtractedTrack, itemName: string) {
    this.#extraction = extraction;
    this.#queue = queue;
    this.#itemName = itemName;
    this.#isAudio = type === 'audio';
    this.#delayUs = encoderDelayUs(format);
  }

  get isEnded(): boolean {
    return !this.#queue.hasUnread && this.#isLoaded;
  }

  get error(): PlaybackError | undefined {
    const { error } = this.#extraction;
    return error && blameItem(this.#itemName, error);
  }

  get bufferedPositionUs(): number {
    return Math.max(this.#queue.largestTimeUs - this.#extraction.startTimeUs - this.#delayUs, this.#quietUntilUs);
  }

  get quietUntilUs(): number | undefined {
    return this.peek() ? undefined : this.#quietUntilUs;
  }

  peek(): Sample | undefined {
    // Sound is timed by counting its frames, so a decoder must not start on samples that others are dropped after.
    const mustWait = this.#isAudio && this.#queue.isShortOfStart && !this.#isLoaded;
    const sample = this.#extraction.isSeeking || mustWait ? undefined : this.#queue.peek();
    if (sample) shiftSample(sample, -this.#extraction.startTimeUs - this.#delayUs);
    return sample;
  }

  advance(): void {
    this.#queue.skip();
  }

  /** Frees the samples that have been read and that a seek to `positionUs` would not need. */
  discardTo(positionUs: number): void {
    this.#queue.discardTo(this.#extraction.startTimeUs + positionUs, { toKeyFrame: true });
  }

  get #isLoaded(): boolean {
    return this.#extraction.isEnded || this.#quietUntilUs === Infinity;
  }

  get #quietUntilUs(): number {
    const timeUs = this.#extraction.quietUntilUs(this.#queue);
    return timeUs === undefined ? -Infinity : timeUs - this.#extraction.startTimeUs - this.#delayUs - STRAY_US;
  }
}
