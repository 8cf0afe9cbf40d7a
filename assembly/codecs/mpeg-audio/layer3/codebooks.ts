// Table B.7, laid out so that one load gives a codeword's lines, signed and raised to the power of 4/3.
import { HuffmanTable, SYMBOL_SHIFT } from '../../../bits/huffman';
import { PAIR_CODES, QUAD_CODES } from '../tables.generated';

/** The magnitude that linbits add to, in tables that have them. */
export const ESCAPE_MAGNITUDE = 15;
const MAX_LINBITS = 13;
/** The last two rows of `PAIR_CODES` have linbits. */
const FIRST_ESCAPE_CODE = PAIR_CODES.length - 2;

/** An entry of a table is `ESCAPE_FLAG | index << INDEX_SHIFT | bitsWithSigns << SYMBOL_SHIFT | codewordBits`. */
export const INDEX_SHIFT = SYMBOL_SHIFT + 6;
export const ESCAPE_FLAG = 1 << 30;

/** Floats: n^(4/3). */
export const POWERS = memory.data(4 * (ESCAPE_MAGNITUDE + (1 << MAX_LINBITS)), 16);
for (let n = 0; n < ESCAPE_MAGNITUDE + (1 << MAX_LINBITS); n++) store<f32>(POWERS + 4 * n, f32(n * Math.cbrt(n)));

/** By index (x << 4 | y) and the two bits after the codeword, of which as many are signs as there are lines not 0. */
export const PAIR_VALUES = memory.data(256 * 4 * 8, 64);
/** By index (vwxy) and the four bits after the codeword. */
export const QUAD_VALUES = memory.data(16 * 16 * 16, 64);

/** Writes the lines for every index and signs. An index has the lines' magnitudes as its digits. */
function fillValues(target: usize, lineCount: i32, digitBits: i32): void {
  for (let index = 0; index < 1 << (lineCount * digitBits); index++) {
    for (let signs = 0; signs < 1 << lineCount; signs++) {
      let signBit = 1 << lineCount;
      for (let line = lineCount - 1; line >= 0; line--, target += 4) {
        const magnitude = (index >> (line * digitBits)) & ((1 << digitBits) - 1);
        if (magnitude) signBit >>= 1;
        const value = load<f32>(POWERS + 4 * magnitude);
        store<f32>(target, magnitude && signs & signBit ? -value : value);
      }
    }
  }
}

function symbolOf(code: u32, index: i32, signCount: i32): i32 {
  return (index << (INDEX_SHIFT - SYMBOL_SHIFT)) | ((code & 31) + signCount);
}

function buildPairTable(codes: StaticArray<u32>, hasLinbits: bool): HuffmanTable {
  const side = i32(Math.sqrt(codes.length));
  const symbols = new StaticArray<i32>(codes.length);
  for (let i = 0; i < codes.length; i++) {
    const x = i / side;
    const y = i % side;
    symbols[i] = symbolOf(codes[i], (x << 4) | y, i32(x > 0) + i32(y > 0));
    if (hasLinbits && max(x, y) == ESCAPE_MAGNITUDE) symbols[i] |= ESCAPE_FLAG >> SYMBOL_SHIFT;
  }
  return HuffmanTable.fromPacked(codes, symbols);
}

function buildQuadTable(codes: StaticArray<u32>): HuffmanTable {
  const symbols = new StaticArray<i32>(codes.length);
  for (let i = 0; i < codes.length; i++) symbols[i] = symbolOf(codes[i], i, popcnt(i));
  return HuffmanTable.fromPacked(codes, symbols);
}

fillValues(PAIR_VALUES, 2, 4);
fillValues(QUAD_VALUES, 4, 1);

export const QUAD_TABLES: StaticArray<HuffmanTable> = [buildQuadTable(QUAD_CODES[0]), buildQuadTable(QUAD_CODES[1])];
export const PAIR_TABLES = new StaticArray<HuffmanTable>(PAIR_CODES.length);
for (let i = 0; i < PAIR_TABLES.length; i++) PAIR_TABLES[i] = buildPairTable(PAIR_CODES[i], i >= FIRST_ESCAPE_CODE);
