// WAVE_FORMAT_ADPCM, from Microsoft's Multimedia Standards Update, revision 3.0.
import { status } from '../audio-codec';
import { AdpcmDecoder, clampTo16Bits, store16BitsAsFloat } from './adpcm-decoder';

/** What each code does to the step, in 256ths. */
const ADAPTATION: StaticArray<i32> = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230];
const MIN_STEP = 16;
/** Keeps the next product within 32 bits. */
const MAX_STEP = i32.MAX_VALUE / 768;
const HEADER_BYTES = 7;
const HEADER_FRAMES = 2;
const PREDICTORS_OFFSET = 8;
const PREDICTOR_BYTES = 4;
const MAX_PREDICTORS = 256;

const predictors = memory.data(MAX_PREDICTORS * PREDICTOR_BYTES, 4);

/** Its configuration goes on with the predictors: pairs of coefficients in 256ths. */
export class MicrosoftAdpcmDecoder extends AdpcmDecoder {
  private predictorCount: i32 = 0;

  configure(config: usize, sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    this.predictorCount = min((sizeBytes - PREDICTORS_OFFSET) / PREDICTOR_BYTES, MAX_PREDICTORS);
    memory.copy(predictors, config + PREDICTORS_OFFSET, this.predictorCount * PREDICTOR_BYTES);
    return super.configure(config, sizeBytes, sampleRate, channelCount);
  }

  protected framesIn(sizeBytes: i32): i32 {
    const codeBytes = sizeBytes - HEADER_BYTES * status.channelCount;
    return codeBytes < 0 ? 0 : HEADER_FRAMES + (2 * codeBytes) / status.channelCount;
  }

  /** The channels take turns in each field of the header, and then code by code, the high half of a byte first. */
  protected decodeChannel(plane: usize, block: usize, channel: i32, frameCount: i32): bool {
    const channelCount = status.channelCount;
    const predictor: i32 = load<u8>(block + channel);
    if (predictor >= this.predictorCount) return false;
    const latestWeight: i32 = load<i16>(predictors + predictor * PREDICTOR_BYTES);
    const earlierWeight: i32 = load<i16>(predictors + predictor * PREDICTOR_BYTES, 2);
    const fields = block + channelCount + 2 * channel;
    let step: i32 = load<i16>(fields);
    let latest: i32 = load<i16>(fields + 2 * channelCount);
    let earlier: i32 = load<i16>(fields + 4 * channelCount);
    store16BitsAsFloat(plane, earlier);
    store16BitsAsFloat(plane + 4, latest);
    const codes = block + HEADER_BYTES * channelCount;
    for (let frame = HEADER_FRAMES, index = channel; frame < frameCount; frame++, index += channelCount) {
      const code = (i32(load<u8>(codes + (index >> 1))) << (24 + 4 * (index & 1))) >> 28;
      const prediction = (latest * latestWeight + earlier * earlierWeight) / 256;
      earlier = latest;
      latest = inline.always(clampTo16Bits(prediction + code * step));
      inline.always(store16BitsAsFloat(plane + (frame << 2), latest));
      step = min(max((step * unchecked(ADAPTATION[code & 15])) >> 8, MIN_STEP), MAX_STEP);
    }
    return true;
  }
}
