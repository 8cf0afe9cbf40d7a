// The inverse transforms of ITU-T H.264 clause 8.5.
//
// Coefficients are scaled i16 values in raster order. Each kernel clears those that it has used, so the next block
// starts from zeros. 16-bit lanes suffice, because the standard bounds every intermediate value of a valid stream.
import { Lanes } from './lanes';

const BLOCK_BYTES = 32;
const ROW_BYTES = 16;

/** Clause 8.5.12.2: transforms 16 coefficients, and adds the result to the 4×4 samples at `dst`. */
export function addResidual4x4(dst: usize, stride: usize, coefficients: usize): void {
  // The first coefficient reaches every sample unshifted, so it can carry the rounding.
  const upper = i16x8.add(v128.load(coefficients), i16x8(32, 0, 0, 0, 0, 0, 0, 0));
  const lower = v128.load(coefficients, 16);
  v128.store(coefficients, i16x8.splat(0));
  v128.store(coefficients, i16x8.splat(0), 16);

  const even = Lanes.zipLow16(upper, lower);
  const odd = Lanes.zipHigh16(upper, lower);
  const columns01 = Lanes.zipLow16(even, odd);
  const columns23 = Lanes.zipHigh16(even, odd);
  let sums = Butterfly.sums(columns01, columns23);
  let differences = Butterfly.differences(columns01, columns23);
  let first = Lanes.zipLow64(sums, differences);
  let second = Lanes.zipHigh64(sums, differences);
  const across01 = i16x8.add(first, second);
  const across32 = i16x8.sub(first, second);

  const left = Lanes.zipLow16(across01, Lanes.zipHigh64(across01, across01));
  const right = Lanes.zipLow16(Lanes.zipHigh64(across32, across32), across32);
  const rows01 = Lanes.zipLow32(left, right);
  const rows23 = Lanes.zipHigh32(left, right);
  sums = Butterfly.sums(rows01, rows23);
  differences = Butterfly.differences(rows01, rows23);
  first = Lanes.zipLow64(sums, differences);
  second = Lanes.zipHigh64(sums, differences);
  Residual.addToRowPair(dst, dst + stride, i16x8.shr_s(i16x8.add(first, second), 6));
  Residual.addToRowPair(dst + 3 * stride, dst + 2 * stride, i16x8.shr_s(i16x8.sub(first, second), 6));
}

/** Clause 8.5.13.2: transforms 64 coefficients, and adds the result to the 8×8 samples at `dst`. */
export function addResidual8x8(dst: usize, stride: usize, coefficients: usize): void {
  store<i16>(coefficients, load<i16>(coefficients) + 32);
  transpose8x8(coefficients);
  transformColumns8(coefficients);
  transpose8x8(coefficients);
  transformColumns8(coefficients);
  for (let row = 0; row < 8; row++) {
    Residual.addToRow(dst, i16x8.shr_s(v128.load(coefficients), 6));
    v128.store(coefficients, i16x8.splat(0));
    coefficients += ROW_BYTES;
    dst += stride;
  }
}

/** As `addResidual4x4`, where all coefficients but the first are zero. */
export function addDc4x4(dst: usize, stride: usize, coefficients: usize): void {
  const residual = Residual.takeDc(coefficients);
  Residual.addToRowPair(dst, dst + stride, residual);
  Residual.addToRowPair(dst + 2 * stride, dst + 3 * stride, residual);
}

/** As `addResidual8x8`, where all coefficients but the first are zero. */
export function addDc8x8(dst: usize, stride: usize, coefficients: usize): void {
  const residual = Residual.takeDc(coefficients);
  for (let row = 0; row < 8; row++, dst += stride) Residual.addToRow(dst, residual);
}

const hadamardRows = memory.data(64, 16);

/**
 * Clause 8.5.10: transforms and scales the 16 unscaled `levels` of an Intra_16x16 macroblock. Each result becomes the
 * first coefficient of one of the 16 `blocks`, which lie 32 bytes apart in the order of luma4x4BlkIdx.
 * `scale` is LevelScale4x4(QP % 6, 0, 0) << (QP / 6).
 */
