import { AudioCodec, malformed, overLimit, status } from '../audio-codec';
import { reservePlanes } from '../growing-planes';

export const MAX_ADPCM_CHANNELS = 8;
/** In one sample, over all channels. */
const MAX_VALUES = 1 << 24;

/**
 * Cuts a sample into blocks, of which the last may be short. The configuration is 16-bit words: the coding, the bytes of a
 * block, and its frames in two words.
 */
export abstract class AdpcmDecoder extends AudioCodec {
  private blockBytes: i32 = 0;
  private blockFrames: i32 = 0;

  /** How many frames a block of this size has room for. */
  protected abstract framesIn(sizeBytes: i32): i32;

  /** Returns false if the block's header is invalid. Precondition: `frameCount` is at least 1, and the block holds it. */
  protected abstract decodeChannel(plane: usize, block: usize, channel: i32, frameCount: i32): bool;

  configure(config: usize, _sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    if (sampleRate <= 0 || channelCount <= 0) return malformed('the sample rate or the channel count is missing');
    if (channelCount > MAX_ADPCM_CHANNELS) return overLimit('there are more than 8 channels');
    status.sampleRate = sampleRate;
    status.channelCount = channelCount;
    status.strideBytes = 0;
    this.blockBytes = load<u16>(config, 2);
    this.blockFrames = min(load<i32>(config, 4), this.framesIn(this.blockBytes));
    return this.blockFrames > 0 || malformed('its blocks are too small to hold sound');
  }

  decode(sample: usize, sizeBytes: i32): bool {
    const restBytes = sizeBytes % this.blockBytes;
    const restFrames = min(this.framesIn(restBytes), this.blockFrames);
    const frameCount = (sizeBytes / this.blockBytes) * this.blockFrames + restFrames;
    status.frameCount = 0;
    if (frameCount * status.channelCount > MAX_VALUES) return overLimit('it has more than 16,777,216 values');
    reservePlanes(status.channelCount, frameCount);
    status.frameCount = frameCount;
    let isIntact = !restBytes || restFrames > 0 || malformed('it ends in a broken block');
    for (let frame = 0; frame < frameCount; frame += this.blockFrames, sample += this.blockBytes) {
      const blockFrames = min(this.blockFrames, frameCount - frame);
      for (let channel = 0; channel < status.channelCount; channel++) {
        const plane = status.plane(channel) + (frame << 2);
        if (this.decodeChannel(plane, sample, channel, blockFrames)) continue;
        memory.fill(plane, 0, blockFrames << 2);
        isIntact = malformed('a block has an invalid header');
      }
    }
    return isIntact;
  }
}

export function clampTo16Bits(value: i32): i32 {
  return i16(value) == value ? value : (value >> 31) ^ 0x7fff;
}

export function store16BitsAsFloat(target: usize, value: i32): void {
  store<f32>(target, f32(value) * f32(1.0 / 32768.0));
}
