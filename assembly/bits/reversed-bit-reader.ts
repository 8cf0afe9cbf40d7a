import { ByteBuffer } from './byte-buffer';

/** The least that `peek` gives: 64 bits, less the 7 that may be used up in the first byte. */
export const WINDOW_BITS = 57;
const VECTOR_BYTES = 16;

/**
 * Reads bits, the most significant first, from a copy of the bytes in reverse order. WASM has no instruction that swaps
 * bytes, and in the copy a plain load gives a big-endian word. That pays where nearly all the work is reading bits.
 *
 * Reading past the end is safe and gives zeros, so a parser checks `isOverrun`.
 */
export class ReversedBitReader {
  /** A load from here has the first byte at its top. */
  origin: usize = 0;
  sizeBytes: i32 = 0;
  positionBits: i32 = 0;
  private readonly copy: ByteBuffer = new ByteBuffer();

  /** Precondition: `sizeBytes` is below 2^27, and 15 bytes past the end may be read. */
  reset(source: usize, sizeBytes: i32): void {
    const last = this.copy.reserve(sizeBytes + VECTOR_BYTES);
    const top = last + sizeBytes;
    for (let at = 0; at < sizeBytes; at += VECTOR_BYTES) {
      const bytes = v128.load(source + at);
      v128.store(top - at, i8x16.shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
    }
    v128.store(last, i8x16.splat(0));
    this.origin = top + VECTOR_BYTES - sizeof<u64>();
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

  /** `peek` for a hot loop that holds the fields in locals. Precondition: the position is not past the end. */
  @inline static windowAt(origin: usize, positionBits: i32): u64 {
    return load<u64>(origin - (positionBits >>> 3)) << u64(positionBits & 7);
  }

  /** The next `WINDOW_BITS` bits or more, at the top of the result. */
  @inline peek(): u64 {
    return ReversedBitReader.windowAt(this.origin, min(this.positionBits, this.sizeBytes << 3));
  }

  /** Precondition: `count` is from 0 to 32. */
  @inline read(count: i32): i32 {
    const value = <i32>((this.peek() >> 1) >> u64(63 - count));
    this.positionBits += count;
    return value;
  }

  /** In two's complement. Precondition: `count` is from 1 to `WINDOW_BITS`. */
  @inline readSigned(count: i32): i64 {
    const value = i64(this.peek()) >> i64(64 - count);
    this.positionBits += count;
    return value;
  }

  /** Counts the zeros before a one, or up to an overrun. */
  readUnary(): i32 {
    const startBits = this.positionBits;
    while (!this.peek() && !this.isOverrun) this.positionBits += WINDOW_BITS;
    this.positionBits += i32(clz(this.peek())) + 1;
    return this.positionBits - startBits - 1;
  }

  @inline skip(count: i32): void {
    this.positionBits += count;
  }

  @inline alignToByte(): void {
    this.positionBits = (this.positionBits + 7) & ~7;
  }
}
