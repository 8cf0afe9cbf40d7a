// The deblocking filter, ITU-T H.264 clause 8.7: which edges are filtered, and in what order.
import { Macroblock, MacroblockTable, Motion } from '../macroblocks/macroblock-table';
import { Picture } from '../stream/picture';
import { EdgeLimits } from './edge-limits';
import {
  filterHorizontalChromaEdge,
  filterHorizontalLumaEdge,
  filterVerticalChromaEdge,
  filterVerticalLumaEdge,
} from './edges';
import { OUTER_EDGE, Strengths } from './strengths';

// Values of disable_deblocking_filter_idc.
const FILTER_OFF = 1;
const FILTER_WITHIN_SLICE = 2;

const CACHE_LINE_BYTES = 64;
/** Written only so that no compiler drops the reads. */
const prefetched = memory.data(4);

/**
 * Filters the picture in place, once all its slices are decoded. Macroblocks that were not decoded are left alone,
 * and so are the edges beside them. Precondition: `table` has the picture's size.
 */
export function deblockPicture(picture: Picture, table: MacroblockTable): void {
  for (let y = 0; y < table.heightMbs; y++) {
    prefetch(picture.luma + 16 * y * picture.lumaStride, 16 * picture.lumaStride);
    prefetch(picture.cb + 8 * y * picture.chromaStride, 8 * picture.chromaStride);
    prefetch(picture.cr + 8 * y * picture.chromaStride, 8 * picture.chromaStride);
    deblockRow(picture, table, y);
  }
}

/** Reads a byte of each cache line. In address order the misses overlap, which they do not inside the filters. */
function prefetch(start: usize, sizeBytes: i32): void {
  let sum = 0;
  for (let at = start, end = start + sizeBytes; at < end; at += CACHE_LINE_BYTES) sum += load<u8>(at);
  store<i32>(prefetched, sum);
}

function deblockRow(picture: Picture, table: MacroblockTable, y: i32): void {
  const widthMbs = table.widthMbs;
  for (let x = 0, address = y * widthMbs; x < widthMbs; x++, address++) {
    const macroblock = table.at(address);
    if (macroblock.sliceNumber == 0 || macroblock.filterMode == FILTER_OFF) continue;
    const motion = Motion.at(picture.motion, address);

    const toLeft = x > 0 && sharesEdge(macroblock, macroblock.plus(-1)) ? -1 : 0;
    const left = macroblock.plus(toLeft);
    let vertical = Strengths.ofVerticalEdges(macroblock, motion, left, Motion.at(picture.motion, address + toLeft));
    if (toLeft == 0) vertical &= ~OUTER_EDGE;
    if (vertical) filterVerticalEdges(picture, x, y, macroblock, left, vertical);

    const toAbove = y > 0 && sharesEdge(macroblock, macroblock.plus(-widthMbs)) ? -widthMbs : 0;
    const above = macroblock.plus(toAbove);
    let horizontal = Strengths.ofHorizontalEdges(
      macroblock,
      motion,
      above,
      Motion.at(picture.motion, address + toAbove),
    );
    if (toAbove == 0) horizontal &= ~OUTER_EDGE;
    if (horizontal) filterHorizontalEdges(picture, x, y, macroblock, above, horizontal);
  }
}

function sharesEdge(macroblock: Macroblock, neighbour: Macroblock): bool {
  if (neighbour.sliceNumber == macroblock.sliceNumber) return true;
  return neighbour.sliceNumber != 0 && macroblock.filterMode != FILTER_WITHIN_SLICE;
}

function filterVerticalEdges(
  picture: Picture,
  x: i32,
  y: i32,
  macroblock: Macroblock,
  left: Macroblock,
  strengths: i32,
): void {
  inline.always(filterEdges(picture, x, y, macroblock, left, strengths, true));
}

function filterHorizontalEdges(
  picture: Picture,
  x: i32,
  y: i32,
  macroblock: Macroblock,
  above: Macroblock,
  strengths: i32,
): void {
  inline.always(filterEdges(picture, x, y, macroblock, above, strengths, false));
}

/** The four luma edges of one direction, and the chroma edges that lie on the even ones. */
function filterEdges(
  picture: Picture,
  x: i32,
  y: i32,
  macroblock: Macroblock,
  neighbour: Macroblock,
  strengths: i32,
  isVertical: bool,
): void {
  const lumaStride = picture.lumaStride;
  const chromaStride = picture.chromaStride;
  for (let edge = 0; strengths != 0; edge++, strengths = (strengths & ~OUTER_EDGE) >>> 4) {
    if ((strengths & OUTER_EDGE) == 0) continue;
    const segments = Strengths.ofEdge(strengths, edge == 0);
    const before = edge == 0 ? neighbour : macroblock;
    const lumaX = 16 * x + (isVertical ? 4 * edge : 0);
    const lumaY = 16 * y + (isVertical ? 0 : 4 * edge);

    const indices = EdgeLimits.indices(meanQp(macroblock.qp, before.qp), macroblock);
    if (indices) {
      const luma = picture.luma + lumaY * lumaStride + lumaX;
      if (isVertical) filterVerticalLumaEdge(luma, lumaStride, indices, segments);
      else filterHorizontalLumaEdge(luma, lumaStride, indices, segments);
    }
    if (edge & 1) continue;

    const cbIndices = EdgeLimits.indices(meanQp(macroblock.qpCb, before.qpCb), macroblock);
    const crIndices = EdgeLimits.indices(meanQp(macroblock.qpCr, before.qpCr), macroblock);
    if (cbIndices | crIndices) {
      const offset = (lumaY >> 1) * chromaStride + (lumaX >> 1);
      const cb = picture.cb + offset;
      const cr = picture.cr + offset;
      if (isVertical) filterVerticalChromaEdge(cb, cr, chromaStride, cbIndices, crIndices, segments);
      else filterHorizontalChromaEdge(cb, cr, chromaStride, cbIndices, crIndices, segments);
    }
  }
}

function meanQp(a: i32, b: i32): i32 {
  return (a + b + 1) >> 1;
}