export function transformLumaDc(levels: usize, blocks: usize, scale: i32): void {
  const a = v128.load16x4_s(levels);
  const b = v128.load16x4_s(levels, 8);
  const c = v128.load16x4_s(levels, 16);
  const d = v128.load16x4_s(levels, 24);
  v128.store(levels, i16x8.splat(0));
  v128.store(levels, i16x8.splat(0), 16);
  v128.store(hadamardRows, i32x4.add(i32x4.add(a, b), i32x4.add(c, d)));
  v128.store(hadamardRows, i32x4.sub(i32x4.add(a, b), i32x4.add(c, d)), 16);
  v128.store(hadamardRows, i32x4.sub(i32x4.sub(a, b), i32x4.sub(c, d)), 32);
  v128.store(hadamardRows, i32x4.add(i32x4.sub(a, b), i32x4.sub(c, d)), 48);
  for (let y: usize = 0; y < 4; y++) {
    const row = hadamardRows + y * 16;
    const leftSum = load<i32>(row) + load<i32>(row, 4);
    const leftDifference = load<i32>(row) - load<i32>(row, 4);
    const rightSum = load<i32>(row, 8) + load<i32>(row, 12);
    const rightDifference = load<i32>(row, 8) - load<i32>(row, 12);
    const block = blocks + ((y & 2) * 4 + (y & 1) * 2) * BLOCK_BYTES;
    store<i16>(block, ((leftSum + rightSum) * scale + 32) >> 6);
    store<i16>(block + BLOCK_BYTES, ((leftSum - rightSum) * scale + 32) >> 6);
    store<i16>(block + 4 * BLOCK_BYTES, ((leftDifference - rightDifference) * scale + 32) >> 6);
    store<i16>(block + 5 * BLOCK_BYTES, ((leftDifference + rightDifference) * scale + 32) >> 6);
  }
}

/** Clause 8.5.11: as `transformLumaDc`, for the four `levels` and `blocks` of one chroma plane. */
export function transformChromaDc(levels: usize, blocks: usize, scale: i32): void {
  const upperSum = <i32>load<i16>(levels) + load<i16>(levels, 2);
  const upperDifference = <i32>load<i16>(levels) - load<i16>(levels, 2);
  const lowerSum = <i32>load<i16>(levels, 4) + load<i16>(levels, 6);
  const lowerDifference = <i32>load<i16>(levels, 4) - load<i16>(levels, 6);
  store<u64>(levels, 0);
  store<i16>(blocks, ((upperSum + lowerSum) * scale) >> 5);
  store<i16>(blocks + BLOCK_BYTES, ((upperDifference + lowerDifference) * scale) >> 5);
  store<i16>(blocks + 2 * BLOCK_BYTES, ((upperSum - lowerSum) * scale) >> 5);
  store<i16>(blocks + 3 * BLOCK_BYTES, ((upperDifference - lowerDifference) * scale) >> 5);
}

/** The first stage of the 4-point transform, on inputs 0 and 1 in one vector and inputs 2 and 3 in another. */
class Butterfly {
  /** d0 + d2, then d1 + (d3 >> 1). */
  @inline static sums(d01: v128, d23: v128): v128 {
    return i16x8.add(d01, Butterfly.halveUpperLanes(d23));
  }

  /** d0 - d2, then (d1 >> 1) - d3. */
  @inline static differences(d01: v128, d23: v128): v128 {
    return i16x8.sub(Butterfly.halveUpperLanes(d01), d23);
  }

  @inline static halveUpperLanes(pair: v128): v128 {
    return v128.shuffle<i64>(pair, i16x8.shr_s(pair, 1), 0, 3);
  }
}

class Residual {
  @inline static takeDc(coefficients: usize): v128 {
    const dc = <i32>load<i16>(coefficients);
    store<i16>(coefficients, 0);
    return i16x8.splat(<i16>((dc + 32) >> 6));
  }

  @inline static addToRow(dst: usize, residual: v128): void {
    const sum = i16x8.add(v128.load8x8_u(dst), residual);
    v128.store64_lane(dst, i8x16.narrow_i16x8_u(sum, sum), 0);
  }

