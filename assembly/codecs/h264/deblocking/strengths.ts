// The boundary strengths of ITU-T H.264 clause 8.7.2.1, for the 16 segments of a macroblock in one direction.
//
// They are worked out as masks, with bit 4 * edge + segment. A result holds the low bits of the strengths in its low
// half, and the high bits in its high half. Beside an intra macroblock they are 3, which at the outer edge means 4.
import { Macroblock, Motion } from '../macroblocks/macroblock-table';
import { Lanes } from '../pixels/lanes';
import { STRONG } from './edge-limits';

/** The bits of the outer edge, in a result. */
export const OUTER_EDGE = 0x000f000f;
const EVEN_EDGES = 0x0f0f0f0f;
const FIRST_COLUMN = 0x1111;
const LAST_COLUMN = 0x8888;
const ROW_BYTES = 16;

export class Strengths {
  /** `left` may be the macroblock itself, if the caller ignores the outer edge. */
  @inline static ofVerticalEdges(macroblock: Macroblock, motion: Motion, left: Macroblock, leftMotion: Motion): i32 {
    if (macroblock.isIntra) return Strengths.onTransformEdges(macroblock, -1);
    const blocks = <i32>macroblock.codedBlocks;
    const leftBlocks = ((<i32>left.codedBlocks) >> 3) & FIRST_COLUMN;
    const coded = blocks | ((blocks & ~LAST_COLUMN) << 1) | leftBlocks;
    let moved = 0;
    if (!motion.isUniform || !leftMotion.isUniform) moved = movedAcrossColumns(motion, leftMotion);
    else if (Strengths.differAsWholes(motion, leftMotion)) moved = FIRST_COLUMN;
    return Strengths.combine(macroblock, left, Strengths.transpose(coded | (moved << 16)));
  }

  /** `above` may be the macroblock itself, if the caller ignores the outer edge. */
  @inline static ofHorizontalEdges(
    macroblock: Macroblock,
    motion: Motion,
    above: Macroblock,
    aboveMotion: Motion,
  ): i32 {
    if (macroblock.isIntra) return Strengths.onTransformEdges(macroblock, -1);
    const blocks = <i32>macroblock.codedBlocks;
    const coded = (blocks | (blocks << 4) | ((<i32>above.codedBlocks) >> 12)) & 0xffff;
    let moved = Strengths.movedAcrossRows(motion, 0, aboveMotion, 3);
    if (!motion.isUniform) moved |= movedAcrossInnerRows(motion);
    return Strengths.combine(macroblock, above, coded | (moved << 16));
  }

  /** The lowest edge in `strengths`, as the filters take it. */
  @inline static ofEdge(strengths: i32, isOuter: bool): i32 {
    if (isOuter && (strengths & OUTER_EDGE) == OUTER_EDGE) return STRONG;
    return Strengths.bitsToBytes(strengths & 15) | (Strengths.bitsToBytes((strengths >> 16) & 15) << 1);
  }

  @inline static bitsToBytes(fourBits: i32): i32 {
    return (fourBits * 0x00204081) & 0x01010101;
  }

  /** Coefficients give 2, and else a change of motion gives 1. `masks` has the first low and the second high. */
  @inline static combine(macroblock: Macroblock, neighbour: Macroblock, masks: i32): i32 {
    const strengths = (masks << 16) | ((masks >>> 16) & ~masks);
    return Strengths.onTransformEdges(macroblock, neighbour.isIntra ? strengths | OUTER_EDGE : strengths);
  }

  @inline static onTransformEdges(macroblock: Macroblock, strengths: i32): i32 {
    return macroblock.hasTransform8x8 ? strengths & EVEN_EDGES : strengths;
  }

  /** Transposes the 4×4 bits in each half. */
  @inline static transpose(masks: i32): i32 {
    const singles = (masks ^ (masks >>> 3)) & 0x0a0a0a0a;
    masks ^= singles | (singles << 3);
    const pairs = (masks ^ (masks >>> 6)) & 0x00cc00cc;
    return masks ^ (pairs | (pairs << 6));
  }

