// Chroma sample interpolation, ITU-T H.264 clause 8.4.2.2.2.
import { CHROMA_BORDER } from '../stream/picture';
import { copyClampedWindow, WINDOW_STRIDE } from './borders';
import { Lanes } from './lanes';

/** The widest block, and the sample after it. */
const MAX_SPAN = 9;

const cbWindow = memory.data(MAX_SPAN * WINDOW_STRIDE, 16);
const crWindow = memory.data(MAX_SPAN * WINDOW_STRIDE, 16);

/**
 * Predicts a block in both chroma planes from the position (`eighthX`, `eighthY`), in eighths of a chroma sample,
 * which may lie anywhere. All sizes are in chroma samples.
 *
 * Precondition: `cb` and `cr` are sample (0, 0) of planes with a filled border. `width` and `height` are 2, 4 or 8.
 */
export function predictChroma(
  dstCb: usize,
  dstCr: usize,
  dstStride: usize,
  cb: usize,
  cr: usize,
  stride: usize,
  planeWidth: i32,
  planeHeight: i32,
  eighthX: i32,
  eighthY: i32,
  width: i32,
  height: i32,
): void {
  const x = eighthX >> 3;
  const y = eighthY >> 3;
  const spare = 2 * CHROMA_BORDER - MAX_SPAN;
  if (<u32>(x + CHROMA_BORDER) > <u32>(planeWidth + spare) || <u32>(y + CHROMA_BORDER) > <u32>(planeHeight + spare)) {
    copyClampedWindow(cbWindow, cb, stride, planeWidth, planeHeight, x, y, height + 1);
    copyClampedWindow(crWindow, cr, stride, planeWidth, planeHeight, x, y, height + 1);
    cb = cbWindow;
    cr = crWindow;
    stride = WINDOW_STRIDE;
  } else {
    cb += stride * y + x;
    cr += stride * y + x;
  }

  if (((eighthX | eighthY) & 7) == 0) {
    for (let row = 0; row < height; row++, cb += stride, cr += stride, dstCb += dstStride, dstCr += dstStride) {
      Lanes.storeRowPair(dstCb, dstCr, Lanes.loadHalves(cb, cr), width);
    }
    return;
  }

  const xFraction = i16x8.splat(<i16>(eighthX & 7));
  const yFraction = i16x8.splat(<i16>(eighthY & 7));
  const rounding = i16x8.splat(32);
  let cbAbove = Bilinear.across(cb, xFraction);
  let crAbove = Bilinear.across(cr, xFraction);
  for (let row = 0; row < height; row++, dstCb += dstStride, dstCr += dstStride) {
    const cbBelow = Bilinear.across((cb += stride), xFraction);
    const crBelow = Bilinear.across((cr += stride), xFraction);
    const samples = i8x16.narrow_i16x8_u(
      i16x8.shr_u(i16x8.add(Bilinear.blend(cbAbove, cbBelow, yFraction), rounding), 6),
      i16x8.shr_u(i16x8.add(Bilinear.blend(crAbove, crBelow, yFraction), rounding), 6),
    );
    Lanes.storeRowPair(dstCb, dstCr, samples, width);
    cbAbove = cbBelow;
    crAbove = crBelow;
  }
}

class Bilinear {
  /** (8 - fraction) a + fraction b. */
  @inline static blend(a: v128, b: v128, fraction: v128): v128 {
    return i16x8.add(i16x8.shl(a, 3), i16x8.mul(i16x8.sub(b, a), fraction));
  }

  @inline static across(src: usize, fraction: v128): v128 {
    return Bilinear.blend(v128.load8x8_u(src), v128.load8x8_u(src, 1), fraction);
  }
}
