/** Moves of samples between lanes and memory. They are methods, because only those can be marked for inlining. */
export class Lanes {
  @inline static zipLow8(a: v128, b: v128): v128 {
    return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  }

  @inline static zipHigh8(a: v128, b: v128): v128 {
    return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
  }

  @inline static zipLow16(a: v128, b: v128): v128 {
    return v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
  }

  @inline static zipHigh16(a: v128, b: v128): v128 {
    return v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
  }

  @inline static zipLow32(a: v128, b: v128): v128 {
    return v128.shuffle<i32>(a, b, 0, 4, 1, 5);
  }

  @inline static zipHigh32(a: v128, b: v128): v128 {
    return v128.shuffle<i32>(a, b, 2, 6, 3, 7);
  }

  @inline static zipLow64(a: v128, b: v128): v128 {
    return v128.shuffle<i64>(a, b, 0, 2);
  }

  @inline static zipHigh64(a: v128, b: v128): v128 {
    return v128.shuffle<i64>(a, b, 1, 3);
  }

  /** Stores the low halves of `a` and `b`, and then their high halves: the last step of a transposition. */
  @inline static storeZipped64(dst: usize, a: v128, b: v128): void {
    v128.store(dst, Lanes.zipLow64(a, b));
    v128.store(dst, Lanes.zipHigh64(a, b), 16);
  }

  /** Eight bytes from each of two places. */
  @inline static loadHalves(low: usize, high: usize): v128 {
    return v128.load64_lane(high, v128.load64_zero(low), 1);
  }

  @inline static storeHalves(low: usize, high: usize, samples: v128): void {
    v128.store64_lane(low, samples, 0);
    v128.store64_lane(high, samples, 1);
  }

  /** At least `width` samples. A load that is wider than the store before it would have to wait for that store. */
  @inline static loadRow(src: usize, width: i32): v128 {
    return width == 16 ? v128.load(src) : width == 8 ? v128.load64_zero(src) : v128.load32_zero(src);
  }

  /** Stores the first `width` samples: 16, 8, 4 or 2. */
  @inline static storeRow(dst: usize, samples: v128, width: i32): void {
    if (width == 16) v128.store(dst, samples);
    else if (width == 8) v128.store64_lane(dst, samples, 0);
    else if (width == 4) v128.store32_lane(dst, samples, 0);
    else v128.store16_lane(dst, samples, 0);
  }

  /** Stores each half of `samples` in a row, as far as the row's `width` allows. */
  @inline static storeRowPair(first: usize, second: usize, samples: v128, width: i32): void {
    if (width >= 8) {
      Lanes.storeHalves(first, second, samples);
    } else if (width == 4) {
      v128.store32_lane(first, samples, 0);
      v128.store32_lane(second, samples, 2);
    } else {
      v128.store16_lane(first, samples, 0);
      v128.store16_lane(second, samples, 4);
    }
  }

  /** (a + 2b + c + 2) >> 2 in 8-bit lanes: the rounding average of b and the truncated average of a and c. */
  @inline static smooth(a: v128, b: v128, c: v128): v128 {
    return i8x16.avgr_u(b, i8x16.sub(i8x16.avgr_u(a, c), v128.and(v128.xor(a, c), i8x16.splat(1))));
  }
}
