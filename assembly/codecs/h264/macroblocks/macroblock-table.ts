import { ByteBuffer } from '../../../bits/byte-buffer';

// The kinds of macroblock. All from `INTRA_NXN` on are intra.
export const INTER: u8 = 0;
/** B_Direct_16x16. */
export const DIRECT: u8 = 1;
export const SKIPPED: u8 = 2;
export const INTRA_NXN: u8 = 3;
export const INTRA_16X16: u8 = 4;
export const PCM: u8 = 5;

export const MACROBLOCK_BYTES = 128;
export const MOTION_BYTES = 176;
/** The picture id of a list that a block does not use. */
export const NO_PICTURE = -1;

/** What is kept of a macroblock until its picture is filtered. A view of `MACROBLOCK_BYTES` in a `MacroblockTable`. */
export class Macroblock {
  /** Counts the picture's slices from 1. It is 0 until the macroblock is decoded, and then no other field holds. */
  sliceNumber: i32 = 0;
  /** disable_deblocking_filter_idc. */
  filterMode: u8 = 0;
  /** FilterOffsetA and FilterOffsetB, which are twice what the slice header holds. */
  filterOffsetA: i8 = 0;
  filterOffsetB: i8 = 0;
  kind: u8 = 0;
  /** QPY and the two QPC as the deblocking filter wants them: in I_PCM, those for a QPY of 0. */
  qp: u8 = 0;
  qpCb: u8 = 0;
  qpCr: u8 = 0;
  hasTransform8x8: bool = false;
  /** Bit 4 * y + x tells that the luma 4×4 block, or the 8×8 block around it, has coefficients. Not for intra kinds. */
  codedBlocks: u16 = 0;
  /** coded_block_pattern. */
  pattern: u8 = 0;
  chromaMode: u8 = 0;
  /** Bits 0 to 2: the DC block of Y, Cb or Cr has coefficients. */
  codedDcBlocks: u8 = 0;
  /** Bit 4 * list + block: the stream gave that 8×8 block a reference index above 0. */
  laterReferences: u8 = 0;

  /** Where the numbers of coefficients are, as u8: 16 for luma, 4 for Cb and 4 for Cr, each in raster order. */
  @inline get counts(): usize {
    return changetype<usize>(this) + 24;
  }

  /** Where the prediction modes of the 16 luma blocks are, as u8 in raster order. Only in `INTRA_NXN`. */
  @inline get intraModes(): usize {
    return changetype<usize>(this) + 48;
  }

  /** Where the sizes of the 16 blocks' vector differences are, in raster order: x and y as u8. Only with CABAC. */
  @inline differences(list: i32): usize {
    return changetype<usize>(this) + 64 + (list << 5);
  }

  /** Sets all but the prediction modes to 0. */
  @inline clear(): void {
    const at = changetype<usize>(this);
    const zeros = i32x4.splat(0);
    v128.store(at, zeros);
    v128.store(at, zeros, 16);
    v128.store(at, zeros, 32);
    v128.store(at, zeros, 64);
    v128.store(at, zeros, 80);
    v128.store(at, zeros, 96);
    v128.store(at, zeros, 112);
  }

  /** Gives every block, also of chroma, one number of coefficients. */
  fillCounts(count: u8): void {
    v128.store(this.counts, i8x16.splat(count));
    v128.store(this.counts, i8x16.splat(count), 8);
  }

  @inline get isIntra(): bool {
    return this.kind >= INTRA_NXN;
  }

  /** The record `count` addresses on. Precondition: it is in the table. */
  @inline plus(count: i32): Macroblock {
    return changetype<Macroblock>(changetype<usize>(this) + count * MACROBLOCK_BYTES);
  }
}

/**
 * A macroblock's motion: a view of `MOTION_BYTES` in its picture's motion, which is in raster order. It outlives the
 * `Macroblock`, for direct prediction. A list that a block does not use, as in intra macroblocks, has a zero vector,
 * an index of -1 and `NO_PICTURE`.
 */
export class Motion {
  /** Precondition: the picture has a macroblock at `address`. */
  @inline static at(pictureMotion: usize, address: i32): Motion {
    return changetype<Motion>(pictureMotion + address * MOTION_BYTES);
  }

  /** Where the 16 vectors of the 4×4 blocks are, in raster order: x and y as i16, in quarter samples. */
  @inline vectors(list: i32): usize {
    return changetype<usize>(this) + (list << 6);
  }

  /** Where the ids of the pictures that the four 8×8 blocks refer to are, as i32. */
  @inline pictureIds(list: i32): usize {
    return changetype<usize>(this) + 128 + (list << 4);
  }

  /** Where the reference indices of the four 8×8 blocks are, as i8. */
  @inline indices(list: i32): usize {
    return changetype<usize>(this) + 160 + (list << 2);
  }

  /** If set, all 16 blocks move alike. They may also do so if it is not. */
  @inline get isUniform(): bool {
    return load<bool>(changetype<usize>(this), 168);
  }

  @inline set isUniform(value: bool) {
    store<bool>(changetype<usize>(this), value, 168);
  }

  /** Makes it that of an intra macroblock. */
  clear(): void {
    this.clearList(0);
    this.clearList(1);
    this.isUniform = true;
  }

  @inline clearList(list: i32): void {
    this.fillList(list, 0, -1, NO_PICTURE);
  }

  @inline fillList(list: i32, vector: i32, index: i32, pictureId: i32): void {
    const vectors = this.vectors(list);
    const row = i32x4.splat(vector);
    v128.store(vectors, row);
    v128.store(vectors, row, 16);
    v128.store(vectors, row, 32);
    v128.store(vectors, row, 48);
    v128.store(this.pictureIds(list), i32x4.splat(pictureId));
    store<i32>(this.indices(list), (index & 255) * 0x01010101);
  }
}

/** The macroblocks of the picture that is being decoded, in raster order. */
export class MacroblockTable {
  widthMbs: i32 = 0;
  heightMbs: i32 = 0;
  /** The slices so far. */
  sliceCount: i32 = 0;
  private readonly records: ByteBuffer = new ByteBuffer();

  /** Marks every macroblock as not decoded. Precondition: the size was checked against a limit. */
  startPicture(widthMbs: i32, heightMbs: i32): void {
    this.widthMbs = widthMbs;
    this.heightMbs = heightMbs;
    this.sliceCount = 0;
    const count = widthMbs * heightMbs;
    this.records.reserve(count * MACROBLOCK_BYTES);
    for (let address = 0; address < count; address++) this.at(address).sliceNumber = 0;
  }

  /** Precondition: `address` is below `widthMbs * heightMbs`. */
  @inline at(address: i32): Macroblock {
    return changetype<Macroblock>(this.records.start + address * MACROBLOCK_BYTES);
  }
}
