import { slicePlanes } from '../../model/audio.js';
import type { Clock } from '../../model/clock.js';
import { ErrorCode, toPlaybackError } from '../../model/errors.js';
import type { AudioOutput } from '../../renderers/audio/audio-output.js';
import { OutputWatch } from '../../renderers/audio/output-watch.js';
import type { Endpoint } from './endpoint.js';
import { errorToData } from './error-data.js';
import type { OutputPosition, PageMessage, Post, SoundCommand } from './messages.js';
import { PlayGate } from './play-gate.js';

/** A way for the engine to reach an output's sound without the page. */
export interface DirectFeed {
  /** Takes `SoundCommand`s, and answers with `Heard`. */
  readonly port: Endpoint;
  /** The epoch that the output's `playedFrames` belongs to. */
  getEpoch(): number;
  /** As `PlayGate` does. */
  hold(commandCount: number): void;
}

type FeedableOutput = AudioOutput & { openFeed?(): DirectFeed | undefined };

/** Drives the real output for an engine on another thread, and tells that what is heard. */
export class PageOutput {
  readonly #output: FeedableOutput;
  readonly #post: Post<PageMessage>;
  readonly #gate: PlayGate;
  readonly #watch: OutputWatch;
  #feed: DirectFeed | undefined;
  #isAttached = false;
  #epoch = 0;
  /** Frames that were heard before a cut arrived. They count as those that replace them. */
  #slippedFrames = 0;
  #writtenFrames = 0;

  constructor(output: FeedableOutput, post: Post<PageMessage>, clock: Clock) {
    this.#output = output;
    this.#post = post;
    this.#gate = new PlayGate(output);
    this.#watch = new OutputWatch(output, clock, (error) => this.tellError(error));
  }

  get isAttached(): boolean {
    return this.#isAttached;
  }

  get position(): OutputPosition {
    return { epoch: this.#feed?.getEpoch() ?? this.#epoch, playedFrames: this.#output.playedFrames };
  }

  attach(): void {
    const output = this.#output;
    this.#isAttached = true;
    output.attach({
      onProgress: () => this.tellPosition(),
      onSuspendedChanged: () => {
        this.#watchOutput();
        this.#post({ type: 'suspended', isSuspended: output.isSuspended });
      },
      onError: (error) => this.tellError(error),
    });
    this.#feed = output.openFeed?.();
    const port = this.#feed?.port;
    this.#post({ type: 'attached', port, isSuspended: output.isSuspended }, port && [port]);
    this.tellPosition();
  }

  detach(): void {
    if (!this.#isAttached) return;
    this.#isAttached = false;
    this.#feed = undefined;
    this.#output.detach();
    this.#watchOutput();
  }

  /** Silences the output until the engine has carried out so many commands. */
  hold(commandCount: number): void {
    if (this.#isAttached) (this.#feed ?? this.#gate).hold(commandCount);
    this.#watchOutput();
  }

  tellPosition(): void {
    if (!this.#isAttached) return;
    const { committedFrames, isOffline } = this.#output;
    this.#post({ type: 'heard', ...this.position, committedFrames, isOffline });
    this.#watchOutput();
  }

  receive(command: SoundCommand): void {
    if (!this.#isAttached || this.#feed) return;
    try {
      this.#obey(command);
    } catch (thrown) {
      this.tellError(thrown);
    }
    this.#watchOutput();
  }

  /** The engine watches a direct feed. */
  #watchOutput(): void {
    const isPlaying = this.#isAttached && !this.#feed && this.#gate.isOpen;
    this.#watch.watch(isPlaying && this.#output.playedFrames < this.#writtenFrames);
  }

  #obey(command: SoundCommand): void {
    const output = this.#output;
    switch (command.type) {
      case 'write': {
        const frameCount = command.planes[0].length;
        const lateFrames = Math.min(this.#slippedFrames, frameCount);
        this.#slippedFrames -= lateFrames;
        this.#writtenFrames += frameCount;
        if (lateFrames < frameCount) output.write(slicePlanes(command.planes, lateFrames, frameCount));
        return;
      }
      case 'truncate': {
        const { playedFrames } = output;
        this.#writtenFrames = Math.min(this.#writtenFrames, command.frame);
        this.#slippedFrames = Math.max(0, playedFrames - this.#writtenFrames);
        return output.truncate(this.#writtenFrames + this.#slippedFrames);
      }
      case 'flush':
        this.#epoch = command.epoch;
        this.#slippedFrames = this.#writtenFrames = 0;
        return output.flush();
      case 'run':
        return this.#gate.follow(command);
    }
  }

  tellError(thrown: unknown): void {
    this.#post({
      type: 'outputError',
      error: errorToData(toPlaybackError(thrown, ErrorCode.AUDIO_TRACK_WRITE_FAILED)),
    });
  }
}
