// The kernels of synthesis, RFC 6716 section 4.2.7.9. Precondition for all: `count` is a multiple of 4.
import { Fixed, FixedLanes } from './fixed-point';
import { MAX_ORDER, PITCH_TAP_COUNT } from './layout';

/** The most that `FixedLanes.upperHalves` takes. */
const MAX_STATE: i64 = 0x7fff7fff;

export function scaleQ16(values: usize, count: i32, factorQ16: i32): void {
  const factors = i32x4.splat(factorQ16);
  for (const end = values + 4 * count; values < end; values += 16) {
    v128.store(values, FixedLanes.mulQ16(v128.load(values), factors));
  }
}

/** Turns the prediction filter's output into 16-bit samples. */
export function applyGain(samples: usize, valuesQ14: usize, count: i32, gainQ16: i32): void {
  const gainsQ10 = i32x4.splat(gainQ16 >> 6);
  for (const end = samples + 2 * count; samples < end; samples += 8, valuesQ14 += 16) {
    v128.store64_lane(samples, FixedLanes.toSamples(FixedLanes.mulQ16(v128.load(valuesQ14), gainsQ10), 8), 0);
  }
}

/** The residual that would have given `samples` through a filter. Precondition: `MAX_ORDER` samples precede them. */
export function whiten(residualQ15: usize, samples: usize, count: i32, tapsQ12: usize, inverseGainQ31: i32): void {
  const near = reverseTaps(v128.load(tapsQ12));
  const far = reverseTaps(v128.load(tapsQ12, 16));
  const inverseGains = i32x4.splat(inverseGainQ31);
  for (const end = samples + 2 * count; samples < end; samples += 8, residualQ15 += 16) {
    const past = samples - 2 * MAX_ORDER;
    const predictionQ12 = FixedLanes.sums(
      Taps.dot16(past, far, near),
      Taps.dot16(past + 2, far, near),
      Taps.dot16(past + 4, far, near),
      Taps.dot16(past + 6, far, near),
    );
    const errors = FixedLanes.toSamples(i32x4.sub(i32x4.shl(v128.load16x4_s(samples), 12), predictionQ12), 12);
    v128.store(residualQ15, FixedLanes.mulQ16(i32x4.extend_low_i16x8_s(errors), inverseGains));
  }
}

/**
 * Adds the long-term prediction to `valuesQ14`, and appends the sums to the residual.
 *
 * Precondition: `lag` is at least 6, and `lag` + 2 values precede `residualQ15`.
 */
export function predictPitch(valuesQ14: usize, residualQ15: usize, count: i32, lag: i32, tapsQ7: usize): void {
  const tap0 = Taps.splatQ14(tapsQ7);
  const tap1 = Taps.splatQ14(tapsQ7 + 1);
  const tap2 = Taps.splatQ14(tapsQ7 + 2);
  const tap3 = Taps.splatQ14(tapsQ7 + 3);
  const tap4 = Taps.splatQ14(tapsQ7 + 4);
  for (const end = valuesQ14 + 4 * count; valuesQ14 < end; valuesQ14 += 16, residualQ15 += 16) {
    const oldest = residualQ15 - 4 * (lag + (PITCH_TAP_COUNT >> 1));
    // Each product is rounded down, which the start of the sum makes up for.
    let sumQ13 = i32x4.add(i32x4.splat(PITCH_TAP_COUNT >> 1), Taps.weigh(oldest, tap4));
    sumQ13 = i32x4.add(sumQ13, i32x4.add(Taps.weigh(oldest + 4, tap3), Taps.weigh(oldest + 8, tap2)));
    sumQ13 = i32x4.add(sumQ13, i32x4.add(Taps.weigh(oldest + 12, tap1), Taps.weigh(oldest + 16, tap0)));
    const values = i32x4.add(v128.load(valuesQ14), i32x4.shl(sumQ13, 1));
    v128.store(valuesQ14, values);
    v128.store(residualQ15, i32x4.shl(values, 1));
  }
}

/**
 * Runs the short-term prediction filter in place. It is in transposed form: each output is added at once to the sums of
 * the sixteen that follow the next, so that only the first tap has to wait for it.
 *
 * Precondition: `MAX_ORDER` earlier outputs precede `valuesQ14`, and the taps are padded to `PADDED_ORDER`.
 */
export function predictShortTerm(valuesQ14: usize, count: i32, tapsQ12: usize, order: i32): void {
  const firstTap: i32 = load<i16>(tapsQ12);
  const taps0 = v128.load16x4_u(tapsQ12, 2);
  const taps1 = v128.load16x4_u(tapsQ12, 10);
  const taps2 = v128.load16x4_u(tapsQ12, 18);
  const taps3 = v128.load16x4_u(tapsQ12, 26);
  // Each product is rounded down, which the start of the sums makes up for.
  const bias = i32x4.splat(order >> 1);
  let sums0 = bias;
  let sums1 = bias;
  let sums2 = bias;
  let sums3 = bias;
  let at = valuesQ14 - 4 * order;
  let latest = load<i32>(at);
  for (const end = valuesQ14 + 4 * count; (at += 4) < end;) {
    const predictionQ10 = i32x4.extract_lane(sums0, 0) + Fixed.mulQ16(latest, firstTap);
    const lower = i32x4.splat(latest);
    const upper = i32x4.splat((latest + 0x8000) >> 16);
    sums0 = i32x4.add(Taps.advance(sums0, sums1), FixedLanes.mulTaps(lower, upper, taps0));
    sums1 = i32x4.add(Taps.advance(sums1, sums2), FixedLanes.mulTaps(lower, upper, taps1));
    sums2 = i32x4.add(Taps.advance(sums2, sums3), FixedLanes.mulTaps(lower, upper, taps2));
    sums3 = i32x4.add(Taps.advance(sums3, bias), FixedLanes.mulTaps(lower, upper, taps3));
    latest = load<i32>(at);
    if (at < valuesQ14) continue;

    const output = i64(latest) + (i64(predictionQ10) << 4);
    latest = i32(output);
    if (u64(output + MAX_STATE) > u64(2 * MAX_STATE)) latest = i32(output < 0 ? -MAX_STATE : MAX_STATE);
    store<i32>(at, latest);
  }
}

function reverseTaps(taps: v128): v128 {
  return v128.shuffle<i16>(taps, taps, 7, 6, 5, 4, 3, 2, 1, 0);
}

/** Steps of the kernels above. They are methods so that they can be marked `@inline`. */
class Taps {
  @inline static dot16(samples: usize, first: v128, second: v128): v128 {
    return i32x4.add(i32x4.dot_i16x8_s(v128.load(samples), first), i32x4.dot_i16x8_s(v128.load(samples, 16), second));
  }

  @inline static splatQ14(tapQ7: usize): v128 {
    return i32x4.splat((i32(load<i8>(tapQ7)) << 7) & 0xffff);
  }

  @inline static weigh(at: usize, taps: v128): v128 {
    const values = v128.load(at);
    return FixedLanes.mulTaps(values, FixedLanes.upperHalves(values), taps);
  }

  /** a1 a2 a3 b0 */
  @inline static advance(a: v128, b: v128): v128 {
    return v128.shuffle<i32>(a, b, 1, 2, 3, 4);
  }
}
