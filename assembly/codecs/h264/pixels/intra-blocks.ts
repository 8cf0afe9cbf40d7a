// Intra_4x4 and Intra_8x8 prediction, ITU-T H.264 clauses 8.3.1.2 and 8.3.2.2.
//
// The neighbours are laid out as one line, which runs up the left side, through the corner and along the top. Every
// row of a diagonal mode is then a run of that line's two-tap or three-tap averages.
import { HAS_TOP_LEFT, HAS_TOP_RIGHT, meanOfSides, sumSamples } from './intra-neighbours';
import { Lanes } from './lanes';

const VERTICAL = 0;
const HORIZONTAL = 1;
const DC = 2;
const DIAGONAL_DOWN_LEFT = 3;
const DIAGONAL_DOWN_RIGHT = 4;
const VERTICAL_RIGHT = 5;
const HORIZONTAL_DOWN = 6;
const VERTICAL_LEFT = 7;

/** Holds the runs of a mode, for rows to be read from at any offset. */
const runs = memory.data(48, 16);

/** Predicts the 4×4 samples at `dst` in Intra4x4PredMode `mode`. */
export function predictIntra4x4(dst: usize, stride: usize, mode: i32, available: i32): void {
  const above = dst - stride;
  if (mode == VERTICAL) {
    fillRows(dst, stride, v128.load32_zero(above), 4);
  } else if (mode == HORIZONTAL) {
    for (let y = 0; y < 4; y++, dst += stride) v128.store32_lane(dst, v128.load8_splat(dst - 1), 0);
  } else if (mode == DC) {
    const mean = meanOfSides(sumSamples(above, 1, 4), sumSamples(dst - 1, stride, 4), 2, available);
    fillRows(dst, stride, i8x16.splat(<i8>mean), 4);
  } else {
    const topRight = available & HAS_TOP_RIGHT ? v128.load32_zero(above, 4) : v128.load8_splat(above, 3);
    const top = Lanes.zipLow64(
      Lanes.zipLow32(v128.load32_zero(above), topRight),
      v128.load8_splat(above + (available & HAS_TOP_RIGHT ? 7 : 3)),
    );
    let left = v128.load8_splat(dst + 3 * stride - 1);
    left = v128.load8_lane(dst - 1, left, 0);
    left = v128.load8_lane(dst + stride - 1, left, 1);
    left = v128.load8_lane(dst + 2 * stride - 1, left, 2);
    inline.always(predictDiagonal(dst, stride, mode, top, left, v128.load8_splat(above - 1), 4));
  }
}

/** Predicts the 8×8 samples at `dst` in Intra8x8PredMode `mode`, from neighbours smoothed as in clause 8.3.2.2.1. */
export function predictIntra8x8(dst: usize, stride: usize, mode: i32, available: i32): void {
  const above = dst - stride;
  const topRight = available & HAS_TOP_RIGHT ? v128.load64_zero(above, 8) : v128.load8_splat(above, 7);
  const rawTop = Lanes.zipLow64(v128.load64_zero(above), topRight);
  const beforeTop = v128.load8_splat(available & HAS_TOP_LEFT ? above - 1 : above);
  const top = Lanes.smooth(Line.previous(beforeTop, rawTop), rawTop, Line.next(rawTop));
  if (mode == VERTICAL) {
    fillRows(dst, stride, top, 8);
    return;
  }

  const rawLeft = loadLeft8(dst - 1, stride);
  const beforeLeft = v128.load8_splat(available & HAS_TOP_LEFT ? above - 1 : dst - 1);
  let left = Lanes.smooth(Line.previous(beforeLeft, rawLeft), rawLeft, Line.next(rawLeft));
  left = i8x16.shuffle(left, left, 0, 1, 2, 3, 4, 5, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7);
  if (mode == HORIZONTAL) {
    v128.store(runs, left);
    for (let y = 0; y < 8; y++, dst += stride) v128.store64_lane(dst, v128.load8_splat(runs + y), 0);
  } else if (mode == DC) {
    const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(Lanes.zipLow64(top, left)));
    const topSum = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
    const leftSum = i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
    fillRows(dst, stride, i8x16.splat(<i8>meanOfSides(topSum, leftSum, 3, available)), 8);
  } else {
    // Only the modes that need both sides use the corner.
    const corner = Lanes.smooth(v128.load8_splat(above), beforeTop, v128.load8_splat(dst - 1));
    inline.always(predictDiagonal(dst, stride, mode, top, left, corner, 8));
  }
}

