import { Motion } from './macroblock-table';
import { Neighbourhood } from './neighbourhood';
import { ALL_QUARTERS, Partitions } from './partitions';
import { SliceReferences } from './slice-references';
import { firstBlockOf, packVector, PREFER_NONE, vectorAt, VectorPredictor } from './vector-prediction';

/** With direct_8x8_inference_flag, an 8×8 block follows the 4×4 block in its corner of the macroblock. */
function cornerOf(quarter: i32): i32 {
  return 3 * (quarter & 1) + 6 * (quarter & 2);
}

/** Whether both components are from -1 to 1. */
function isTiny(vector: i32): bool {
  return u32(i32(i16(vector)) + 1) <= 2 && u32((vector >> 16) + 1) <= 2;
}

/** The list whose motion an 8×8 block of the co-located macroblock passes on, clause 8.4.1.2.1. */
function listOf(colocated: Motion, quarter: i32): i32 {
  return i32(load<i8>(colocated.indices(0) + quarter) < 0);
}

/** The motion of B_Skip, B_Direct_16x16 and B_Direct_8x8: clause 8.4.1.2. */
export class DirectPredictor {
  constructor(
    private readonly around: Neighbourhood,
    private readonly references: SliceReferences,
    private readonly predictor: VectorPredictor,
  ) {}

  /** Sets the motion of the 8×8 blocks that have a bit in `quarters`, and may overwrite that of the others. */
  predict(quarters: i32): void {
    const slice = this.references.slice;
    const colocated = Motion.at(slice.list1.at(0).motion, this.around.address);
    if (slice.usesSpatialDirect) this.predictSpatially(colocated, quarters);
    else this.predictTemporally(colocated, quarters);
  }

  /** Clause 8.4.1.2.2. */
  @inline private predictSpatially(colocated: Motion, quarters: i32): void {
    const motion = this.around.motion;
    const predictor = this.predictor;
    const references = this.references;
    let usedLists = 0;
    let stoppableLists = 0;
    for (let list = 0; list < 2; list++) {
      predictor.lookAroundMacroblock(list);
      const index = max(predictor.lowestIndex, -1);
      const vector = index < 0 ? 0 : predictor.predict(index, PREFER_NONE);
      motion.fillList(list, vector, index, references.idOf(list, index));
      usedLists |= i32(index >= 0) << list;
      stoppableLists |= (i32(index == 0) & i32(vector != 0)) << list;
    }
    motion.isUniform = true;
    if (usedLists == 0) {
      for (let list = 0; list < 2; list++) motion.fillList(list, 0, 0, references.idOf(list, 0));
    } else if (stoppableLists && !references.slice.list1.isLongTerm(0)) {
      this.stopStillBlocks(colocated, quarters, stoppableLists);
    }
  }

  /** Zeroes the vectors of `lists` wherever colZeroFlag is set. */
  private stopStillBlocks(colocated: Motion, quarters: i32, lists: i32): void {
    const motion = this.around.motion;
    const still = this.stillBlocks(colocated, quarters);
    if (still == 0) return;
    motion.isUniform = still == 0xffff;
    for (let row = 0; row < 4; row++) {
      const moves = i32x4.eq(v128.and(i32x4.splat(still >> (row << 2)), i32x4(1, 2, 4, 8)), i32x4.splat(0));
      const at = motion.vectors(0) + (row << 4);
      const at1 = motion.vectors(1) + (row << 4);
      if (lists & 1) v128.store(at, v128.and(v128.load(at), moves));
      if (lists & 2) v128.store(at1, v128.and(v128.load(at1), moves));
    }
  }

  /** colZeroFlag, as a bit for each 4×4 block. */
  @inline private stillBlocks(colocated: Motion, quarters: i32): i32 {
    const followsCorners = this.references.slice.sps.hasDirect8x8Inference;
    let still = 0;
    for (; quarters; quarters &= quarters - 1) {
      const quarter = ctz(quarters);
      const list = listOf(colocated, quarter);
      if (load<i8>(colocated.indices(list) + quarter) != 0) continue;
      let blocks = 0x33 << firstBlockOf(quarter);
      if (followsCorners) {
        if (isTiny(vectorAt(colocated, list, cornerOf(quarter)))) still |= blocks;
        continue;
      }
      for (; blocks; blocks &= blocks - 1)
        if (isTiny(vectorAt(colocated, list, ctz(blocks)))) still |= blocks & -blocks;
    }
    return still;
  }

  /** Clause 8.4.1.2.3. */
  private predictTemporally(colocated: Motion, quarters: i32): void {
    const motion = this.around.motion;
    const references = this.references;
    for (let left = quarters; left; left &= left - 1) {
      const quarter = ctz(left);
      const list = listOf(colocated, quarter);
      const isIntra = load<i8>(colocated.indices(list) + quarter) < 0;
      const index = isIntra ? 0 : references.indexOf(load<i32>(colocated.pictureIds(list) + (quarter << 2)));
      const scale = references.temporalScale(index);
      Partitions.setReference(motion, 0, quarter, index, references.idOf(0, index));
      Partitions.setReference(motion, 1, quarter, 0, references.idOf(1, 0));
      if (references.slice.sps.hasDirect8x8Inference) {
        this.splitVector(firstBlockOf(quarter), 2, vectorAt(colocated, list, cornerOf(quarter)), scale);
        continue;
      }
      for (let blocks = 0x33 << firstBlockOf(quarter); blocks; blocks &= blocks - 1) {
        this.splitVector(ctz(blocks), 1, vectorAt(colocated, list, ctz(blocks)), scale);
      }
    }
    motion.isUniform = quarters == ALL_QUARTERS && Partitions.moveAlike(motion);
  }

  /** Shares the co-located vector out between the two lists of a square of blocks. */
  @inline private splitVector(block: i32, size: i32, vector: i32, scale: i32): void {
    const wholeX = i32(i16(vector));
    const wholeY = vector >> 16;
    const x = (scale * wholeX + 128) >> 8;
    const y = (scale * wholeY + 128) >> 8;
    Partitions.setVectors(this.around.motion, 0, block, size, size, packVector(x, y));
    Partitions.setVectors(this.around.motion, 1, block, size, size, packVector(x - wholeX, y - wholeY));
  }
}
