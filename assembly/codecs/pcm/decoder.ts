import { AudioCodec, malformed, overLimit, status } from '../audio-codec';
import { reservePlanes } from '../growing-planes';
import { deinterleave } from './deinterleave';
import { FloatConverter, ValueKind } from './to-float';

const MAX_CHANNELS = 32;
/** Frames converted at a time, so that they are still in the cache when they are split into planes. */
const BLOCK_FRAMES = 128;
const interleaved = memory.data(BLOCK_FRAMES * MAX_CHANNELS * 4 + 16, 16);

/** Its configuration is three bytes: the `ValueKind`, the bytes of a value, and 1 for big-endian. */
export class PcmDecoder extends AudioCodec {
  private readonly converter: FloatConverter = new FloatConverter();

  configure(config: usize, _sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    if (sampleRate <= 0 || channelCount <= 0) return malformed('the sample rate or the channel count is missing');
    if (channelCount > MAX_CHANNELS) return overLimit('there are more than 32 channels');
    this.converter.configure(<ValueKind>load<u8>(config), load<u8>(config, 1), load<bool>(config, 2));
    status.sampleRate = sampleRate;
    status.channelCount = channelCount;
    status.strideBytes = 0;
    return true;
  }

  decode(sample: usize, sizeBytes: i32): bool {
    const channelCount = status.channelCount;
    const frameBytes = channelCount * this.converter.valueBytes;
    const frameCount = sizeBytes / frameBytes;
    reservePlanes(channelCount <= 2 ? channelCount : (channelCount + 3) & ~3, frameCount);
    status.frameCount = frameCount;
    if (channelCount == 1) {
      this.converter.convert(status.planes, sample, frameCount);
    } else {
      for (let frame = 0; frame < frameCount; frame += BLOCK_FRAMES) {
        const blockFrames = min(BLOCK_FRAMES, frameCount - frame);
        this.converter.convert(interleaved, sample + frame * frameBytes, blockFrames * channelCount);
        deinterleave(status.planes + (frame << 2), status.strideBytes, interleaved, channelCount, blockFrames);
      }
    }
    // The whole frames before a broken one are good, so they are kept.
    return sizeBytes == frameCount * frameBytes || malformed('it ends in the middle of a frame');
  }
}
