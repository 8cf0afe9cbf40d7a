import { Lanes } from '../lanes';

/** Complex values are kept in blocks of four: their real parts, then their imaginary parts. */
export const BLOCK_BYTES: usize = 32;
export const IMAGINARY: usize = 16;
/** A butterfly's three twiddle factors, a block each. */
const TWIDDLE_BYTES: usize = 3 * BLOCK_BYTES;

/** Writes `magnitude * exp(i * angle)` as value `index` of `blocks`. */
export function setPolar(blocks: StaticArray<f32>, index: i32, magnitude: f64, angle: f64): void {
  const at = 2 * (index & ~3) + (index & 3);
  blocks[at] = f32(magnitude * Math.cos(angle));
  blocks[at + 4] = f32(magnitude * Math.sin(angle));
}

/**
 * The forward transform X[k] = sum of x[n] exp(-2 pi i n k / size), in Stockham's form: each pass reads one buffer in
 * order and writes the other, so no permutation is needed and every access is a whole vector.
 *
 * A pass of radix r splits each transform that is left into r shorter ones, and the passes are independent of each
 * other. Sizes with factors of 3 and 5 need only passes of those radices after the ones of radix 4.
 */
export class Fft {
  private readonly twiddles: StaticArray<f32>;
  private readonly buffers: StaticArray<f32>;

  /** Precondition: `size` is a power of two, and at least 16. */
  constructor(private readonly size: i32) {
    this.buffers = new StaticArray<f32>(4 * size);
    this.twiddles = new StaticArray<f32>(4 * size);
    // In the first pass each lane is a butterfly of its own. In the others, all lanes share their factors.
    let index = 0;
    for (let length = size; length >= 4; length >>= 2) {
      const isFirst = length == size;
      for (let step = isFirst ? 0 : 1; step < length >> 2; step += isFirst ? 4 : 1) {
        for (let power = 1; power <= 3; power++) {
          for (let lane = 0; lane < 4; lane++) {
            setPolar(this.twiddles, index++, 1, (-2 * Math.PI * power * (isFirst ? step + lane : step)) / length);
          }
        }
      }
    }
  }

  /** Where the caller writes the blocks to transform. */
  @inline get input(): usize {
    return changetype<usize>(this.buffers);
  }

  /** Returns the address of the result. The input is overwritten. */
  transform(): usize {
    const sizeBytes = usize(this.size) << 3;
    let source = this.input + sizeBytes;
    let target = this.input;
    let twiddles = firstPass(source, target, sizeBytes >> 2, changetype<usize>(this.twiddles));
    for (let runBytes = BLOCK_BYTES; runBytes < sizeBytes; runBytes <<= 2) {
      if (runBytes << 1 == sizeBytes) lastRadix2Pass(target, source, runBytes);
      else twiddles = radix4Pass(target, source, sizeBytes >> 2, runBytes, twiddles);
      const written = target;
      target = source;
      source = written;
    }
    return source;
  }
}

/** Returns the twiddles of the next pass. */
function firstPass(target: usize, source: usize, quarterBytes: usize, twiddles: usize): usize {
  for (const end = source + quarterBytes; source < end; source += BLOCK_BYTES) {
    Butterfly.radix4(target, BLOCK_BYTES, source, quarterBytes, twiddles, true, true);
    target += 4 * BLOCK_BYTES;
    twiddles += TWIDDLE_BYTES;
  }
  return twiddles;
}

/** A run holds one value of each of the transforms that are left. Returns the twiddles of the next pass. */
function radix4Pass(target: usize, source: usize, quarterBytes: usize, runBytes: usize, twiddles: usize): usize {
  const end = source + quarterBytes;
  // The factors of the first run are all 1.
  for (const runEnd = source + runBytes; source < runEnd; source += BLOCK_BYTES, target += BLOCK_BYTES) {
    Butterfly.radix4(target, runBytes, source, quarterBytes, 0, false, false);
  }
  for (; source < end; twiddles += TWIDDLE_BYTES) {
    target += 3 * runBytes;
    for (const runEnd = source + runBytes; source < runEnd; source += BLOCK_BYTES, target += BLOCK_BYTES) {
      Butterfly.radix4(target, runBytes, source, quarterBytes, twiddles, true, false);
    }
  }
  return twiddles;
}

