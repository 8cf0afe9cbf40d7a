import { BitReader } from './bit-reader';
import { ByteBuffer } from './byte-buffer';

/** The bits that the first look-up takes. Longer codewords go on to further tables, none of them larger. */
const ROOT_BITS = 10;
/** An entry is `symbol << SYMBOL_SHIFT | length`. */
export const SYMBOL_SHIFT = 8;
export const LENGTH_MASK = 63;
/** Marks an entry that holds the byte offset and the index bits of a further table. */
const LINK = i32.MIN_VALUE;

/** Decodes a prefix code, most significant bit first, by table look-up. */
export class HuffmanTable {
  private readonly entries: ByteBuffer = new ByteBuffer();

  /**
   * Precondition: no codeword is a prefix of another, lengths are at most 32, symbols are below 2^23, and there are at
   * most 2,000 codewords. A length of 0 leaves its symbol out.
   */
  constructor(codewords: StaticArray<u32>, lengths: StaticArray<u8>, symbols: StaticArray<i32>) {
    this.addTable(codewords, lengths, symbols, 0, 0, ROOT_BITS);
  }

  /** From codes of the form `codeword << 5 | length`. Without `symbols`, each stands for its index. */
  static fromPacked(codes: StaticArray<u32>, symbols: StaticArray<i32> | null = null): HuffmanTable {
    const codewords = new StaticArray<u32>(codes.length);
    const lengths = new StaticArray<u8>(codes.length);
    const indices = new StaticArray<i32>(codes.length);
    for (let i = 0; i < codes.length; i++) {
      codewords[i] = codes[i] >> 5;
      lengths[i] = u8(codes[i] & 31);
      indices[i] = i;
    }
    return new HuffmanTable(codewords, lengths, symbols ? symbols : indices);
  }

  /** For `lookUp`. */
  @inline get root(): usize {
    return this.entries.start;
  }

  /** The entry for the codeword at the top of `bits`, or 0 if there is none. For loops that hold the bits in a local. */
  @inline static lookUp(root: usize, bits: u64): i32 {
    let entry = load<i32>(root + (usize(bits >> (64 - ROOT_BITS)) << 2));
    while (entry < 0) {
      bits <<= ROOT_BITS; // Only a table of full size links to another.
      const index = usize(bits >> u64(64 - (entry & LENGTH_MASK)));
      entry = load<i32>(root + ((entry ^ LINK) >> SYMBOL_SHIFT) + (index << 2));
    }
    return entry;
  }

  /** Where the code is incomplete, bits that are no codeword give 0 and are not consumed. */
  @inline read(reader: BitReader): i32 {
    const entry = HuffmanTable.lookUp(this.root, reader.peekLongWord());
    reader.skip(entry & LENGTH_MASK);
    return entry >> SYMBOL_SHIFT;
  }

  /** Adds the table for the codewords that start with `prefix`, and returns its offset. */
  private addTable(
    codewords: StaticArray<u32>,
    lengths: StaticArray<u8>,
    symbols: StaticArray<i32>,
    prefix: u32,
    prefixBits: i32,
    indexBits: i32,
  ): i32 {
    const offset = this.entries.sizeBytes;
    const sizeBytes = 4 << indexBits;
    const table = this.entries.reserve(offset + sizeBytes) + offset;
    this.entries.sizeBytes += sizeBytes;
    memory.fill(table, 0, sizeBytes);
    for (let i = 0; i < codewords.length; i++) {
      const restBits = i32(lengths[i]) - prefixBits;
      if (restBits <= 0 || (prefixBits > 0 && codewords[i] >> restBits != prefix)) continue;
      const first = table + (((codewords[i] << (32 - restBits)) >> (32 - indexBits)) << 2);
      if (restBits > indexBits) {
        store<i32>(first, LINK | max(load<i32>(first) & LENGTH_MASK, min(restBits - indexBits, ROOT_BITS)));
        continue;
      }
      const entry = (symbols[i] << SYMBOL_SHIFT) | lengths[i];
      for (let copy = 0; copy < 1 << (indexBits - restBits); copy++) store<i32>(first + (copy << 2), entry);
    }
    for (let index = 0; index < 1 << indexBits; index++) {
      const link = load<i32>(this.root + offset + (index << 2));
      if (link >= 0) continue;
      const longer = (prefix << indexBits) | index;
      const target = this.addTable(codewords, lengths, symbols, longer, prefixBits + indexBits, link & LENGTH_MASK);
      store<i32>(this.root + offset + (index << 2), link | (target << SYMBOL_SHIFT));
    }
    return offset;
  }
}
