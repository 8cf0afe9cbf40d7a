import { SAMPLE_BYTES } from './sound-block';

/**
 * Mixes frames `firstFrame` onwards of a fade that is `fadeFrames` long, with the sine of a quarter turn on `incoming` and
 * its cosine on `outgoing`. That keeps the power of unrelated sounds.
 *
 * Precondition, here and below: the spans hold `frameCount` frames, rounded up to a vector.
 */
export function fadeEqualPower(
  target: usize,
  outgoing: usize,
  incoming: usize,
  frameCount: i32,
  firstFrame: i32,
  fadeFrames: i32,
): void {
  for (let frame = 0; frame < frameCount; frame += 4) {
    const at = <usize>frame * SAMPLE_BYTES;
    const progress = progressAt(firstFrame + frame, fadeFrames);
    const rising = f32x4.mul(v128.load(incoming + at), quarterSine(progress));
    const falling = f32x4.mul(v128.load(outgoing + at), quarterSine(f32x4.sub(f32x4.splat(1), progress)));
    v128.store(target + at, f32x4.add(rising, falling));
  }
}

/** A whole fade by halves of a Hann window. It keeps the level of like sounds, and equal ones pass unchanged. */
export function fadeEqualGain(target: usize, outgoing: usize, incoming: usize, frameCount: i32): void {
  for (let frame = 0; frame < frameCount; frame += 4) {
    const at = <usize>frame * SAMPLE_BYTES;
    const sine = quarterSine(progressAt(frame, frameCount));
    const from = v128.load(outgoing + at);
    const change = f32x4.sub(v128.load(incoming + at), from);
    v128.store(target + at, f32x4.add(from, f32x4.mul(change, f32x4.mul(sine, sine))));
  }
}

/** Multiplies by a gain that goes from `fromGain` to `toGain` in a straight line. */
export function amplify(samples: usize, frameCount: i32, fromGain: f32, toGain: f32): void {
  for (let frame = 0; frame < frameCount; frame += 4) {
    const at = samples + <usize>frame * SAMPLE_BYTES;
    const gains = f32x4.add(
      f32x4.splat(fromGain),
      f32x4.mul(f32x4.splat(toGain - fromGain), progressAt(frame, frameCount)),
    );
    v128.store(at, f32x4.mul(v128.load(at), gains));
  }
}

function progressAt(frame: i32, fadeFrames: i32): v128 {
  const frames = f32x4.convert_i32x4_s(i32x4.add(i32x4.splat(frame), i32x4(0, 1, 2, 3)));
  return f32x4.div(frames, f32x4.splat(<f32>fadeFrames));
}

/** sin(x π / 2) for x from 0 to 1, by Taylor's series to the 11th power, which is as exact as a float. */
function quarterSine(x: v128): v128 {
  const angle = f32x4.mul(x, f32x4.splat(Mathf.PI / 2));
  const square = f32x4.mul(angle, angle);
  let sum = f32x4.splat(-1.0 / 39916800);
  sum = f32x4.add(f32x4.mul(sum, square), f32x4.splat(1.0 / 362880));
  sum = f32x4.add(f32x4.mul(sum, square), f32x4.splat(-1.0 / 5040));
  sum = f32x4.add(f32x4.mul(sum, square), f32x4.splat(1.0 / 120));
  sum = f32x4.add(f32x4.mul(sum, square), f32x4.splat(-1.0 / 6));
  return f32x4.mul(angle, f32x4.add(f32x4.mul(sum, square), f32x4.splat(1)));
}