function lastRadix2Pass(target: usize, source: usize, halfBytes: usize): void {
  for (const end = source + halfBytes; source < end; source += 16, target += 16) {
    const a = v128.load(source);
    const b = v128.load(source + halfBytes);
    v128.store(target, f32x4.add(a, b));
    v128.store(target + halfBytes, f32x4.sub(a, b));
  }
}

export class Complex {
  /** The real part of the product with the block at `factor`. */
  @inline static productRe(re: v128, im: v128, factor: usize): v128 {
    return f32x4.sub(f32x4.mul(re, v128.load(factor)), f32x4.mul(im, v128.load(factor, IMAGINARY)));
  }

  @inline static productIm(re: v128, im: v128, factor: usize): v128 {
    return f32x4.add(f32x4.mul(re, v128.load(factor, IMAGINARY)), f32x4.mul(im, v128.load(factor)));
  }

  @inline static store(block: usize, re: v128, im: v128): void {
    v128.store(block, re);
    v128.store(block, im, IMAGINARY);
  }
}

class Butterfly {
  /** Four butterflies, one a lane. The flags are constants, so each caller keeps only its own code. */
  @inline static radix4(
    target: usize,
    targetStride: usize,
    source: usize,
    sourceStride: usize,
    twiddles: usize,
    hasTwiddles: bool,
    transposes: bool,
  ): void {
    const b = source + sourceStride;
    const c = b + sourceStride;
    const d = c + sourceStride;
    const aRe = v128.load(source);
    const cRe = v128.load(c);
    const evenSumRe = f32x4.add(aRe, cRe);
    const evenDiffRe = f32x4.sub(aRe, cRe);
    const aIm = v128.load(source, IMAGINARY);
    const cIm = v128.load(c, IMAGINARY);
    const evenSumIm = f32x4.add(aIm, cIm);
    const evenDiffIm = f32x4.sub(aIm, cIm);
    const bRe = v128.load(b);
    const dRe = v128.load(d);
    const oddSumRe = f32x4.add(bRe, dRe);
    const oddDiffRe = f32x4.sub(bRe, dRe);
    const bIm = v128.load(b, IMAGINARY);
    const dIm = v128.load(d, IMAGINARY);
    const oddSumIm = f32x4.add(bIm, dIm);
    const oddDiffIm = f32x4.sub(bIm, dIm);

    const re0 = f32x4.add(evenSumRe, oddSumRe);
    const im0 = f32x4.add(evenSumIm, oddSumIm);
    let re1 = f32x4.add(evenDiffRe, oddDiffIm);
    let im1 = f32x4.sub(evenDiffIm, oddDiffRe);
    let re2 = f32x4.sub(evenSumRe, oddSumRe);
    let im2 = f32x4.sub(evenSumIm, oddSumIm);
    let re3 = f32x4.sub(evenDiffRe, oddDiffIm);
    let im3 = f32x4.add(evenDiffIm, oddDiffRe);
    if (hasTwiddles) {
      let re = re1;
      re1 = Complex.productRe(re, im1, twiddles);
      im1 = Complex.productIm(re, im1, twiddles);
      re = re2;
      re2 = Complex.productRe(re, im2, twiddles + BLOCK_BYTES);
      im2 = Complex.productIm(re, im2, twiddles + BLOCK_BYTES);
      re = re3;
      re3 = Complex.productRe(re, im3, twiddles + 2 * BLOCK_BYTES);
      im3 = Complex.productIm(re, im3, twiddles + 2 * BLOCK_BYTES);
    }
    if (transposes) {
      Lanes.storeTransposed(target, targetStride, re0, re1, re2, re3);
      Lanes.storeTransposed(target + IMAGINARY, targetStride, im0, im1, im2, im3);
    } else {
      Complex.store(target, re0, im0);
      Complex.store(target + targetStride, re1, im1);
      Complex.store(target + 2 * targetStride, re2, im2);
      Complex.store(target + 3 * targetStride, re3, im3);
    }
  }
}
