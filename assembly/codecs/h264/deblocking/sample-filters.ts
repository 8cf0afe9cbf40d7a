// The filters of ITU-T H.264 clauses 8.7.2.3 and 8.7.2.4, on 16 lines of samples at once.
//
// `edge` points at the 16 samples q0. Each `step` on is the next of q1 to q3, and each back is one of p0 to p3.
// The filters tell whether any line passed the tests.
import { Lanes } from '../pixels/lanes';
import { EdgeLimits, STRONG } from './edge-limits';

/** Arithmetic that stays in unsigned 8-bit lanes. */
class Bytes {
  @inline static distance(a: v128, b: v128): v128 {
    return v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a));
  }

  /** All ones where `value` is at least `limit`. */
  @inline static reaches(value: v128, limit: v128): v128 {
    return i8x16.eq(i8x16.min_u(value, limit), limit);
  }

  /** All ones where filterSamplesFlag is 0, because the steps are so large that they belong to the picture. */
  @inline static isRealEdge(p1: v128, p0: v128, q0: v128, q1: v128, alpha: v128, beta: v128): v128 {
    const beside = i8x16.max_u(Bytes.distance(p1, p0), Bytes.distance(q1, q0));
    return v128.or(Bytes.reaches(Bytes.distance(p0, q0), alpha), Bytes.reaches(beside, beta));
  }

  /** (x2 + middle) >> 1, kept within `limit` of x1: the new p1 or q1. */
  @inline static secondSample(x2: v128, x1: v128, middle: v128, limit: v128): v128 {
    const target = v128.not(i8x16.avgr_u(v128.not(x2), v128.not(middle)));
    return i8x16.min_u(i8x16.max_u(target, i8x16.sub_sat_u(x1, limit)), i8x16.add_sat_u(x1, limit));
  }

  /**
   * Moves p0 and q0 by (4 (q0 - p0) + p1 - q1 + 4) >> 3, at most by `limit`. The terms are held with 128 added. Where
   * the first saturates, the result is beyond any limit.
   */
  @inline static closeStep(edge: usize, step: usize, p1: v128, p0: v128, q0: v128, q1: v128, limit: v128): void {
    const bias = i8x16.splat(-128);
    const inner = i8x16.sub_sat_u(i8x16.add_sat_u(bias, i8x16.sub_sat_u(q0, p0)), i8x16.sub_sat_u(p0, q0));
    const quarterOfOuter = i8x16.avgr_u(i8x16.avgr_u(p1, v128.not(q1)), i8x16.splat(127));
    const delta = i8x16.avgr_u(inner, quarterOfOuter);
    const rise = i8x16.min_u(i8x16.sub_sat_u(delta, bias), limit);
    const fall = i8x16.min_u(i8x16.sub_sat_u(bias, delta), limit);
    v128.store(edge - step, i8x16.sub_sat_u(i8x16.add_sat_u(p0, rise), fall));
    v128.store(edge, i8x16.sub_sat_u(i8x16.add_sat_u(q0, fall), rise));
  }
}

/** Luma with a bS below 4. It changes p1 to q1. */
export function filterLuma(edge: usize, step: usize, indices: i32, strengths: i32): bool {
  const p1 = v128.load(edge - 2 * step);
  const p0 = v128.load(edge - step);
  const q0 = v128.load(edge);
  const q1 = v128.load(edge + step);
  const beta = EdgeLimits.beta(indices);
  const clipping = EdgeLimits.lumaClipping(indices, strengths);
  const isKept = v128.or(
    Bytes.isRealEdge(p1, p0, q0, q1, EdgeLimits.alpha(indices), beta),
    i8x16.lt_s(clipping, i8x16.splat(0)),
  );
  if (i8x16.bitmask(isKept) == 0xffff) return false;

  const p2 = v128.load(edge - 3 * step);
  const q2 = v128.load(edge + 2 * step);
  const isPRough = Bytes.reaches(Bytes.distance(p2, p0), beta);
  const isQRough = Bytes.reaches(Bytes.distance(q2, q0), beta);
  const middle = i8x16.avgr_u(p0, q0);
  const outerLimit = v128.andnot(clipping, isKept);
  v128.store(edge - 2 * step, Bytes.secondSample(p2, p1, middle, v128.andnot(outerLimit, isPRough)));
  v128.store(edge + step, Bytes.secondSample(q2, q1, middle, v128.andnot(outerLimit, isQRough)));
  // Each smooth side adds 1 to the limit, and a mask counts as -1.
  const limit = i8x16.add(i8x16.add(clipping, i8x16.splat(2)), i8x16.add(isPRough, isQRough));
  Bytes.closeStep(edge, step, p1, p0, q0, q1, v128.andnot(limit, isKept));
  return true;
}

