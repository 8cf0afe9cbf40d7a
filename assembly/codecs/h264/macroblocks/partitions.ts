import { Motion } from './macroblock-table';

// How a macroblock or an 8×8 block is divided. With both bits, it has four parts.
export const WHOLE = 0;
export const UPPER_AND_LOWER = 1;
export const LEFT_AND_RIGHT = 2;
export const QUARTERED = 3;

export const ALL_QUARTERS = 15;

/** Writes and compares the motion of parts of a macroblock. Positions and sizes are in 4×4 blocks. */
export class Partitions {
  @inline static setVectors(motion: Motion, list: i32, block: i32, width: i32, height: i32, vector: i32): void {
    const vectors = i32x4.splat(vector);
    let at = motion.vectors(list) + (block << 2);
    for (const end = at + (height << 4); at < end; at += 16) {
      if (width == 4) v128.store(at, vectors);
      else if (width == 2) v128.store64_lane(at, vectors, 0);
      else store<i32>(at, vector);
    }
  }

  @inline static setReference(motion: Motion, list: i32, quarter: i32, index: i32, pictureId: i32): void {
    store<i8>(motion.indices(list) + quarter, index);
    store<i32>(motion.pictureIds(list) + (quarter << 2), pictureId);
  }

  /** How the vectors divide the 8×8 block that starts at `block`. */
  @inline static shapeOfQuarter(motion: Motion, block: i32): i32 {
    const at = motion.vectors(0) + (block << 2);
    const at1 = motion.vectors(1) + (block << 2);
    const upper = v128.load64_lane(at1, v128.load64_zero(at), 1);
    const lower = v128.load64_lane(at1 + 16, v128.load64_zero(at + 16), 1);
    const across = v128.or(v128.xor(upper, i64x2.shl(upper, 32)), v128.xor(lower, i64x2.shl(lower, 32)));
    return i32(v128.any_true(v128.xor(upper, lower))) | (i32(v128.any_true(i64x2.shr_u(across, 32))) << 1);
  }

  static moveAlike(motion: Motion): bool {
    let differences = i32x4.splat(0);
    for (let list = 0; list < 2; list++) {
      const indices = load<u32>(motion.indices(list));
      if (indices != rotl(indices, 8)) return false;
      const vectors = motion.vectors(list);
      const first = v128.load32_splat(vectors);
      for (let row = 0; row < 4; row++) {
        differences = v128.or(differences, v128.xor(first, v128.load(vectors + (row << 4))));
      }
    }
    return !v128.any_true(differences);
  }
}
