import { US_PER_SECOND } from '../../../model/time.js';
import type { Heard, SoundCommand } from '../../../player/remote/messages.js';
import { PlayGate } from '../../../player/remote/play-gate.js';
import type { DevicePlayout } from '../../../renderers/audio/outputs/device-playout.js';
import { PlayHead } from '../../../renderers/audio/outputs/play-head.js';
import { buffersOf, type Command, type Progress } from './messages.js';

/**
 * Only the page knows the device's latency, and it tells the engine exactly what is heard. These reports keep the engine
 * going while the page is blocked, and lag by more than a device does, so that they never run ahead of the page's.
 */
const LAG_SECONDS = 0.4;

export interface EngineFeedOptions {
  port: MessagePort;
  playout: DevicePlayout;
  sampleRate: number;
  obey(command: Command): void;
}

/** The audio thread's end of the line to an engine in a Worker. */
export class EngineFeed {
  readonly gate: PlayGate;
  readonly #options: EngineFeedOptions;
  readonly #head: PlayHead;

  constructor(options: EngineFeedOptions) {
    this.#options = options;
    this.gate = new PlayGate(options.playout);
    this.#head = new PlayHead(options.sampleRate);
    options.port.onmessage = ({ data }: MessageEvent<SoundCommand>) => this.#receive(data);
  }

  report({ epoch, endFrame, endSeconds }: Progress, nowSeconds: number): void {
    this.#head.mark(endFrame, endSeconds * US_PER_SECOND);
    const playedFrames = this.#head.frameAt((nowSeconds - LAG_SECONDS) * US_PER_SECOND);
    this.#options.port.postMessage({ type: 'heard', epoch, playedFrames, committedFrames: endFrame } satisfies Heard);
  }

  close(): void {
    this.#options.port.onmessage = null;
    this.#options.port.close();
  }

  #receive(command: SoundCommand): void {
    const { port, playout, obey } = this.#options;
    if (command.type === 'run') return this.gate.follow(command);
    if (command.type === 'flush') this.#head.reset();
    if (command.type !== 'write') return obey(command);
    playout.queue.write(command.planes);
    // Sent back, so that they are not this thread's garbage.
    port.postMessage({ type: 'spare', planes: command.planes }, buffersOf(command.planes));
  }
}
