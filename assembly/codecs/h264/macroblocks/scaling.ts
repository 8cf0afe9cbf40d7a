import { MAX_QP, Pps } from '../stream/pps';
import { CHROMA_AC, CHROMA_DC, LUMA_AC } from './syntax-reader';
import { CHROMA_QPS, NORMS_4X4, NORMS_8X8, SCAN_4X4, SCAN_8X8 } from './tables.generated';

export const SCALING_ENTRY_BYTES = 4;
/** With this shift, the rows for DC blocks leave levels as they are: those are scaled after their transform. */
export const UNSCALED_SHIFT = 6;
/** Among the 4×4 lists, which go by plane. */
export const FIRST_INTER_LIST = 3;

const LIST_COUNT_4X4 = 6;
const PERIOD = 6;
// Where the rows start, in entries.
const ROWS_8X8 = LIST_COUNT_4X4 * PERIOD * 16;
const LUMA_DC_ROW = ROWS_8X8 + 2 * PERIOD * 64;
const CHROMA_DC_ROW = LUMA_DC_ROW + 16;

function entryOf(scale: i32, rasterPosition: i32): i32 {
  return (scale << 8) | (2 * rasterPosition);
}

/**
 * The inverse scan and the scaling of clauses 8.5.6 to 8.5.9 in one look-up. A row has an entry for each scan position,
 * with its LevelScale and its byte offset in a block of i16.
 */
export class Scaling {
  private readonly entries: StaticArray<i32> = new StaticArray<i32>(CHROMA_DC_ROW + 4);
  /** By 2 * QPY, QPC of Cb and Cr. */
  private readonly chromaQps: StaticArray<u8> = new StaticArray<u8>(2 * (MAX_QP + 1));
  private revision: i32 = -1;

  constructor() {
    for (let i = 0; i < 16; i++) this.entries[LUMA_DC_ROW + i] = entryOf(1, SCAN_4X4[i]);
    for (let i = 0; i < 4; i++) this.entries[CHROMA_DC_ROW + i] = entryOf(1, i);
  }

  use(pps: Pps): void {
    if (pps.revision == this.revision) return;
    this.revision = pps.revision;
    for (let list = 0; list < LIST_COUNT_4X4; list++) {
      this.fillRows(list * PERIOD * 16, pps.scalingList(list), SCAN_4X4, NORMS_4X4);
    }
    for (let list = 0; list < 2; list++) {
      this.fillRows(ROWS_8X8 + list * PERIOD * 64, pps.scalingList(LIST_COUNT_4X4 + list), SCAN_8X8, NORMS_8X8);
    }
    for (let qp = 0; qp <= MAX_QP; qp++) {
      this.chromaQps[2 * qp] = CHROMA_QPS[min(max(qp + pps.cbQpOffset, 0), MAX_QP)];
      this.chromaQps[2 * qp + 1] = CHROMA_QPS[min(max(qp + pps.crQpOffset, 0), MAX_QP)];
    }
  }

  /** `plane` is 1 for Cb and 2 for Cr. */
  @inline chromaQp(qp: i32, plane: i32): u8 {
    return unchecked(this.chromaQps[2 * qp + plane - 1]);
  }

  @inline row4x4(list: i32, qp: u32): usize {
    return this.rowAt((list * PERIOD + (qp % PERIOD)) * 16);
  }

  @inline row8x8(isIntra: bool, qp: u32): usize {
    return this.rowAt(ROWS_8X8 + (select(0, PERIOD, isIntra) + (qp % PERIOD)) * 64);
  }

  @inline get lumaDcRow(): usize {
    return this.rowAt(LUMA_DC_ROW);
  }

  @inline get chromaDcRow(): usize {
    return this.rowAt(CHROMA_DC_ROW);
  }

  /** What the DC transforms multiply by. */
  @inline dcScale(list: i32, qp: u32): i32 {
    return (load<i32>(this.row4x4(list, qp)) >> 8) << (qp / PERIOD);
  }

  /** 4×4 blocks are scaled down by 2 bits less than 8×8 blocks. */
  @inline static shift4x4(qp: u32): i32 {
    return qp / PERIOD + 2;
  }

  @inline static shift8x8(qp: u32): i32 {
    return qp / PERIOD;
  }

  /** Scales a level and stores it in its place. Precondition: the row has `position`. */
  @inline static put(target: usize, row: usize, shift: i32, position: i32, level: i32): void {
    const entry = load<i32>(row + position * SCALING_ENTRY_BYTES);
    store<i16>(target + (entry & 255), (((level * (entry >> 8)) << shift) + 32) >> 6);
  }

  /** maxNumCoeff, for all categories but that of 8×8 blocks. */
  @inline static sizeOf(category: i32): i32 {
    return category == CHROMA_DC ? 4 : 16 - Scaling.firstPosition(category);
  }

  /** The part of a row that blocks of a category use. */
  @inline static skipDc(row: usize, category: i32): usize {
    return row + Scaling.firstPosition(category) * SCALING_ENTRY_BYTES;
  }

  @inline private static firstPosition(category: i32): i32 {
    return i32(category == LUMA_AC) | i32(category == CHROMA_AC);
  }

  @inline private rowAt(entry: i32): usize {
    return changetype<usize>(this.entries) + entry * SCALING_ENTRY_BYTES;
  }

  private fillRows(firstEntry: i32, weights: usize, scan: StaticArray<u8>, norms: StaticArray<u8>): void {
    for (let i = 0; i < norms.length; i++) {
      const position = scan[i & (scan.length - 1)];
      this.entries[firstEntry + i] = entryOf(i32(norms[i]) * i32(load<u8>(weights + position)), position);
    }
  }
}
