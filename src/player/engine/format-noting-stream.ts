import type { Format } from '../../model/format.js';
import type { Sample } from '../../model/sample.js';
import { ForwardingSampleStream } from '../../queue/forwarding-sample-stream.js';

/** A stream that notes where its format changes, since a renderer reads it well before it is heard. */
export class FormatNotingStream extends ForwardingSampleStream {
  #changes: { readonly timeUs: number; readonly format: Format }[] = [];
  #format: Format | undefined;

  peek(): Sample | undefined {
    const sample = this.stream.peek();
    if (sample && sample.format !== this.#format) {
      this.#format = sample.format;
      this.#changes.push({ timeUs: sample.timeUs, format: sample.format });
    }
    return sample;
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
