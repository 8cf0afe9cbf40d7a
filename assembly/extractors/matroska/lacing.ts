// Several frames in one block, RFC 9559 section 10.3.
import { MAX_INTEGER_BYTES, vintBytes, vintValue } from './ebml';

const NO_LACING = 0;
const XIPH_LACING = 1;
const FIXED_LACING = 2;
const MAX_FRAMES = 256;

/** Where the frames of the last block lie. They follow each other from `start`. */
export class Lace {
  start: usize = 0;
  count: i32 = 0;
  private sizes: StaticArray<i32> = new StaticArray<i32>(MAX_FRAMES);

  /** Precondition: `index < count`. */
  @inline frameBytes(index: i32): i32 {
    return unchecked(this.sizes[index]);
  }

  /** Whether the sizes fit the block. Precondition: `at <= end`, and PADDING_BYTES after `end` may be read. */
  @inline read(lacing: i32, at: usize, end: usize): bool {
    if (lacing != NO_LACING) return this.readLaced(lacing, at, end);
    this.start = at;
    this.count = 1;
    unchecked((this.sizes[0] = <i32>(end - at)));
    return true;
  }

  private readLaced(lacing: i32, at: usize, end: usize): bool {
    if (at == end) return false;
    const count = <i32>load<u8>(at) + 1;
    this.count = count;
    this.start = at + 1;
    if (lacing == FIXED_LACING) {
      const totalBytes = <i32>(end - this.start);
      this.sizes.fill(totalBytes / count, 0, count);
      return totalBytes % count == 0;
    }
    let totalBytes: i64 = 0;
    let sizeBytes: i64 = 0;
    for (let i = 0; i < count - 1; i++) {
      sizeBytes = lacing == XIPH_LACING ? this.readXiphSize(end) : this.readEbmlSize(end, i > 0, sizeBytes);
      totalBytes += sizeBytes;
      if (sizeBytes < 0 || totalBytes > <i64>(end - this.start)) return false;
      this.sizes[i] = <i32>sizeBytes;
    }
    this.sizes[count - 1] = <i32>(end - this.start) - <i32>totalBytes;
    return true;
  }

  /** Negative if the block ends first. */
  private readXiphSize(end: usize): i64 {
    for (let sizeBytes: i64 = 0; this.start < end; sizeBytes += 255) {
      const part = load<u8>(this.start++);
      if (part < 255) return sizeBytes + part;
    }
    return -1;
  }

  /** Negative if it is malformed. */
  private readEbmlSize(end: usize, isDifference: bool, previousBytes: i64): i64 {
    const widthBytes = vintBytes(this.start);
    if (widthBytes > MAX_INTEGER_BYTES || this.start + widthBytes > end) return -1;
    const value = vintValue(this.start, widthBytes);
    this.start += widthBytes;
    const bias = ((<i64>1) << (7 * widthBytes - 1)) - 1;
    return isDifference ? previousBytes + value - bias : value;
  }
}
