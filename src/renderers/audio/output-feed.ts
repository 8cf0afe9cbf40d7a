import { type Planes, slicePlanes } from '../../model/audio.js';
import { areEqual } from '../../model/equality.js';
import type { AudioOutput } from './audio-output.js';
import type { AudioSink } from './audio-processor.js';
import { FrameBuffer, MAX_LENT_FRAMES } from './frame-buffer.js';
import { type Skip, type SoundSettings, SoundStages, type SoundStagesOptions } from './sound-stages.js';
import type { Workbench } from './workbench.js';

/** Small chunks are gathered to this, since each write to an output may be a message to another thread. */
const BATCH_FRAMES = MAX_LENT_FRAMES;
/** For an output that does not state its `committedFrames`. */
const DEFAULT_COMMITTED_SECONDS = 0.05;
/** A splice starts this much before a cut, since the stages have looked that far past what they gave. */
const SPLICE_LEAD_SECONDS = 0.1;
/** While a slider is dragged, its changes are gathered for this long. It lets each splice finish. */
const SPLICE_INTERVAL_SECONDS = 0.04;
/** What is kept of the media that has been heard, for a splice to look back on. */
const HISTORY_SECONDS = 0.05;
/** A bound on the memory that skipped silence takes while it waits to be passed. */
const MAX_SKIPPED_SECONDS = 30;

/**
 * Takes the sound of one item after another, in the output's format, through the stages to the output. Its frames are
 * the media's, numbered from the last flush. It keeps those that are yet to be heard, so they can be taken back, mixed
 * or processed anew.
 */
export class OutputFeed implements AudioSink {
  readonly #output: AudioOutput;
  readonly #media: FrameBuffer;
  readonly #stages: SoundStages;
  /** The output frame at which settings last changed. */
  #spliceFrame = -Infinity;

  constructor(options: Omit<SoundStagesOptions, 'media'>) {
    this.#output = options.output;
    this.#media = new FrameBuffer(options.output.channelCount);
    this.#stages = new SoundStages({ ...options, media: this.#media });
  }

  get workbench(): Workbench {
    return this.#stages.workbench;
  }

  get endFrame(): number {
    return this.#media.endFrame;
  }

  /** The frame that is heard now. */
  get heardFrame(): number {
    return this.#stages.map.toMedia(this.#output.playedFrames);
  }

  /** The first frame that can still be changed before it is heard. */
  get changeableFrame(): number {
    return this.#stages.map.toMedia(this.#changeableOutputFrame);
  }

  /** What has been written, but not yet passed on. */
  get waitingFrames(): number {
    return this.endFrame - this.#stages.fedFrame;
  }

