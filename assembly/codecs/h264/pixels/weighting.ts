// Weighted sample prediction, ITU-T H.264 clause 8.4.2.3. Each kernel changes the block at `dst` in place.
//
// Precondition: `width` is 2, 4, 8 or 16, `height` is even, and 16 bytes can be read at the start of every row.
import { Lanes } from './lanes';

/** Default bi-prediction: (dst + src + 1) >> 1. */
export function averageBlock(
  dst: usize,
  dstStride: usize,
  src: usize,
  srcStride: usize,
  width: i32,
  height: i32,
): void {
  if (width == 16) inline.always(averageRows(dst, dstStride, src, srcStride, 16, height));
  else if (width == 8) inline.always(averageRows(dst, dstStride, src, srcStride, 8, height));
  else inline.always(averageRows(dst, dstStride, src, srcStride, width, height));
}

function averageRows(dst: usize, dstStride: usize, src: usize, srcStride: usize, width: i32, height: i32): void {
  for (let row = 0; row < height; row += 2) {
    const first = i8x16.avgr_u(Lanes.loadRow(dst, width), Lanes.loadRow(src, width));
    const second = i8x16.avgr_u(Lanes.loadRow(dst + dstStride, width), Lanes.loadRow(src + srcStride, width));
    Lanes.storeRow(dst, first, width);
    Lanes.storeRow(dst + dstStride, second, width);
    dst += 2 * dstStride;
    src += 2 * srcStride;
  }
}

/** Explicit weighting of one prediction. `weight` is -128 to 128, so products fit in 16 bits. */
export function weightBlock(
  dst: usize,
  stride: usize,
  width: i32,
  height: i32,
  log2Denominator: i32,
  weight: i32,
  offset: i32,
): void {
  const weights = i16x8.splat(<i16>weight);
  const rounding = i16x8.splat(<i16>(((<i32>1) << log2Denominator) >> 1));
  const offsets = i16x8.splat(<i16>offset);
  for (let row = 0; row < height; row++, dst += stride) {
    const low = i16x8.add(i16x8.mul(v128.load8x8_u(dst), weights), rounding);
    const high = i16x8.add(i16x8.mul(v128.load8x8_u(dst, 8), weights), rounding);
    const samples = i8x16.narrow_i16x8_u(
      i16x8.add_sat_s(i16x8.shr_s(low, log2Denominator), offsets),
      i16x8.add_sat_s(i16x8.shr_s(high, log2Denominator), offsets),
    );
    Lanes.storeRow(dst, samples, width);
  }
}

/**
 * Explicit or implicit weighting of two predictions. `offset` is (o0 + o1 + 1) >> 1. The standard keeps the sum of
 * the weights within -128 to 128, so the sum of the products fits in 16 bits.
 */
export function weightBlockPair(
  dst: usize,
  dstStride: usize,
  src: usize,
  srcStride: usize,
  width: i32,
  height: i32,
  log2Denominator: i32,
  dstWeight: i32,
  srcWeight: i32,
  offset: i32,
): void {
  if (log2Denominator == 7 && ((dstWeight | srcWeight) & 1) == 0) {
    // Two inferred weights of 128 break that bound, but their halves give the same result.
    dstWeight >>= 1;
    srcWeight >>= 1;
    log2Denominator = 6;
  }
  const dstWeights = i16x8.splat(<i16>dstWeight);
  const srcWeights = i16x8.splat(<i16>srcWeight);
  const rounding = i16x8.splat(<i16>((<i32>1) << log2Denominator));
  const offsets = i16x8.splat(<i16>offset);
  const shift = log2Denominator + 1;
  for (let row = 0; row < height; row++, dst += dstStride, src += srcStride) {
    let low = i16x8.add(i16x8.mul(v128.load8x8_u(dst), dstWeights), i16x8.mul(v128.load8x8_u(src), srcWeights));
    low = i16x8.add(i16x8.shr_s(i16x8.add_sat_s(low, rounding), shift), offsets);
    let high = low;
    if (width == 16) {
      high = i16x8.add(i16x8.mul(v128.load8x8_u(dst, 8), dstWeights), i16x8.mul(v128.load8x8_u(src, 8), srcWeights));
      high = i16x8.add(i16x8.shr_s(i16x8.add_sat_s(high, rounding), shift), offsets);
    }
    Lanes.storeRow(dst, i8x16.narrow_i16x8_u(low, high), width);
  }
}
