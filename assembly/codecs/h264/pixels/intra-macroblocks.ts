// Intra_16x16 and chroma prediction, ITU-T H.264 clauses 8.3.3 and 8.3.4.
import { HAS_LEFT, HAS_TOP, meanOfSides, sumSamples } from './intra-neighbours';
import { Lanes } from './lanes';

const LUMA_VERTICAL = 0;
const LUMA_DC = 2;
const CHROMA_DC = 0;
const CHROMA_VERTICAL = 2;
const HORIZONTAL = 1;

/** Predicts the 16×16 samples at `dst` in Intra16x16PredMode `mode`. */
export function predictIntra16x16(dst: usize, stride: usize, mode: i32, available: i32): void {
  if (mode == LUMA_VERTICAL) {
    fillRows(dst, stride, v128.load(dst - stride), 16, 16);
  } else if (mode == HORIZONTAL) {
    for (let y = 0; y < 16; y++, dst += stride) v128.store(dst, v128.load8_splat(dst - 1));
  } else if (mode == LUMA_DC) {
    const mean = meanOfSides(sumSamples(dst - stride, 1, 16), sumSamples(dst - 1, stride, 16), 4, available);
    fillRows(dst, stride, i8x16.splat(<i8>mean), 16, 16);
  } else {
    predictPlane(dst, stride, 16, 5);
  }
}

/** Predicts the 8×8 samples at `dst`, in one chroma plane, in intra_chroma_pred_mode `mode`. */
export function predictIntraChroma(dst: usize, stride: usize, mode: i32, available: i32): void {
  if (mode == CHROMA_DC) {
    predictChromaDc(dst, stride, available);
  } else if (mode == HORIZONTAL) {
    for (let y = 0; y < 8; y++, dst += stride) v128.store64_lane(dst, v128.load8_splat(dst - 1), 0);
  } else if (mode == CHROMA_VERTICAL) {
    fillRows(dst, stride, v128.load64_zero(dst - stride), 8, 8);
  } else {
    predictPlane(dst, stride, 8, 34);
  }
}

function fillRows(dst: usize, stride: usize, samples: v128, width: i32, height: i32): void {
  for (let y = 0; y < height; y++, dst += stride) Lanes.storeRow(dst, samples, width);
}

/** Each quarter has its own mean. The two off the diagonal prefer the side that they touch. */
function predictChromaDc(dst: usize, stride: usize, available: i32): void {
  const lower = dst + 4 * stride;
  const top0 = sumSamples(dst - stride, 1, 4);
  const top1 = sumSamples(dst - stride + 4, 1, 4);
  const left0 = sumSamples(dst - 1, stride, 4);
  const left1 = sumSamples(lower - 1, stride, 4);
  const upperRight = meanOfSides(top1, left0, 2, available & HAS_TOP ? HAS_TOP : available);
  const lowerLeft = meanOfSides(top0, left1, 2, available & HAS_LEFT ? HAS_LEFT : available);
  fillRows(dst, stride, sideBySide(meanOfSides(top0, left0, 2, available), upperRight), 8, 4);
  fillRows(lower, stride, sideBySide(lowerLeft, meanOfSides(top1, left1, 2, available)), 8, 4);
}

function sideBySide(left: i32, right: i32): v128 {
  return Lanes.zipLow32(i8x16.splat(<i8>left), i8x16.splat(<i8>right));
}

/** The slope, in 32nds, of the side whose samples lie `step` bytes apart around `centre`. */
function slopeOf(centre: usize, step: usize, half: i32, gain: i32): i32 {
  let sum = 0;
  for (let i = 1; i <= half; i++) sum += i * (<i32>load<u8>(centre + step * i) - <i32>load<u8>(centre - step * i));
  return (gain * sum + 32) >> 6;
}

function predictPlane(dst: usize, stride: usize, size: i32, gain: i32): void {
  const half = size >> 1;
  const centre = half - 1;
  const slopeX = slopeOf(dst - stride + centre, 1, half, gain);
  const slopeY = slopeOf(dst - 1 + stride * centre, stride, half, gain);
  const ends = <i32>load<u8>(dst - stride + size - 1) + <i32>load<u8>(dst - 1 + stride * (size - 1));
  const origin = 16 * ends + 16 - centre * (slopeX + slopeY);
  const down = i16x8.splat(<i16>slopeY);
  let low = i16x8.add(i16x8.splat(<i16>origin), i16x8.mul(i16x8.splat(<i16>slopeX), i16x8(0, 1, 2, 3, 4, 5, 6, 7)));
  let high = i16x8.add(low, i16x8.splat(<i16>(8 * slopeX)));
  for (let y = 0; y < size; y++, dst += stride) {
    Lanes.storeRow(dst, i8x16.narrow_i16x8_u(i16x8.shr_s(low, 5), i16x8.shr_s(high, 5)), size);
    low = i16x8.add(low, down);
    high = i16x8.add(high, down);
  }
}
