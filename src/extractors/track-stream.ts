import type { PlaybackError } from '../model/errors.js';
import type { Sample } from '../model/sample.js';
import { framesToUs } from '../model/time.js';
import type { SampleQueue } from '../queue/sample-queue.js';
import type { SampleStream } from '../queue/sample-stream.js';
import type { ExtractedTrack } from './extracted-tracks.js';
import type { Extraction } from './extraction.js';

/** One track of an extraction, with its times moved so that zero is the first frame that is heard. */
export class TrackStream implements SampleStream {
  readonly #extraction: Extraction;
  readonly #queue: SampleQueue;
  readonly #delayUs: number;

  constructor(extraction: Extraction, { queue, format }: ExtractedTrack) {
    this.#extraction = extraction;
    this.#queue = queue;
    this.#delayUs = format.encoderDelay && format.sampleRate ? framesToUs(format.encoderDelay, format.sampleRate) : 0;
  }

  get isEnded(): boolean {
    return this.#extraction.isEnded && !this.#queue.hasUnread;
  }

  get error(): PlaybackError | undefined {
    return this.#extraction.error;
  }

  peek(): Sample | undefined {
    const sample = this.#extraction.isSeeking ? undefined : this.#queue.peek();
    if (sample) sample.timeUs -= this.#extraction.startTimeUs + this.#delayUs;
    return sample;
  }

  advance(): void {
    this.#queue.skip();
  }
}