/** Luma with a bS of 4. It changes p2 to q2. */
export function filterLumaStrongly(edge: usize, step: usize, indices: i32): bool {
  const p1 = v128.load(edge - 2 * step);
  const p0 = v128.load(edge - step);
  const q0 = v128.load(edge);
  const q1 = v128.load(edge + step);
  const alpha = EdgeLimits.alpha(indices);
  const beta = EdgeLimits.beta(indices);
  const isKept = Bytes.isRealEdge(p1, p0, q0, q1, alpha, beta);
  if (i8x16.bitmask(isKept) == 0xffff) return false;

  const isSteep = Bytes.reaches(Bytes.distance(p0, q0), i8x16.add(i8x16.shr_u(alpha, 2), i8x16.splat(2)));
  smoothSide(edge - step, 0 - step, q0, q1, beta, isKept, isSteep);
  smoothSide(edge, step, p0, p1, beta, isKept, isSteep);
  return true;
}

/** One side of the strong filter. Its samples x0 to x3 start at `first`; `y0` and `y1` are those across the edge. */
function smoothSide(first: usize, step: usize, y0: v128, y1: v128, beta: v128, isKept: v128, isSteep: v128): void {
  const x0 = v128.load(first);
  const x1 = v128.load(first + step);
  const x2 = v128.load(first + 2 * step);
  const x3 = v128.load(first + 3 * step);
  const isShort = v128.or(v128.or(isKept, isSteep), Bytes.reaches(Bytes.distance(x2, x0), beta));
  const shortX0 = v128.bitselect(x0, Lanes.smooth(x0, x1, y1), isKept);

  // Every sum holds x1 + x0 + y0, and so can take its rounding from there.
  const two = i16x8.splat(2);
  const coreLow = i16x8.add(i16x8.add(Sums.low(x1, x0), i16x8.extend_low_i8x16_u(y0)), two);
  const coreHigh = i16x8.add(i16x8.add(Sums.high(x1, x0), i16x8.extend_high_i8x16_u(y0)), two);
  const fourLow = i16x8.add(coreLow, i16x8.extend_low_i8x16_u(x2));
  const fourHigh = i16x8.add(coreHigh, i16x8.extend_high_i8x16_u(x2));
  const newX0 = Sums.narrow(
    i16x8.add(i16x8.shl(coreLow, 1), Sums.low(x2, y1)),
    i16x8.add(i16x8.shl(coreHigh, 1), Sums.high(x2, y1)),
    3,
  );
  const newX2 = Sums.narrow(
    i16x8.add(i16x8.add(fourLow, two), i16x8.shl(Sums.low(x3, x2), 1)),
    i16x8.add(i16x8.add(fourHigh, two), i16x8.shl(Sums.high(x3, x2), 1)),
    3,
  );
  v128.store(first, v128.bitselect(shortX0, newX0, isShort));
  v128.store(first + step, v128.bitselect(x1, Sums.narrow(fourLow, fourHigh, 2), isShort));
  v128.store(first + 2 * step, v128.bitselect(x2, newX2, isShort));
}

/** Sums of samples, in two vectors of 16-bit lanes. */
class Sums {
  @inline static low(a: v128, b: v128): v128 {
    return i16x8.add(i16x8.extend_low_i8x16_u(a), i16x8.extend_low_i8x16_u(b));
  }

  @inline static high(a: v128, b: v128): v128 {
    return i16x8.add(i16x8.extend_high_i8x16_u(a), i16x8.extend_high_i8x16_u(b));
  }

  @inline static narrow(low: v128, high: v128, shift: i32): v128 {
    return i8x16.narrow_i16x8_u(i16x8.shr_u(low, shift), i16x8.shr_u(high, shift));
  }
}

/** Chroma of any strength, with eight lines of Cb and then eight of Cr. It changes p0 and q0, 16 bytes apart. */
export function filterChroma(
  edge: usize,
  p1: v128,
  p0: v128,
  q0: v128,
  q1: v128,
  cbIndices: i32,
  crIndices: i32,
  strengths: i32,
): bool {
  const alpha = Lanes.zipLow64(EdgeLimits.alpha(cbIndices), EdgeLimits.alpha(crIndices));
  const beta = Lanes.zipLow64(EdgeLimits.beta(cbIndices), EdgeLimits.beta(crIndices));
  const isKept = Bytes.isRealEdge(p1, p0, q0, q1, alpha, beta);
  if (i8x16.bitmask(isKept) == 0xffff) return false;

  if (strengths == STRONG) {
    v128.store(edge - 16, v128.bitselect(p0, Lanes.smooth(p0, p1, q1), isKept));
    v128.store(edge, v128.bitselect(q0, Lanes.smooth(q0, q1, p1), isKept));
  } else {
    const clipping = Lanes.zipLow64(
      EdgeLimits.clippingPairs(cbIndices, strengths),
      EdgeLimits.clippingPairs(crIndices, strengths),
    );
    Bytes.closeStep(edge, 16, p1, p0, q0, q1, v128.andnot(i8x16.add(clipping, i8x16.splat(1)), isKept));
  }
  return true;
}
