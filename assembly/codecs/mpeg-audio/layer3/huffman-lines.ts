// The Huffman-coded lines of a granule, clause 2.4.2.7: pairs in three regions, then quadruples of -1, 0 and 1.
import { HuffmanTable, LENGTH_MASK, SYMBOL_SHIFT } from '../../../bits/huffman';
import { LINBITS, PAIR_CODE_INDICES } from '../tables.generated';
import { GRANULE_LINES } from './bands';
import {
  ESCAPE_FLAG,
  ESCAPE_MAGNITUDE,
  INDEX_SHIFT,
  PAIR_TABLES,
  PAIR_VALUES,
  POWERS,
  QUAD_TABLES,
  QUAD_VALUES,
} from './codebooks';
import { Reservoir } from './reservoir';
import { Granule, REGION_COUNT } from './side-info';

/**
 * Writes the lines as floats, raised to the power of 4/3 but without gains, and returns how many. The reservoir is left
 * past `endBits` only if the granule is corrupt. Precondition: `lines` has room for `GRANULE_LINES`.
 */
export function readLines(lines: usize, reservoir: Reservoir, granule: Granule, endBits: i32): i32 {
  let line = 0;
  for (let region = 0; region < REGION_COUNT; region++) {
    const endLine = granule.regionEnds[region];
    if (endLine <= line) continue;
    const table = granule.regionTables[region];
    const code = PAIR_CODE_INDICES[table];
    if (code < 0) memory.fill(lines + 4 * line, 0, 4 * (endLine - line));
    else readPairs(lines + 4 * line, lines + 4 * endLine, reservoir, PAIR_TABLES[code].root, LINBITS[table]);
    line = endLine;
  }
  const root = QUAD_TABLES[granule.quadTable].root;
  return (
    i32(readQuads(lines + 4 * line, lines + 4 * GRANULE_LINES, reservoir.positionBits, endBits, root) - lines) >> 2
  );
}

function readPairs(target: usize, end: usize, reservoir: Reservoir, root: usize, linbits: i32): void {
  let positionBits = reservoir.positionBits;
  // What is left of one word holds the next codeword, so its look-up need not wait for the next word to load.
  let rest = Reservoir.wordAt(positionBits);
  for (; target < end; target += 8) {
    const entry = HuffmanTable.lookUp(root, rest);
    const word = Reservoir.wordAt(positionBits);
    const afterCodeword = word << u64(entry);
    if (entry & ESCAPE_FLAG) {
      const xBits = Escape.readLine(target, (entry >> (INDEX_SHIFT + 4)) & 15, afterCodeword, linbits);
      const yBits = Escape.readLine(target + 4, (entry >> INDEX_SHIFT) & 15, afterCodeword << u64(xBits), linbits);
      positionBits += (entry & LENGTH_MASK) + xBits + yBits;
      rest = Reservoir.wordAt(positionBits);
      continue;
    }
    const variant = ((entry >> INDEX_SHIFT) << 2) | i32(afterCodeword >> 62);
    store<u64>(target, load<u64>(variant << 3, PAIR_VALUES));
    rest = word << u64(entry >> SYMBOL_SHIFT);
    positionBits += (entry >> SYMBOL_SHIFT) & LENGTH_MASK;
  }
  reservoir.positionBits = positionBits;
}

class Escape {
  /** Reads the linbits and the sign that a line may have from the top of `bits`, and returns how many it took. */
  @inline static readLine(target: usize, magnitude: i32, bits: u64, linbits: i32): i32 {
    const extraBits = linbits & -i32(magnitude == ESCAPE_MAGNITUDE);
    const signBits = i32(magnitude != 0);
    const power = load<i32>((magnitude + i32((bits >> 1) >> u64(63 - extraBits))) << 2, POWERS);
    store<i32>(target, power | ((i32((bits << u64(extraBits)) >> 63) & signBits) << 31));
    return extraBits + signBits;
  }
}

/** Returns where it stopped. A quadruple that reaches past `endBits` is stuffing. */
function readQuads(target: usize, end: usize, positionBits: i32, endBits: i32, root: usize): usize {
  let rest = Reservoir.wordAt(positionBits);
  for (; target + 16 <= end; target += 16) {
    const entry = HuffmanTable.lookUp(root, rest);
    const word = Reservoir.wordAt(positionBits);
    rest = word << u64(entry >> SYMBOL_SHIFT);
    positionBits += (entry >> SYMBOL_SHIFT) & LENGTH_MASK;
    if (positionBits > endBits) break;
    const variant = ((entry >> INDEX_SHIFT) << 4) | i32((word << u64(entry)) >> 60);
    v128.store(target, v128.load(variant << 4, QUAD_VALUES));
  }
  return target;
}
