import { SAMPLE_BYTES, SoundBlock, VECTOR_BYTES } from './sound-block';

/** Makes each output channel a weighted sum of the input channels. */
export class ChannelMixer {
  /** A row of input gains for each output channel. The host fills it. */
  readonly gains: StaticArray<f32>;

  constructor(inputCount: i32, outputCount: i32) {
    this.gains = new StaticArray<f32>(inputCount * outputCount);
  }

  /** Precondition: the blocks are distinct, have the constructor's channel counts and hold `frameCount` frames. */
  mix(input: SoundBlock, output: SoundBlock, frameCount: i32): void {
    const sizeBytes = <usize>frameCount * SAMPLE_BYTES;
    for (let to = 0; to < output.channelCount; to++) {
      memory.fill(output.at(to), 0, sizeBytes);
      for (let from = 0; from < input.channelCount; from++) {
        const gain = this.gains[to * input.channelCount + from];
        if (gain != 0) addScaled(output.at(to), input.at(from), gain, sizeBytes);
      }
    }
  }
}

/** Precondition: both spans reach to `sizeBytes`, rounded up to a vector. */
function addScaled(target: usize, source: usize, gain: f32, sizeBytes: usize): void {
  const gains = f32x4.splat(gain);
  for (let at: usize = 0; at < sizeBytes; at += VECTOR_BYTES) {
    v128.store(target + at, f32x4.add(v128.load(target + at), f32x4.mul(v128.load(source + at), gains)));
  }
}
