import { convolve, SincFilter } from './sinc-filter';
import { SAMPLE_BYTES, SoundBlock } from './sound-block';

/**
 * A polyphase resampler. Output frame `k` lies at exactly `k * inputRate / outputRate` input frames: the position is a
 * ratio of integers, so it never drifts, and the filter is centred on it, so there is no delay.
 */
export class Resampler {
  /** An input frame has `phaseCount` phases, and one output frame is `stepPhases` after the last. */
  private readonly phaseCount: i32;
  private readonly stepPhases: i32;
  private readonly filter: SincFilter;
  private readonly history: SoundBlock;
  /** Where in `history` the input ends. */
  private endFrame: i32 = 0;
  /** Where in `history` the next output frame's first tap falls. */
  private startFrame: i32 = 0;
  private phase: i32 = 0;
  private isFinished: bool = false;

  /** Only the ratio of the rates matters. Precondition: it is within 1000 either way. */
  constructor(inputRate: i32, outputRate: i32, channelCount: i32, maxPushFrames: i32) {
    const divisor = greatestCommonDivisor(inputRate, outputRate);
    const filter = new SincFilter(outputRate / divisor, min(1.0, <f64>outputRate / inputRate));
    this.phaseCount = outputRate / divisor;
    this.stepPhases = inputRate / divisor;
    this.filter = filter;
    // Room for what the next frame still needs, for a push, and for the silence after the end.
    this.history = new SoundBlock(channelCount, 2 * filter.tapCount + maxPushFrames);
    this.reset();
  }

  /** Output frames that are owed for the input so far. */
  get heldFrames(): i32 {
    const aheadFrames = this.endFrame - this.startFrame - this.filter.leadingTaps;
    const aheadPhases = <i64>aheadFrames * this.phaseCount - this.phase;
    return <i32>((2 * aheadPhases + this.stepPhases) / (2 * <i64>this.stepPhases));
  }

  /** Starts anew, after silence. */
  reset(): void {
    this.startFrame = this.endFrame = this.phase = 0;
    this.isFinished = false;
    this.appendSilence(this.filter.leadingTaps);
    this.endFrame = this.filter.leadingTaps;
  }

  /** Precondition: `pull` has given all it can, it is not finished, and `frameCount` is at most `maxPushFrames`. */
  push(input: SoundBlock, frameCount: i32): void {
    const history = this.history;
    if (this.endFrame + frameCount + this.filter.tapCount > history.capacityFrames) this.dropUsedFrames();
    for (let channel = 0; channel < history.channelCount; channel++) {
      memory.copy(history.at(channel, this.endFrame), input.at(channel), <usize>frameCount * SAMPLE_BYTES);
    }
    this.endFrame += frameCount;
  }

  /** Lets `pull` give all that is held, as if silence followed. */
  finish(): void {
    this.appendSilence(this.filter.tapCount);
    this.isFinished = true;
  }

  /** Writes the frames that are ready, up to the block's capacity, and returns how many. */
  pull(output: SoundBlock): i32 {
    const frameCount = min(output.capacityFrames, this.isFinished ? this.heldFrames : this.readyFrames);
    const filter = this.filter;
    const history = this.history;
    const phaseCount = this.phaseCount;
    const stepFrames = this.stepPhases / phaseCount;
    const stepRest = this.stepPhases % phaseCount;
    let startFrame = this.startFrame;
    let phase = this.phase;
    for (let frame = 0; frame < frameCount; frame++) {
      const taps = filter.tapsAt(phase);
      for (let channel = 0; channel < history.channelCount; channel++) {
        store<f32>(output.at(channel, frame), convolve(history.at(channel, startFrame), taps, filter.tapCount));
      }
      startFrame += stepFrames;
      phase += stepRest;
      if (phase >= phaseCount) {
        phase -= phaseCount;
        startFrame++;
      }
    }
    this.startFrame = startFrame;
    this.phase = phase;
    return frameCount;
  }

  /** Output frames whose taps all fall on input. */
  private get readyFrames(): i32 {
    const startCount = this.endFrame - this.filter.tapCount - this.startFrame + 1;
    if (startCount <= 0) return 0;
    return <i32>((<i64>startCount * this.phaseCount - this.phase + this.stepPhases - 1) / this.stepPhases);
  }

  private appendSilence(frameCount: i32): void {
    for (let channel = 0; channel < this.history.channelCount; channel++) {
      memory.fill(this.history.at(channel, this.endFrame), 0, <usize>frameCount * SAMPLE_BYTES);
    }
  }

  private dropUsedFrames(): void {
    const history = this.history;
    this.endFrame -= this.startFrame;
    for (let channel = 0; channel < history.channelCount; channel++) {
      memory.copy(history.at(channel), history.at(channel, this.startFrame), <usize>this.endFrame * SAMPLE_BYTES);
    }
    this.startFrame = 0;
  }
}

function greatestCommonDivisor(a: i32, b: i32): i32 {
  return b == 0 ? a : greatestCommonDivisor(b, a % b);
}
