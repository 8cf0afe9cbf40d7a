// The FFT's passes of radix 3 and 5. `partBytes` is the size of the transform over the radix, and a run holds one value
// of each of the transforms that are left. Each returns the twiddles of the next pass.
import { BLOCK_BYTES, Complex, IMAGINARY } from './complex';

const SIN_THIRD: f32 = 0.8660254037844386;
const COS_FIFTH: f32 = 0.30901699437494745;
const SIN_FIFTH: f32 = 0.9510565162951535;
const COS_TWO_FIFTHS: f32 = -0.8090169943749475;
const SIN_TWO_FIFTHS: f32 = 0.5877852522924731;

export function radix3Pass(target: usize, source: usize, partBytes: usize, runBytes: usize, twiddles: usize): usize {
  const end = source + partBytes;
  // The factors of the first run are all 1.
  for (const runEnd = source + runBytes; source < runEnd; source += BLOCK_BYTES, target += BLOCK_BYTES) {
    OddButterfly.radix3(target, runBytes, source, partBytes, 0, false);
  }
  for (; source < end; twiddles += 2 * BLOCK_BYTES) {
    target += 2 * runBytes;
    for (const runEnd = source + runBytes; source < runEnd; source += BLOCK_BYTES, target += BLOCK_BYTES) {
      OddButterfly.radix3(target, runBytes, source, partBytes, twiddles, true);
    }
  }
  return twiddles;
}

export function radix5Pass(target: usize, source: usize, partBytes: usize, runBytes: usize, twiddles: usize): usize {
  const end = source + partBytes;
  for (const runEnd = source + runBytes; source < runEnd; source += BLOCK_BYTES, target += BLOCK_BYTES) {
    OddButterfly.radix5(target, runBytes, source, partBytes, 0, false);
  }
  for (; source < end; twiddles += 4 * BLOCK_BYTES) {
    target += 4 * runBytes;
    for (const runEnd = source + runBytes; source < runEnd; source += BLOCK_BYTES, target += BLOCK_BYTES) {
      OddButterfly.radix5(target, runBytes, source, partBytes, twiddles, true);
    }
  }
  return twiddles;
}

/** Outputs k and radix - k share their cosine terms, and differ in the sign of their sine terms. */
class OddButterfly {
  @inline static radix3(
    target: usize,
    runBytes: usize,
    a: usize,
    partBytes: usize,
    twiddles: usize,
    turns: bool,
  ): void {
    const b = a + partBytes;
    const c = b + partBytes;
    const sumRe = f32x4.add(v128.load(b), v128.load(c));
    const sumIm = f32x4.add(v128.load(b, IMAGINARY), v128.load(c, IMAGINARY));
    const sinRe = f32x4.mul(f32x4.sub(v128.load(b), v128.load(c)), f32x4.splat(SIN_THIRD));
    const sinIm = f32x4.mul(f32x4.sub(v128.load(b, IMAGINARY), v128.load(c, IMAGINARY)), f32x4.splat(SIN_THIRD));
    const aRe = v128.load(a);
    const aIm = v128.load(a, IMAGINARY);
    const cosRe = f32x4.sub(aRe, f32x4.mul(sumRe, f32x4.splat(0.5)));
    const cosIm = f32x4.sub(aIm, f32x4.mul(sumIm, f32x4.splat(0.5)));
    Complex.store(target, f32x4.add(aRe, sumRe), f32x4.add(aIm, sumIm));
    OddButterfly.put(target, runBytes, 1, f32x4.add(cosRe, sinIm), f32x4.sub(cosIm, sinRe), twiddles, turns);
    OddButterfly.put(target, runBytes, 2, f32x4.sub(cosRe, sinIm), f32x4.add(cosIm, sinRe), twiddles, turns);
  }

