import type { Planes } from '../../model/audio.js';
import type { AudioOutput } from './audio-output.js';
import type { AudioProcessor, AudioSink } from './audio-processor.js';
import { FrameBuffer } from './frame-buffer.js';
import { FrameMap } from './frame-map.js';
import { ProcessorChain } from './processor-chain.js';

/** Small chunks are gathered to this, since each write to an output may be a message to another thread. */
const BATCH_FRAMES = 4096;

/**
 * Takes the sound of one item after another, in the output's format, through the processors to the output. Its frames
 * are the media's, numbered from the last flush. It keeps those that are yet to be heard, so they can be taken back.
 */
export class OutputFeed implements AudioSink {
  readonly #output: AudioOutput;
  readonly #chain: ProcessorChain;
  readonly #media: FrameBuffer;
  readonly #map = new FrameMap();
  /** The next frame for the processors. */
  #fedFrame = 0;
  #outputFrames = 0;

  constructor(output: AudioOutput, processors: readonly AudioProcessor[]) {
    this.#output = output;
    this.#media = new FrameBuffer(output.channelCount);
    this.#chain = new ProcessorChain(processors, {
      write: (planes) => {
        output.write(planes);
        this.#outputFrames += planes[0].length;
      },
    });
  }

  get endFrame(): number {
    return this.#media.endFrame;
  }

  /** The frame that is heard now. */
  get heardFrame(): number {
    return this.#map.toMedia(this.#output.playedFrames);
  }

  get isFull(): boolean {
    const waitingFrames = this.#outputFrames - this.#output.playedFrames + this.endFrame - this.#fedFrame;
    return waitingFrames >= this.#output.bufferFrames;
  }

  /** Whether the output has played all that it was given. */
  get isDry(): boolean {
    return this.#output.playedFrames >= this.#outputFrames;
  }

  configure(): Promise<void> {
    return this.#chain.configure(this.#output);
  }

  write(planes: Planes): void {
    this.#media.append(planes);
    if (this.endFrame - this.#fedFrame >= BATCH_FRAMES) this.feed();
  }

  /** Passes on what has been gathered. */
  feed(): void {
    if (this.#fedFrame === this.endFrame) return;
    this.#chain.write(this.#media.view(this.#fedFrame, this.endFrame));
    this.#fedFrame = this.endFrame;
    this.#map.extend(this.#fedFrame - this.#chain.heldFrames, this.#outputFrames);
    this.#map.discardBefore(this.#output.playedFrames);
    this.#media.discardBefore(this.heardFrame);
  }

  /** Passes on what the processors hold too. More sound may follow. */
  drain(): void {
    this.feed();
    this.#drainChain();
  }

  /** Takes back the frames from `frame` on, as far as they are unheard. Returns the new end. */
  retract(frame: number): number {
    const endFrame = Math.min(Math.max(frame, this.heardFrame), this.endFrame);
    this.#media.truncate(endFrame);
    if (endFrame >= this.#fedFrame) return endFrame;
    this.#drainChain();
    this.#chain.flush();
    this.#fedFrame = endFrame;
    this.#outputFrames = Math.max(this.#map.toOutput(endFrame), this.#output.playedFrames);
    this.#output.truncate(this.#outputFrames);
    this.#map.truncate(endFrame, this.#outputFrames);
    return endFrame;
  }

  flush(): void {
    this.#output.flush();
    if (this.#fedFrame > 0) this.#chain.flush();
    this.#media.clear();
    this.#map.truncate(0, 0);
    this.#fedFrame = this.#outputFrames = 0;
  }

  release(): void {
    this.#chain.release();
  }

  #drainChain(): void {
    this.#chain.drain();
    this.#map.extend(this.#fedFrame, this.#outputFrames);
  }
}
