// The windows of clause 2.4.3.4.10.3, as vectors over four subbands. They hold the frequency inversion too, which
// negates the odd slots of odd subbands.
import { BlockType } from './side-info';

const LONG_WINDOW_BYTES = 36 * 16;
/** By block type, and then again with the normal window in the two lowest lanes. That of short blocks is zero. */
const LONG_WINDOWS = memory.data(8 * LONG_WINDOW_BYTES, 16);
/** The windowed IMDCT of a short block, by its 12 outputs and 6 lines. */
export const SHORT_BASIS = memory.data(12 * 6 * 16, 16);

/** It also has the signs with which the IMDCT unfolds its DCT: all outputs from the tenth on are negated. */
export function longWindowOf(type: BlockType, isMixed: bool): usize {
  return LONG_WINDOWS + (type + (isMixed ? 4 : 0)) * LONG_WINDOW_BYTES;
}

function sine(i: i32, length: i32): f64 {
  return Math.sin((Math.PI * (i + 0.5)) / length);
}

function longWeight(type: BlockType, i: i32): f64 {
  if (type == BlockType.SHORT) return 0;
  if (type == BlockType.STOP) return longWeight(BlockType.START, 35 - i);
  if (type == BlockType.NORMAL || i < 18) return sine(i, 36);
  return i < 24 ? 1 : i < 30 ? sine(i - 18, 12) : 0;
}

function storeWeights(at: usize, slot: i32, lowLanes: f64, highLanes: f64): void {
  const inversion: f64 = slot & 1 ? -1 : 1;
  v128.store(at, f32x4(f32(lowLanes), f32(lowLanes * inversion), f32(highLanes), f32(highLanes * inversion)));
}

for (let type = 0; type < 4; type++) {
  for (let i = 0; i < 36; i++) {
    const sign: f64 = i < 9 ? 1 : -1;
    const weight = sign * longWeight(type, i);
    storeWeights(longWindowOf(type, false) + 16 * i, i, weight, weight);
    storeWeights(longWindowOf(type, true) + 16 * i, i, sign * longWeight(BlockType.NORMAL, i), weight);
  }
}

for (let i = 0; i < 12; i++) {
  for (let k = 0; k < 6; k++) {
    const weight = sine(i, 12) * Math.cos((Math.PI / 24) * (2 * i + 7) * (2 * k + 1));
    storeWeights(SHORT_BASIS + 16 * (6 * i + k), i, weight, weight);
  }
}
