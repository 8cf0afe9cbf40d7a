// The host's side of a conversion between two formats. src/renderers/audio/format-converter.ts checks the formats.
import { keep, Resource } from '../host/resources';
import { ChannelMixer } from './channel-mixer';
import { Resampler } from './resampler';
import { SoundBlock } from './sound-block';

/** Mixes and resamples, in the order that leaves the resampler the fewer channels. */
class Conversion extends Resource {
  readonly input: SoundBlock;
  readonly output: SoundBlock;
  readonly mixer: ChannelMixer;
  readonly resampler: Resampler | null;
  /** Lies between the two stages. Where no mixing is needed, it is the input. */
  private readonly middle: SoundBlock;
  /** Frames in the input that only need mixing. */
  private unmixedFrames: i32 = 0;

  constructor(inputRate: i32, inputCount: i32, outputRate: i32, outputCount: i32, blockFrames: i32) {
    super();
    const input = new SoundBlock(inputCount, blockFrames);
    const fewerCount = min(inputCount, outputCount);
    this.input = input;
    this.output = new SoundBlock(outputCount, blockFrames);
    this.middle = inputCount == outputCount ? input : new SoundBlock(fewerCount, blockFrames);
    this.mixer = new ChannelMixer(inputCount, outputCount);
    this.resampler = inputRate == outputRate ? null : new Resampler(inputRate, outputRate, fewerCount, blockFrames);
  }

  push(frameCount: i32): void {
    const resampler = this.resampler;
    if (!resampler) {
      this.unmixedFrames = frameCount;
    } else if (this.input.channelCount > this.output.channelCount) {
      this.mixer.mix(this.input, this.middle, frameCount);
      resampler.push(this.middle, frameCount);
    } else {
      resampler.push(this.input, frameCount);
    }
  }

  pull(): i32 {
    const resampler = this.resampler;
    if (resampler && this.input.channelCount >= this.output.channelCount) return resampler.pull(this.output);
    const frameCount = resampler ? resampler.pull(this.middle) : this.unmixedFrames;
    this.mixer.mix(resampler ? this.middle : this.input, this.output, frameCount);
    this.unmixedFrames = 0;
    return frameCount;
  }
}

/** The planes of the input and the output lie `blockFrames` apart, which must be a multiple of 4. */
export function conversionCreate(
  inputRate: i32,
  inputCount: i32,
  outputRate: i32,
  outputCount: i32,
  blockFrames: i32,
): Conversion {
  return keep(new Conversion(inputRate, inputCount, outputRate, outputCount, blockFrames));
}

export function conversionGains(conversion: Conversion): usize {
  return changetype<usize>(conversion.mixer.gains);
}

export function conversionInput(conversion: Conversion): usize {
  return conversion.input.at(0);
}

export function conversionOutput(conversion: Conversion): usize {
  return conversion.output.at(0);
}

/** Takes frames from the input. Precondition: the last pull gave none. */
export function conversionPush(conversion: Conversion, frameCount: i32): void {
  conversion.push(frameCount);
}

/** Fills the output, and returns its frames. */
export function conversionPull(conversion: Conversion): i32 {
  return conversion.pull();
}

export function conversionHeldFrames(conversion: Conversion): i32 {
  const resampler = conversion.resampler;
  return resampler ? resampler.heldFrames : 0;
}

/** Lets the held frames be pulled. A reset must come before the next push. */
export function conversionFinish(conversion: Conversion): void {
  const resampler = conversion.resampler;
  if (resampler) resampler.finish();
}

export function conversionReset(conversion: Conversion): void {
  const resampler = conversion.resampler;
  if (resampler) resampler.reset();
}
