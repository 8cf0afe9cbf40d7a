// How much an edge may be filtered, ITU-T H.264 clause 8.7.2.2.
import { Macroblock } from '../macroblocks/macroblock-table';
import { Lanes } from '../pixels/lanes';
import { ALPHAS, BETAS, CLIPPING_LIMITS } from './tables.generated';

const MAX_INDEX = 51;
/** Below this index, alpha or beta is 0, and no sample passes the test. */
const FIRST_ACTIVE_INDEX = 16;

/** Stands for the strengths of an edge with a bS of 4. Other edges have a byte of 0 to 3 for each of four segments. */
export const STRONG = -1;

/** An edge's `indices` are indexA | indexB << 8. The other methods spread them over 16 lines of samples. */
export class EdgeLimits {
  /** `qp` is the mean of both sides, and `macroblock` is the later one. */
  @inline static indices(qp: i32, macroblock: Macroblock): i32 {
    const indexA = min<i32>(max<i32>(qp + macroblock.filterOffsetA, 0), MAX_INDEX);
    const indexB = min<i32>(max<i32>(qp + macroblock.filterOffsetB, 0), MAX_INDEX);
    return min(indexA, indexB) < FIRST_ACTIVE_INDEX ? 0 : indexA | (indexB << 8);
  }

  @inline static alpha(indices: i32): v128 {
    return v128.load8_splat(changetype<usize>(ALPHAS) + (indices & 255));
  }

  @inline static beta(indices: i32): v128 {
    return v128.load8_splat(changetype<usize>(BETAS) + (indices >> 8));
  }

  /** tC0 for four lines a segment. It is negative where the strength is 0. */
  @inline static lumaClipping(indices: i32, strengths: i32): v128 {
    const pairs = EdgeLimits.clippingPairs(indices, strengths);
    return Lanes.zipLow16(pairs, pairs);
  }

  /** The same for two lines a segment, in the low half. */
  @inline static clippingPairs(indices: i32, strengths: i32): v128 {
    const byStrength = v128.load32_zero(changetype<usize>(CLIPPING_LIMITS) + ((indices & 255) << 2));
    const bySegment = i8x16.swizzle(byStrength, i32x4.splat(strengths));
    return Lanes.zipLow8(bySegment, bySegment);
  }
}
