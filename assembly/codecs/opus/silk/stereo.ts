import { RangeDecoder } from '../range-decoder';
import { Fixed, FixedLanes } from './fixed-point';
import { readSymbol } from './frame';
import { Layout, MAX_FRAME_LENGTH } from './layout';
import { STEREO_EDGES_Q13, STEREO_GROUPS_ICDF, STEREO_INTERVAL_ICDF, STEREO_STEP_ICDF } from './tables.generated';

const GROUP_COUNT = 5;
const INTERVALS_PER_GROUP = 3;
const TENTH_Q16 = 6554;
const GLIDE_MS = 8;

/** A channel's frame, after the last two samples of the one before. */
const mids = memory.data(4 + 2 * MAX_FRAME_LENGTH, 16);
const sides = memory.data(4 + 2 * MAX_FRAME_LENGTH, 16);

/** Turns mid and side into left and right, one sample late, RFC 6716 sections 4.2.7.1 and 4.2.8. */
export class Stereo {
  /** The side is predicted from the mid and from its low frequencies, with these weights. */
  private lowWeightQ13: i32 = 0;
  private midWeightQ13: i32 = 0;
  private lastLowWeightQ13: i32 = 0;
  private lastMidWeightQ13: i32 = 0;
  /** Two 16-bit samples each. */
  private midTail: u32 = 0;
  private sideTail: u32 = 0;

  reset(): void {
    this.midTail = 0;
    this.resetSide();
  }

  resetSide(): void {
    this.sideTail = 0;
    this.lastLowWeightQ13 = this.lastMidWeightQ13 = 0;
  }

  readWeights(range: RangeDecoder): void {
    const groups = readSymbol(range, STEREO_GROUPS_ICDF);
    const sumQ13 = readWeight(range, groups / GROUP_COUNT);
    this.midWeightQ13 = readWeight(range, groups % GROUP_COUNT);
    this.lowWeightQ13 = sumQ13 - this.midWeightQ13;
  }

  /** Gives `mid` with the delay that stereo has, so that the two can alternate. It is valid until the next call. */
  delayMono(mid: usize, layout: Layout): usize {
    this.midTail = join(mids, this.midTail, mid, layout.frameLength);
    return mids + 2;
  }

  /** All four hold a frame of 16-bit samples. */
  unmix(left: usize, right: usize, mid: usize, side: usize, layout: Layout): void {
    const length = layout.frameLength;
    this.midTail = join(mids, this.midTail, mid, length);
    this.sideTail = join(sides, this.sideTail, side, length);

    const glideLength = GLIDE_MS * layout.rateKhz;
    const lowStep = glideStep(this.lowWeightQ13 - this.lastLowWeightQ13, glideLength);
    const midStep = glideStep(this.midWeightQ13 - this.lastMidWeightQ13, glideLength);
    for (let i = 0; i < length; i += 4) {
      let lowWeights = i32x4.splat(this.lowWeightQ13);
      let midWeights = i32x4.splat(this.midWeightQ13);
      if (i < glideLength) {
        const stepCounts = i32x4.add(i32x4.splat(i), i32x4(1, 2, 3, 4));
        lowWeights = i32x4.add(i32x4.splat(this.lastLowWeightQ13), i32x4.mul(stepCounts, i32x4.splat(lowStep)));
        midWeights = i32x4.add(i32x4.splat(this.lastMidWeightQ13), i32x4.mul(stepCounts, i32x4.splat(midStep)));
      }
      const at: usize = 2 * i;
      const centre = v128.load16x4_s(mids + at, 2);
      const neighbours = i32x4.add(v128.load16x4_s(mids + at), v128.load16x4_s(mids + at, 4));
      const lowQ11 = i32x4.shl(i32x4.add(neighbours, i32x4.shl(centre, 1)), 9);
      const predictedQ8 = i32x4.add(
        FixedLanes.mulQ16(lowQ11, lowWeights),
        FixedLanes.mulQ16(i32x4.shl(centre, 11), midWeights),
      );
      const sideSamples = FixedLanes.toSamples(i32x4.add(i32x4.shl(v128.load16x4_s(sides + at, 2), 8), predictedQ8), 8);
      const midSamples = v128.load64_zero(mids + at, 2);
      v128.store64_lane(left + at, i16x8.add_sat_s(midSamples, sideSamples), 0);
      v128.store64_lane(right + at, i16x8.sub_sat_s(midSamples, sideSamples), 0);
    }
    this.lastLowWeightQ13 = this.lowWeightQ13;
    this.lastMidWeightQ13 = this.midWeightQ13;
  }
}

function readWeight(range: RangeDecoder, group: i32): i32 {
  const interval = group * INTERVALS_PER_GROUP + readSymbol(range, STEREO_INTERVAL_ICDF);
  const edgeQ13: i32 = STEREO_EDGES_Q13[interval];
  const halfStepQ13 = Fixed.mulQ16(i32(STEREO_EDGES_Q13[interval + 1]) - edgeQ13, TENTH_Q16);
  return edgeQ13 + halfStepQ13 * (2 * readSymbol(range, STEREO_STEP_ICDF) + 1);
}

/** The reference decoder takes the change as 16 bits, so the very largest wrap. */
function glideStep(changeQ13: i32, length: i32): i32 {
  return Fixed.shiftRounded(i32(i16(changeQ13)) * ((1 << 16) / length), 16);
}

/** Writes `tail` and then `samples` to `target`, and gives the new tail. */
function join(target: usize, tail: u32, samples: usize, length: i32): u32 {
  store<u32>(target, tail);
  memory.copy(target + 4, samples, 2 * length);
  return load<u32>(target + 2 * length);
}
