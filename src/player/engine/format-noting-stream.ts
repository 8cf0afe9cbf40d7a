import type { PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { Sample } from '../../model/sample.js';
import type { SampleStream } from '../../queue/sample-stream.js';

/** A stream that notes where its format changes, since a renderer reads it well before it is heard. */
export class FormatNotingStream implements SampleStream {
  readonly #stream: SampleStream;
  #changes: { readonly timeUs: number; readonly format: Format }[] = [];
  #format: Format | undefined;

  constructor(stream: SampleStream) {
    this.#stream = stream;
  }

  get isEnded(): boolean {
    return this.#stream.isEnded;
  }

  get error(): PlaybackError | undefined {
    return this.#stream.error;
  }

  get endTimeUs(): number | undefined {
    return this.#stream.endTimeUs;
  }

  get quietUntilUs(): number | undefined {
    return this.#stream.quietUntilUs;
  }

  peek(): Sample | undefined {
    const sample = this.#stream.peek();
    if (sample && sample.format !== this.#format) {
      this.#format = sample.format;
      this.#changes.push({ timeUs: sample.timeUs, format: sample.format });
    }
    return sample;
  }

  advance(): void {
    this.#stream.advance();
  }

  /** That of the last sample to begin before `positionUs`. Earlier ones are forgotten. */
  formatBefore(positionUs: number): Format | undefined {
    while (this.#changes.length > 1 && this.#changes[1].timeUs < positionUs) this.#changes.shift();
    const first = this.#changes.at(0);
    return first && first.timeUs < positionUs ? first.format : undefined;
  }

  /** Follows a seek. */
  forget(): void {
    this.#changes = [];
    this.#format = undefined;
  }
}
