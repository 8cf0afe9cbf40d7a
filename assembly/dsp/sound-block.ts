export const SAMPLE_BYTES: usize = 4;
export const VECTOR_BYTES: usize = 16;

/** Planar sound of a fixed capacity. Each plane may be read and written in whole vectors. */
export class SoundBlock {
  readonly channelCount: i32;
  readonly capacityFrames: i32;
  readonly strideBytes: usize;
  private readonly samples: StaticArray<f32>;

  constructor(channelCount: i32, capacityFrames: i32) {
    const strideFrames = (capacityFrames + 3) & ~3;
    this.channelCount = channelCount;
    this.capacityFrames = capacityFrames;
    this.strideBytes = <usize>strideFrames * SAMPLE_BYTES;
    this.samples = new StaticArray<f32>(channelCount * strideFrames);
  }

  @inline at(channel: i32, frame: i32 = 0): usize {
    return changetype<usize>(this.samples) + <usize>channel * this.strideBytes + <usize>frame * SAMPLE_BYTES;
  }
}
