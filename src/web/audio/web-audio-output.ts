import type { Planes } from '../../model/audio.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { US_PER_SECOND, usToFrames } from '../../model/time.js';
import type { DirectFeed } from '../../player/remote/page-output.js';
import type { AudioOutput, AudioOutputListener } from '../../renderers/audio/audio-output.js';
import { checkOutputFormat } from '../../renderers/audio/format-limits.js';
import { PlayHead } from '../../renderers/audio/outputs/play-head.js';
import { ContextWatch } from './context-watch.js';
import { heardTimeUs } from './heard-time.js';
import { WorkletLink } from './worklet-link.js';
import type { Progress } from './worklet/messages.js';

/** Rides out 500 ms of a blocked main thread, even when half empty and behind a slow wireless device. */
const BUFFER_SECONDS = 1.5;
/** Time for a cut, and the sound that replaces it, to be made and to reach the worklet. */
const CUT_DELAY_US = 50_000;
/** Stands in where there is no Web Audio, as in server-side rendering. */
const FALLBACK_FORMAT = { sampleRate: 48000, channelCount: 2 };

export interface WebAudioOutputOptions {
  /** Default: that of `destination`, or else a context of its own, which it closes when the player is released. */
  context?: AudioContext;
  /** The node to play into, whose `channelCount` the output takes. Default: the context's destination. */
  destination?: AudioNode;
}

/** Plays through an AudioWorklet, which holds the waiting sound and so can pause or drop it at once. */
export class WebAudioOutput implements AudioOutput {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bufferFrames: number;
  readonly #ownsContext: boolean;
  readonly #head: PlayHead;
  #destination: AudioNode | undefined;
  #listener: AudioOutputListener | undefined;
  #watch: ContextWatch | undefined;
  /** Made by the first write at the latest. After a failure there is none until the next flush, when a write tries again. */
  #link: WorkletLink | undefined;
  /** Whether the link is only a head start, whose failure the first write will meet again and report. */
  #isLinkUnused = false;
  /** Whether an engine on another thread writes to the worklet, and so is the one that flushes and plays. */
  #isFed = false;
  #fadeOut = Promise.resolve();
  #hasFailed = false;
  #volume = 1;
  #isPlaying = false;
  #epoch = 0;
  #writtenFrames = 0;
  /** How far the worklet can be taken to have played on since its last report. */
  #limitFrame = 0;
  #announcedFrames = 0;

  constructor({ context, destination }: WebAudioOutputOptions = {}) {
    if (context && destination && destination.context !== context) {
      throw new TypeError('destination must be a node of the given context');
    }
    this.#ownsContext = !context && !destination;
    this.#destination = destination ?? (context ?? createContext())?.destination;
    this.sampleRate = this.context?.sampleRate ?? FALLBACK_FORMAT.sampleRate;
    // Without a device, a destination may claim to have no channels.
    this.channelCount = this.#destination?.channelCount || FALLBACK_FORMAT.channelCount;
    checkOutputFormat(this);
    this.bufferFrames = Math.ceil(this.sampleRate * BUFFER_SECONDS);
    this.#head = new PlayHead(this.sampleRate);
  }

  /** Absent where there is no Web Audio, and once a context of its own has been closed. */
  get context(): AudioContext | undefined {
    return this.#destination?.context as AudioContext | undefined;
  }

  get playedFrames(): number {
    if (!this.context) return 0;
    const frame = this.#head.frameAt(heardTimeUs(this.context), this.#limitFrame);
    return this.#isFed ? frame : Math.min(frame, this.#writtenFrames);
  }

