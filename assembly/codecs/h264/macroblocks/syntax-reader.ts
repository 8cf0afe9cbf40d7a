import { BitReader } from '../../../bits/bit-reader';
import { Slice } from '../stream/slice';

// Macroblock types of all slices in one range: those of table 7-11, then 7-13, then 7-14.
export const I_NXN = 0;
export const I_PCM = 25;
export const FIRST_P_TYPE = 26;
export const P_8X8_REF0 = 30;
export const FIRST_B_TYPE = 31;
export const B_DIRECT_16X16 = FIRST_B_TYPE;
/** Sub-macroblock types in one range: those of table 7-17, then 7-18. */
export const FIRST_B_SUB_TYPE = 4;

// ctxBlockCat, table 9-42.
export const LUMA_DC = 0;
export const LUMA_AC = 1;
export const LUMA_4X4 = 2;
export const CHROMA_DC = 3;
export const CHROMA_AC = 4;
export const LUMA_8X8 = 5;

export const PCM_BYTES = 384;

/**
 * Reads the syntax elements of clauses 7.3.4 and 7.3.5 for the current macroblock of a `Neighbourhood`. Its users are
 * generic, so that no call is virtual. A `block` is the raster index of a 4×4 block, as in `Macroblock.counts`.
 *
 * Whatever the input, every type, mode and pattern is in its range, and coefficients stay inside their block.
 */
export interface SyntaxReader {
  /** Precondition: `bits` is at the start of the slice's data. */
  start(slice: Slice, bits: BitReader): void;
  /** Whether the slice has broken a rule or run out of data. */
  isBroken(): bool;
  readIsSkipped(): bool;
  readIsLast(): bool;
  readType(): i32;
  readSubType(): i32;
  /** Where `PCM_BYTES` of samples are, or 0 if the data ends before they do. */
  readPcm(): usize;
  readHasTransform8x8(): bool;
  readIntraMode(predicted: i32): i32;
  readChromaMode(): i32;
  /** Below `count`. `quarters` has a bit for each 8×8 block of the partition. Precondition: `count` is above 1. */
  readReference(list: i32, quarters: i32, count: i32): i32;
  /** A packed vector. The size of the partition is in 4×4 blocks. */
  readDifference(list: i32, block: i32, width: i32, height: i32): i32;
  readPattern(isIntra: bool): i32;
  readQpDelta(): i32;
  /** Tells that the macroblock has no mb_qp_delta. */
  omitQpDelta(): void;
  /**
   * Stores the coefficients of a block that are not 0 at `target`, through a `Scaling` row and its shift. Notes their
   * number in the macroblock, and returns it. For a DC category, `block` is the plane.
   */
  readBlock(category: i32, block: i32, target: usize, row: usize, shift: i32): i32;
}
