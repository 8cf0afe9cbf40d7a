import { predictIntra4x4, predictIntra8x8 } from '../pixels/intra-blocks';
import { HAS_LEFT, HAS_TOP, HAS_TOP_LEFT, HAS_TOP_RIGHT } from '../pixels/intra-neighbours';
import { Canvas } from './canvas';
import { INTRA_NXN, Macroblock } from './macroblock-table';
import { Neighbourhood, swapBlockOrder } from './neighbourhood';
import { Residual } from './residual';
import { Scaling } from './scaling';
import { SyntaxReader } from './syntax-reader';

const DC_MODE = 2;

/** For each union of usable macroblocks, what each of the 16 blocks may be predicted from. */
const BLOCK_SIDES = memory.data(16 * 16, 16);

/** The luma of Intra_4x4 and Intra_8x8 macroblocks. `usable` tells which macroblocks they may be predicted from. */
export class IntraLuma<Reader extends SyntaxReader> {
  constructor(
    private readonly reader: Reader,
    private readonly around: Neighbourhood,
    private readonly canvas: Canvas,
    private readonly scaling: Scaling,
    private readonly residual: Residual<Reader>,
  ) {
    for (let i = 0; i < 16 * 16; i++) store<u8>(BLOCK_SIDES + i, sidesOf(i & 15, i >> 4));
  }

  /** Clauses 8.3.1.1 and 8.3.2.1. */
  readModes(usable: i32): void {
    const around = this.around;
    const modes = around.current.intraModes;
    const is8x8 = around.current.hasTransform8x8;
    for (let i = 0; i < 16; i += is8x8 ? 4 : 1) {
      const block = swapBlockOrder(i);
      const left = block & 3 ? i32(load<u8>(modes + block - 1)) : outerMode(around.left, block + 3, usable & HAS_LEFT);
      const above = block & 12 ? i32(load<u8>(modes + block - 4)) : outerMode(around.top, block + 12, usable & HAS_TOP);
      const lower = min(left, above);
      const mode = this.reader.readIntraMode(select(DC_MODE, lower, lower < 0));
      if (is8x8) {
        store<u16>(modes + block, mode * 0x0101);
        store<u16>(modes + block, mode * 0x0101, 4);
      } else {
        store<u8>(modes + block, mode);
      }
    }
  }

  reconstruct4x4(macroblock: Macroblock, usable: i32): void {
    const canvas = this.canvas;
    const row = this.scaling.row4x4(0, macroblock.qp);
    const shift = Scaling.shift4x4(macroblock.qp);
    for (let i = 0; i < 16; i++) {
      const block = swapBlockOrder(i);
      const sides = load<u8>(16 * usable + block, BLOCK_SIDES);
      predictIntra4x4(canvas.lumaAt(block), canvas.lumaStride, load<u8>(macroblock.intraModes + block), sides);
      if ((i32(macroblock.pattern) >> (i >> 2)) & 1) this.residual.add4x4(block, row, shift);
    }
  }

  reconstruct8x8(macroblock: Macroblock, usable: i32): void {
    const canvas = this.canvas;
    const row = this.scaling.row8x8(true, macroblock.qp);
    const shift = Scaling.shift8x8(macroblock.qp);
    for (let quarter = 0; quarter < 4; quarter++) {
      const block = swapBlockOrder(4 * quarter);
      const at = BLOCK_SIDES + 16 * usable + block;
      const sides = (i32(load<u8>(at)) & ~HAS_TOP_RIGHT) | (i32(load<u8>(at, 1)) & HAS_TOP_RIGHT);
      predictIntra8x8(canvas.lumaAt(block), canvas.lumaStride, load<u8>(macroblock.intraModes + block), sides);
      if ((i32(macroblock.pattern) >> quarter) & 1) this.residual.add8x8(block, row, shift);
    }
  }
}

/** The mode of a block in another macroblock, or -1 if that is not usable. */
function outerMode(macroblock: Macroblock, block: i32, isUsable: i32): i32 {
  if (!isUsable) return -1;
  return macroblock.kind == INTRA_NXN ? i32(load<u8>(macroblock.intraModes + block)) : DC_MODE;
}

function sidesOf(block: i32, usable: i32): i32 {
  return (
    select(HAS_LEFT, 0, isUsableFrom(block, -1, 0, usable)) |
    select(HAS_TOP, 0, isUsableFrom(block, 0, -1, usable)) |
    select(HAS_TOP_RIGHT, 0, isUsableFrom(block, 1, -1, usable)) |
    select(HAS_TOP_LEFT, 0, isUsableFrom(block, -1, -1, usable))
  );
}

/** Clause 6.4.11.4, for the block that is one step away from `block`. */
function isUsableFrom(block: i32, stepX: i32, stepY: i32, usable: i32): bool {
  const x = (block & 3) + stepX;
  const y = (block >> 2) + stepY;
  if (y < 0) return (usable & (x < 0 ? HAS_TOP_LEFT : x > 3 ? HAS_TOP_RIGHT : HAS_TOP)) != 0;
  if (x < 0) return (usable & HAS_LEFT) != 0;
  return x < 4 && swapBlockOrder(4 * y + x) < swapBlockOrder(block);
}