class Line {
  /** Each lane's predecessor. The first takes the last lane of `before`. */
  @inline static previous(before: v128, line: v128): v128 {
    return i8x16.shuffle(before, line, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  }

  /** Each lane's successor. The last repeats. */
  @inline static next(line: v128): v128 {
    return i8x16.shuffle(line, line, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 15);
  }
}

/** Eight samples downwards, with the last one repeated. */
function loadLeft8(first: usize, stride: usize): v128 {
  let left = v128.load8_lane(first, v128.load8_splat(first + 7 * stride), 0);
  left = v128.load8_lane(first + stride, left, 1);
  left = v128.load8_lane(first + 2 * stride, left, 2);
  left = v128.load8_lane(first + 3 * stride, left, 3);
  left = v128.load8_lane(first + 4 * stride, left, 4);
  left = v128.load8_lane(first + 5 * stride, left, 5);
  return v128.load8_lane(first + 6 * stride, left, 6);
}

function fillRows(dst: usize, stride: usize, samples: v128, size: i32): void {
  for (let y = 0; y < size; y++, dst += stride) Lanes.storeRow(dst, samples, size);
}

/** Copies `rowCount` rows from runs that start `step` bytes apart. */
function copyRuns(dst: usize, stride: usize, run: usize, step: i32, rowCount: i32, size: i32): void {
  for (let y = 0; y < rowCount; y++, dst += stride, run += step) {
    if (size == 8) store<u64>(dst, load<u64>(run));
    else store<u32>(dst, load<u32>(run));
  }
}

/** `top` runs to the right and `left` runs down, each with its last sample repeated; `corner` fills its vector. */
function predictDiagonal(dst: usize, stride: usize, mode: i32, top: v128, left: v128, corner: v128, size: i32): void {
  if (mode >= DIAGONAL_DOWN_RIGHT && mode <= HORIZONTAL_DOWN) {
    predictAroundCorner(dst, stride, mode, top, left, corner, size);
    return;
  }
  const line = mode == DIAGONAL_DOWN_LEFT || mode == VERTICAL_LEFT ? top : left;
  const next = Line.next(line);
  const twoTaps = i8x16.avgr_u(line, next);
  const threeTaps = Lanes.smooth(line, next, Line.next(next));
  if (mode == DIAGONAL_DOWN_LEFT) {
    v128.store(runs, threeTaps);
    copyRuns(dst, stride, runs, 1, size, size);
  } else if (mode == VERTICAL_LEFT) {
    v128.store(runs, twoTaps);
    v128.store(runs, threeTaps, 16);
    copyRuns(dst, 2 * stride, runs, 1, size >> 1, size);
    copyRuns(dst + stride, 2 * stride, runs + 16, 1, size >> 1, size);
  } else {
    v128.store(runs, Lanes.zipLow8(twoTaps, threeTaps));
    v128.store(runs, Lanes.zipHigh8(twoTaps, threeTaps), 16);
    copyRuns(dst, stride, runs, 2, size, size);
  }
}

function predictAroundCorner(
  dst: usize,
  stride: usize,
  mode: i32,
  top: v128,
  left: v128,
  corner: v128,
  size: i32,
): void {
  // The corner is lane 8 of `below` and lane 7 of `line`, so lane 7 of `threeTaps` is centred on it.
  const upwards = i8x16.shuffle(left, corner, 7, 6, 5, 4, 3, 2, 1, 0, 16, 16, 16, 16, 16, 16, 16, 16);
  const line = i8x16.shuffle(upwards, top, 1, 2, 3, 4, 5, 6, 7, 8, 16, 17, 18, 19, 20, 21, 22, 23);
  const below = i8x16.shuffle(upwards, line, 0, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  const twoTaps = i8x16.avgr_u(below, line);
  const threeTaps = Lanes.smooth(below, line, Line.next(line));
  if (mode == DIAGONAL_DOWN_RIGHT) {
    v128.store(runs, threeTaps);
    copyRuns(dst, stride, runs + 7, -1, size, size);
  } else if (mode == VERTICAL_RIGHT) {
    v128.store(runs, i8x16.shuffle(threeTaps, twoTaps, 2, 4, 6, 24, 25, 26, 27, 28, 29, 30, 31, 0, 0, 0, 0, 0));
    v128.store(runs, i8x16.shuffle(threeTaps, threeTaps, 1, 3, 5, 7, 8, 9, 10, 11, 12, 13, 14, 0, 0, 0, 0, 0), 16);
    copyRuns(dst, 2 * stride, runs + 3, -1, size >> 1, size);
    copyRuns(dst + stride, 2 * stride, runs + 19, -1, size >> 1, size);
  } else {
    v128.store(runs, Lanes.zipLow8(twoTaps, threeTaps));
    v128.store(runs, Lanes.zipHigh64(threeTaps, threeTaps), 16);
    copyRuns(dst, stride, runs + 14, -2, size, size);
  }
}
