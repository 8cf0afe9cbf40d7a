import { Lanes } from '../lanes';
import { BLOCK_BYTES, Complex, IMAGINARY, setPolar } from './complex';
import { Fft } from './fft';

/**
 * The inverse MDCT of M lines, x[n] = scale * sum of X[k] cos(pi / M * (n + 1/2 + M/2) * (k + 1/2)), through an FFT of
 * M/2 points. Of the 2M values it gives only the middle M: the rest mirror those, which `overlapAdd` allows for.
 */
export class Imdct {
  private readonly fft: Fft;
  private readonly inputTwiddles: StaticArray<f32>;
  private readonly outputTwiddles: StaticArray<f32>;

  /** Precondition: `lineCount` is a multiple of 8, at least 32, and has no prime factor above 5. */
  constructor(
    private readonly lineCount: i32,
    scale: f64,
  ) {
    this.fft = new Fft(lineCount >> 1);
    this.inputTwiddles = new StaticArray<f32>(lineCount);
    this.outputTwiddles = new StaticArray<f32>(lineCount);
    for (let k = 0; k < lineCount >> 1; k++) {
      const angle = (-Math.PI * (k + 0.125)) / lineCount;
      setPolar(this.inputTwiddles, k, scale, angle);
      setPolar(this.outputTwiddles, k, 1, Math.PI / 2 - angle);
    }
  }

  /** Precondition: both span `lineCount` floats. They may be the same. */
  transform(target: usize, lines: usize): void {
    const sizeBytes = usize(this.lineCount) << 2;
    fold(this.fft.input, lines, changetype<usize>(this.inputTwiddles), sizeBytes);
    unfold(target, this.fft.transform(), changetype<usize>(this.outputTwiddles), sizeBytes);
  }
}

/** z[k] = (X[2k] + i X[M - 1 - 2k]) * twiddle[k] */
function fold(blocks: usize, lines: usize, twiddles: usize, sizeBytes: usize): void {
  for (let at: usize = 0, mirror = lines + sizeBytes; at < sizeBytes; at += BLOCK_BYTES) {
    mirror -= BLOCK_BYTES;
    const re = Lanes.evens(v128.load(lines + at), v128.load(lines + at, 16));
    const im = Lanes.reverse(Lanes.odds(v128.load(mirror), v128.load(mirror, 16)));
    Complex.store(blocks + at, Complex.productRe(re, im, twiddles + at), Complex.productIm(re, im, twiddles + at));
  }
}

/**
 * With y[n] = (Im Z[n] + i Re Z[n]) * twiddle[n], value 2n is Im y[n] and value M - 1 - 2n is Re y[n]. It works from
 * both ends.
 */
function unfold(target: usize, blocks: usize, twiddles: usize, sizeBytes: usize): void {
  for (let low: usize = 0, high = sizeBytes - BLOCK_BYTES; low <= high; low += BLOCK_BYTES, high -= BLOCK_BYTES) {
    const lowRe = v128.load(blocks + low);
    const lowIm = v128.load(blocks + low, IMAGINARY);
    const highRe = v128.load(blocks + high);
    const highIm = v128.load(blocks + high, IMAGINARY);
    const lowEvens = Complex.productIm(lowIm, lowRe, twiddles + low);
    const highOdds = Lanes.reverse(Complex.productRe(lowIm, lowRe, twiddles + low));
    const highEvens = Complex.productIm(highIm, highRe, twiddles + high);
    const lowOdds = Lanes.reverse(Complex.productRe(highIm, highRe, twiddles + high));
    v128.store(target + low, Lanes.zipLow(lowEvens, lowOdds));
    v128.store(target + low, Lanes.zipHigh(lowEvens, lowOdds), 16);
    v128.store(target + high, Lanes.zipLow(highEvens, highOdds));
    v128.store(target + high, Lanes.zipHigh(highEvens, highOdds), 16);
  }
}
