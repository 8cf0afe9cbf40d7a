import type { PlaybackError } from '../model/errors.js';
import type { Sample } from '../model/sample.js';
import type { SampleStream } from './sample-stream.js';

/** A view of another stream, which is the same in all that a subclass does not override. */
export abstract class ForwardingSampleStream implements SampleStream {
  protected readonly stream: SampleStream;

  constructor(stream: SampleStream) {
    this.stream = stream;
  }

  get isEnded(): boolean {
    return this.stream.isEnded;
  }

  get error(): PlaybackError | undefined {
    return this.stream.error;
  }

  get endTimeUs(): number | undefined {
    return this.stream.endTimeUs;
  }

  get quietUntilUs(): number | undefined {
    return this.stream.quietUntilUs;
  }

  abstract peek(): Sample | undefined;

  advance(): void {
    this.stream.advance();
  }
}
