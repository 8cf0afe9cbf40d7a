// Arithmetic on runs of floats. Precondition for all: `sizeBytes` is a multiple of 16, and each run spans it.

/** `target` may be `source`. */
export function scale(target: usize, source: usize, sizeBytes: usize, gain: f32): void {
  const gains = f32x4.splat(gain);
  for (let at: usize = 0; at < sizeBytes; at += 16) v128.store(target + at, f32x4.mul(v128.load(source + at), gains));
}

export function addScaled(target: usize, source: usize, sizeBytes: usize, gain: f32): void {
  const gains = f32x4.splat(gain);
  for (let at: usize = 0; at < sizeBytes; at += 16) {
    v128.store(target + at, f32x4.add(v128.load(target + at), f32x4.mul(v128.load(source + at), gains)));
  }
}

/** Replaces `a` with a + b, and `b` with a - b. */
export function sumAndDifference(a: usize, b: usize, sizeBytes: usize): void {
  for (let at: usize = 0; at < sizeBytes; at += 16) {
    const first = v128.load(a + at);
    const second = v128.load(b + at);
    v128.store(a + at, f32x4.add(first, second));
    v128.store(b + at, f32x4.sub(first, second));
  }
}

/** Whether no value is NaN or has a magnitude above `limit`. Precondition: `sizeBytes` is a multiple of 64. */
export function isWithin(values: usize, sizeBytes: usize, limit: f32): bool {
  // Without its sign, a float compares like an integer, with NaN above all.
  let peaks = i32x4.splat(0);
  for (const end = values + sizeBytes; values < end; values += 64) {
    const first = i32x4.max_u(i32x4.shl(v128.load(values), 1), i32x4.shl(v128.load(values, 16), 1));
    const second = i32x4.max_u(i32x4.shl(v128.load(values, 32), 1), i32x4.shl(v128.load(values, 48), 1));
    peaks = i32x4.max_u(peaks, i32x4.max_u(first, second));
  }
  return i32x4.all_true(i32x4.le_u(peaks, i32x4.splat(reinterpret<i32>(limit) << 1)));
}
