// The host's side of a change of speed and pitch. The Player checks that each is from 0.25 to 4.
import { keep, Resource } from '../host/resources';
import { Resampler } from './resampler';
import { SoundBlock } from './sound-block';
import { TimeStretcher } from './time-stretcher';

/** The pitch is rounded to a ratio with this denominator, which errs by at most a twentieth of a cent. */
const PITCH_STEPS = 1 << 16;

/** Resampling changes pitch and speed alike, and the stretcher before it makes up the rest of the speed. */
class SpeedChange extends Resource {
  readonly input: SoundBlock;
  readonly output: SoundBlock;
  readonly stretcher: TimeStretcher;
  readonly resampler: Resampler | null;
  private readonly stretched: SoundBlock;

  constructor(sampleRate: i32, channelCount: i32, speed: f64, pitch: f64, blockFrames: i32) {
    super();
    const pitchSteps = <i32>Math.round(pitch * PITCH_STEPS);
    const stretcher = new TimeStretcher(sampleRate, channelCount, (speed * PITCH_STEPS) / pitchSteps, blockFrames);
    const hopFrames = stretcher.hopFrames;
    this.input = new SoundBlock(channelCount, blockFrames);
    this.output = new SoundBlock(channelCount, blockFrames);
    this.stretched = new SoundBlock(channelCount, hopFrames);
    this.stretcher = stretcher;
    this.resampler = pitchSteps == PITCH_STEPS ? null : new Resampler(pitchSteps, PITCH_STEPS, channelCount, hopFrames);
  }

  pull(): i32 {
    const resampler = this.resampler;
    if (!resampler) return this.stretcher.pull(this.output);
    let frameCount = resampler.pull(this.output);
    while (frameCount == 0 && this.stretcher.pull(this.stretched) > 0) {
      resampler.push(this.stretched, this.stretcher.hopFrames);
      frameCount = resampler.pull(this.output);
    }
    return frameCount;
  }
}

/** The planes of the input and the output lie `blockFrames` apart, which must be a multiple of 4 and at least 40 ms. */
export function speedCreate(sampleRate: i32, channelCount: i32, speed: f64, pitch: f64, blockFrames: i32): SpeedChange {
  return keep(new SpeedChange(sampleRate, channelCount, speed, pitch, blockFrames));
}

export function speedInput(change: SpeedChange): usize {
  return change.input.at(0);
}

export function speedOutput(change: SpeedChange): usize {
  return change.output.at(0);
}

/** Takes frames from the input. Precondition: the last pull gave none. */
export function speedPush(change: SpeedChange, frameCount: i32): void {
  change.stretcher.push(change.input, frameCount);
}

/** Fills the output, and returns its frames. */
export function speedPull(change: SpeedChange): i32 {
  return change.pull();
}

/** Multiplies the speed from the next frame of output on. Precondition: it stays from 0.25 to 4. */
export function speedScale(change: SpeedChange, factor: f64): void {
  change.stretcher.scaleTempo(factor);
}

/** From now on each pull gives frames, and the host takes those that are owed. A reset must come before the next push. */
export function speedFinish(change: SpeedChange): void {
  change.stretcher.finish();
}

export function speedReset(change: SpeedChange): void {
  const resampler = change.resampler;
  change.stretcher.reset();
  if (resampler) resampler.reset();
}
