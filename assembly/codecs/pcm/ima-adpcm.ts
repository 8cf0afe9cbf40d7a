// The IMA's Recommended Practices for Enhancing Digital Audio Compatibility, revision 3.00, in two framings.
import { loadU16 } from '../../bits/big-endian';
import { status } from '../audio-codec';
import { AdpcmDecoder, clampTo16Bits, MAX_ADPCM_CHANNELS, store16BitsAsFloat } from './adpcm-decoder';

const STEP_SIZES: StaticArray<i32> = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
  130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
  1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484,
  7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];
const LAST_STEP = 88;
const WORD_BYTES = 4;
const WORD_CODES = 8;
const QUICKTIME_BLOCK_BYTES = 34;
const QUICKTIME_BLOCK_FRAMES = 64;
const QUICKTIME_STEP_MASK = 0x7f;

/** For each step and code: the change of the value, above a byte with the next step. */
const transitions = memory.data((LAST_STEP + 1) * 16 * 4, 4);

/** A change is a sum of fractions of the step size. Encoders round either each of them, as the IMA does, or their sum. */
function makeTransitions(roundsEachTerm: bool): void {
  for (let step = 0; step <= LAST_STEP; step++) {
    const size = STEP_SIZES[step];
    for (let code = 0; code < 16; code++) {
      const terms = (size >> 3) + (code & 1 ? size >> 2 : 0) + (code & 2 ? size >> 1 : 0) + (code & 4 ? size : 0);
      const change = roundsEachTerm ? terms : ((2 * (code & 7) + 1) * size) >> 3;
      const nextStep = code & 4 ? min(step + 2 * (code & 3) + 2, LAST_STEP) : max(step - 1, 0);
      store<i32>(transitions + ((step * 16 + code) << 2), ((code & 8 ? -change : change) << 8) | nextStep);
    }
  }
}

class ImaChannel {
  value: i32 = 0;
  step: i32 = 0;

  /** Codes come in words of eight, the lowest first. Precondition: `step` is at most `LAST_STEP`. */
  expand(target: usize, words: usize, strideBytes: i32, codeCount: i32): void {
    let value = this.value;
    let step = this.step;
    for (; codeCount > 0; codeCount -= WORD_CODES, words += strideBytes) {
      let codes = load<u32>(words);
      for (const end = target + (min(codeCount, WORD_CODES) << 2); target < end; target += 4, codes >>= 4) {
        const transition = load<i32>(transitions + ((step * 16 + (codes & 15)) << 2));
        step = transition & 0xff;
        value = inline.always(clampTo16Bits(value + (transition >> 8)));
        inline.always(store16BitsAsFloat(target, value));
      }
    }
    this.value = value;
    this.step = step;
  }
}

/** The channels take turns word by word. The first word of each has its first value and step. */
export class WavImaDecoder extends AdpcmDecoder {
  private readonly state: ImaChannel = new ImaChannel();

  configure(config: usize, sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    makeTransitions(false); // As Media3 does.
    return super.configure(config, sizeBytes, sampleRate, channelCount);
  }

  protected framesIn(sizeBytes: i32): i32 {
    const wordCount = sizeBytes / (WORD_BYTES * status.channelCount);
    return wordCount ? 1 + WORD_CODES * (wordCount - 1) : 0;
  }

  protected decodeChannel(plane: usize, block: usize, channel: i32, frameCount: i32): bool {
    const header = block + channel * WORD_BYTES;
    const strideBytes = status.channelCount * WORD_BYTES;
    const state = this.state;
    state.value = load<i16>(header);
    state.step = load<u8>(header, 2);
    if (state.step > LAST_STEP) return false;
    store16BitsAsFloat(plane, state.value);
    state.expand(plane + 4, header + strideBytes, strideBytes, frameCount - 1);
    return true;
  }
}

/** `ima4`: the channels take turns block by block. A header has the top 9 bits of the value before, and the step. */
export class QuickTimeImaDecoder extends AdpcmDecoder {
  private readonly states: StaticArray<ImaChannel> = new StaticArray<ImaChannel>(MAX_ADPCM_CHANNELS);

  configure(config: usize, sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    makeTransitions(true);
    for (let channel = 0; channel < MAX_ADPCM_CHANNELS; channel++) this.states[channel] = new ImaChannel();
    return super.configure(config, sizeBytes, sampleRate, channelCount);
  }

  protected framesIn(sizeBytes: i32): i32 {
    return sizeBytes >= QUICKTIME_BLOCK_BYTES * status.channelCount ? QUICKTIME_BLOCK_FRAMES : 0;
  }

  protected decodeChannel(plane: usize, block: usize, channel: i32, frameCount: i32): bool {
    const start = block + channel * QUICKTIME_BLOCK_BYTES;
    const header = i32(i16(loadU16(start)));
    const step = header & QUICKTIME_STEP_MASK;
    if (step > LAST_STEP) return false;
    // Encoders go on from the whole value. Dropping its low bits at each block would add a buzz.
    const state = this.states[channel];
    const coarseValue = header - step;
    if (step != state.step || abs(coarseValue - state.value) > QUICKTIME_STEP_MASK) state.value = coarseValue;
    state.step = step;
    state.expand(plane, start + 2, WORD_BYTES, frameCount);
    return true;
  }
}
