/** Rearranges vectors of four floats. They are methods so that they can be marked `@inline`. */
export class Lanes {
  /** a3 a2 a1 a0 */
  @inline static reverse(a: v128): v128 {
    return v128.shuffle<f32>(a, a, 3, 2, 1, 0);
  }

  /** a0 a2 b0 b2 */
  @inline static evens(a: v128, b: v128): v128 {
    return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
  }

  /** a1 a3 b1 b3 */
  @inline static odds(a: v128, b: v128): v128 {
    return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
  }

  /** a0 b0 a1 b1 */
  @inline static zipLow(a: v128, b: v128): v128 {
    return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  }

  /** a2 b2 a3 b3 */
  @inline static zipHigh(a: v128, b: v128): v128 {
    return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  }

  /** a0 a1 b0 b1 */
  @inline static lowHalves(a: v128, b: v128): v128 {
    return v128.shuffle<f64>(a, b, 0, 2);
  }

  /** a2 a3 b2 b3 */
  @inline static highHalves(a: v128, b: v128): v128 {
    return v128.shuffle<f64>(a, b, 1, 3);
  }

  /** Stores ai bi ci di at `target + i * strideBytes`, for each lane i. */
  @inline static storeTransposed(target: usize, strideBytes: usize, a: v128, b: v128, c: v128, d: v128): void {
    const lowAb = Lanes.zipLow(a, b);
    const lowCd = Lanes.zipLow(c, d);
    v128.store(target, Lanes.lowHalves(lowAb, lowCd));
    v128.store(target + strideBytes, Lanes.highHalves(lowAb, lowCd));
    const highAb = Lanes.zipHigh(a, b);
    const highCd = Lanes.zipHigh(c, d);
    v128.store(target + 2 * strideBytes, Lanes.lowHalves(highAb, highCd));
    v128.store(target + 3 * strideBytes, Lanes.highHalves(highAb, highCd));
  }
}
