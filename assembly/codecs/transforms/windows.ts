import { Lanes } from '../lanes';

// A slope is the rising half of a window. The falling half mirrors it.

export function sineSlope(length: i32): StaticArray<f32> {
  const slope = new StaticArray<f32>(length);
  for (let n = 0; n < length; n++) slope[n] = f32(Math.sin((Math.PI * (n + 0.5)) / (2 * length)));
  return slope;
}

/** The Kaiser-Bessel derived window, ISO/IEC 14496-3 clause 4.6.11.3.2. */
export function kaiserBesselSlope(length: i32, alpha: f64): StaticArray<f32> {
  const sums = new StaticArray<f64>(length + 1);
  let sum: f64 = 0;
  for (let n = 0; n <= length; n++) {
    const position = (2 * f64(n)) / length - 1;
    sum += besselI0(Math.PI * alpha * Math.sqrt(1 - position * position));
    sums[n] = sum;
  }
  const slope = new StaticArray<f32>(length);
  for (let n = 0; n < length; n++) slope[n] = f32(Math.sqrt(sums[n] / sum));
  return slope;
}

function besselI0(x: f64): f64 {
  let sum: f64 = 1;
  for (let k: f64 = 1, term: f64 = 1; term > 1e-12 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/**
 * Windows and adds two outputs of `Imdct` where they meet, which cancels their aliasing. It takes the last half slope
 * of values of one block, and the first of the next, and writes a whole slope of values.
 *
 * Precondition: the slope's length is a multiple of 8. `target` is apart from the inputs, or is `previous` with `next`
 * directly after it.
 */
export function overlapAdd(target: usize, previous: usize, next: usize, slope: StaticArray<f32>): void {
  const halfBytes = usize(slope.length) << 1;
  const weights = changetype<usize>(slope);
  for (let low: usize = 0, high = halfBytes + halfBytes - 16; low < high; low += 16, high -= 16) {
    const ending = v128.load(previous + low);
    const starting = Lanes.reverse(v128.load(next + high - halfBytes));
    const rising = v128.load(weights + low);
    const falling = Lanes.reverse(v128.load(weights + high));
    v128.store(target + low, f32x4.sub(f32x4.mul(ending, falling), f32x4.mul(starting, rising)));
    v128.store(target + high, Lanes.reverse(f32x4.add(f32x4.mul(ending, rising), f32x4.mul(starting, falling))));
  }
}