  /** Adds four lanes to each of two rows. */
  @inline static addToRowPair(first: usize, second: usize, residual: v128): void {
    const sum = i16x8.add(i16x8.extend_low_i8x16_u(v128.load32_lane(second, v128.load32_zero(first), 1)), residual);
    const samples = i8x16.narrow_i16x8_u(sum, sum);
    v128.store32_lane(first, samples, 0);
    v128.store32_lane(second, samples, 1);
  }
}

function transformColumns8(block: usize): void {
  const d0 = v128.load(block);
  const d2 = v128.load(block, 32);
  const d4 = v128.load(block, 64);
  const d6 = v128.load(block, 96);
  const e0 = i16x8.add(d0, d4);
  const e2 = i16x8.sub(d0, d4);
  const e4 = i16x8.sub(i16x8.shr_s(d2, 1), d6);
  const e6 = i16x8.add(d2, i16x8.shr_s(d6, 1));
  const f0 = i16x8.add(e0, e6);
  const f2 = i16x8.add(e2, e4);
  const f4 = i16x8.sub(e2, e4);
  const f6 = i16x8.sub(e0, e6);

  const d1 = v128.load(block, 16);
  const d3 = v128.load(block, 48);
  const d5 = v128.load(block, 80);
  const d7 = v128.load(block, 112);
  const e1 = i16x8.sub(i16x8.sub(d5, d3), i16x8.add(d7, i16x8.shr_s(d7, 1)));
  const e3 = i16x8.sub(i16x8.add(d1, d7), i16x8.add(d3, i16x8.shr_s(d3, 1)));
  const e5 = i16x8.add(i16x8.sub(d7, d1), i16x8.add(d5, i16x8.shr_s(d5, 1)));
  const e7 = i16x8.add(i16x8.add(d3, d5), i16x8.add(d1, i16x8.shr_s(d1, 1)));
  const f1 = i16x8.add(e1, i16x8.shr_s(e7, 2));
  const f3 = i16x8.add(e3, i16x8.shr_s(e5, 2));
  const f5 = i16x8.sub(i16x8.shr_s(e3, 2), e5);
  const f7 = i16x8.sub(e7, i16x8.shr_s(e1, 2));

  v128.store(block, i16x8.add(f0, f7));
  v128.store(block, i16x8.add(f2, f5), 16);
  v128.store(block, i16x8.add(f4, f3), 32);
  v128.store(block, i16x8.add(f6, f1), 48);
  v128.store(block, i16x8.sub(f6, f1), 64);
  v128.store(block, i16x8.sub(f4, f3), 80);
  v128.store(block, i16x8.sub(f2, f5), 96);
  v128.store(block, i16x8.sub(f0, f7), 112);
}

function transpose8x8(block: usize): void {
  const left01 = Lanes.zipLow16(v128.load(block), v128.load(block, 16));
  const right01 = Lanes.zipHigh16(v128.load(block), v128.load(block, 16));
  const left23 = Lanes.zipLow16(v128.load(block, 32), v128.load(block, 48));
  const right23 = Lanes.zipHigh16(v128.load(block, 32), v128.load(block, 48));
  const left45 = Lanes.zipLow16(v128.load(block, 64), v128.load(block, 80));
  const right45 = Lanes.zipHigh16(v128.load(block, 64), v128.load(block, 80));
  const left67 = Lanes.zipLow16(v128.load(block, 96), v128.load(block, 112));
  const right67 = Lanes.zipHigh16(v128.load(block, 96), v128.load(block, 112));
  Lanes.storeZipped64(block, Lanes.zipLow32(left01, left23), Lanes.zipLow32(left45, left67));
  Lanes.storeZipped64(block + 32, Lanes.zipHigh32(left01, left23), Lanes.zipHigh32(left45, left67));
  Lanes.storeZipped64(block + 64, Lanes.zipLow32(right01, right23), Lanes.zipLow32(right45, right67));
  Lanes.storeZipped64(block + 96, Lanes.zipHigh32(right01, right23), Lanes.zipHigh32(right45, right67));
}
