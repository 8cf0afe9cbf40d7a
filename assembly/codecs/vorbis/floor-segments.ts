export const MAX_LEVEL = 255;
const DB_PER_LEVEL: f64 = 140.0 / 256;
const FRACTION_BITS: i64 = 32;

/** The table of section 10.1: floats, by level. */
const GAINS = memory.data((MAX_LEVEL + 1) * sizeof<f32>(), 16);
for (let level = 0; level <= MAX_LEVEL; level++) {
  store<f32>(GAINS + (level << 2), f32(Math.pow(10, (f64(level - MAX_LEVEL) * DB_PER_LEVEL) / 20)));
}

/**
 * Multiplies `count` floats by a segment that starts at `level`, and changes by `rise` over `run` lines. Section 9.2.7
 * rounds each level towards the first. Fixed point gives the same levels without a branch, as its error stays below
 * 1 / `run`.
 *
 * Precondition: both ends are from 0 to `MAX_LEVEL`, and `count` is at most `run` unless `rise` is 0.
 */
export function applySegment(lines: usize, count: i32, level: i32, rise: i32, run: i32): void {
  const one = i64(1) << FRACTION_BITS;
  const slope = i64((f64(abs(rise)) * f64(one)) / run) + 1;
  const step = rise < 0 ? -slope : slope;
  let position = (i64(level) << FRACTION_BITS) + (rise < 0 ? one - 1 : 0);
  const end = lines + (count << 2);
  for (; lines + 16 <= end; lines += 16) {
    let gains = v128.load32_zero(gainAt(position));
    gains = v128.load32_lane(gainAt((position += step)), gains, 1);
    gains = v128.load32_lane(gainAt((position += step)), gains, 2);
    gains = v128.load32_lane(gainAt((position += step)), gains, 3);
    position += step;
    v128.store(lines, f32x4.mul(v128.load(lines), gains));
  }
  for (; lines < end; lines += 4, position += step) store<f32>(lines, load<f32>(lines) * load<f32>(gainAt(position)));
}

function gainAt(position: i64): usize {
  return GAINS + (usize(position >>> FRACTION_BITS) << 2);
}
