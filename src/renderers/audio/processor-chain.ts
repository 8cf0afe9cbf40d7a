import type { Planes } from '../../model/audio.js';
import type { AudioOutput } from './audio-output.js';
import type { AudioProcessor, AudioSink, OutputPosition } from './audio-processor.js';

type NumberedSink = AudioSink & Pick<OutputPosition, 'nextFrame'>;

/** Processors in a row, ending in a sink. */
export class ProcessorChain implements AudioSink {
  readonly #processors: readonly AudioProcessor[];
  readonly #sink: NumberedSink;
  /** What goes into each processor, and last the chain's own sink. */
  readonly #inputs: AudioSink[];

  constructor(processors: readonly AudioProcessor[], sink: NumberedSink) {
    this.#sink = sink;
    this.#processors = processors;
    const inputOf = (processor: AudioProcessor, index: number): AudioSink => ({
      write: (planes) => processor.process(planes, this.#inputs[index + 1]),
    });
    this.#inputs = [...processors.map(inputOf), sink];
  }

  get heldFrames(): number {
    return this.#heldFramesFrom(0);
  }

  async configure(output: AudioOutput): Promise<void> {
    const { sampleRate, channelCount } = output;
    const configure = (processor: AudioProcessor, index: number): void | Promise<void> => {
      const nextFrame = (): number => this.#sink.nextFrame + this.#heldFramesFrom(index + 1);
      const position: OutputPosition = {
        get playedFrames() {
          return output.playedFrames;
        },
        get nextFrame() {
          return nextFrame();
        },
      };
      return processor.configure?.({ sampleRate, channelCount }, position);
    };
    await Promise.all(this.#processors.map(configure));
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

  #heldFramesFrom(index: number): number {
    let heldFrames = 0;
    for (let i = index; i < this.#processors.length; i++) heldFrames += this.#processors[i].heldFrames ?? 0;
    return heldFrames;
  }
}
