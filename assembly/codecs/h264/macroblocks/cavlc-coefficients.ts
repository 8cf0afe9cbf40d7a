import { BitReader } from '../../../bits/bit-reader';
import { HuffmanTable, LENGTH_MASK, SYMBOL_SHIFT } from '../../../bits/huffman';
import { Scaling } from './scaling';
import { RUN_CODES, TOKEN_CODES, TOTAL_ZEROS_CODES } from './tables.generated';

/** The nC of chroma DC blocks. */
export const CHROMA_DC_CONTEXT = -1;
const CHROMA_DC_TOKENS = 4;
const FIRST_CHROMA_DC_ZEROS = 15;
/** Levels of 8-bit video need no longer level_prefix. */
const MAX_PREFIX = 25;
const MAX_SUFFIX_LENGTH = 6;

/** The levels of a block as i32, from the highest frequency down. */
const LEVELS = memory.data(4 * 16, 16);

// Tables of short codes, small enough to stay in the cache. By row and the next bits: symbol << 4 | length, or 0.
const TOTAL_ZEROS_BITS = 9;
const TOTAL_ZEROS = memory.data(18 << TOTAL_ZEROS_BITS);
const RUN_BITS = 3;
const RUNS = memory.data(7 << RUN_BITS);

/** Leaves out codewords of more than `indexBits`. */
function fillShortCodes(table: usize, rows: StaticArray<StaticArray<u32>>, indexBits: i32): void {
  for (let row = 0; row < rows.length; row++) {
    for (let symbol = 0; symbol < rows[row].length; symbol++) {
      const code = i32(rows[row][symbol]);
      const spareBits = indexBits - (code & 31);
      if (spareBits < 0) continue;
      const first = table + (row << indexBits) + ((code >> 5) << spareBits);
      memory.fill(first, u8((symbol << 4) | (code & 31)), 1 << spareBits);
    }
  }
}

function tablesOf(codes: StaticArray<StaticArray<u32>>): StaticArray<HuffmanTable> {
  const tables = new StaticArray<HuffmanTable>(codes.length);
  for (let i = 0; i < codes.length; i++) tables[i] = HuffmanTable.fromPacked(codes[i]);
  return tables;
}

/** The coefficients of a block: clause 9.2. */
export class CavlcCoefficients {
  hasFault: bool = false;
  private readonly tokens: StaticArray<HuffmanTable> = tablesOf(TOKEN_CODES);

  constructor() {
    fillShortCodes(TOTAL_ZEROS, TOTAL_ZEROS_CODES, TOTAL_ZEROS_BITS);
    fillShortCodes(RUNS, RUN_CODES, RUN_BITS);
  }

  /**
   * Returns their number. `context` is nC, and `size` is maxNumCoeff. Neighbours in this block are `step` apart in the
   * scaling row, because an 8×8 block is sent as four that interleave.
   */
  @inline read(bits: BitReader, context: i32, size: i32, target: usize, row: usize, shift: i32, step: i32): i32 {
    const column = context < 0 ? CHROMA_DC_TOKENS : min(31 - clz(context | 1), 3);
    const entry = HuffmanTable.lookUp(unchecked(this.tokens[column]).root, u64(bits.peekWord()) << 32);
    if (entry == 0) return this.fail(0);
    bits.skip(entry & LENGTH_MASK);
    const token = entry >> SYMBOL_SHIFT;
    return token == 0 ? 0 : this.readCoded(bits, token, size, target, row, shift, step);
  }

  private readCoded(bits: BitReader, token: i32, size: i32, target: usize, row: usize, shift: i32, step: i32): i32 {
    const count = token >> 2;
    this.readLevels(bits, count, token & 3);
    // Clause 9.2.3. One look at the bits covers total_zeros and all runs.
    const word = bits.peekLongWord();
    let usedBits = 0;
    let zerosLeft = 0;
    if (count < size) {
      const table = select(FIRST_CHROMA_DC_ZEROS, 0, size == 4) + count - 1;
      const entry = i32(load<u8>((table << TOTAL_ZEROS_BITS) + i32(word >> (64 - TOTAL_ZEROS_BITS)), TOTAL_ZEROS));
      usedBits = entry & 15;
      zerosLeft = entry >> 4;
      if (entry == 0 || count + zerosLeft > size) return this.fail(0);
    }
    for (let i = 0; i < count; i++) {
      if (i > 0 && zerosLeft > 0) {
        const rest = word << u64(usedBits);
        const entry = i32(load<u8>(((min(zerosLeft, 7) - 1) << RUN_BITS) + i32(rest >> (64 - RUN_BITS)), RUNS));
        if (entry) {
          usedBits += entry & 15;
          zerosLeft -= entry >> 4;
        } else {
          // Runs from 7 on are unary.
          usedBits += i32(clz(rest)) + 1;
          zerosLeft -= i32(clz(rest)) + 4;
          if (zerosLeft < 0) return this.fail(count);
        }
      }
      Scaling.put(target, row, shift, (count - 1 - i + zerosLeft) * step, load<i32>(i << 2, LEVELS));
    }
    bits.skip(usedBits);
    return count;
  }

  /** Clause 9.2.2. */
  @inline private readLevels(bits: BitReader, count: i32, trailingOnes: i32): void {
    const signs = i32(bits.peekWord());
    store<i32>(LEVELS, (signs >> 31) | 1);
    store<i32>(LEVELS, ((signs << 1) >> 31) | 1, 4);
    store<i32>(LEVELS, ((signs << 2) >> 31) | 1, 8);
    let positionBits = bits.positionBits + trailingOnes;
    let suffixLength = i32(count > 10 && trailingOnes < 3);
    // After fewer than three ones, the next level cannot be one.
    let bias = select(2, 0, trailingOnes < 3);
    for (let i = trailingOnes; i < count; i++) {
      const word = BitReader.longWordAt(bits.start, bits.sizeBytes, positionBits);
      const prefix = min(i32(clz(word)), MAX_PREFIX);
      let suffixBits = suffixLength;
      let code = (min(prefix, 15) << suffixLength) + bias;
      if (prefix >= 15) {
        suffixBits = prefix - 3;
        code += select(15, 0, suffixLength == 0) + (1 << suffixBits) - 4096;
      } else if (prefix == 14 && suffixLength == 0) {
        suffixBits = 4;
      }
      code += i32((word << u64(prefix)) >> u64(63 - suffixBits)) & ((1 << suffixBits) - 1);
      positionBits += prefix + 1 + suffixBits;
      const magnitude = (code >> 1) + 1;
      store<i32>(i << 2, select(-magnitude, magnitude, code & 1), LEVELS);
      suffixLength = max(suffixLength, 1);
      suffixLength += i32(magnitude > 3 << (suffixLength - 1)) & i32(suffixLength < MAX_SUFFIX_LENGTH);
      bias = 0;
    }
    bits.positionBits = positionBits;
  }

  /** A block that has stored coefficients must count some, so that its transform clears them. */
  private fail(count: i32): i32 {
    this.hasFault = true;
    return count;
  }
}
