import { type Planes, slicePlanes } from '../../model/audio.js';
import { ErrorCode, PlaybackError, toPlaybackError } from '../../model/errors.js';
import { createPlanes } from '../../renderers/audio/outputs/planes.js';
import { loadProcessor } from './worklet-module.js';
import {
  type Block,
  type Command,
  type ProcessorOptions,
  type Progress,
  type Report,
  transferablesOf,
} from './worklet/messages.js';

const BLOCK_FRAMES = 2048;
const MAX_SPARE_BLOCKS = 64;
/** The time constant of a change of volume, and the time after which the rest of the change is below -100 dB. */
const VOLUME_GLIDE_SECONDS = 0.004;
const VOLUME_SETTLED_SECONDS = 12 * VOLUME_GLIDE_SECONDS;
/** Time for the worklet to fade out before it is cut from the graph. */
const DISCONNECT_DELAY_MS = 100;

export interface WorkletLinkOptions {
  destination: AudioNode;
  processorOptions: ProcessorOptions;
  volume: number;
  onProgress(progress: Progress): void;
  onError(error: PlaybackError): void;
}

/** One player's part of the graph: worklet → gain → destination. It takes commands while the worklet still loads. */
export class WorkletLink {
  readonly #options: WorkletLinkOptions;
  readonly #gain: GainNode;
  readonly #spareBlocks: Block[] = [];
  readonly #earlyCommands: Command[] = [];
  #node: AudioWorkletNode | undefined;
  #hasSounded = false;
  #isClosed = false;

  constructor(options: WorkletLinkOptions) {
    this.#options = options;
    this.#gain = options.destination.context.createGain();
    this.#gain.gain.value = options.volume;
    this.#gain.connect(options.destination);
    this.#createNode().catch((thrown: unknown) => {
      if (!this.#isClosed) options.onError(toPlaybackError(thrown, ErrorCode.AUDIO_TRACK_INIT_FAILED));
    });
  }

  write(planes: Planes): void {
    for (let start = 0; start < planes[0].length; start += BLOCK_FRAMES) {
      const part = slicePlanes(planes, start, Math.min(planes[0].length, start + BLOCK_FRAMES));
      const block = this.#spareBlocks.pop() ?? createPlanes(planes.length, BLOCK_FRAMES);
      for (let channel = 0; channel < block.length; channel++) block[channel].set(part[channel]);
      this.send({ type: 'write', block, frameCount: part[0].length });
    }
  }

  send(command: Command): void {
    if (!this.#node) return void this.#earlyCommands.push(command);
    if (command.type === 'play' || command.type === 'feed') this.#hasSounded = true;
    this.#node.port.postMessage(command, transferablesOf(command));
  }

  setVolume(volume: number): void {
    const { gain, context } = this.#gain;
    if (!this.#hasSounded) return void (gain.value = volume);
    const now = context.currentTime;
    gain.cancelScheduledValues(now);
    // Unlike a linear ramp, this starts from wherever the audio thread has got to. It never quite arrives, though.
    gain.setTargetAtTime(volume, now, VOLUME_GLIDE_SECONDS);
    gain.setValueAtTime(volume, now + VOLUME_SETTLED_SECONDS);
  }

  /** Fades out, and leaves the graph. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.send({ type: 'close' });
    if (this.#hasSounded) await new Promise((resolve) => setTimeout(resolve, DISCONNECT_DELAY_MS));
    this.#node?.port.close();
    this.#node?.disconnect();
    this.#gain.disconnect();
  }

  async #createNode(): Promise<void> {
    const { context } = this.#gain;
    const { processorOptions, onError } = this.#options;
    const name = await loadProcessor(context);
    if (this.#isClosed) return;
    const outputChannelCount = [processorOptions.channelCount];
    const node = new AudioWorkletNode(context, name, { numberOfInputs: 0, outputChannelCount, processorOptions });
    node.port.onmessage = ({ data }: MessageEvent<Report>) => this.#receive(data);
    node.onprocessorerror = (cause) => {
      if (this.#isClosed) return;
      onError(new PlaybackError(ErrorCode.AUDIO_TRACK_WRITE_FAILED, 'the AudioWorklet stopped', { cause }));
    };
    node.connect(this.#gain);
    this.#node = node;
    for (const command of this.#earlyCommands.splice(0)) this.send(command);
  }

  #receive(report: Report): void {
    if (this.#isClosed) return;
    if (report.type === 'progress') this.#options.onProgress(report);
    else if (this.#spareBlocks.length < MAX_SPARE_BLOCKS) this.#spareBlocks.push(report.block);
  }
}
