import type { Planes } from '../../model/audio.js';
import type { PlaybackError } from '../../model/errors.js';
import { usToFrames } from '../../model/time.js';
import type { AudioOutput, AudioOutputListener } from '../../renderers/audio/audio-output.js';
import { type Endpoint, listenTo, postTo } from './endpoint.js';
import type { Heard, OutputFacts, OutputPosition, Post, Run, SoundCommand } from './messages.js';

/** Sound runs on from the last word of it until a cut arrives: the time between two reports, and for the messages. */
const ROUND_TRIP_US = 60_000;

export interface ProxyOutputOptions {
  facts: OutputFacts;
  postToPage: Post<SoundCommand>;
  getCommandCount(): number;
  /** The engine starts or pauses its output at the end of every turn, so this follows all that it does. */
  onTurn(): void;
}

/** Stands in for the page's output, beside the engine. Volume, gestures and outcomes are left to the page. */
export class ProxyOutput implements AudioOutput {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bufferFrames: number;
  isSuspended: boolean;
  isOffline = false;
  readonly #options: ProxyOutputOptions;
  #listener: AudioOutputListener | undefined;
  #line: { port: Endpoint; stopListening(): void } | undefined;
  #epoch = 0;
  #writtenFrames = 0;
  #heardFrames = 0;
  #toldCommittedFrames = 0;
  #run: Run | undefined;

  constructor(options: ProxyOutputOptions) {
    this.#options = options;
    this.sampleRate = options.facts.sampleRate;
    this.channelCount = options.facts.channelCount;
    this.bufferFrames = options.facts.bufferFrames;
    this.isSuspended = options.facts.isSuspended;
  }

  get playedFrames(): number {
    return Math.min(this.#heardFrames, this.#writtenFrames);
  }

  get committedFrames(): number {
    const tripFrames = this.#run?.isPlaying ? usToFrames(ROUND_TRIP_US, this.sampleRate) : 0;
    return Math.max(this.#toldCommittedFrames, this.#heardFrames) + tripFrames;
  }

  /** Sound that goes through the page stops when that is busy, so the page watches the output itself. */
  get isPulled(): boolean {
    return !this.#line;
  }

  get position(): OutputPosition {
    return { epoch: this.#epoch, playedFrames: this.playedFrames };
  }

  /** Sends sound through `port` from now on, or without one to the page. */
  route(port: Endpoint | undefined): void {
    this.#line?.stopListening();
    this.#line?.port.close?.();
    const onMessage = (message: Heard): void => void (message.type === 'heard' && this.onHeard(message));
    this.#line = port && { port, stopListening: listenTo(port, { onMessage }) };
  }

  onHeard({ epoch, playedFrames, committedFrames = 0, isOffline = false }: Heard): void {
    this.isOffline = isOffline;
    if (epoch !== this.#epoch) return;
    this.#toldCommittedFrames = Math.max(this.#toldCommittedFrames, committedFrames);
    if (playedFrames <= this.#heardFrames) return;
    this.#heardFrames = playedFrames;
    this.#listener?.onProgress();
  }

  onSuspended(isSuspended: boolean): void {
    this.isSuspended = isSuspended;
    this.#listener?.onSuspendedChanged();
  }

  onError(error: PlaybackError): void {
    this.#listener?.onError(error);
  }

  attach(listener: AudioOutputListener): void {
    this.#listener = listener;
    this.flush();
  }

  detach(): void {
    this.#listener = undefined;
    this.pause();
    this.flush();
    this.route(undefined);
  }

  write(borrowed: Planes): void {
    const planes = borrowed.map((plane) => plane.slice());
    this.#writtenFrames += planes[0].length;
    this.#send(
      { type: 'write', planes },
      planes.map((plane) => plane.buffer),
    );
  }

  truncate(frame: number): void {
    this.#writtenFrames = Math.min(this.#writtenFrames, frame);
    this.#send({ type: 'truncate', frame });
  }

  flush(): void {
    this.#writtenFrames = this.#heardFrames = this.#toldCommittedFrames = 0;
    this.#send({ type: 'flush', epoch: ++this.#epoch });
  }

  play(): void {
    this.#setPlaying(true);
  }

  pause(): void {
    this.#setPlaying(false);
  }

  setVolume(): void {}

  #setPlaying(isPlaying: boolean): void {
    this.#options.onTurn();
    const commandCount = this.#options.getCommandCount();
    if (isPlaying === this.#run?.isPlaying && commandCount === this.#run.commandCount) return;
    this.#send((this.#run = { type: 'run', isPlaying, commandCount }));
  }

  #send(command: SoundCommand, transfer?: object[]): void {
    if (this.#line) postTo(this.#line.port, command, transfer);
    else this.#options.postToPage(command, transfer);
  }
}
