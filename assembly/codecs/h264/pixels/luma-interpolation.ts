// Luma sample interpolation, ITU-T H.264 clause 8.4.2.2.1.
//
// A quarter sample is the average of two whole or half samples. So each filter takes `other`, a block to average its
// result with, or 0 for none.
import { LUMA_BORDER } from '../stream/picture';
import { copyClampedWindow, WINDOW_STRIDE } from './borders';
import { Lanes } from './lanes';

/** The filter reads two samples before a position and three after it. */
const TAPS_BEFORE = 2;
const EXTRA_TAPS = 5;
const HALF_STRIDE = 16;
const SUMS_STRIDE = 16;

const clampedWindow = memory.data((16 + EXTRA_TAPS) * WINDOW_STRIDE, 16);
const halfSamples = memory.data(16 * HALF_STRIDE, 16);
const rowSums = memory.data((16 + EXTRA_TAPS) * SUMS_STRIDE, 16);

/**
 * Predicts a block from the position (`quarterX`, `quarterY`), in quarter samples, which may lie anywhere.
 *
 * Precondition: `plane` is sample (0, 0) of a plane with a filled border. `width` and `height` are 4, 8 or 16.
 */
export function predictLuma(
  dst: usize,
  dstStride: usize,
  plane: usize,
  stride: usize,
  planeWidth: i32,
  planeHeight: i32,
  quarterX: i32,
  quarterY: i32,
  width: i32,
  height: i32,
): void {
  const left = (quarterX >> 2) - TAPS_BEFORE;
  const top = (quarterY >> 2) - TAPS_BEFORE;
  let src = plane + stride * top + left;
  const spare = 2 * LUMA_BORDER - 16 - EXTRA_TAPS;
  if (<u32>(left + LUMA_BORDER) > <u32>(planeWidth + spare) || <u32>(top + LUMA_BORDER) > <u32>(planeHeight + spare)) {
    copyClampedWindow(clampedWindow, plane, stride, planeWidth, planeHeight, left, top, height + EXTRA_TAPS);
    src = clampedWindow;
    stride = WINDOW_STRIDE;
  }
  src += stride * TAPS_BEFORE + TAPS_BEFORE;

  const xFraction = quarterX & 3;
  const yFraction = quarterY & 3;
  if ((xFraction | yFraction) == 0) {
    if (width == 16) inline.always(copyBlock(dst, dstStride, src, stride, 16, height));
    else inline.always(copyBlock(dst, dstStride, src, stride, width, height));
    return;
  }
  const nearestColumn = src + (xFraction >> 1);
  const nearestRow = src + stride * (yFraction >> 1);
  if (yFraction == 0) {
    filterAcross(dst, dstStride, src, stride, xFraction == 2 ? 0 : nearestColumn, stride, width, height);
  } else if (xFraction == 0) {
    filterDown(dst, dstStride, src, stride, yFraction == 2 ? 0 : nearestRow, stride, width, height);
  } else if (xFraction == 2) {
    filterBothWays(dst, dstStride, src, stride, 0, yFraction, width, height);
  } else {
    filterDown(halfSamples, HALF_STRIDE, nearestColumn, stride, 0, 0, width, height);
    if (yFraction == 2) filterBothWays(dst, dstStride, src, stride, halfSamples, yFraction, width, height);
    else filterAcross(dst, dstStride, nearestRow, stride, halfSamples, HALF_STRIDE, width, height);
  }
}

class SixTaps {
  /** a - 5b + 20c + 20d - 5e + f, given a + f, b + e and c + d. */
  @inline static sum(outer: v128, middle: v128, inner: v128): v128 {
    const fifth = i16x8.sub(i16x8.shl(inner, 2), middle);
    return i16x8.add(i16x8.add(outer, fifth), i16x8.shl(fifth, 2));
  }

  /** Sixteen sums as samples. */
  @inline static round(low: v128, high: v128): v128 {
    const half = i16x8.splat(16);
    return i8x16.narrow_i16x8_u(i16x8.shr_s(i16x8.add(low, half), 5), i16x8.shr_s(i16x8.add(high, half), 5));
  }

  /** The sums for eight positions, whose taps start at `first`. */
  @inline static sumAcross(first: usize): v128 {
    return SixTaps.sum(
      i16x8.add(v128.load8x8_u(first), v128.load8x8_u(first, 5)),
      i16x8.add(v128.load8x8_u(first, 1), v128.load8x8_u(first, 4)),
      i16x8.add(v128.load8x8_u(first, 2), v128.load8x8_u(first, 3)),
    );
  }

  /**
   * The sum of six sums, over 16 and rounded down. Dividing in two steps keeps it in 16 bits; the one addition that
   * can saturate does so only where the sample is clipped anyway.
   */
  @inline static sixteenthOfSum(outer: v128, middle: v128, inner: v128): v128 {
    const quarter = i16x8.shr_s(i16x8.sub(outer, middle), 2);
    return i16x8.add(i16x8.shr_s(i16x8.add_sat_s(i16x8.sub(quarter, middle), inner), 2), inner);
  }
}

function copyBlock(dst: usize, dstStride: usize, src: usize, stride: usize, width: i32, height: i32): void {
  for (; height > 0; height -= 4, src += 4 * stride, dst += 4 * dstStride) {
    Lanes.storeRow(dst, v128.load(src), width);
    Lanes.storeRow(dst + dstStride, v128.load(src + stride), width);
    Lanes.storeRow(dst + 2 * dstStride, v128.load(src + 2 * stride), width);
    Lanes.storeRow(dst + 3 * dstStride, v128.load(src + 3 * stride), width);
  }
}