  get committedFrames(): number {
    const { context, playedFrames } = this;
    if (!context || (playedFrames === 0 && !this.#isPlaying)) return 0;
    const latencyUs = Math.max(0, context.currentTime * US_PER_SECOND - heardTimeUs(context));
    return playedFrames + usToFrames(latencyUs + CUT_DELAY_US, this.sampleRate);
  }

  get isSuspended(): boolean {
    const state = this.context?.state;
    return state === 'suspended' || state === 'interrupted';
  }

  attach(listener: AudioOutputListener): void {
    if (this.#listener) this.detach();
    this.#listener = listener;
    this.#destination ??= createContext({ sampleRate: this.sampleRate })?.destination;
    if (!this.context) return;
    this.#watch = new ContextWatch(this.context, () => this.#onStateChange());
    // Loading the worklet blocks this thread for a while, so the player's first requests go out before it.
    setTimeout(() => this.#connectEarly());
  }

  detach(): void {
    this.#fadeOut = this.#link?.close() ?? this.#fadeOut;
    this.#watch?.close();
    this.#listener = this.#watch = this.#link = undefined;
    this.#isPlaying = this.#isFed = this.#isLinkUnused = false;
    this.flush();
  }

  release(): void {
    this.detach();
    if (!this.#ownsContext) return;
    const { context } = this;
    this.#destination = undefined;
    this.#fadeOut.then(() => context?.close()).catch(() => {});
  }

  write(planes: Planes): void {
    this.#isLinkUnused = false;
    if (!this.#link && !this.#hasFailed) this.#connect();
    this.#writtenFrames += planes[0].length;
    this.#link?.write(planes);
  }

  truncate(frame: number): void {
    this.#writtenFrames = Math.min(this.#writtenFrames, frame);
    this.#link?.send({ type: 'truncate', frame });
  }

  flush(): void {
    this.#writtenFrames = this.#announcedFrames = this.#limitFrame = 0;
    this.#hasFailed = false;
    this.#head.reset();
    this.#link?.send({ type: 'flush', epoch: ++this.#epoch });
  }

  play(): void {
    if (this.#isPlaying) return;
    this.#isPlaying = true;
    this.#link?.send({ type: 'play' });
  }

  pause(): void {
    if (!this.#isPlaying) return;
    this.#isPlaying = false;
    this.#limitFrame = 0;
    this.#link?.send({ type: 'pause' });
  }

  setVolume(volume: number): void {
    this.#volume = volume;
    this.#link?.setVolume(volume);
  }

  resume(): void {
    if (this.#watch) this.#watch.resume();
    // `play()` may come before `prepare()`, and its gesture must not be lost.
    else if (this.isSuspended) this.context?.resume().catch(() => {});
  }

  /** @internal Follows `attach` at once. Gives a way to the worklet that leads past this thread, until `detach`. */
  openFeed(): DirectFeed | undefined {
    if (!this.context || this.context.state === 'closed') return undefined;
    const { port1, port2 } = new MessageChannel();
    this.#connect();
    this.#isFed = true;
    this.#link?.send({ type: 'feed', port: port1 });
    return {
      port: port2,
      getEpoch: () => this.#epoch,
      hold: (commandCount) => {
        this.#limitFrame = 0;
        this.#link?.send({ type: 'hold', commandCount });
      },
    };
  }

  #connectEarly(): void {
    if (!this.#listener || this.#link || this.#hasFailed) return;
    this.#isLinkUnused = true;
    this.#connect();
  }

  #connect(): void {
    const destination = this.#destination;
    if (!destination || destination.context.state === 'closed') {
      const reason = destination
        ? 'the AudioContext is closed'
        : 'there is no Web Audio here; give the player another audioOutput';
      return this.#fail(new PlaybackError(ErrorCode.AUDIO_TRACK_INIT_FAILED, reason));
    }
    const { sampleRate, channelCount, bufferFrames } = this;
    this.#epoch = 0;
    this.#link = new WorkletLink({
      destination,
      processorOptions: { sampleRate, channelCount, capacityFrames: 2 * bufferFrames },
      volume: this.#volume,
      onProgress: (progress) => this.#onProgress(progress),
      onError: (error) => this.#fail(error),
    });
    if (this.#isPlaying) this.#link.send({ type: 'play' });
  }

  #onProgress({ epoch, endFrame, endSeconds, followingFrames }: Progress): void {
    if (this.#isFed && epoch > this.#epoch) {
      this.#epoch = epoch;
      this.#announcedFrames = 0;
      this.#head.reset();
    }
    if (epoch !== this.#epoch) return;
    this.#head.mark(endFrame, endSeconds * US_PER_SECOND);
    this.#limitFrame = this.#isPlaying || this.#isFed ? endFrame + followingFrames : 0;
    const { playedFrames } = this;
    if (playedFrames === this.#announcedFrames) return;
    this.#announcedFrames = playedFrames;
    this.#listener?.onProgress();
  }

  #onStateChange(): void {
    if (this.context?.state === 'closed' && this.#link) {
      this.#fail(new PlaybackError(ErrorCode.AUDIO_TRACK_WRITE_FAILED, 'the AudioContext was closed'));
    }
    this.#listener?.onSuspendedChanged();
  }

  #fail(error: PlaybackError): void {
    const listener = this.#listener;
    void this.#link?.close();
    this.#link = undefined;
    if (this.#isLinkUnused) return;
    this.#hasFailed = true;
    this.#limitFrame = 0;
    // Never from within the player's own call.
    void Promise.resolve().then(() => listener === this.#listener && listener?.onError(error));
  }
}

function createContext(options?: AudioContextOptions): AudioContext | undefined {
  return typeof AudioContext === 'function' ? new AudioContext(options) : undefined;
}
