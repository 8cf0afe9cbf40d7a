import { malformed } from '../audio-codec';
import { PacketReader } from './packet-reader';

export const MAX_CODEWORD_BITS = 32;
/** What an entry costs: its length, and two branches of the tree. */
export const BYTES_PER_ENTRY = 9;
export const END_OF_PACKET = -1;

// A branch of the tree is a leaf, `entry << ENTRY_SHIFT | length`, or else minus the index of its two branches.
export const ENTRY_SHIFT = 8;
export const LENGTH_MASK = (1 << ENTRY_SHIFT) - 1;
const MAX_TABLE_BITS = 10;
const NONE = -1;

/** By depth, the branch that nothing hangs from yet. Since codewords are given out from the left, there is one at most. */
const vacancies = new StaticArray<i32>(MAX_CODEWORD_BITS + 1);

/** The Huffman code of a codebook, section 3.2.1. A table takes the first bits of a codeword, and a tree any others. */
export class PrefixCode {
  isEmpty: bool = true;
  tableBits: i32 = 0;
  /** The branch that each value of the next `tableBits` bits leads to. */
  table: StaticArray<i32> = new StaticArray<i32>(1);
  tree: StaticArray<i32> = new StaticArray<i32>(0);

  /** An unused entry has length 0. Precondition: there are fewer than 2^23, and none is over `MAX_CODEWORD_BITS`. */
  build(lengths: StaticArray<u8>): bool {
    let usedCount = 0;
    let lastLeaf = 0;
    let longestBits = 0;
    for (let entry = 0; entry < lengths.length; entry++) {
      const length = i32(lengths[entry]);
      if (length == 0) continue;
      usedCount++;
      lastLeaf = (entry << ENTRY_SHIFT) | length;
      longestBits = max(longestBits, length);
    }
    this.isEmpty = usedCount == 0;
    // By the errata of 2015, a lone entry is read whatever its bits are.
    this.table[0] = lastLeaf;
    if (usedCount <= 1) return true;
    if (!this.growTree(lengths, usedCount)) return false;
    this.tableBits = min(longestBits, MAX_TABLE_BITS);
    this.table = new StaticArray<i32>(1 << this.tableBits);
    this.fillTable(this.tree[0], 0, 0);
    return true;
  }

  /** Returns the entry, or `END_OF_PACKET`. */
  @inline read(reader: PacketReader): i32 {
    if (this.isEmpty) reader.overrun();
    const word = reader.peekWord();
    const leaf = this.leafOf(unchecked(this.table[i32(word) & ((1 << this.tableBits) - 1)]), word);
    reader.skip(leaf & LENGTH_MASK);
    return reader.isOverrun ? END_OF_PACKET : leaf >> ENTRY_SHIFT;
  }

  /** Goes on from the table's `branch` for `word`. */
  @inline leafOf(branch: i32, word: u64): i32 {
    if (branch < 0) {
      let rest = i32(word >> MAX_TABLE_BITS);
      do {
        branch = unchecked(this.tree[(rest & 1) - branch]);
        rest >>= 1;
      } while (branch < 0);
    }
    return branch;
  }

  /** Each entry in turn takes the leftmost place at its depth, which is under the deepest vacancy that is not below it. */
  private growTree(lengths: StaticArray<u8>, usedCount: i32): bool {
    const tree = (this.tree = new StaticArray<i32>(2 * (usedCount + MAX_CODEWORD_BITS)));
    let branchCount = 1;
    vacancies.fill(NONE);
    vacancies[0] = 0;
    for (let entry = 0; entry < lengths.length; entry++) {
      const length = i32(lengths[entry]);
      if (length == 0) continue;
      let depth = length;
      while (depth >= 0 && vacancies[depth] == NONE) depth--;
      if (depth < 0) return malformed('a codebook has more codewords than fit');
      let at = vacancies[depth];
      vacancies[depth] = NONE;
      for (; depth < length; branchCount += 2) {
        tree[at] = -branchCount;
        at = branchCount;
        vacancies[++depth] = branchCount + 1;
      }
      tree[at] = (entry << ENTRY_SHIFT) | length;
    }
    return branchCount == 2 * usedCount - 1 || malformed('a codebook has too few codewords');
  }

  private fillTable(branch: i32, prefix: i32, depth: i32): void {
    if (branch < 0 && depth < this.tableBits) {
      this.fillTable(this.tree[-branch], prefix, depth + 1);
      this.fillTable(this.tree[1 - branch], prefix | (1 << depth), depth + 1);
    } else {
      for (let index = prefix; index < this.table.length; index += 1 << depth) this.table[index] = branch;
    }
  }
}
