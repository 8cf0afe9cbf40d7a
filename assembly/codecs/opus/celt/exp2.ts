/** Below this the result would be too faint to hear, and slow to compute with. */
const LOWEST_POWER: f32 = -64;

/** 2^`power` to the precision of a float, without a table. Precondition: `power` is below 127. */
export function exp2(power: f32): f32 {
  if (power < LOWEST_POWER) return 0;
  const whole = nearest(power);
  // Taylor's series of e^x, for x within ln(2) / 2 of 0.
  const x = (power - whole) * Mathf.LN2;
  const square = x * x;
  const high = f32(1.0 / 24) + x * f32(1.0 / 120) + square * f32(1.0 / 720);
  const series: f32 = 1 + x + square * (0.5 + x * f32(1.0 / 6) + square * high);
  return series * reinterpret<f32>((i32(whole) + 127) << 23);
}
