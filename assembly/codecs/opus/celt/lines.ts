// Arithmetic on the lines of a band, which are floats of any count.

/** `target` may be `source`. */
export function scaleLines(target: usize, source: usize, count: i32, gain: f32): void {
  const sizeBytes = count << 2;
  const gains = f32x4.splat(gain);
  let at = 0;
  for (; at + 16 <= sizeBytes; at += 16) v128.store(target + at, f32x4.mul(v128.load(source + at), gains));
  for (; at < sizeBytes; at += 4) store<f32>(target + at, load<f32>(source + at) * gain);
}

export function dotProduct(a: usize, b: usize, count: i32): f32 {
  const sizeBytes = count << 2;
  let sums = f32x4.splat(0);
  let at = 0;
  for (; at + 16 <= sizeBytes; at += 16) sums = f32x4.add(sums, f32x4.mul(v128.load(a + at), v128.load(b + at)));
  sums = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 0, 1));
  let sum = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
  for (; at < sizeBytes; at += 4) sum += load<f32>(a + at) * load<f32>(b + at);
  return sum;
}

/** Scales the lines to a Euclidean length of `norm`. */
export function normalize(lines: usize, count: i32, norm: f32): void {
  scaleLines(lines, lines, count, norm / sqrt<f32>(dotProduct(lines, lines, count) + 1e-15));
}

/** Replaces `a` with aGain (weight a - b), and `b` with bGain (weight a + b). */
export function unmix(a: usize, b: usize, count: i32, weight: f32, aGain: f32, bGain: f32): void {
  const sizeBytes = count << 2;
  let at = 0;
  for (; at + 16 <= sizeBytes; at += 16) {
    const first = f32x4.mul(v128.load(a + at), f32x4.splat(weight));
    const second = v128.load(b + at);
    v128.store(a + at, f32x4.mul(f32x4.sub(first, second), f32x4.splat(aGain)));
    v128.store(b + at, f32x4.mul(f32x4.add(first, second), f32x4.splat(bGain)));
  }
  for (; at < sizeBytes; at += 4) {
    const first = load<f32>(a + at) * weight;
    const second = load<f32>(b + at);
    store<f32>(a + at, (first - second) * aGain);
    store<f32>(b + at, (first + second) * bGain);
  }
}

/** Replaces `target` with the mean of both. */
export function average(target: usize, other: usize, count: i32): void {
  for (let at = 0; at < count << 2; at += 4) {
    store<f32>(target + at, 0.5 * (load<f32>(target + at) + load<f32>(other + at)));
  }
}
