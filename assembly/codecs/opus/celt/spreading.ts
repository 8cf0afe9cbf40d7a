// Rotations that spread a few pulses over their neighbours, so that they do not ring: RFC 6716 section 4.3.4.3.
import { Spread } from './header';
import { SPREAD_FACTORS } from './tables.generated';

/** The blocks follow one another. */
export function spreadPulses(lines: usize, lineCount: i32, blockCount: i32, pulses: i32, spread: Spread): void {
  if (2 * pulses >= lineCount || spread == Spread.NONE) return;
  const gain = f32(lineCount) / f32(lineCount + i32(unchecked(SPREAD_FACTORS[spread - 1])) * pulses);
  const angle = (Mathf.PI / 4) * gain * gain;
  const sin = smallSine(angle);
  const cos = sqrt<f32>(1 - sin * sin);
  const blockLines = lineCount >> ctz(blockCount);
  // The square root of the block's length, rounded.
  let stride = 0;
  if (blockLines >= 8) {
    for (stride = 2; (stride * stride + stride) * blockCount + (blockCount >> 2) < lineCount;) stride++;
  }
  for (let block = 0; block < blockCount; block++, lines += blockLines << 2) {
    if (stride) rotateFarPairs(lines, blockLines, stride, sin, cos);
    rotateNeighbours(lines, blockLines, cos, sin);
  }
}

/** Taylor's series, which is exact to a float up to pi / 4. */
function smallSine(x: f32): f32 {
  const square = x * x;
  const high = f32(1.0 / 120) - square * (f32(1.0 / 5040) - square * f32(1.0 / 362880));
  return x - x * square * (f32(1.0 / 6) - square * high);
}

/** Rotates each line with the one `stride` above it, going up and then down again. */
function rotateFarPairs(lines: usize, count: i32, stride: i32, cos: f32, sin: f32): void {
  const strideBytes = stride << 2;
  const upBytes = (count - stride) << 2;
  let at = 0;
  if (stride >= 4) for (; at + 16 <= upBytes; at += 16) Rotation.ofFour(lines + at, strideBytes, cos, sin);
  for (; at < upBytes; at += 4) Rotation.ofOne(lines + at, strideBytes, cos, sin);
  at = upBytes - strideBytes;
  if (stride >= 4) for (; at >= 16; at -= 16) Rotation.ofFour(lines + at - 16, strideBytes, cos, sin);
  for (; at > 0; at -= 4) Rotation.ofOne(lines + at - 4, strideBytes, cos, sin);
}

/** The same for a stride of 1, where each rotation hands one of its results to the next. */
function rotateNeighbours(lines: usize, count: i32, cos: f32, sin: f32): void {
  if (count < 2) return;
  const last = lines + ((count - 1) << 2);
  let carried = load<f32>(lines);
  for (let at = lines; at < last; at += 4) {
    const upper = load<f32>(at, 4);
    store<f32>(at, cos * carried - sin * upper);
    carried = cos * upper + sin * carried;
  }
  store<f32>(last, carried);
  carried = load<f32>(last - 4);
  for (let at = last - 4; at > lines; at -= 4) {
    const lower = load<f32>(at - 4);
    store<f32>(at, cos * carried + sin * lower);
    carried = cos * lower - sin * carried;
  }
  store<f32>(lines, carried);
}

class Rotation {
  @inline static ofOne(at: usize, strideBytes: i32, cos: f32, sin: f32): void {
    const lower = load<f32>(at);
    const upper = load<f32>(at + strideBytes);
    store<f32>(at, cos * lower - sin * upper);
    store<f32>(at + strideBytes, cos * upper + sin * lower);
  }

  @inline static ofFour(at: usize, strideBytes: i32, cos: f32, sin: f32): void {
    const lower = v128.load(at);
    const upper = v128.load(at + strideBytes);
    v128.store(at, f32x4.sub(f32x4.mul(f32x4.splat(cos), lower), f32x4.mul(f32x4.splat(sin), upper)));
    v128.store(at + strideBytes, f32x4.add(f32x4.mul(f32x4.splat(cos), upper), f32x4.mul(f32x4.splat(sin), lower)));
  }
}
