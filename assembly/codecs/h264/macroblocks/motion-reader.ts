import { DirectPredictor } from './direct-prediction';
import { Neighbourhood } from './neighbourhood';
import { ALL_QUARTERS, LEFT_AND_RIGHT, Partitions, QUARTERED, UPPER_AND_LOWER, WHOLE } from './partitions';
import { SliceReferences } from './slice-references';
import { B_DIRECT_16X16, FIRST_P_TYPE, P_8X8_REF0, SyntaxReader } from './syntax-reader';
import { INTER_TYPES, SUB_TYPES } from './tables.generated';
import {
  addVectors,
  firstBlockOf,
  indexAt,
  PREFER_A,
  PREFER_B,
  PREFER_C,
  PREFER_NONE,
  VectorPredictor,
} from './vector-prediction';

// The fields of an entry in INTER_TYPES or SUB_TYPES.
const SHAPE_SHIFT = 4;
const LISTS_MASK = 3;

/** The entries in SUB_TYPES of the four 8×8 blocks. */
const SUB_LAYOUTS = memory.data(4);

/** Reads mb_pred and sub_mb_pred of inter macroblocks, clauses 7.3.5.1 and 7.3.5.2, and derives their motion. */
export class MotionReader<Reader extends SyntaxReader> {
  /** Whether the last macroblock has a partition below 8×8, which rules out the 8×8 transform. */
  hasSmallPartitions: bool = false;

  constructor(
    private readonly reader: Reader,
    private readonly around: Neighbourhood,
    private readonly references: SliceReferences,
    private readonly predictor: VectorPredictor,
    private readonly direct: DirectPredictor,
  ) {}

  /** Returns the shape of the macroblock's partitions. */
  read(type: i32): i32 {
    const layout = i32(unchecked(INTER_TYPES[type - FIRST_P_TYPE]));
    const shape = layout >> SHAPE_SHIFT;
    this.hasSmallPartitions = false;
    if (type == B_DIRECT_16X16) {
      this.predictDirectly(ALL_QUARTERS);
      return shape;
    }
    if (shape == WHOLE) this.readWhole(layout);
    else if (shape == QUARTERED) this.readQuarters(type != P_8X8_REF0);
    else this.readHalves(layout, shape == UPPER_AND_LOWER);
    this.around.motion.isUniform = shape == WHOLE;
    return shape;
  }

  @inline private readWhole(lists: i32): void {
    const index0 = lists & 1 ? this.readIndex(0, ALL_QUARTERS) : -1;
    const index1 = lists & 2 ? this.readIndex(1, ALL_QUARTERS) : -1;
    for (let list = 0; list < 2; list++) {
      const index = select(index1, index0, list);
      let vector = 0;
      if (index >= 0) {
        this.predictor.lookAroundMacroblock(list);
        vector = addVectors(this.predictor.predict(index, PREFER_NONE), this.reader.readDifference(list, 0, 4, 4));
      }
      this.around.motion.fillList(list, vector, index, this.references.idOf(list, index));
    }
  }

  private readHalves(layout: i32, isUpperAndLower: bool): void {
    const firstQuarters = isUpperAndLower ? 0b0011 : 0b0101;
    this.around.motion.clear();
    for (let list = 0; list < 2; list++) {
      if (layout & (1 << list)) this.setReferences(list, firstQuarters, true);
      if (layout & (4 << list)) this.setReferences(list, firstQuarters ^ ALL_QUARTERS, true);
    }
    for (let list = 0; list < 2; list++) {
      if (isUpperAndLower) {
        if (layout & (1 << list)) this.readVector(list, 0, 4, 2, PREFER_B);
        if (layout & (4 << list)) this.readVector(list, 8, 4, 2, PREFER_A);
      } else {
        if (layout & (1 << list)) this.readVector(list, 0, 2, 4, PREFER_A);
        if (layout & (4 << list)) this.readVector(list, 2, 2, 4, PREFER_C);
      }
    }
  }

  private readQuarters(hasIndices: bool): void {
    const motion = this.around.motion;
    const directQuarters = this.readSubTypes();
    if (directQuarters) this.predictDirectly(directQuarters);
    for (let list = 0; list < 2; list++) {
      for (let quarter = 0; quarter < 4; quarter++) {
        if (load<u8>(SUB_LAYOUTS + quarter) & (1 << list)) {
          this.setReferences(list, 1 << quarter, hasIndices);
        } else if (!(directQuarters & (1 << quarter))) {
          Partitions.setReference(motion, list, quarter, -1, this.references.idOf(list, -1));
          Partitions.setVectors(motion, list, firstBlockOf(quarter), 2, 2, 0);
        }
      }
    }
    for (let list = 0; list < 2; list++) {
      for (let quarter = 0; quarter < 4; quarter++) {
        const layout = i32(load<u8>(SUB_LAYOUTS + quarter));
        if (layout & (1 << list)) this.readSubVectors(list, firstBlockOf(quarter), layout >> SHAPE_SHIFT);
      }
    }
  }

  /** Returns a bit for each 8×8 block that is predicted directly. */
  @inline private readSubTypes(): i32 {
    let directQuarters = 0;
    for (let quarter = 0; quarter < 4; quarter++) {
      const layout = i32(unchecked(SUB_TYPES[this.reader.readSubType()]));
      store<u8>(SUB_LAYOUTS + quarter, layout);
      if (!(layout & LISTS_MASK)) directQuarters |= 1 << quarter;
      else if (layout >> SHAPE_SHIFT != WHOLE) this.hasSmallPartitions = true;
    }
    return directQuarters;
  }

  @inline private readSubVectors(list: i32, firstBlock: i32, shape: i32): void {
    const width = select(1, 2, shape & LEFT_AND_RIGHT);
    const height = select(1, 2, shape & UPPER_AND_LOWER);
    for (let y = 0; y < 2; y += height) {
      for (let x = 0; x < 2; x += width) this.readVector(list, firstBlock + 4 * y + x, width, height, PREFER_NONE);
    }
  }

  private predictDirectly(quarters: i32): void {
    this.direct.predict(quarters);
    if (!this.references.slice.sps.hasDirect8x8Inference) this.hasSmallPartitions = true;
  }

  private setReferences(list: i32, quarters: i32, isInStream: bool): void {
    const index = isInStream ? this.readIndex(list, quarters) : 0;
    const pictureId = this.references.idOf(list, index);
    for (; quarters; quarters &= quarters - 1) {
      Partitions.setReference(this.around.motion, list, ctz(quarters), index, pictureId);
    }
  }

  @inline private readIndex(list: i32, quarters: i32): i32 {
    const count = this.references.list(list).count;
    return count > 1 ? this.reader.readReference(list, quarters, count) : 0;
  }

  private readVector(list: i32, block: i32, width: i32, height: i32, preference: i32): void {
    const motion = this.around.motion;
    this.predictor.lookAround(list, block, width);
    const predicted = this.predictor.predict(indexAt(motion, list, block), preference);
    const vector = addVectors(predicted, this.reader.readDifference(list, block, width, height));
    Partitions.setVectors(motion, list, block, width, height, vector);
  }
}
