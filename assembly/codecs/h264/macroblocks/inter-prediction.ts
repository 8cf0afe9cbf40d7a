import { predictChroma } from '../pixels/chroma-interpolation';
import { predictLuma } from '../pixels/luma-interpolation';
import { averageBlock, weightBlock, weightBlockPair } from '../pixels/weighting';
import { Picture } from '../stream/picture';
import { Weighting } from '../stream/pps';
import { COMPONENT_COUNT, ReferenceList } from '../stream/slice';
import { Canvas } from './canvas';
import { Neighbourhood } from './neighbourhood';
import { LEFT_AND_RIGHT, Partitions, QUARTERED, UPPER_AND_LOWER } from './partitions';
import { EQUAL_WEIGHT, SliceReferences } from './slice-references';
import { firstBlockOf, indexAt, vectorAt } from './vector-prediction';

// The second of two predictions.
const SECOND_STRIDE = 16;
const SECOND_LUMA = memory.data(SECOND_STRIDE * 33, 16);
const SECOND_CB = SECOND_LUMA + SECOND_STRIDE * 16;
const SECOND_CR = SECOND_CB + SECOND_STRIDE * 8;

const IMPLICIT_WEIGHT_SHIFT = 5;

/** Predicts the samples of a macroblock from its motion: clause 8.4.2. */
export class InterPredictor {
  // The partition at hand: where it goes, and its position in the picture and its size, in luma samples.
  private luma: usize = 0;
  private cb: usize = 0;
  private cr: usize = 0;
  private x: i32 = 0;
  private y: i32 = 0;
  private width: i32 = 0;
  private height: i32 = 0;

  constructor(
    private readonly around: Neighbourhood,
    private readonly references: SliceReferences,
    private readonly canvas: Canvas,
  ) {}

  /** Precondition: every block uses a list, and its indices are below the lists' counts. */
  @inline predict(shape: i32): void {
    if (this.around.motion.isUniform) this.predictPartition(0, 16, 16);
    else this.predictDivided(shape);
  }

  private predictDivided(shape: i32): void {
    if (shape != QUARTERED) {
      this.predictParts(0, 16, shape);
      return;
    }
    for (let quarter = 0; quarter < 4; quarter++) {
      const block = firstBlockOf(quarter);
      this.predictParts(block, 8, Partitions.shapeOfQuarter(this.around.motion, block));
    }
  }

  @inline private predictParts(firstBlock: i32, size: i32, shape: i32): void {
    const width = select(size >> 1, size, shape & LEFT_AND_RIGHT);
    const height = select(size >> 1, size, shape & UPPER_AND_LOWER);
    for (let y = 0; y < size; y += height) {
      for (let x = 0; x < size; x += width) this.predictPartition(firstBlock + y + (x >> 2), width, height);
    }
  }

  private predictPartition(block: i32, width: i32, height: i32): void {
    const motion = this.around.motion;
    const slice = this.references.slice;
    const index0 = indexAt(motion, 0, block);
    const index1 = indexAt(motion, 1, block);
    this.moveTo(block, width, height);

    const list = i32(index0 < 0);
    const references = this.references.list(list);
    const index = select(index1, index0, list);
    const canvas = this.canvas;
    const vector = vectorAt(motion, list, block);
    this.interpolate(references.at(index), vector, this.luma, this.cb, this.cr, canvas.lumaStride, canvas.chromaStride);
    if ((index0 | index1) < 0) {
      if (slice.weighting == Weighting.Explicit) this.weight(references, index);
      return;
    }
    const second = slice.list1.at(index1);
    this.interpolate(
      second,
      vectorAt(motion, 1, block),
      SECOND_LUMA,
      SECOND_CB,
      SECOND_CR,
      SECOND_STRIDE,
      SECOND_STRIDE,
    );
    if (slice.weighting == Weighting.Explicit) this.blendExplicitly(index0, index1);
    else
      this.blend(slice.weighting == Weighting.Implicit ? this.references.implicitWeight(index0, index1) : EQUAL_WEIGHT);
  }

  @inline private moveTo(block: i32, width: i32, height: i32): void {
    const canvas = this.canvas;
    const x = (block & 3) << 2;
    const y = block & 12;
    const chromaOffset = (canvas.chromaStride * y + x) >> 1;
    this.luma = canvas.lumaAt(block);
    this.cb = canvas.cb + chromaOffset;
    this.cr = canvas.cr + chromaOffset;
    this.x = (this.around.x << 4) + x;
    this.y = (this.around.y << 4) + y;
    this.width = width;
    this.height = height;
  }