  @inline static radix5(
    target: usize,
    runBytes: usize,
    a: usize,
    partBytes: usize,
    twiddles: usize,
    turns: bool,
  ): void {
    const b = a + partBytes;
    const c = b + partBytes;
    const d = c + partBytes;
    const e = d + partBytes;
    const outerSumRe = f32x4.add(v128.load(b), v128.load(e));
    const outerDiffRe = f32x4.sub(v128.load(b), v128.load(e));
    const outerSumIm = f32x4.add(v128.load(b, IMAGINARY), v128.load(e, IMAGINARY));
    const outerDiffIm = f32x4.sub(v128.load(b, IMAGINARY), v128.load(e, IMAGINARY));
    const innerSumRe = f32x4.add(v128.load(c), v128.load(d));
    const innerDiffRe = f32x4.sub(v128.load(c), v128.load(d));
    const innerSumIm = f32x4.add(v128.load(c, IMAGINARY), v128.load(d, IMAGINARY));
    const innerDiffIm = f32x4.sub(v128.load(c, IMAGINARY), v128.load(d, IMAGINARY));
    const aRe = v128.load(a);
    const aIm = v128.load(a, IMAGINARY);
    Complex.store(
      target,
      f32x4.add(aRe, f32x4.add(outerSumRe, innerSumRe)),
      f32x4.add(aIm, f32x4.add(outerSumIm, innerSumIm)),
    );

    let cosRe = f32x4.add(aRe, OddButterfly.mix(outerSumRe, COS_FIFTH, innerSumRe, COS_TWO_FIFTHS));
    let cosIm = f32x4.add(aIm, OddButterfly.mix(outerSumIm, COS_FIFTH, innerSumIm, COS_TWO_FIFTHS));
    let sinRe = OddButterfly.mix(outerDiffRe, SIN_FIFTH, innerDiffRe, SIN_TWO_FIFTHS);
    let sinIm = OddButterfly.mix(outerDiffIm, SIN_FIFTH, innerDiffIm, SIN_TWO_FIFTHS);
    OddButterfly.put(target, runBytes, 1, f32x4.add(cosRe, sinIm), f32x4.sub(cosIm, sinRe), twiddles, turns);
    OddButterfly.put(target, runBytes, 4, f32x4.sub(cosRe, sinIm), f32x4.add(cosIm, sinRe), twiddles, turns);

    cosRe = f32x4.add(aRe, OddButterfly.mix(outerSumRe, COS_TWO_FIFTHS, innerSumRe, COS_FIFTH));
    cosIm = f32x4.add(aIm, OddButterfly.mix(outerSumIm, COS_TWO_FIFTHS, innerSumIm, COS_FIFTH));
    sinRe = OddButterfly.mix(outerDiffRe, SIN_TWO_FIFTHS, innerDiffRe, -SIN_FIFTH);
    sinIm = OddButterfly.mix(outerDiffIm, SIN_TWO_FIFTHS, innerDiffIm, -SIN_FIFTH);
    OddButterfly.put(target, runBytes, 2, f32x4.add(cosRe, sinIm), f32x4.sub(cosIm, sinRe), twiddles, turns);
    OddButterfly.put(target, runBytes, 3, f32x4.sub(cosRe, sinIm), f32x4.add(cosIm, sinRe), twiddles, turns);
  }

  @inline private static mix(a: v128, aWeight: f32, b: v128, bWeight: f32): v128 {
    return f32x4.add(f32x4.mul(a, f32x4.splat(aWeight)), f32x4.mul(b, f32x4.splat(bWeight)));
  }

  /** Stores output `k`, times its twiddle if it `turns`. */
  @inline private static put(
    target: usize,
    runBytes: usize,
    k: usize,
    re: v128,
    im: v128,
    twiddles: usize,
    turns: bool,
  ): void {
    const factor = twiddles + (k - 1) * BLOCK_BYTES;
    if (turns)
      Complex.store(target + k * runBytes, Complex.productRe(re, im, factor), Complex.productIm(re, im, factor));
    else Complex.store(target + k * runBytes, re, im);
  }
}
