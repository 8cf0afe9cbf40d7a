import { MAX_FRAME_BYTES } from '../header';

/** The most that main_data_begin reaches back. */
const MAX_BACK_BYTES = 511;
const CAPACITY_BYTES = 8192 + MAX_FRAME_BYTES;
/** A corrupt granule is read to its end before it is found out: its scale factors, and 288 pairs of up to 47 bits. */
const OVERRUN_BYTES = 2048;
/** Byte i lies at `TOP - 1 - i`. Backwards, a plain load gives the bits in order: WASM has no byte swap. */
const TOP = memory.data(OVERRUN_BYTES + CAPACITY_BYTES, 16) + OVERRUN_BYTES + CAPACITY_BYTES;

/** The main data of the latest frames, clause 2.4.2.7, and a reader of its bits. */
export class Reservoir {
  positionBits: i32 = 0;
  sizeBytes: i32 = 0;

  /** 57 bits or more, at the top of the result. Precondition: the position is at most one granule past the end. */
  @inline static wordAt(positionBits: i32): u64 {
    return load<u64>(TOP - 8 - (positionBits >>> 3)) << u64(positionBits & 7);
  }

  clear(): void {
    this.sizeBytes = 0;
  }

  /**
   * Adds a frame's main data, and moves to `backBytes` before it. Returns whether that much is held. Precondition:
   * `sizeBytes` is from 0 to `MAX_FRAME_BYTES`, and 15 bytes past the end may be read.
   */
  append(source: usize, sizeBytes: i32, backBytes: i32): bool {
    if (this.sizeBytes + sizeBytes > CAPACITY_BYTES) {
      memory.copy(TOP - MAX_BACK_BYTES, TOP - this.sizeBytes, MAX_BACK_BYTES);
      this.sizeBytes = MAX_BACK_BYTES;
    }
    const target = TOP - this.sizeBytes - 16;
    for (let at = 0; at < sizeBytes; at += 16) {
      const bytes = v128.load(source + at);
      v128.store(target - at, i8x16.shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
    }
    this.positionBits = 8 * (this.sizeBytes - backBytes);
    this.sizeBytes += sizeBytes;
    return this.positionBits >= 0;
  }

  /** Precondition: `count` is from 0 to 31. */
  @inline read(count: i32): i32 {
    const value = i32((Reservoir.wordAt(this.positionBits) >> 1) >> u64(63 - count));
    this.positionBits += count;
    return value;
  }
}
