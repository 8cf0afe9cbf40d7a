import { Lanes } from '../lanes';
import { BLOCK_BYTES, Complex, IMAGINARY, setPolar } from './complex';
import { radix3Pass, radix5Pass } from './odd-passes';

export { BLOCK_BYTES, Complex, IMAGINARY, setPolar } from './complex';

/** A butterfly's three twiddle factors, a block each. */
const TWIDDLE_BYTES: usize = 3 * BLOCK_BYTES;
/** Room after each buffer for the idle lanes of the first pass. */
const SPARE_BYTES: usize = 4 * BLOCK_BYTES;

/**
 * The forward transform X[k] = sum of x[n] exp(-2 pi i n k / size), in Stockham's form: each pass reads one buffer in
 * order and writes the other, so no permutation is needed and every access is a whole vector.
 *
 * A pass of radix r splits each transform that is left into r shorter ones, and the passes are independent of each
 * other.
 */
export class Fft {
  private readonly twiddles: StaticArray<f32>;
  private readonly buffers: StaticArray<f32>;

  /** Precondition: `size` is a multiple of 4, at least 16, and has no prime factor above 5. */
  constructor(private readonly size: i32) {
    this.buffers = new StaticArray<f32>(4 * size + i32(SPARE_BYTES >> 1));
    this.twiddles = new StaticArray<f32>(4 * size);
    // In the first pass each lane is a butterfly of its own. In the others, all lanes share their factors.
    let index = 0;
    for (let length = size; length > 2; length /= radixOf(length)) {
      const isFirst = length == size;
      const radix = radixOf(length);
      for (let step = isFirst ? 0 : 1; step < length / radix; step += isFirst ? 4 : 1) {
        for (let power = 1; power < radix; power++) {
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
    let source = this.input;
    let target = source + sizeBytes + SPARE_BYTES;
    let quarterBytes = sizeBytes >> 2;
    if (quarterBytes % BLOCK_BYTES) {
      quarterBytes = alignQuarters(target, source, this.size >> 2);
      source = target;
      target = this.input;
    }
    let twiddles = firstPass(target, source, quarterBytes, changetype<usize>(this.twiddles));
    for (let length = this.size >> 2, runBytes = BLOCK_BYTES; length > 1;) {
      const written = target;
      target = source;
      source = written;
      const radix = radixOf(length);
      if (radix == 4) twiddles = radix4Pass(target, source, sizeBytes >> 2, runBytes, twiddles);
      else if (radix == 5) twiddles = radix5Pass(target, source, sizeBytes / 5, runBytes, twiddles);
      else if (radix == 3) twiddles = radix3Pass(target, source, sizeBytes / 3, runBytes, twiddles);
      else lastRadix2Pass(target, source, runBytes);
      length /= radix;
      runBytes *= radix;
    }
    return target;
  }
}

/** A factor of 2 is left for last, where it needs no twiddles. */
function radixOf(length: i32): i32 {
  if (length % 4 == 0) return 4;
  if (length % 5 == 0) return 5;
  return length % 3 == 0 ? 3 : 2;
}

/** Copies four runs of `count` values so that each starts a block. Returns their new distance in bytes. */
function alignQuarters(target: usize, source: usize, count: i32): usize {
  const quarterBytes = usize((count + 3) >> 2) * BLOCK_BYTES;
  for (let first = 0; first < 4 * count; first += count) {
    const lane = first & 3;
    const isInFirstBlock = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(4 - lane));
    let from = source + usize(first >> 2) * BLOCK_BYTES + usize(lane << 2);
    for (const end = target + quarterBytes; target < end; target += 16, from += 16) {
      v128.store(target, v128.bitselect(v128.load(from), v128.load(from, 16), isInFirstBlock));
    }
  }
  return quarterBytes;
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
