import { addressOf, Complex } from './subbands';

/** A point is a vector of real parts and one of imaginary parts. So is a twiddle factor, with all lanes alike. */
const POINT_BYTES = 32;
const points = memory.data(32 * 32, 16);

/**
 * Four DCTs or DSTs of type IV at once, one in each lane: y[k] = sum of x[n] cos(pi (n + 1/2)(k + 1/2) / size), or the
 * same with the sine. It turns pairs of inputs, takes an FFT of half the size, and turns the results. Transforms this
 * short would spend their time in shuffles if the lanes held neighbouring values.
 */
export class Dct4 {
  private readonly inputTurns: StaticArray<f32>;
  private readonly outputTurns: StaticArray<f32>;
  private readonly roots: StaticArray<f32>;
  /** Where the FFT leaves each result, in bytes. */
  private readonly order: StaticArray<u32>;

  /** Precondition: `size` is 32 or 64. */
  constructor(private readonly size: i32) {
    const count = size >> 1;
    this.inputTurns = turns(count, -Math.PI / (4 * size), -Math.PI / size);
    this.outputTurns = turns(count, 0, -Math.PI / size);
    this.roots = turns(count, 0, (-2 * Math.PI) / count);
    this.order = new StaticArray<u32>(count);
    for (let k = 0; k < count; k++) {
      this.order[k] = ((k & 3) * (count >> 2) + ((k >> 2) & 3) * (count >> 4) + (k >> 4)) * u32(POINT_BYTES);
    }
  }

  /** In place, on `size` vectors. */
  cosine(values: usize): void {
    this.transform(values, false);
  }

  /** In place, on `size` vectors. It is the DCT of the reversed input, with every other result negated. */
  sine(values: usize): void {
    this.transform(values, true);
  }

  @inline private transform(values: usize, isSine: bool): void {
    const sizeBytes = this.size << 4;
    const last = values + sizeBytes - 16;
    const inputTurns = addressOf(this.inputTurns);
    for (let at = 0; at < sizeBytes; at += POINT_BYTES) {
      const even = v128.load(values + at);
      const odd = v128.load(last - at);
      Point.storeTurned(points + at, isSine ? odd : even, isSine ? even : odd, inputTurns + at);
    }
    radix4Pass(sizeBytes, sizeBytes >> 2, addressOf(this.roots), 1);
    radix4Pass(sizeBytes, sizeBytes >> 4, addressOf(this.roots), 4);
    if (this.size == 64) radix2Pass(sizeBytes);
    const outputTurns = addressOf(this.outputTurns);
    const order = addressOf(this.order);
    for (let at = 0; at < sizeBytes; at += POINT_BYTES) {
      const point = points + load<u32>(order + (at >> 3));
      const re = v128.load(point);
      const im = v128.load(point, 16);
      const cos = v128.load(outputTurns + at);
      const sin = v128.load(outputTurns + at, 16);
      const odd = Complex.imaginary(re, im, cos, sin);
      v128.store(values + at, Complex.real(re, im, cos, sin));
      v128.store(last - at, isSine ? odd : f32x4.neg(odd));
    }
  }
}

/** exp(i (first + n step)) for each n below `count`, as points. */
export function turns(count: i32, first: f64, step: f64): StaticArray<f32> {
  const table = new StaticArray<f32>(8 * count);
  for (let n = 0; n < count; n++) {
    table.fill(f32(Math.cos(first + n * step)), 8 * n, 8 * n + 4);
    table.fill(f32(Math.sin(first + n * step)), 8 * n + 4, 8 * n + 8);
  }
  return table;
}

class Point {
  @inline static storeTurned(target: usize, re: v128, im: v128, turn: usize): void {
    const cos = v128.load(turn);
    const sin = v128.load(turn, 16);
    v128.store(target, Complex.real(re, im, cos, sin));
    v128.store(target, Complex.imaginary(re, im, cos, sin), 16);
  }

  @inline static store(target: usize, re: v128, im: v128): void {
    v128.store(target, re);
    v128.store(target, im, 16);
  }
}

/** Decimation in frequency, in place. */
function radix4Pass(sizeBytes: i32, quarterBytes: i32, roots: usize, rootStep: i32): void {
  for (let run = points; run < points + sizeBytes; run += quarterBytes << 2) {
    for (let at = 0; at < quarterBytes; at += POINT_BYTES) {
      const a = run + at;
      const b = a + quarterBytes;
      const c = b + quarterBytes;
      const d = c + quarterBytes;
      const evenSumRe = f32x4.add(v128.load(a), v128.load(c));
      const evenGapRe = f32x4.sub(v128.load(a), v128.load(c));
      const evenSumIm = f32x4.add(v128.load(a, 16), v128.load(c, 16));
      const evenGapIm = f32x4.sub(v128.load(a, 16), v128.load(c, 16));
      const oddSumRe = f32x4.add(v128.load(b), v128.load(d));
      const oddGapRe = f32x4.sub(v128.load(b), v128.load(d));
      const oddSumIm = f32x4.add(v128.load(b, 16), v128.load(d, 16));
      const oddGapIm = f32x4.sub(v128.load(b, 16), v128.load(d, 16));
      Point.store(a, f32x4.add(evenSumRe, oddSumRe), f32x4.add(evenSumIm, oddSumIm));
      if (at == 0) {
        Point.store(b, f32x4.add(evenGapRe, oddGapIm), f32x4.sub(evenGapIm, oddGapRe));
        Point.store(c, f32x4.sub(evenSumRe, oddSumRe), f32x4.sub(evenSumIm, oddSumIm));
        Point.store(d, f32x4.sub(evenGapRe, oddGapIm), f32x4.add(evenGapIm, oddGapRe));
        continue;
      }
      const root = at * rootStep;
      Point.storeTurned(b, f32x4.add(evenGapRe, oddGapIm), f32x4.sub(evenGapIm, oddGapRe), roots + root);
      Point.storeTurned(c, f32x4.sub(evenSumRe, oddSumRe), f32x4.sub(evenSumIm, oddSumIm), roots + 2 * root);
      Point.storeTurned(d, f32x4.sub(evenGapRe, oddGapIm), f32x4.add(evenGapIm, oddGapRe), roots + 3 * root);
    }
  }
}

function radix2Pass(sizeBytes: i32): void {
  for (let at = points; at < points + sizeBytes; at += 2 * POINT_BYTES) {
    const re = v128.load(at);
    const im = v128.load(at, 16);
    const nextRe = v128.load(at, 32);
    const nextIm = v128.load(at, 48);
    Point.store(at, f32x4.add(re, nextRe), f32x4.add(im, nextIm));
    Point.store(at + POINT_BYTES, f32x4.sub(re, nextRe), f32x4.sub(im, nextIm));
  }
}
