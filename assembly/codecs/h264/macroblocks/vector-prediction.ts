import { Motion } from './macroblock-table';
import { ABSENT_INDEX, Neighbourhood, swapBlockOrder } from './neighbourhood';

// Which neighbour a partition of 16×8 or 8×16 follows if it has the same reference, clause 8.4.1.3.
export const PREFER_NONE = 0;
export const PREFER_A = 1;
export const PREFER_B = 2;
export const PREFER_C = 3;

/** A vector as it lies in memory: x in the low half, y in the high half. */
export function packVector(x: i32, y: i32): i32 {
  return (x & 0xffff) | (y << 16);
}

export function addVectors(a: i32, b: i32): i32 {
  return ((a + b) & 0xffff) | ((a & ~0xffff) + (b & ~0xffff));
}

/** The 8×8 block around a 4×4 block, both in raster order. */
function quarterOf(block: i32): i32 {
  return ((block >> 1) & 1) | ((block >> 2) & 2);
}

/** The top left 4×4 block of an 8×8 block. */
export function firstBlockOf(quarter: i32): i32 {
  return ((quarter & 1) << 1) | ((quarter & 2) << 2);
}

function medianVector(a: i32, b: i32, c: i32): i32 {
  const first = i32x4.splat(a);
  const second = i32x4.splat(b);
  const median = i16x8.max_s(i16x8.min_s(first, second), i16x8.min_s(i16x8.max_s(first, second), i32x4.splat(c)));
  return i32x4.extract_lane(median, 0);
}

/** Predicts motion vectors from the partitions A, B and C around a partition: clause 8.4.1.3. */
export class VectorPredictor {
  private vectorA: i32 = 0;
  private vectorB: i32 = 0;
  private vectorC: i32 = 0;
  private indexA: i32 = 0;
  private indexB: i32 = 0;
  private indexC: i32 = 0;

  constructor(private readonly around: Neighbourhood) {}

  /** Looks around the whole macroblock. */
  lookAroundMacroblock(list: i32): void {
    this.lookAround(list, 0, 4);
  }

  /** Clause 8.4.1.3.2, for the partition that starts at the 4×4 `block` and is `width` blocks wide. */
  @inline lookAround(list: i32, block: i32, width: i32): void {
    const around = this.around;
    const own = around.motion;
    const x = block & 3;
    const isAtTop = block < 4;
    const left = x > 0 ? own : around.leftMotion;
    const above = isAtTop ? around.topMotion : own;
    const rowAbove = (block - 4) & 12;
    const columnLeft = (x - 1) & 3;
    this.vectorA = vectorAt(left, list, (block & 12) | columnLeft);
    this.indexA = indexAt(left, list, (block & 12) | columnLeft);
    this.vectorB = vectorAt(above, list, rowAbove | x);
    this.indexB = indexAt(above, list, rowAbove | x);

    let cornerBlock = rowAbove | ((x + width) & 3);
    let corner = x + width < 4 ? above : around.topRightMotion;
    const isDecoded = isAtTop || (x + width < 4 && swapBlockOrder(cornerBlock) < swapBlockOrder(block));
    if (!isDecoded || indexAt(corner, list, cornerBlock) == ABSENT_INDEX) {
      cornerBlock = rowAbove | columnLeft;
      corner = x > 0 ? above : isAtTop ? around.topLeftMotion : left;
    }
    this.vectorC = vectorAt(corner, list, cornerBlock);
    this.indexC = indexAt(corner, list, cornerBlock);
  }

  /** The prediction for a partition with the reference `index`, after a look around it. */
  @inline predict(index: i32, preference: i32): i32 {
    const matches = i32(this.indexA == index) | (i32(this.indexB == index) << 1) | (i32(this.indexC == index) << 2);
    const preferred = matches & ((1 << preference) >> 1);
    const chosen = select(preferred, matches, preferred);
    if (chosen == 1 || (this.indexB == ABSENT_INDEX && this.indexC == ABSENT_INDEX)) return this.vectorA;
    if (chosen == 2) return this.vectorB;
    if (chosen == 4) return this.vectorC;
    return medianVector(this.vectorA, this.vectorB, this.vectorC);
  }

  /** The vector of P_Skip, clause 8.4.1.1. */
  predictSkipped(): i32 {
    this.lookAround(0, 0, 4);
    if (this.indexA == ABSENT_INDEX || this.indexB == ABSENT_INDEX) return 0;
    if ((this.indexA | this.vectorA) == 0 || (this.indexB | this.vectorB) == 0) return 0;
    return this.predict(0, PREFER_NONE);
  }

  /** The lowest reference index among the neighbours, or a negative number if they have none. */
  @inline get lowestIndex(): i32 {
    return min<u32>(min<u32>(this.indexA, this.indexB), this.indexC);
  }
}

export function vectorAt(motion: Motion, list: i32, block: i32): i32 {
  return load<i32>(motion.vectors(list) + (block << 2));
}

export function indexAt(motion: Motion, list: i32, block: i32): i32 {
  return load<i8>(motion.indices(list) + quarterOf(block));
}