  @inline static differAsWholes(q: Motion, p: Motion): bool {
    return Strengths.movedAcrossRows(q, 0, p, 0) != 0;
  }

  /** A bit for each block in a row of `q` that moves unlike the one in a row of `p`. */
  @inline static movedAcrossRows(q: Motion, qRow: i32, p: Motion, pRow: i32): i32 {
    return BlockRow.moved(
      BlockRow.ids(q, 0, qRow),
      BlockRow.vectors(q, 0, qRow),
      BlockRow.ids(q, 1, qRow),
      BlockRow.vectors(q, 1, qRow),
      BlockRow.ids(p, 0, pRow),
      BlockRow.vectors(p, 0, pRow),
      BlockRow.ids(p, 1, pRow),
      BlockRow.vectors(p, 1, pRow),
    );
  }
}

/** The motion of four 4×4 blocks side by side, one in each 32-bit lane. */
class BlockRow {
  @inline static vectors(motion: Motion, list: i32, row: i32): v128 {
    return v128.load(motion.vectors(list) + row * ROW_BYTES);
  }

  @inline static ids(motion: Motion, list: i32, row: i32): v128 {
    const pair = v128.load64_zero(motion.pictureIds(list) + (row >> 1) * 8);
    return Lanes.zipLow32(pair, pair);
  }

  /** The left neighbour of each block in `row`. */
  @inline static before(leftRow: v128, row: v128): v128 {
    return v128.shuffle<i32>(leftRow, row, 3, 4, 5, 6);
  }

  /** Not zero where two predictions use different pictures, or vectors a whole sample or more apart. */
  @inline static mismatch(qIds: v128, qVectors: v128, pIds: v128, pVectors: v128): v128 {
    return v128.or(v128.xor(qIds, pIds), i16x8.shr_u(i16x8.abs(i16x8.sub_sat_s(qVectors, pVectors)), 2));
  }

  /** Blocks move alike if their predictions match list by list, or crosswise. */
  @inline static moved(
    qIds0: v128,
    q0: v128,
    qIds1: v128,
    q1: v128,
    pIds0: v128,
    p0: v128,
    pIds1: v128,
    p1: v128,
  ): i32 {
    const straight = v128.or(BlockRow.mismatch(qIds0, q0, pIds0, p0), BlockRow.mismatch(qIds1, q1, pIds1, p1));
    if (!v128.any_true(straight)) return 0;
    const crosswise = v128.or(BlockRow.mismatch(qIds0, q0, pIds1, p1), BlockRow.mismatch(qIds1, q1, pIds0, p0));
    return i32x4.bitmask(i32x4.eq(i32x4.min_u(straight, crosswise), i32x4.splat(0))) ^ 15;
  }
}

function movedAcrossInnerRows(motion: Motion): i32 {
  let moved = 0;
  for (let row = 1; row < 4; row++) moved |= Strengths.movedAcrossRows(motion, row, motion, row - 1) << (row * 4);
  return moved;
}

/** A bit for each block, in raster order, that moves unlike the one to its left. */
function movedAcrossColumns(motion: Motion, left: Motion): i32 {
  let moved = 0;
  for (let row = 0; row < 4; row++) {
    const ids0 = BlockRow.ids(motion, 0, row);
    const ids1 = BlockRow.ids(motion, 1, row);
    const vectors0 = BlockRow.vectors(motion, 0, row);
    const vectors1 = BlockRow.vectors(motion, 1, row);
    const blocks = BlockRow.moved(
      ids0,
      vectors0,
      ids1,
      vectors1,
      BlockRow.before(BlockRow.ids(left, 0, row), ids0),
      BlockRow.before(BlockRow.vectors(left, 0, row), vectors0),
      BlockRow.before(BlockRow.ids(left, 1, row), ids1),
      BlockRow.before(BlockRow.vectors(left, 1, row), vectors1),
    );
    moved |= blocks << (row * 4);
  }
  return moved;
}
