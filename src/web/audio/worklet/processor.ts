// Runs on the audio thread. The build bundles it into a string, which ../worklet-module.ts loads.
import { DevicePlayout } from '../../../renderers/audio/outputs/device-playout.js';
import { EngineFeed } from './engine-feed.js';
import { buffersOf, type Command, type ProcessorOptions, type Progress, type Report } from './messages.js';

declare const PROCESSOR_NAME: string;
declare const currentFrame: number;
declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

const REPORT_SECONDS = 0.02;
/** Reports go on after the last sound, until it must have been heard. Timers cannot do that in a background tab. */
const MAX_LATENCY_SECONDS = 2;

class PlayoutProcessor extends AudioWorkletProcessor {
  readonly #playout: DevicePlayout;
  #feed: EngineFeed | undefined;
  #epoch = 0;
  #isRunning = false;
  #isClosed = false;
  /** The context's frames at which the latest sound ended, and at which the next report is due. */
  #soundEnd = -Infinity;
  #reportDue = 0;

  constructor({ processorOptions }: { processorOptions: ProcessorOptions }) {
    super();
    this.#playout = new DevicePlayout(processorOptions, processorOptions.capacityFrames);
    this.port.onmessage = ({ data }: MessageEvent<Command>) => this.#obey(data);
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const planes = outputs[0];
    const frameCount = this.#playout.render(planes);
    if (frameCount > 0) this.#soundEnd = currentFrame + frameCount;
    const wasRunning = this.#isRunning;
    this.#isRunning = frameCount === planes[0].length;

    // Every break is reported, so that the sound between two reports has none.
    const isAtBreak = this.#isRunning ? !wasRunning : wasRunning || frameCount > 0;
    const isRecent = currentFrame < this.#soundEnd + MAX_LATENCY_SECONDS * sampleRate;
    if (isAtBreak || (isRecent && currentFrame >= this.#reportDue)) this.#reportProgress();
    return !this.#isClosed || this.#playout.audibleFrames > 0;
  }

  #obey(command: Command): void {
    const playout = this.#playout;
    switch (command.type) {
      case 'write':
        playout.queue.write(command.block, command.frameCount);
        return this.#post({ type: 'spare', block: command.block }, buffersOf(command.block));
      case 'truncate':
        return playout.queue.truncate(command.frame);
      case 'flush':
        this.#epoch = command.epoch;
        this.#isRunning = false;
        return playout.flush();
      case 'play':
        return playout.play();
      case 'pause':
        return playout.pause();
      case 'feed':
        this.#feed = new EngineFeed({ port: command.port, playout, sampleRate, obey: (fed) => this.#obey(fed) });
        return;
      case 'hold':
        return this.#feed?.gate.hold(command.commandCount);
      case 'close':
        this.#isClosed = true;
        this.#feed?.close();
        return playout.pause();
    }
  }

  #reportProgress(): void {
    this.#reportDue = currentFrame + REPORT_SECONDS * sampleRate;
    const progress: Progress = {
      type: 'progress',
      epoch: this.#epoch,
      endFrame: this.#playout.queue.readFrame,
      endSeconds: this.#soundEnd / sampleRate,
      followingFrames: this.#isRunning ? this.#playout.readyFrames : 0,
    };
    this.#post(progress);
    this.#feed?.report(progress, currentFrame / sampleRate);
  }

  #post(report: Report, transfer: Transferable[] = []): void {
    this.port.postMessage(report, transfer);
  }
}

registerProcessor(PROCESSOR_NAME, PlayoutProcessor);
