// The matrixing of figure A.2, as a DCT-II by Lee's method: the even outputs are the half-size transform of mirrored
// sums, and each odd output joins two neighbours in that of mirrored differences, weighted by secants.
import { SUBBAND_BYTES } from './subbands';

/** For size n, vector n / 2 + k is 1 / (2 cos((2k + 1) π / 2n)). */
const SECANTS = memory.data(32 * 16, 16);
for (let half = 1; half <= 16; half <<= 1) {
  for (let k = 0; k < half; k++) {
    v128.store(SECANTS + 16 * (half + k), f32x4.splat(f32(0.5 / Math.cos(((2 * k + 1) * Math.PI) / (4 * half)))));
  }
}

/** Eight vectors, and a ninth that stays zero as the last one's neighbour. */
const QUARTER_BYTES = 9 * 16;
const quarters = memory.data(4 * QUARTER_BYTES, 16);

export class Dct32 {
  /**
   * X[n] = Σ S[k] cos(n (2k + 1) π / 64), for four slots at once. Precondition: `source` has 32 rows that are
   * `SUBBAND_BYTES` apart, and `target` 32 that are `strideBytes` apart.
   */
  @inline static transform(target: usize, strideBytes: usize, source: usize): void {
    Dct32.split(source);
    for (let at = quarters; at < quarters + 4 * QUARTER_BYTES; at += QUARTER_BYTES) Dct32.transform8(at);
    for (let at = quarters; at < quarters + 8 * 16; at += 16, target += 4 * strideBytes) {
      const odd = f32x4.add(v128.load(at, 3 * QUARTER_BYTES), v128.load(at, 3 * QUARTER_BYTES + 16));
      v128.store(target, v128.load(at));
      v128.store(target + strideBytes, f32x4.add(odd, v128.load(at, 2 * QUARTER_BYTES)));
      v128.store(target + 2 * strideBytes, f32x4.add(v128.load(at, QUARTER_BYTES), v128.load(at, QUARTER_BYTES + 16)));
      v128.store(target + 3 * strideBytes, f32x4.add(odd, v128.load(at, 2 * QUARTER_BYTES + 16)));
    }
  }

  /** Halves the problem twice. */
  @inline private static split(source: usize): void {
    for (let k = 0; k < 8; k++) {
      const rising = source + k * SUBBAND_BYTES;
      const falling = source + (15 - k) * SUBBAND_BYTES;
      const first = v128.load(rising);
      const second = v128.load(falling);
      const third = v128.load(rising, 16 * SUBBAND_BYTES);
      const last = v128.load(falling, 16 * SUBBAND_BYTES);
      const outerSum = f32x4.add(first, last);
      const innerSum = f32x4.add(second, third);
      const outerDifference = Dct32.difference(first, last, 32, k);
      const innerDifference = Dct32.difference(second, third, 32, 15 - k);
      const at = quarters + 16 * k;
      v128.store(at, f32x4.add(outerSum, innerSum));
      v128.store(at, Dct32.difference(outerSum, innerSum, 16, k), QUARTER_BYTES);
      v128.store(at, f32x4.add(outerDifference, innerDifference), 2 * QUARTER_BYTES);
      v128.store(at, Dct32.difference(outerDifference, innerDifference, 16, k), 3 * QUARTER_BYTES);
    }
  }

  @inline private static transform8(at: usize): void {
    const x0 = v128.load(at);
    const x1 = v128.load(at, 16);
    const x2 = v128.load(at, 32);
    const x3 = v128.load(at, 48);
    const x4 = v128.load(at, 64);
    const x5 = v128.load(at, 80);
    const x6 = v128.load(at, 96);
    const x7 = v128.load(at, 112);
    Dct32.transform4(at, f32x4.add(x0, x7), f32x4.add(x1, x6), f32x4.add(x2, x5), f32x4.add(x3, x4), false);
    const d0 = Dct32.difference(x0, x7, 8, 0);
    const d1 = Dct32.difference(x1, x6, 8, 1);
    Dct32.transform4(at + 16, d0, d1, Dct32.difference(x2, x5, 8, 2), Dct32.difference(x3, x4, 8, 3), true);
  }

  /** Writes every other vector. */
  @inline private static transform4(at: usize, a: v128, b: v128, c: v128, d: v128, joinsNeighbours: bool): void {
    const outerSum = f32x4.add(a, d);
    const innerSum = f32x4.add(b, c);
    const outerDifference = Dct32.difference(a, d, 4, 0);
    const innerDifference = Dct32.difference(b, c, 4, 1);
    const y0 = f32x4.add(outerSum, innerSum);
    const y2 = Dct32.difference(outerSum, innerSum, 2, 0);
    const y3 = Dct32.difference(outerDifference, innerDifference, 2, 0);
    const y1 = f32x4.add(f32x4.add(outerDifference, innerDifference), y3);
    v128.store(at, joinsNeighbours ? f32x4.add(y0, y1) : y0);
    v128.store(at, joinsNeighbours ? f32x4.add(y1, y2) : y1, 32);
    v128.store(at, joinsNeighbours ? f32x4.add(y2, y3) : y2, 64);
    v128.store(at, y3, 96);
  }

  @inline private static difference(a: v128, b: v128, size: i32, k: i32): v128 {
    return f32x4.mul(f32x4.sub(a, b), v128.load(SECANTS + 16 * ((size >> 1) + k)));
  }
}
