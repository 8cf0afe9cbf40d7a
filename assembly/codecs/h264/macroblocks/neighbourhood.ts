import { HAS_LEFT, HAS_TOP, HAS_TOP_LEFT, HAS_TOP_RIGHT } from '../pixels/intra-neighbours';
import { Macroblock, MACROBLOCK_BYTES, MacroblockTable, Motion, MOTION_BYTES, SKIPPED } from './macroblock-table';

/** The number of coefficients in a block that is not available. No sum of two real numbers reaches it. */
export const ABSENT_COUNT = 64;
/** The reference index of a block that is not available. */
export const ABSENT_INDEX = -2;

// Stand-ins for a macroblock that is not available, which spare the context rules a case of their own.
const ABSENT = memory.data(MACROBLOCK_BYTES, 16);
const ABSENT_MOTION = memory.data(MOTION_BYTES, 16);
const ALL_LUMA_CODED: u8 = 15;

/** luma4x4BlkIdx from a block's raster index, and the reverse: the two middle bits change places. */
export function swapBlockOrder(block: i32): i32 {
  return (block & 9) | ((block & 2) << 1) | ((block & 4) >> 1);
}

/** The macroblock that is being decoded, and those around it that belong to its slice. */
export class Neighbourhood {
  address: i32 = 0;
  /** In macroblocks. */
  x: i32 = 0;
  y: i32 = 0;
  /** `HAS_LEFT`, `HAS_TOP` and so on. */
  available: i32 = 0;
  widthMbs: i32 = 0;
  private firstAddress: i32 = 0;
  // Addresses, because the garbage collector must not take a view for an object.
  private currentAt: usize = 0;
  private leftAt: usize = 0;
  private topAt: usize = 0;
  private motionAt: usize = 0;

  constructor() {
    const absent = changetype<Macroblock>(ABSENT);
    absent.kind = SKIPPED;
    absent.pattern = ALL_LUMA_CODED;
    absent.fillCounts(u8(ABSENT_COUNT));
    for (let list = 0; list < 2; list++) changetype<Motion>(ABSENT_MOTION).fillList(list, 0, ABSENT_INDEX, 0);
  }

  /** Precondition: the table and the motion have a macroblock at `address`. */
  startSlice(table: MacroblockTable, pictureMotion: usize, address: i32): void {
    this.widthMbs = table.widthMbs;
    this.firstAddress = address;
    this.address = address;
    this.x = address % table.widthMbs;
    this.y = address / table.widthMbs;
    this.currentAt = changetype<usize>(table.at(address));
    this.motionAt = changetype<usize>(Motion.at(pictureMotion, address));
    this.findNeighbours();
  }

  @inline advance(): void {
    this.address++;
    this.currentAt += MACROBLOCK_BYTES;
    this.motionAt += MOTION_BYTES;
    if (++this.x == this.widthMbs) {
      this.x = 0;
      this.y++;
    }
    this.findNeighbours();
  }

  @inline get current(): Macroblock {
    return changetype<Macroblock>(this.currentAt);
  }

  @inline get left(): Macroblock {
    return changetype<Macroblock>(this.leftAt);
  }

  @inline get top(): Macroblock {
    return changetype<Macroblock>(this.topAt);
  }

  @inline get motion(): Motion {
    return changetype<Motion>(this.motionAt);
  }

  @inline get leftMotion(): Motion {
    return this.motionBefore(1, HAS_LEFT);
  }

  @inline get topMotion(): Motion {
    return this.motionBefore(this.widthMbs, HAS_TOP);
  }

  @inline get topRightMotion(): Motion {
    return this.motionBefore(this.widthMbs - 1, HAS_TOP_RIGHT);
  }

  @inline get topLeftMotion(): Motion {
    return this.motionBefore(this.widthMbs + 1, HAS_TOP_LEFT);
  }

  /** The number of coefficients to the left of a block. Blocks are numbered as in `Macroblock.counts`. */
  @inline countLeftOf(block: i32): i32 {
    const lastColumn = select(3, 1, block < 16);
    return load<u8>(select(this.current.counts - 1, this.left.counts + lastColumn, block & lastColumn) + block);
  }

  @inline countAbove(block: i32): i32 {
    const width = select(4, 2, block < 16);
    const lastRow = select(12, 2, block < 16);
    return load<u8>(select(this.current.counts - width, this.top.counts + lastRow, block & lastRow) + block);
  }

  /** Those of `available` that are intra macroblocks. */
  availableIntra(): i32 {
    const above = this.current.plus(-this.widthMbs);
    let intra = select(HAS_LEFT, 0, this.left.isIntra) | select(HAS_TOP, 0, this.top.isIntra);
    if (this.available & HAS_TOP_RIGHT && above.plus(1).isIntra) intra |= HAS_TOP_RIGHT;
    if (this.available & HAS_TOP_LEFT && above.plus(-1).isIntra) intra |= HAS_TOP_LEFT;
    return intra;
  }

  @inline private motionBefore(count: i32, side: i32): Motion {
    return changetype<Motion>(select(this.motionAt - count * MOTION_BYTES, ABSENT_MOTION, this.available & side));
  }

  /** Without slice groups, a slice is a run of addresses. */
  @inline private findNeighbours(): void {
    const width = this.widthMbs;
    const decodedCount = this.address - this.firstAddress;
    let available = select(HAS_TOP, 0, decodedCount >= width);
    if (this.x > 0) available |= select(HAS_LEFT, 0, decodedCount > 0) | select(HAS_TOP_LEFT, 0, decodedCount > width);
    if (this.x < width - 1) available |= select(HAS_TOP_RIGHT, 0, decodedCount >= width - 1);
    this.available = available;
    this.leftAt = select(this.currentAt - MACROBLOCK_BYTES, ABSENT, available & HAS_LEFT);
    this.topAt = select(this.currentAt - width * MACROBLOCK_BYTES, ABSENT, available & HAS_TOP);
  }
}