  @inline private interpolate(
    source: Picture,
    vector: i32,
    luma: usize,
    cb: usize,
    cr: usize,
    lumaStride: usize,
    chromaStride: usize,
  ): void {
    // A quarter of a luma sample is an eighth of a chroma sample.
    const x = (this.x << 2) + i32(i16(vector));
    const y = (this.y << 2) + (vector >> 16);
    const width = this.width;
    const height = this.height;
    predictLuma(luma, lumaStride, source.luma, source.lumaStride, source.width, source.height, x, y, width, height);
    predictChroma(
      cb,
      cr,
      chromaStride,
      source.cb,
      source.cr,
      source.chromaStride,
      source.width >> 1,
      source.height >> 1,
      x,
      y,
      width >> 1,
      height >> 1,
    );
  }

  /** Clause 8.4.2.3.2, for one prediction. */
  private weight(list: ReferenceList, index: i32): void {
    for (let plane = 0; plane < COMPONENT_COUNT; plane++) {
      if (!hasWeights(list, index, plane)) continue;
      const halving = i32(plane > 0);
      const entry = COMPONENT_COUNT * index + plane;
      weightBlock(
        this.samplesOf(plane),
        this.strideOf(plane),
        this.width >> halving,
        this.height >> halving,
        this.weightShiftOf(plane),
        unchecked(list.weights[entry]),
        unchecked(list.offsets[entry]),
      );
    }
  }

  private blend(secondWeight: i32): void {
    if (secondWeight == EQUAL_WEIGHT) {
      this.average(0);
      this.average(1);
      this.average(2);
      return;
    }
    const firstWeight = 2 * EQUAL_WEIGHT - secondWeight;
    for (let plane = 0; plane < COMPONENT_COUNT; plane++) {
      this.weightPair(plane, IMPLICIT_WEIGHT_SHIFT, firstWeight, secondWeight, 0);
    }
  }

  private blendExplicitly(index0: i32, index1: i32): void {
    const list0 = this.references.slice.list0;
    const list1 = this.references.slice.list1;
    for (let plane = 0; plane < COMPONENT_COUNT; plane++) {
      if (!hasWeights(list0, index0, plane) && !hasWeights(list1, index1, plane)) {
        this.average(plane);
        continue;
      }
      const first = COMPONENT_COUNT * index0 + plane;
      const second = COMPONENT_COUNT * index1 + plane;
      const offset = (i32(list0.offsets[first]) + i32(list1.offsets[second]) + 1) >> 1;
      this.weightPair(plane, this.weightShiftOf(plane), list0.weights[first], list1.weights[second], offset);
    }
  }

  @inline private average(plane: i32): void {
    const width = this.width >> i32(plane > 0);
    const height = this.height >> i32(plane > 0);
    averageBlock(this.samplesOf(plane), this.strideOf(plane), secondOf(plane), SECOND_STRIDE, width, height);
  }

  @inline private weightPair(plane: i32, shift: i32, firstWeight: i32, secondWeight: i32, offset: i32): void {
    weightBlockPair(
      this.samplesOf(plane),
      this.strideOf(plane),
      secondOf(plane),
      SECOND_STRIDE,
      this.width >> i32(plane > 0),
      this.height >> i32(plane > 0),
      shift,
      firstWeight,
      secondWeight,
      offset,
    );
  }

  @inline private samplesOf(plane: i32): usize {
    return plane == 0 ? this.luma : plane == 1 ? this.cb : this.cr;
  }

  @inline private strideOf(plane: i32): usize {
    return plane == 0 ? this.canvas.lumaStride : this.canvas.chromaStride;
  }

  @inline private weightShiftOf(plane: i32): i32 {
    return plane == 0 ? this.references.slice.lumaWeightShift : this.references.slice.chromaWeightShift;
  }
}

function secondOf(plane: i32): usize {
  return plane == 0 ? SECOND_LUMA : plane == 1 ? SECOND_CB : SECOND_CR;
}

function hasWeights(list: ReferenceList, index: i32, plane: i32): bool {
  return (((plane == 0 ? list.lumaWeightMask : list.chromaWeightMask) >> index) & 1) != 0;
}
