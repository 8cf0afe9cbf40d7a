// Picture order counts, ITU-T H.264 clause 8.2.1.
import { SliceHeader } from '../elementary/video/h264-slice-header';

export class PictureOrder {
  /** Of the last reference picture, for type 0. */
  private highPart: i32 = 0;
  private lowPart: i32 = 0;
  /** Of the last picture, for type 1. */
  private frameNumber: i32 = 0;
  private frameNumberOffset: i32 = 0;

  reset(): void {
    this.highPart = this.lowPart = this.frameNumber = this.frameNumberOffset = 0;
  }

  /** Takes each picture in decoding order. Type 2 never reorders, so its counts are left at 0. */
  countOf(slice: SliceHeader): i32 {
    if (slice.isIdr) this.reset();
    const sps = slice.sps;
    if (sps.orderType > 1) return 0;
    const first = sps.orderType == 0 ? this.countFromLowPart(slice) : this.countFromCycle(slice);
    const bottom = first + slice.bottomDelta + (sps.orderType == 1 ? sps.bottomFieldOffset : 0);
    const count = slice.isBottomField ? bottom : slice.isField ? first : min(first, bottom);
    if (!slice.resetsOrder) return count;
    this.reset();
    if (!slice.isBottomField) this.lowPart = first - count;
    return 0;
  }

  /** Clause 8.2.1.1. */
  private countFromLowPart(slice: SliceHeader): i32 {
    const range = 1 << slice.sps.orderCountBits;
    const step = slice.orderValue - this.lowPart;
    const highPart = this.highPart + (step <= -range / 2 ? range : step > range / 2 ? -range : 0);
    if (slice.isReference) {
      this.highPart = highPart;
      this.lowPart = slice.orderValue;
    }
    return highPart + slice.orderValue;
  }

  /** Clause 8.2.1.2. */
  private countFromCycle(slice: SliceHeader): i32 {
    const sps = slice.sps;
    if (slice.frameNumber < this.frameNumber) this.frameNumberOffset += 1 << sps.frameNumberBits;
    this.frameNumber = slice.frameNumber;
    const offsets = sps.cycleOffsets;
    const length = offsets.length;
    const index = this.frameNumberOffset + slice.frameNumber - (slice.isReference ? 1 : 2);
    const expected = length > 0 && index >= 0 ? (index / length) * offsets[length - 1] + offsets[index % length] : 0;
    return expected + (slice.isReference ? 0 : sps.nonReferenceOffset) + slice.orderValue;
  }
}