/** The half samples b, to the right of `src`. A vector holds one wide row, or two narrow ones. */
function filterAcross(
  dst: usize,
  dstStride: usize,
  src: usize,
  stride: usize,
  other: usize,
  otherStride: usize,
  width: i32,
  height: i32,
): void {
  src -= TAPS_BEFORE;
  if (width == 16) {
    for (; height > 0; height--, src += stride, dst += dstStride) {
      let samples = SixTaps.round(SixTaps.sumAcross(src), SixTaps.sumAcross(src + 8));
      if (other) {
        samples = i8x16.avgr_u(samples, v128.load(other));
        other += otherStride;
      }
      v128.store(dst, samples);
    }
    return;
  }
  for (; height > 0; height -= 2, src += 2 * stride, dst += 2 * dstStride) {
    let samples = SixTaps.round(SixTaps.sumAcross(src), SixTaps.sumAcross(src + stride));
    if (other) {
      samples = i8x16.avgr_u(samples, Lanes.loadHalves(other, other + otherStride));
      other += 2 * otherStride;
    }
    Lanes.storeRowPair(dst, dst + dstStride, samples, width);
  }
}

/** The half samples h, below `src`, in strips of eight columns so that the taps stay in registers. */
function filterDown(
  dst: usize,
  dstStride: usize,
  src: usize,
  stride: usize,
  other: usize,
  otherStride: usize,
  width: i32,
  height: i32,
): void {
  for (let x = 0; x < width; x += 8) {
    let from = src + x - stride * TAPS_BEFORE;
    let to = dst + x;
    let partner = other + x;
    let a = v128.load8x8_u(from);
    let b = v128.load8x8_u((from += stride));
    let c = v128.load8x8_u((from += stride));
    let d = v128.load8x8_u((from += stride));
    let e = v128.load8x8_u((from += stride));
    for (let row = 0; row < height; row += 2, to += 2 * dstStride) {
      const f = v128.load8x8_u((from += stride));
      const g = v128.load8x8_u((from += stride));
      const first = SixTaps.sum(i16x8.add(a, f), i16x8.add(b, e), i16x8.add(c, d));
      const second = SixTaps.sum(i16x8.add(b, g), i16x8.add(c, f), i16x8.add(d, e));
      let samples = SixTaps.round(first, second);
      if (other) {
        samples = i8x16.avgr_u(samples, Lanes.loadHalves(partner, partner + otherStride));
        partner += 2 * otherStride;
      }
      Lanes.storeRowPair(to, to + dstStride, samples, width);
      a = c;
      b = d;
      c = e;
      d = f;
      e = g;
    }
  }
}

/** The half samples j. For an odd `yFraction` they are averaged with the nearest b, which the first pass yields. */
function filterBothWays(
  dst: usize,
  dstStride: usize,
  src: usize,
  stride: usize,
  other: usize,
  yFraction: i32,
  width: i32,
  height: i32,
): void {
  // With 16 in every sum, b needs no more rounding, and j gets its 512, because the taps add up to 32.
  const rounding = i16x8.splat(16);
  const nearestRowOffset = (TAPS_BEFORE + (yFraction >> 1)) * SUMS_STRIDE;
  for (let x = 0; x < width; x += 8) {
    let from = src + x - stride * TAPS_BEFORE - TAPS_BEFORE;
    const end = rowSums + height * SUMS_STRIDE;
    v128.store(rowSums, i16x8.add(SixTaps.sumAcross(from), rounding));
    for (let sums = rowSums + SUMS_STRIDE; sums < end + EXTRA_TAPS * SUMS_STRIDE; sums += 2 * SUMS_STRIDE) {
      v128.store(sums, i16x8.add(SixTaps.sumAcross((from += stride)), rounding));
      v128.store(sums, i16x8.add(SixTaps.sumAcross((from += stride)), rounding), SUMS_STRIDE);
    }
    let to = dst + x;
    let partner = other + x;
    for (let sums = rowSums; sums < end; sums += 2 * SUMS_STRIDE, to += 2 * dstStride) {
      const b = v128.load(sums, 16);
      const c = v128.load(sums, 32);
      const d = v128.load(sums, 48);
      const e = v128.load(sums, 64);
      const f = v128.load(sums, 80);
      const first = SixTaps.sixteenthOfSum(i16x8.add(v128.load(sums), f), i16x8.add(b, e), i16x8.add(c, d));
      const second = SixTaps.sixteenthOfSum(i16x8.add(b, v128.load(sums, 96)), i16x8.add(c, f), i16x8.add(d, e));
      let samples = i8x16.narrow_i16x8_u(i16x8.shr_s(first, 6), i16x8.shr_s(second, 6));
      if (yFraction != 2) {
        const nearest = sums + nearestRowOffset;
        const across = i8x16.narrow_i16x8_u(
          i16x8.shr_s(v128.load(nearest), 5),
          i16x8.shr_s(v128.load(nearest, SUMS_STRIDE), 5),
        );
        samples = i8x16.avgr_u(samples, across);
      } else if (other) {
        samples = i8x16.avgr_u(samples, Lanes.loadHalves(partner, partner + HALF_STRIDE));
        partner += 2 * HALF_STRIDE;
      }
      Lanes.storeRowPair(to, to + dstStride, samples, width);
    }
  }
}
