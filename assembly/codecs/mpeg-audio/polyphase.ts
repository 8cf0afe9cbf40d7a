// The synthesis filter of figure A.2. A vector holds four slots in a row, so no step mixes lanes but the last.
import { Dct32 } from './dct32';
import { MAX_CHANNELS } from './header';
import { MAX_SLOTS, SUBBAND_BYTES, SUBBAND_COUNT, subbandsOf } from './subbands';
import { SYNTHESIS_WINDOW } from './tables.generated';
import { Tile } from './tile';

const TAP_COUNT = 16;
const HISTORY_BYTES = 4 * TAP_COUNT;
const ROW_BYTES = HISTORY_BYTES + 4 * MAX_SLOTS;
/** Row n is X[n] of the DCT, in time. The standard's 64 values of V are these, mirrored. X[32] is always zero. */
const MATRIX_BYTES = (SUBBAND_COUNT + 1) * ROW_BYTES;
const matrices = memory.data(MAX_CHANNELS * MATRIX_BYTES, 64);
/** Row j is output j of each slot. Row 32 takes the mirror of output 0, and is not used. */
const outputs = memory.data((SUBBAND_COUNT + 1) * SUBBAND_BYTES, 64);

/** For j from 0 to 16 and each tap: the weights for outputs j and 32 - j, with the signs of the mirroring. */
const WEIGHTS = memory.data(17 * TAP_COUNT * 8, 16);
for (let j = 0; j <= 16; j++) {
  for (let tap = 0; tap < TAP_COUNT; tap++) {
    const at = WEIGHTS + 8 * (TAP_COUNT * j + tap);
    store<f32>(at, f32(SYNTHESIS_WINDOW[32 * tap + j]) / (tap & 1 ? -65536 : 65536));
    if (j > 0) store<f32>(at, f32(SYNTHESIS_WINDOW[32 * tap + 32 - j]) / -65536, 4);
  }
}

export function resetPolyphase(): void {
  memory.fill(matrices, 0, MAX_CHANNELS * MATRIX_BYTES);
}

/** Turns a channel's subbands into sound. Precondition: `target` has room for 32 floats times `MAX_SLOTS`. */
export function synthesise(target: usize, channel: i32, slotCount: i32): void {
  const matrix = matrices + channel * MATRIX_BYTES;
  const subbands = subbandsOf(channel);
  const sizeBytes = 4 * slotCount;
  for (let at = 0; at < sizeBytes; at += 16) Dct32.transform(matrix + HISTORY_BYTES + at, ROW_BYTES, subbands + at);
  for (let j = 0; j <= 16; j++) {
    for (let at = 0; at < sizeBytes; at += 48) windowTwelveSlots(outputs + at, matrix + at, j);
  }
  for (let at = 0; at < sizeBytes; at += 16) interleaveFourSlots(target + SUBBAND_COUNT * at, outputs + at);
  for (let row = matrix; row < matrix + SUBBAND_COUNT * ROW_BYTES; row += ROW_BYTES) {
    const latest = row + sizeBytes;
    v128.store(row, v128.load(latest));
    v128.store(row, v128.load(latest, 16), 16);
    v128.store(row, v128.load(latest, 32), 32);
    v128.store(row, v128.load(latest, 48), 48);
  }
}

/** Outputs j and 32 - j share their inputs: X[16 + j] at even taps and X[16 - j] at odd ones. */
function windowTwelveSlots(target: usize, matrix: usize, j: i32): void {
  let even = matrix + (16 + j) * ROW_BYTES + HISTORY_BYTES;
  let odd = matrix + (16 - j) * ROW_BYTES + HISTORY_BYTES - 4;
  let low0 = f32x4.splat(0);
  let low1 = low0;
  let low2 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let weights = WEIGHTS + 8 * TAP_COUNT * j;
  const end = weights + 8 * TAP_COUNT;
  do {
    const lowEven = v128.load32_splat(weights);
    const highEven = v128.load32_splat(weights, 4);
    const lowOdd = v128.load32_splat(weights, 8);
    const highOdd = v128.load32_splat(weights, 12);
    let a = v128.load(even);
    let b = v128.load(odd);
    low0 = f32x4.add(low0, f32x4.add(f32x4.mul(a, lowEven), f32x4.mul(b, lowOdd)));
    high0 = f32x4.add(high0, f32x4.add(f32x4.mul(a, highEven), f32x4.mul(b, highOdd)));
    a = v128.load(even, 16);
    b = v128.load(odd, 16);
    low1 = f32x4.add(low1, f32x4.add(f32x4.mul(a, lowEven), f32x4.mul(b, lowOdd)));
    high1 = f32x4.add(high1, f32x4.add(f32x4.mul(a, highEven), f32x4.mul(b, highOdd)));
    a = v128.load(even, 32);
    b = v128.load(odd, 32);
    low2 = f32x4.add(low2, f32x4.add(f32x4.mul(a, lowEven), f32x4.mul(b, lowOdd)));
    high2 = f32x4.add(high2, f32x4.add(f32x4.mul(a, highEven), f32x4.mul(b, highOdd)));
    even -= 8;
    odd -= 8;
    weights += 16;
  } while (weights < end);
  const low = target + j * SUBBAND_BYTES;
  const high = target + (32 - j) * SUBBAND_BYTES;
  v128.store(low, low0);
  v128.store(low, low1, 16);
  v128.store(low, low2, 32);
  v128.store(high, high0);
  v128.store(high, high1, 16);
  v128.store(high, high2, 32);
}

function interleaveFourSlots(target: usize, rows: usize): void {
  for (const end = target + 4 * SUBBAND_COUNT; target < end; target += 16, rows += 4 * SUBBAND_BYTES) {
    Tile.transpose(target, 4 * SUBBAND_COUNT, rows, SUBBAND_BYTES);
  }
}
