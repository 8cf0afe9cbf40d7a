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

function tablesOf(codes: StaticArray<StaticArray<u32>>): StaticArray<HuffmanTable> {
  const tables = new StaticArray<HuffmanTable>(codes.length);
  for (let i = 0; i < codes.length; i++) tables[i] = HuffmanTable.fromPacked(codes[i]);
  return tables;
}

/** The coefficients of a block: clause 9.2. */
export class CavlcCoefficients {
  hasFault: bool = false;
  private readonly tokens: StaticArray<HuffmanTable> = tablesOf(TOKEN_CODES);
  private readonly totalZeros: StaticArray<HuffmanTable> = tablesOf(TOTAL_ZEROS_CODES);
  private readonly runs: StaticArray<HuffmanTable> = tablesOf(RUN_CODES);

  /**
   * Returns their number. `context` is nC, and `size` is maxNumCoeff. Neighbours in this block are `step` apart in the
   * scaling row, because an 8×8 block is sent as four that interleave.
   */
  @inline read(bits: BitReader, context: i32, size: i32, target: usize, row: usize, shift: i32, step: i32): i32 {
    const column = context < 0 ? CHROMA_DC_TOKENS : min(31 - clz(context | 1), 3);
    const token = this.readCode(bits, unchecked(this.tokens[column]));
    return token == 0 ? 0 : this.readCoded(bits, token, size, target, row, shift, step);
  }

  private readCoded(bits: BitReader, token: i32, size: i32, target: usize, row: usize, shift: i32, step: i32): i32 {
    const count = token >> 2;
    this.readLevels(bits, count, token & 3);
    const firstTable = size == 4 ? FIRST_CHROMA_DC_ZEROS : 0;
    let zerosLeft = count < size ? this.readCode(bits, unchecked(this.totalZeros[firstTable + count - 1])) : 0;
    let position = count + zerosLeft - 1;
    if (position >= size) return this.fail();
    for (let i = 0; ; position--) {
      Scaling.put(target, row, shift, position * step, load<i32>(i << 2, LEVELS));
      if (++i == count) return count;
      if (zerosLeft == 0) continue;
      const run = this.readCode(bits, unchecked(this.runs[min(zerosLeft, 7) - 1]));
      if (run > zerosLeft) break;
      zerosLeft -= run;
      position -= run;
    }
    this.hasFault = true;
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

  @inline private readCode(bits: BitReader, table: HuffmanTable): i32 {
    const entry = HuffmanTable.lookUp(table.root, bits.peekLongWord());
    if (entry == 0) this.hasFault = true;
    bits.skip(entry & LENGTH_MASK);
    return entry >> SYMBOL_SHIFT;
  }

  private fail(): i32 {
    this.hasFault = true;
    return 0;
  }
}
