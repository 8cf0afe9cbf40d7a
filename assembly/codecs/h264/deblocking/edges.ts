// Filters one edge of a macroblock. The samples beside a vertical edge are transposed first, so that the same filters
// serve both directions. `edge`, `cb` and `cr` point at the first sample after the edge.
import { Lanes } from '../pixels/lanes';
import { STRONG } from './edge-limits';
import { filterChroma, filterLuma, filterLumaStrongly } from './sample-filters';

/** Eight vectors, p3 to q3. */
const lines = memory.data(128, 16);
const Q0_OFFSET = 64;

export function filterHorizontalLumaEdge(edge: usize, stride: usize, indices: i32, strengths: i32): void {
  if (strengths == STRONG) filterLumaStrongly(edge, stride, indices);
  else inline.always(filterLuma(edge, stride, indices, strengths));
}

export function filterVerticalLumaEdge(edge: usize, stride: usize, indices: i32, strengths: i32): void {
  gatherColumns(edge - 4, stride);
  if (strengths == STRONG) {
    if (!filterLumaStrongly(lines + Q0_OFFSET, 16, indices)) return;
    scatterFourColumns(edge - 4, stride, lines);
    scatterFourColumns(edge, stride, lines + Q0_OFFSET);
  } else if (inline.always(filterLuma(lines + Q0_OFFSET, 16, indices, strengths))) {
    inline.always(scatterFourColumns(edge - 2, stride, lines + Q0_OFFSET - 32));
  }
}

export function filterHorizontalChromaEdge(
  cb: usize,
  cr: usize,
  stride: usize,
  cbIndices: i32,
  crIndices: i32,
  strengths: i32,
): void {
  const p1 = Lanes.loadHalves(cb - 2 * stride, cr - 2 * stride);
  const p0 = Lanes.loadHalves(cb - stride, cr - stride);
  const q0 = Lanes.loadHalves(cb, cr);
  const q1 = Lanes.loadHalves(cb + stride, cr + stride);
  if (!inline.always(filterChroma(lines + 16, p1, p0, q0, q1, cbIndices, crIndices, strengths))) return;
  Lanes.storeHalves(cb - stride, cr - stride, v128.load(lines));
  Lanes.storeHalves(cb, cr, v128.load(lines, 16));
}

export function filterVerticalChromaEdge(
  cb: usize,
  cr: usize,
  stride: usize,
  cbIndices: i32,
  crIndices: i32,
  strengths: i32,
): void {
  const cbUpper = Columns.ofFourRows(cb - 2, stride);
  const cbLower = Columns.ofFourRows(cb - 2 + 4 * stride, stride);
  const crUpper = Columns.ofFourRows(cr - 2, stride);
  const crLower = Columns.ofFourRows(cr - 2 + 4 * stride, stride);
  const cbBefore = Lanes.zipLow32(cbUpper, cbLower);
  const crBefore = Lanes.zipLow32(crUpper, crLower);
  const cbAfter = Lanes.zipHigh32(cbUpper, cbLower);
  const crAfter = Lanes.zipHigh32(crUpper, crLower);
  const p1 = Lanes.zipLow64(cbBefore, crBefore);
  const p0 = Lanes.zipHigh64(cbBefore, crBefore);
  const q0 = Lanes.zipLow64(cbAfter, crAfter);
  const q1 = Lanes.zipHigh64(cbAfter, crAfter);
  if (!inline.always(filterChroma(lines + 16, p1, p0, q0, q1, cbIndices, crIndices, strengths))) return;
  Columns.storePairs(cb - 1, stride, Lanes.zipLow8(v128.load(lines), v128.load(lines, 16)));
  Columns.storePairs(cr - 1, stride, Lanes.zipHigh8(v128.load(lines), v128.load(lines, 16)));
}

class Columns {
  /** Eight columns of two rows, column by column. */
  @inline static ofTwoRows(first: usize, stride: usize): v128 {
    return Lanes.zipLow8(v128.load64_zero(first), v128.load64_zero(first + stride));
  }

