import { Lanes } from '../../lanes';

/**
 * SILK is defined in integers, and its filters feed back, so every rounding here is part of the format. A name that ends
 * in Qn holds a value times 2^n. These are methods so that they can be marked `@inline`.
 */
export class Fixed {
  @inline static clamp<T>(value: T, low: T, high: T): T {
    return min<T>(max<T>(value, low), high);
  }

  @inline static saturate16(value: i32): i32 {
    return Fixed.clamp<i32>(value, -32768, 32767);
  }

  /** a * b / 2^16, rounded down. */
  @inline static mulQ16(a: i32, b: i32): i32 {
    return i32((i64(a) * b) >> 16);
  }

  /** a * b / 2^bits, rounded to nearest. */
  @inline static mulRounded(a: i32, b: i32, bits: i64): i64 {
    return (i64(a) * b + (i64(1) << (bits - 1))) >> bits;
  }

  @inline static shiftRounded(value: i32, bits: i32): i32 {
    return ((value >> (bits - 1)) + 1) >> 1;
  }

  /** 2^bits / divisor: a 14-bit estimate, refined once. Precondition: both it and the result are positive. */
  static reciprocal(divisor: i32, bits: i32): i32 {
    const headroom = clz(divisor) - 1;
    const normal = divisor << headroom;
    const estimate = (i32.MAX_VALUE >> 2) / (normal >> 16);
    const error = ((1 << 29) - Fixed.mulQ16(normal, estimate)) << 3;
    return Fixed.rescale((estimate << 16) + Fixed.mulQ16(error, estimate), headroom + bits - 61);
  }

  /** 2^16 * dividend / divisor, in the same way. Precondition: both are positive. */
  static ratioQ16(dividend: i32, divisor: i32): i32 {
    const top = dividend << (clz(dividend) - 1);
    const bottom = divisor << (clz(divisor) - 1);
    const inverse = (i32.MAX_VALUE >> 2) / (bottom >> 16);
    const estimate = Fixed.mulQ16(top, inverse);
    const remainder = top - (i32((i64(bottom) * estimate) >> 32) << 3);
    return Fixed.rescale(estimate + Fixed.mulQ16(remainder, inverse), clz(divisor) - clz(dividend) - 13);
  }

  private static rescale(value: i32, exponent: i32): i32 {
    return exponent > 0 ? min(value, i32.MAX_VALUE >> exponent) << exponent : value >> -exponent;
  }
}

/** The same arithmetic on four 32-bit lanes. */
export class FixedLanes {
  @inline static mulQ16(a: v128, b: v128): v128 {
    const low = i64x2.shr_u(i64x2.extmul_low_i32x4_s(a, b), 16);
    return Lanes.evens(low, i64x2.shr_u(i64x2.extmul_high_i32x4_s(a, b), 16));
  }

  /** The upper halves of `values`, given that the lower halves are read as signed. */
  @inline static upperHalves(values: v128): v128 {
    return i32x4.shr_s(i32x4.add(values, i32x4.splat(0x8000)), 16);
  }

  /** A quicker `mulQ16` for signed 16-bit `taps`, each padded with zeros. `upper` is `upperHalves(values)`. */
  @inline static mulTaps(values: v128, upper: v128, taps: v128): v128 {
    return i32x4.add(i32x4.dot_i16x8_s(upper, taps), i32x4.shr_s(i32x4.dot_i16x8_s(values, taps), 16));
  }

  /** The sum of the lanes of each. */
  @inline static sums(a: v128, b: v128, c: v128, d: v128): v128 {
    const ab = i32x4.add(Lanes.zipLow(a, b), Lanes.zipHigh(a, b));
    const cd = i32x4.add(Lanes.zipLow(c, d), Lanes.zipHigh(c, d));
    return i32x4.add(Lanes.lowHalves(ab, cd), Lanes.highHalves(ab, cd));
  }

  /** Rounds off `bits` and saturates, giving four 16-bit values in the low half. */
  @inline static toSamples(values: v128, bits: i32): v128 {
    const rounded = i32x4.shr_s(i32x4.add(values, i32x4.splat(1 << (bits - 1))), bits);
    return i16x8.narrow_i32x4_s(rounded, rounded);
  }
}