  /** Whether what is waiting is worth passing on before more comes. */
  get hasBatch(): boolean {
    return this.waitingFrames >= Math.min(BATCH_FRAMES, this.#roomFrames);
  }

  get isOutputFull(): boolean {
    return this.#roomFrames <= 0;
  }

  /** Whether the output has played all that it was given. */
  get isDry(): boolean {
    return this.#output.playedFrames >= this.#stages.writtenFrames;
  }

  configure(): Promise<void> {
    return this.#stages.configure();
  }

  write(planes: Planes): void {
    this.#media.append(planes);
  }

  /** Passes on the frames before `limitFrame`, as far as the output has room. */
  feed(limitFrame: number): void {
    const stages = this.#stages;
    const endFrame = Math.min(limitFrame, this.endFrame);
    while (stages.fedFrame < endFrame && !this.isOutputFull) {
      stages.feed(Math.min(endFrame, stages.fedFrame + BATCH_FRAMES));
    }
    this.#media.discardBefore(Math.min(this.heardFrame, stages.fedFrame) - this.#framesOf(HISTORY_SECONDS));
  }

  /** Like `feed` for all frames. Once they are in, it passes on what the stages hold too. More sound may follow. */
  drain(): void {
    this.feed(Infinity);
    if (this.waitingFrames === 0) this.#stages.drain();
  }

  /** Has all that can still be changed processed anew, if the settings differ. Call it again as the output plays. */
  follow({ playbackParameters, skipSilenceEnabled }: SoundSettings): void {
    const stages = this.#stages;
    const settings = { playbackParameters, skipSilenceEnabled };
    if (areEqual(settings, stages.settings)) return;
    if (this.endFrame === 0) return stages.reset(settings);
    const outputFrame = this.#changeableOutputFrame;
    const sinceFrames = outputFrame - this.#spliceFrame;
    const canWait = outputFrame < stages.writtenFrames;
    if (canWait && sinceFrames > 0 && sinceFrames < this.#framesOf(SPLICE_INTERVAL_SECONDS)) return;
    this.#spliceFrame = outputFrame;
    stages.rewind(
      { outputFrame, mediaFrame: stages.map.toMedia(outputFrame), fadeLimit: stages.writtenFrames },
      settings,
    );
  }

  /** Stands in for a speed of 1, from the next frame that is passed on. Nothing is taken back, so nothing is spliced. */
  trimSpeed(speed: number): void {
    this.#stages.trimSpeed(speed);
  }

  /** The oldest skip that has been heard, if it starts before `frame`. Each is given once. */
  takeSkipBefore(frame: number): Skip | undefined {
    const skip = this.#stages.skips.at(0);
    return skip && skip.fromFrame < frame && skip.toFrame <= this.heardFrame ? this.#stages.skips.shift() : undefined;
  }

  /** Takes back the frames from `frame` on, as far as they are unheard. Returns the new end. */
  retract(frame: number): number {
    const stages = this.#stages;
    const endFrame = Math.min(Math.max(frame, this.heardFrame), this.endFrame);
    this.#media.truncate(endFrame);
    if (endFrame >= stages.fedFrame) return endFrame;
    const fadeLimit = Math.min(
      Math.max(stages.map.toOutput(endFrame), this.#output.playedFrames),
      stages.writtenFrames,
    );
    const leadFrames = stages.isTransparent ? 0 : this.#framesOf(SPLICE_LEAD_SECONDS);
    const outputFrame = Math.min(fadeLimit, Math.max(fadeLimit - leadFrames, this.#changeableOutputFrame));
    stages.rewind({ outputFrame, mediaFrame: Math.min(endFrame, stages.map.toMedia(outputFrame)), fadeLimit });
    return endFrame;
  }

  /**
   * Fades the frames before `joinFrame` into those after it, so that all later ones come `fadeFrames` sooner. Returns the
   * former as they were. Precondition: the fade starts at `changeableFrame` or later, and both sides are written.
   */
  overlap(joinFrame: number, fadeFrames: number): Planes {
    const tail = this.#media.copy(joinFrame - fadeFrames, joinFrame);
    const rest = this.#media.copy(joinFrame, this.endFrame);
    // A device may play on meanwhile, and what it has played stays.
    const lateFrames = this.retract(joinFrame - fadeFrames) - (joinFrame - fadeFrames);
    this.#media.truncate(this.endFrame - lateFrames);
    this.#stages.workbench.crossfade(tail, rest, this);
    this.write(slicePlanes(rest, fadeFrames, rest[0].length));
    return tail;
  }

  /** Follows a flush of the output. */
  reset(): void {
    this.#media.clear();
    this.#stages.reset();
    this.#spliceFrame = -Infinity;
  }

  get #roomFrames(): number {
    const { bufferFrames, playedFrames } = this.#output;
    const { fedFrame, writtenFrames, settings } = this.#stages;
    const maxUnheardFrames = bufferFrames * settings.playbackParameters.speed + this.#framesOf(MAX_SKIPPED_SECONDS);
    if (settings.skipSilenceEnabled && !this.isDry && fedFrame - this.heardFrame > maxUnheardFrames) return 0;
    return bufferFrames - (writtenFrames - playedFrames);
  }

  get #changeableOutputFrame(): number {
    const { playedFrames, committedFrames = playedFrames + this.#framesOf(DEFAULT_COMMITTED_SECONDS) } = this.#output;
    return Math.min(Math.max(committedFrames, playedFrames), this.#stages.writtenFrames);
  }

  #framesOf(seconds: number): number {
    return Math.round(seconds * this.#output.sampleRate);
  }
}
