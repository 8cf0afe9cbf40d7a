/** How many bits it takes to write `value`: the `ilog` of section 9.2.1. Precondition: it is not negative. */
export function bitWidth(value: i32): i32 {
  return 32 - clz(value);
}

/**
 * Reads bits, the least significant first (section 2). Reading past the end is safe and gives arbitrary bits, so a
 * parser checks `isOverrun` before it relies on them.
 */
export class PacketReader {
  start: usize = 0;
  sizeBits: i32 = 0;
  positionBits: i32 = 0;

  /** Precondition: `sizeBytes` is below 2^27, and 8 bytes past the end may be read, as in every `ByteBuffer`. */
  reset(start: usize, sizeBytes: i32): void {
    this.start = start;
    this.sizeBits = sizeBytes << 3;
    this.positionBits = 0;
  }

  @inline get isOverrun(): bool {
    return this.positionBits > this.sizeBits;
  }

  /** The next 57 bits or more. */
  @inline peekWord(): u64 {
    return PacketReader.wordAt(this.start, min(this.positionBits, this.sizeBits));
  }

  /** `peekWord` for a hot loop that holds the reader's fields in locals. Precondition: there is no overrun. */
  @inline static wordAt(start: usize, positionBits: i32): u64 {
    return load<u64>(start + (positionBits >>> 3)) >> u64(positionBits & 7);
  }

  /** Precondition: `count` is from 0 to 32. */
  @inline read(count: i32): i32 {
    const value = i32(this.peekWord() & ((u64(1) << u64(count)) - 1));
    this.positionBits += count;
    return value;
  }

  @inline readFlag(): bool {
    return this.read(1) != 0;
  }

  @inline skip(count: i32): void {
    this.positionBits += count;
  }

  /** Gives up on the rest of the packet. */
  overrun(): void {
    this.positionBits = this.sizeBits + 1;
  }
}
