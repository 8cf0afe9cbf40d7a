import {
  addDc4x4,
  addDc8x8,
  addResidual4x4,
  addResidual8x8,
  transformChromaDc,
  transformLumaDc,
} from '../pixels/transforms';
import { Canvas } from './canvas';
import { Macroblock } from './macroblock-table';
import { swapBlockOrder } from './neighbourhood';
import { FIRST_INTER_LIST, Scaling, UNSCALED_SHIFT } from './scaling';
import { CHROMA_AC, CHROMA_DC, LUMA_4X4, LUMA_8X8, LUMA_AC, LUMA_DC, SyntaxReader } from './syntax-reader';
import { firstBlockOf } from './vector-prediction';

const BLOCK_BYTES = 32;
// Both hold zeros between blocks, because the transforms clear what they use.
const BLOCKS = memory.data(16 * BLOCK_BYTES, 16);
const DC_LEVELS = memory.data(BLOCK_BYTES, 16);

const FIRST_CHROMA_BLOCK = 16;
// The chroma part of coded_block_pattern.
const HAS_CHROMA_DC: u8 = 16;
const HAS_CHROMA_AC: u8 = 32;
/** The bits in `Macroblock.codedBlocks` of the first 8×8 block. */
const QUARTER_BLOCKS = 0x33;

/** Reads the residual of clause 7.3.5.3, and adds each block to its prediction as soon as it is read. */
export class Residual<Reader extends SyntaxReader> {
  constructor(
    private readonly reader: Reader,
    private readonly scaling: Scaling,
    private readonly canvas: Canvas,
  ) {}

  addInterLuma(macroblock: Macroblock): void {
    const is8x8 = macroblock.hasTransform8x8;
    const qp = macroblock.qp;
    const row = is8x8 ? this.scaling.row8x8(false, qp) : this.scaling.row4x4(FIRST_INTER_LIST, qp);
    let coded = 0;
    for (let quarters = i32(macroblock.pattern) & 15; quarters; quarters &= quarters - 1) {
      const first = firstBlockOf(ctz(quarters));
      if (is8x8) {
        if (this.add8x8(first, row, Scaling.shift8x8(qp))) coded |= QUARTER_BLOCKS << first;
        continue;
      }
      for (let blocks = QUARTER_BLOCKS << first; blocks; blocks &= blocks - 1) {
        if (this.add4x4(ctz(blocks), row, Scaling.shift4x4(qp))) coded |= blocks & -blocks;
      }
    }
    macroblock.codedBlocks = u16(coded);
  }

  /** Returns whether the block has coefficients. */
  @inline add4x4(block: i32, row: usize, shift: i32): bool {
    const count = this.reader.readBlock(LUMA_4X4, block, BLOCKS, row, shift);
    if (count == 0) return false;
    const canvas = this.canvas;
    if (count == 1 && load<i16>(BLOCKS)) addDc4x4(canvas.lumaAt(block), canvas.lumaStride, BLOCKS);
    else addResidual4x4(canvas.lumaAt(block), canvas.lumaStride, BLOCKS);
    return true;
  }

  /** As `add4x4`, for the 8×8 block that starts at `block`. */
  @inline add8x8(block: i32, row: usize, shift: i32): bool {
    const count = this.reader.readBlock(LUMA_8X8, block, BLOCKS, row, shift);
    if (count == 0) return false;
    const canvas = this.canvas;
    if (count == 1 && load<i16>(BLOCKS)) addDc8x8(canvas.lumaAt(block), canvas.lumaStride, BLOCKS);
    else addResidual8x8(canvas.lumaAt(block), canvas.lumaStride, BLOCKS);
    return true;
  }

  addIntra16x16(macroblock: Macroblock): void {
    const scaling = this.scaling;
    const qp = macroblock.qp;
    const hasAc = (macroblock.pattern & 15) != 0;
    if (this.reader.readBlock(LUMA_DC, 0, DC_LEVELS, scaling.lumaDcRow, UNSCALED_SHIFT)) {
      transformLumaDc(DC_LEVELS, BLOCKS, scaling.dcScale(0, qp));
    } else if (!hasAc) {
      return;
    }
    const row = scaling.row4x4(0, qp);
    const shift = Scaling.shift4x4(qp);
    for (let i = 0; i < 16; i++) {
      const block = swapBlockOrder(i);
      const coefficients = BLOCKS + i * BLOCK_BYTES;
      const count = hasAc ? this.reader.readBlock(LUMA_AC, block, coefficients, row, shift) : 0;
      addAfterDc(this.canvas.lumaAt(block), this.canvas.lumaStride, coefficients, count);
    }
  }

  addChroma(macroblock: Macroblock): void {
    if (macroblock.pattern < HAS_CHROMA_DC) return;
    const scaling = this.scaling;
    const firstList = select(0, FIRST_INTER_LIST, macroblock.isIntra);
    const hasAc = macroblock.pattern >= HAS_CHROMA_AC;
    let planesWithDc = 0;
    for (let plane = 1; plane <= 2; plane++) {
      if (!this.reader.readBlock(CHROMA_DC, plane, DC_LEVELS, scaling.chromaDcRow, UNSCALED_SHIFT)) continue;
      const scale = scaling.dcScale(firstList + plane, select(macroblock.qpCb, macroblock.qpCr, plane == 1));
      transformChromaDc(DC_LEVELS, BLOCKS + (plane - 1) * 4 * BLOCK_BYTES, scale);
      planesWithDc |= plane;
    }
    if (hasAc || planesWithDc & 1) this.addChromaPlane(this.canvas.cb, 0, firstList + 1, macroblock.qpCb, hasAc);
    if (hasAc || planesWithDc & 2) this.addChromaPlane(this.canvas.cr, 4, firstList + 2, macroblock.qpCr, hasAc);
  }

  private addChromaPlane(samples: usize, firstBlock: i32, list: i32, qp: i32, hasAc: bool): void {
    const stride = this.canvas.chromaStride;
    const row = this.scaling.row4x4(list, qp);
    const shift = Scaling.shift4x4(qp);
    for (let i = 0; i < 4; i++) {
      const block = firstBlock + i;
      const coefficients = BLOCKS + block * BLOCK_BYTES;
      const count = hasAc ? this.reader.readBlock(CHROMA_AC, FIRST_CHROMA_BLOCK + block, coefficients, row, shift) : 0;
      addAfterDc(samples + 4 * (i & 1) + stride * 2 * (i & 2), stride, coefficients, count);
    }
  }
}

/** Adds a 4×4 block whose first coefficient came from a DC transform. */
function addAfterDc(samples: usize, stride: usize, coefficients: usize, acCount: i32): void {
  if (acCount) addResidual4x4(samples, stride, coefficients);
  else if (load<i16>(coefficients)) addDc4x4(samples, stride, coefficients);
}
