import { SampleQueue } from '../../queue/sample-queue.js';
import type { CoreInstance } from '../../wasm/core.js';

/**
 * Lets an extractor run in another instance than the one that holds a stream's queues, and copies its samples over.
 * That is needed where a stream changes to a container that its own core module lacks.
 */
export class SampleRelay {
  readonly core: CoreInstance;
  readonly #targets = new Map<SampleQueue, SampleQueue>();

  constructor(core: CoreInstance) {
    this.core = core;
  }

  /** A queue for the extractor, which leads to `target`. */
  queueTo(target: SampleQueue): SampleQueue {
    const queue = new SampleQueue(this.core);
    this.#targets.set(queue, target);
    return queue;
  }

  passOn(): void {
    for (const [queue, target] of this.#targets) {
      for (let sample; (sample = queue.read());) {
        target.setFormat(sample.format);
        target.writeSample(sample);
      }
      if (queue.upstreamFormat) target.setFormat(queue.upstreamFormat);
      queue.discardToRead();
    }
  }

  release(): void {
    this.core.release();
  }
}
