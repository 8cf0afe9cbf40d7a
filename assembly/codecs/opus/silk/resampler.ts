import { FixedLanes } from './fixed-point';
import { Layout, MAX_FRAME_LENGTH } from './layout';
import { ALL_PASS_Q16, INTERPOLATOR_Q15, RESAMPLER_DELAYS } from './tables.generated';

export const OUTPUT_RATE_KHZ = 48;

const PHASE_COUNT = 12;
/** One vector of 16-bit samples, which is the interpolator's length and more than any delay. */
const TAIL_BYTES = 16;
const SECTION_COUNT = 6;

// Where the parts of the state lie.
const INPUT_TAIL = 0;
const DOUBLED_TAIL = TAIL_BYTES;
const SECTIONS = 2 * TAIL_BYTES;
const STATE_BYTES = SECTIONS + 4 * SECTION_COUNT;

const delayed = memory.data(TAIL_BYTES + 2 * MAX_FRAME_LENGTH, 16);
const doubledQ10 = memory.data(8 * MAX_FRAME_LENGTH, 16);
const doubled = memory.data(TAIL_BYTES + 4 * MAX_FRAME_LENGTH, 16);

/**
 * Takes one channel to 48 kHz: two all-pass chains double the rate, and a polyphase filter does the rest. RFC 6716
 * section 4.2.9 fixes only the delay, but with the reference's figures the phase matches too, and so does every sample.
 */
export class Resampler {
  private readonly state: StaticArray<u8> = new StaticArray<u8>(STATE_BYTES);

  reset(): void {
    this.state.fill(0);
  }

  copyFrom(other: Resampler): void {
    memory.copy(changetype<usize>(this.state), changetype<usize>(other.state), STATE_BYTES);
  }

  /** From a frame of 16-bit samples to floats. */
  run(target: usize, samples: usize, layout: Layout): void {
    const state = changetype<usize>(this.state);
    const length = layout.frameLength;
    memory.copy(delayed + TAIL_BYTES, samples, 2 * length);
    exchangeTail(state + INPUT_TAIL, delayed, 2 * length);
    doubleRate(delayed + TAIL_BYTES - 2 * i32(RESAMPLER_DELAYS[layout.bandwidth]), length, state + SECTIONS);
    for (let i = 0; i < length; i += 2) {
      v128.store64_lane(doubled + 4 * i, FixedLanes.toSamples(v128.load(doubledQ10 + 8 * i), 10), 0, TAIL_BYTES);
    }
    exchangeTail(state + DOUBLED_TAIL, doubled, 4 * length);
    for (let first = 0; first < PHASE_COUNT; first += 4) interpolate(target, first, 2 * length, layout.rateKhz >> 1);
  }
}

/** Puts the last frame's tail before the `sizeBytes` that follow it in `buffer`, and keeps theirs. */
function exchangeTail(tail: usize, buffer: usize, sizeBytes: i32): void {
  v128.store(buffer, v128.load(tail));
  v128.store(tail, v128.load(buffer + sizeBytes));
}

/** Fills `doubledQ10`. The even and the odd samples each come from three first-order sections in a row. */
function doubleRate(samples: usize, count: i32, sections: usize): void {
  runChain(doubledQ10, samples, count, sections, 0);
  runChain(doubledQ10 + 4, samples, count, sections + 2 * SECTION_COUNT, SECTION_COUNT >> 1);
}

function runChain(targetQ10: usize, samples: usize, count: i32, states: usize, firstSection: i32): void {
  const factor0: i64 = ALL_PASS_Q16[firstSection];
  const factor1: i64 = ALL_PASS_Q16[firstSection + 1];
  const factor2: i64 = ALL_PASS_Q16[firstSection + 2];
  let state0: i64 = load<i32>(states);
  let state1: i64 = load<i32>(states, 4);
  let state2: i64 = load<i32>(states, 8);
  for (const end = samples + 2 * count; samples < end; samples += 2, targetQ10 += 8) {
    const input = i64(load<i16>(samples)) << 10;
    const step0 = ((input - state0) * factor0) >> 16;
    const after0 = state0 + step0;
    const step1 = ((after0 - state1) * factor1) >> 16;
    const after1 = state1 + step1;
    const step2 = ((after1 - state2) * factor2) >> 16;
    store<i32>(targetQ10, i32(state2 + step2));
    state0 = input + step0;
    state1 = after0 + step1;
    state2 = after1 + step2;
  }
  store<i32>(states, i32(state0));
  store<i32>(states, i32(state1), 4);
  store<i32>(states, i32(state2), 8);
}

/**
 * Every twelve outputs advance by `stride` of the `count` doubled samples, and the phases repeat. This writes four of
 * each twelve, from `first` on, so that their taps stay in registers.
 */
function interpolate(target: usize, first: i32, count: i32, stride: i32): void {
  const taps0 = tapsAt(first * stride);
  const taps1 = tapsAt((first + 1) * stride);
  const taps2 = tapsAt((first + 2) * stride);
  const taps3 = tapsAt((first + 3) * stride);
  const window0 = windowAt(first * stride);
  const window1 = windowAt((first + 1) * stride);
  const window2 = windowAt((first + 2) * stride);
  const window3 = windowAt((first + 3) * stride);
  const fullScale = f32x4.splat(1.0 / 32768);
  target += 4 * first;
  for (let at = 0; at < 2 * count; at += 2 * stride, target += 4 * PHASE_COUNT) {
    const sumsQ15 = FixedLanes.sums(
      i32x4.dot_i16x8_s(v128.load(window0 + at), taps0),
      i32x4.dot_i16x8_s(v128.load(window1 + at), taps1),
      i32x4.dot_i16x8_s(v128.load(window2 + at), taps2),
      i32x4.dot_i16x8_s(v128.load(window3 + at), taps3),
    );
    const samples = i32x4.extend_low_i16x8_s(FixedLanes.toSamples(sumsQ15, 15));
    v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(samples), fullScale));
  }
}

/** `position` is in twelfths of a doubled sample. */
function tapsAt(position: i32): v128 {
  return v128.load(changetype<usize>(INTERPOLATOR_Q15) + TAIL_BYTES * (position % PHASE_COUNT));
}

function windowAt(position: i32): usize {
  return doubled + 2 * (position / PHASE_COUNT);
}
