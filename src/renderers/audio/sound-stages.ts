import { NORMAL_PLAYBACK, type PlaybackParameters } from '../../model/playback-parameters.js';
import type { DspInstance } from '../../wasm/dsp.js';
import type { AudioOutput } from './audio-output.js';
import type { AudioProcessor } from './audio-processor.js';
import type { FrameBuffer } from './frame-buffer.js';
import { FrameMap } from './frame-map.js';
import { OutputSplicer } from './output-splicer.js';
import { ProcessorChain } from './processor-chain.js';
import { SilenceSkipper } from './silence-skipper.js';
import { SpeedChanger } from './speed-changer.js';
import { Workbench } from './workbench.js';

export interface SoundSettings {
  readonly playbackParameters: PlaybackParameters;
  readonly skipSilenceEnabled: boolean;
}

export interface SoundStagesOptions {
  media: FrameBuffer;
  output: AudioOutput;
  processors: readonly AudioProcessor[];
  dsp: DspInstance;
  /** Whether the silence at a frame of the media may be skipped. */
  canSkip(frame: number): boolean;
}

/** A stretch of the media that was left out. */
export interface Skip {
  readonly fromFrame: number;
  readonly toFrame: number;
}

const PLAIN: SoundSettings = { playbackParameters: NORMAL_PLAYBACK, skipSilenceEnabled: false };

/**
 * The way from the media's frames to the output's: silence skipping, speed and pitch, and the user's processors. It knows
 * which frame became which, and can start again from any that is unheard.
 */
export class SoundStages {
  readonly workbench: Workbench;
  readonly map = new FrameMap();
  /** In order, until whoever tells of them takes them out. */
  skips: Skip[] = [];
  readonly #options: SoundStagesOptions;
  readonly #skipper: SilenceSkipper;
  readonly #speed: SpeedChanger;
  readonly #chain: ProcessorChain;
  readonly #splicer: OutputSplicer;
  #settings = PLAIN;
  #fedFrame = 0;
  #isDrained = true;

  constructor(options: SoundStagesOptions) {
    const { media, output, processors, dsp, canSkip } = options;
    const workbench = new Workbench(dsp, output);
    this.#options = options;
    this.workbench = workbench;
    this.#splicer = new OutputSplicer(output, workbench);
    this.#chain = new ProcessorChain(processors, this.#splicer);
    this.#speed = new SpeedChanger({ dsp, format: output, sink: this.#chain });
    this.#skipper = new SilenceSkipper({
      media,
      workbench,
      sampleRate: output.sampleRate,
      canSkip,
      write: (planes) => {
        this.#speed.write(planes);
        this.#mark(this.#skipper.sentFrame);
      },
      onSkip: (fromFrame, toFrame) => {
        this.skips.push({ fromFrame, toFrame });
        this.#mark(toFrame);
      },
    });
  }

  get settings(): SoundSettings {
    return this.#settings;
  }

  /** The next frame of the media to go in. */
  get fedFrame(): number {
    return this.#fedFrame;
  }

  /** What the output has been given. */
  get writtenFrames(): number {
    return this.#splicer.writtenFrames;
  }

  /** Whether the output gets the media's frames as they are, so that starting again cannot be heard. */
  get isTransparent(): boolean {
    return !this.#speed.isActive && !this.#settings.skipSilenceEnabled && this.#options.processors.length === 0;
  }

  configure(): Promise<void> {
    return this.#chain.configure(this.#options.output);
  }

  feed(endFrame: number): void {
    const { playedFrames } = this.#options.output;
    this.map.discardBefore(playedFrames);
    this.#splicer.discardBefore(playedFrames);
    this.#fedFrame = endFrame;
    this.#isDrained = false;
    this.#skipper.advance(endFrame);
  }

  /** Holds until the next `rewind` or `reset`. */
  trimSpeed(speed: number): void {
    if (this.#settings.playbackParameters.speed === 1) this.#speed.glideTo(speed);
  }

  /** Passes on all that is held. More sound may follow. */
  drain(): void {
    if (this.#isDrained) return;
    this.#isDrained = true;
    this.#skipper.drain(this.#fedFrame);
    this.#speed.drain();
    this.#chain.drain();
    this.#splicer.drain();
    this.#mark(this.#fedFrame);
  }

  /**
   * Takes the output back to `outputFrame`, which is unheard and stands for `mediaFrame`, to be fed again from there. The
   * new sound fades in over the old, of which it may use the frames before `fadeLimit`.
   */
  rewind(to: { outputFrame: number; mediaFrame: number; fadeLimit: number }, settings = this.#settings): void {
    const { outputFrame, mediaFrame, fadeLimit } = to;
    const { matchFrames, reachFrames } = this.workbench;
    const { speed } = settings.playbackParameters;
    const wasStretched = this.#speed.isActive;
    this.#speed.restart(settings.playbackParameters);
    // The first frame follows no sound.
    const fadeFrames = outputFrame > 0 ? Math.min(matchFrames, fadeLimit - outputFrame) : 0;
    // Stretched sound strays from its exact time, so the new may be out of phase with it.
    const mustMatch = (wasStretched || this.#speed.isActive) && fadeFrames === matchFrames;
    const earlierFrames = Math.floor((mediaFrame - this.#options.media.startFrame) / speed);
    const leadFrames = mustMatch ? Math.min(reachFrames, earlierFrames) : 0;
    this.#splicer.cut(outputFrame, { fadeFrames, leadFrames });
    this.#chain.flush();
    this.map.truncate(mediaFrame, outputFrame);
    this.skips = this.skips.filter(({ toFrame }) => toFrame <= mediaFrame);
    this.#restartAt(mediaFrame - Math.round(leadFrames * speed), settings);
  }

  /** Follows a flush of the output and of the media. */
  reset(settings = this.#settings): void {
    if (this.#fedFrame > 0) this.#chain.flush();
    this.#speed.restart(settings.playbackParameters);
    this.#splicer.reset();
    this.map.truncate(0, 0);
    this.skips = [];
    this.#restartAt(0, settings);
  }

  #restartAt(mediaFrame: number, settings: SoundSettings): void {
    this.#settings = settings;
    this.#fedFrame = mediaFrame;
    this.#isDrained = true;
    this.#skipper.restart(mediaFrame, settings.skipSilenceEnabled);
  }

  /** Notes where in the output a frame will be that goes in now, behind all that the stages hold. */
  #mark(mediaFrame: number): void {
    const outputFrame = this.#splicer.nextFrame + this.#chain.heldFrames + this.#speed.heldFrames;
    // The lead of a splice is for frames that have their place already.
    if (outputFrame >= this.writtenFrames) this.map.extend(mediaFrame, outputFrame);
  }
}