  /** Four columns of four rows, column by column. */
  @inline static ofFourRows(first: usize, stride: usize): v128 {
    return Lanes.zipLow16(Columns.ofTwoRows(first, stride), Columns.ofTwoRows(first + 2 * stride, stride));
  }

  /** Stores two samples in each of eight rows. */
  @inline static storePairs(row: usize, stride: usize, samples: v128): void {
    v128.store16_lane(row, samples, 0);
    v128.store16_lane((row += stride), samples, 1);
    v128.store16_lane((row += stride), samples, 2);
    v128.store16_lane((row += stride), samples, 3);
    v128.store16_lane((row += stride), samples, 4);
    v128.store16_lane((row += stride), samples, 5);
    v128.store16_lane((row += stride), samples, 6);
    v128.store16_lane(row + stride, samples, 7);
  }

  /** Stores four samples in each of four rows. */
  @inline static storeQuads(row: usize, stride: usize, samples: v128): void {
    v128.store32_lane(row, samples, 0);
    v128.store32_lane((row += stride), samples, 1);
    v128.store32_lane((row += stride), samples, 2);
    v128.store32_lane(row + stride, samples, 3);
  }
}

/** Transposes eight columns of 16 rows into `lines`. */
function gatherColumns(row: usize, stride: usize): void {
  const twoRows = stride * 2;
  let upper = Columns.ofTwoRows(row, stride);
  let lower = Columns.ofTwoRows((row += twoRows), stride);
  const left0 = Lanes.zipLow16(upper, lower);
  const right0 = Lanes.zipHigh16(upper, lower);
  upper = Columns.ofTwoRows((row += twoRows), stride);
  lower = Columns.ofTwoRows((row += twoRows), stride);
  const left1 = Lanes.zipLow16(upper, lower);
  const right1 = Lanes.zipHigh16(upper, lower);
  upper = Columns.ofTwoRows((row += twoRows), stride);
  lower = Columns.ofTwoRows((row += twoRows), stride);
  const left2 = Lanes.zipLow16(upper, lower);
  const right2 = Lanes.zipHigh16(upper, lower);
  upper = Columns.ofTwoRows((row += twoRows), stride);
  lower = Columns.ofTwoRows(row + twoRows, stride);
  const left3 = Lanes.zipLow16(upper, lower);
  const right3 = Lanes.zipHigh16(upper, lower);
  Lanes.storeZipped64(lines, Lanes.zipLow32(left0, left1), Lanes.zipLow32(left2, left3));
  Lanes.storeZipped64(lines + 32, Lanes.zipHigh32(left0, left1), Lanes.zipHigh32(left2, left3));
  Lanes.storeZipped64(lines + 64, Lanes.zipLow32(right0, right1), Lanes.zipLow32(right2, right3));
  Lanes.storeZipped64(lines + 96, Lanes.zipHigh32(right0, right1), Lanes.zipHigh32(right2, right3));
}

/** Transposes the four vectors at `columns` back into 16 rows. */
function scatterFourColumns(row: usize, stride: usize, columns: usize): void {
  const upperLeft = Lanes.zipLow8(v128.load(columns), v128.load(columns, 16));
  const lowerLeft = Lanes.zipHigh8(v128.load(columns), v128.load(columns, 16));
  const upperRight = Lanes.zipLow8(v128.load(columns, 32), v128.load(columns, 48));
  const lowerRight = Lanes.zipHigh8(v128.load(columns, 32), v128.load(columns, 48));
  Columns.storeQuads(row, stride, Lanes.zipLow16(upperLeft, upperRight));
  Columns.storeQuads(row + 4 * stride, stride, Lanes.zipHigh16(upperLeft, upperRight));
  Columns.storeQuads(row + 8 * stride, stride, Lanes.zipLow16(lowerLeft, lowerRight));
  Columns.storeQuads(row + 12 * stride, stride, Lanes.zipHigh16(lowerLeft, lowerRight));
}
