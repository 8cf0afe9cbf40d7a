import { BitReader } from '../../../bits/bit-reader';
import { readSigned } from './syntax';
import { DEFAULT_SCALING_LISTS, ZIGZAG_4X4, ZIGZAG_8X8 } from './tables.generated';

const SMALL_LIST_COUNT = 6;
const LIST_COUNT = 8;
/** Six lists of 16 weights (intra Y, Cb, Cr, inter Y, Cb, Cr), then two of 64 (intra Y, inter Y), in raster order. */
export const SCALING_LISTS_BYTES = 6 * 16 + 2 * 64;
export const FLAT_WEIGHT: u8 = 16;

export function offsetOfList(list: i32): i32 {
  return list < SMALL_LIST_COUNT ? list << 4 : (list << 6) - 48 * SMALL_LIST_COUNT;
}

/** The scaling lists as a parameter set sends them, ITU-T H.264 clause 7.3.2.1.1.1. */
export class ScalingLists {
  isPresent: bool = false;
  /** A bit for each list. */
  private sentMask: i32 = 0;
  private readonly weights: StaticArray<u8> = new StaticArray<u8>(SCALING_LISTS_BYTES);

  /** From the flag that tells if there are any. */
  read(bits: BitReader, hasLargeLists: bool): void {
    this.isPresent = bits.readFlag();
    this.sentMask = 0;
    if (!this.isPresent) return;
    const listCount = hasLargeLists ? LIST_COUNT : SMALL_LIST_COUNT;
    for (let list = 0; list < listCount; list++) {
      if (bits.readFlag()) this.readList(bits, list);
    }
  }

  /** Table 7-2. `fallBack` is the default lists for rule A, and the sequence's for rule B. It may be `target`. */
  resolve(target: usize, fallBack: usize): void {
    for (let list = 0; list < LIST_COUNT; list++) {
      const offset = offsetOfList(list);
      const isLarge = list >= SMALL_LIST_COUNT;
      let source = isLarge || list % 3 == 0 ? fallBack + offset : target + offsetOfList(list - 1);
      if (this.sentMask & (1 << list)) source = changetype<usize>(this.weights) + offset;
      memory.copy(target + offset, source, isLarge ? 64 : 16);
    }
  }

  private readList(bits: BitReader, list: i32): void {
    const scan = list < SMALL_LIST_COUNT ? ZIGZAG_4X4 : ZIGZAG_8X8;
    const offset = offsetOfList(list);
    this.sentMask |= 1 << list;
    for (let i = 0, last = 8, next = 8; i < scan.length; i++) {
      if (next) next = (last + readSigned(bits)) & 0xff;
      if (next) last = next;
      else if (i == 0) {
        const defaults = changetype<usize>(DEFAULT_SCALING_LISTS);
        memory.copy(changetype<usize>(this.weights) + offset, defaults + offset, scan.length);
        return;
      }
      this.weights[offset + scan[i]] = u8(last);
    }
  }
}
