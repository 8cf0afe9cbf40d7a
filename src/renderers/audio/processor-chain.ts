import type { AudioFormat, Planes } from '../../model/audio.js';
import type { AudioProcessor, AudioSink } from './audio-processor.js';

/** Processors in a row, ending in a sink. */
export class ProcessorChain implements AudioSink {
  readonly #processors: readonly AudioProcessor[];
  /** What goes into each processor, and last the chain's own sink. */
  readonly #inputs: AudioSink[];

  constructor(processors: readonly AudioProcessor[], sink: AudioSink) {
    this.#processors = processors;
    const inputOf = (processor: AudioProcessor, index: number): AudioSink => ({
      write: (planes) => processor.process(planes, this.#inputs[index + 1]),
    });
    this.#inputs = [...processors.map(inputOf), sink];
  }

  get heldFrames(): number {
    return this.#processors.reduce((sum, { heldFrames = 0 }) => sum + heldFrames, 0);
  }

  async configure({ sampleRate, channelCount }: AudioFormat): Promise<void> {
    await Promise.all(this.#processors.map((processor) => processor.configure?.({ sampleRate, channelCount })));
  }

  write(planes: Planes): void {
    this.#inputs[0].write(planes);
  }

  drain(): void {
    this.#processors.forEach((processor, index) => processor.drain?.(this.#inputs[index + 1]));
  }

  flush(): void {
    for (const processor of this.#processors) processor.flush?.();
  }

  release(): void {
    for (const processor of this.#processors) processor.release?.();
  }
}
