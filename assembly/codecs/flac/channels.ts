// From subframes of 64-bit values to planes. Precondition for all: there is room to round `frameCount` up to 4.
import { Stereo } from '../../extractors/flac/frame-header';
import { Lanes } from '../lanes';

export function writeChannel(plane: usize, values: usize, frameCount: i32, sampleBits: i32): void {
  const scale = scaleOf(sampleBits);
  for (const end = plane + (frameCount << 2); plane < end; plane += 16, values += 32) {
    Values.storeFloats(plane, Values.narrow(values), scale);
  }
}

/** RFC 9639 section 4.2. A side value may have 33 bits, but the results have 32, so sums may wrap. */
export function writePair(
  leftPlane: usize,
  rightPlane: usize,
  first: usize,
  second: usize,
  frameCount: i32,
  sampleBits: i32,
  stereo: i32,
): void {
  const scale = scaleOf(sampleBits);
  for (let at: usize = 0, end: usize = frameCount << 2; at < end; at += 16, first += 32, second += 32) {
    let left = Values.narrow(first);
    let right = Values.narrow(second);
    if (stereo == Stereo.LEFT_SIDE) {
      right = i32x4.sub(left, right);
    } else if (stereo == Stereo.SIDE_RIGHT) {
      left = i32x4.add(left, right);
    } else {
      const side = right;
      const halfSide = Lanes.evens(i64x2.shr_u(v128.load(second), 1), i64x2.shr_u(v128.load(second, 16), 1));
      right = i32x4.sub(left, halfSide);
      left = i32x4.add(right, side);
    }
    Values.storeFloats(leftPlane + at, left, scale);
    Values.storeFloats(rightPlane + at, right, scale);
  }
}

function scaleOf(sampleBits: i32): v128 {
  return f32x4.splat(1 / f32(u32(1) << (sampleBits - 1)));
}

class Values {
  /** The low halves of four values. */
  @inline static narrow(at: usize): v128 {
    return Lanes.evens(v128.load(at), v128.load(at, 16));
  }

  @inline static storeFloats(target: usize, integers: v128, scale: v128): void {
    v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(integers), scale));
  }
}
