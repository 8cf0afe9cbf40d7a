import { loadU32, loadU64 } from './big-endian';

/** The most that `peek` and `read` give at once: 32 bits, less the 7 that may be used up in the first byte. */
export const MAX_READ_BITS = 25;

/**
 * Reads bits, the most significant first. Reading past the end is safe and gives arbitrary bits, so a parser checks
 * `isOverrun` once it is done, and in any loop that only the input ends.
 */
export class BitReader {
  start: usize = 0;
  sizeBytes: i32 = 0;
  positionBits: i32 = 0;

  /** Precondition: `sizeBytes` is below 2^27, and 8 bytes past the end may be read, as in every `ByteBuffer`. */
  reset(start: usize, sizeBytes: i32): void {
    this.start = start;
    this.sizeBytes = sizeBytes;
    this.positionBits = 0;
  }

  /** Negative after an overrun. */
  @inline get bitsLeft(): i32 {
    return (this.sizeBytes << 3) - this.positionBits;
  }

  @inline get isOverrun(): bool {
    return this.bitsLeft < 0;
  }

  /** The next `MAX_READ_BITS` bits or more, at the top of the result. */
  @inline peekWord(): u32 {
    return loadU32(this.nextByte) << (this.positionBits & 7);
  }

  /** The next 57 bits or more, at the top of the result. */
  @inline peekLongWord(): u64 {
    return BitReader.longWordAt(this.start, this.sizeBytes, this.positionBits);
  }

  /** `peekLongWord` for a hot loop that holds the reader's fields in locals. */
  @inline static longWordAt(start: usize, sizeBytes: i32, positionBits: i32): u64 {
    return loadU64(start + min<u32>(u32(positionBits) >> 3, sizeBytes)) << u64(positionBits & 7);
  }

  /** Precondition: `count` is from 0 to `MAX_READ_BITS`. */
  @inline peek(count: i32): i32 {
    return <i32>((this.peekWord() >> 1) >> (31 - count));
  }

  /** Precondition: `count` is from 0 to `MAX_READ_BITS`. */
  @inline read(count: i32): i32 {
    const value = this.peek(count);
    this.positionBits += count;
    return value;
  }

  /** In two's complement. Precondition: `count` is from 1 to `MAX_READ_BITS`. */
  @inline readSigned(count: i32): i32 {
    const value = (<i32>this.peekWord()) >> (32 - count);
    this.positionBits += count;
    return value;
  }

  /** Precondition: `count` is from 0 to 32. */
  readLong(count: i32): u32 {
    const value = <u32>((this.peekLongWord() >> 1) >> u64(63 - count));
    this.positionBits += count;
    return value;
  }

  @inline readFlag(): bool {
    const bit = ((<i32>load<u8>(this.nextByte)) << (this.positionBits & 7)) & 0x80;
    this.positionBits++;
    return bit != 0;
  }

  @inline skip(count: i32): void {
    this.positionBits += count;
  }

  @inline alignToByte(): void {
    this.positionBits = (this.positionBits + 7) & ~7;
  }

  @inline private get nextByte(): usize {
    return this.start + min<u32>((<u32>this.positionBits) >> 3, this.sizeBytes);
  }
}
