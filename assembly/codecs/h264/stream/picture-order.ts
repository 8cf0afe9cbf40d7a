import { Slice } from './slice';

/** Picture order counts of frames, ITU-T H.264 clause 8.2.1. */
export class PictureOrder {
  /** Of the last reference picture, for type 0. */
  private highPart: i32 = 0;
  private lowPart: i32 = 0;
  /** Of the last picture, for types 1 and 2. */
  private frameNumber: i32 = 0;
  private frameNumberOffset: i32 = 0;
  /** How far the last picture's top field lies after its own count. */
  private topFieldLag: i32 = 0;

  reset(): void {
    this.highPart = this.lowPart = this.frameNumber = this.frameNumberOffset = 0;
  }

  /** After a picture with marking operation 5, which then counts as 0. */
  restartAtLastPicture(): void {
    this.reset();
    this.lowPart = this.topFieldLag;
  }

  /** Takes the first slice of each picture, in decoding order. */
  countOf(slice: Slice): i32 {
    const sps = slice.sps;
    if (slice.frameNumber < this.frameNumber) this.frameNumberOffset += 1 << sps.frameNumberBits;
    this.frameNumber = slice.frameNumber;
    const frameIndex = this.frameNumberOffset + slice.frameNumber;
    const bottomDelta = slice.bottomDelta + (sps.orderType == 1 ? sps.bottomFieldOffset : 0);
    this.topFieldLag = max(-bottomDelta, 0);
    if (sps.orderType == 2) return 2 * frameIndex - (slice.isReference ? 0 : 1);
    return (sps.orderType == 0 ? this.topFromLowPart(slice) : topFromCycle(slice, frameIndex)) - this.topFieldLag;
  }

  /** Clause 8.2.1.1. */
  private topFromLowPart(slice: Slice): i32 {
    const half = 1 << (slice.sps.orderCountBits - 1);
    const step = slice.orderValue - this.lowPart;
    const highPart = this.highPart + (step <= -half ? 2 * half : step > half ? -2 * half : 0);
    if (slice.isReference) {
      this.highPart = highPart;
      this.lowPart = slice.orderValue;
    }
    return highPart + slice.orderValue;
  }
}

/** Clause 8.2.1.2. */
function topFromCycle(slice: Slice, frameIndex: i32): i32 {
  const sps = slice.sps;
  const length = sps.cycleLength;
  const earlierCount = frameIndex - (slice.isReference ? 1 : 2);
  const top = slice.orderValue + (slice.isReference ? 0 : sps.nonReferenceOffset);
  if (length == 0 || earlierCount < 0) return top;
  return top + (earlierCount / length) * sps.cycleOffsets[length - 1] + sps.cycleOffsets[earlierCount % length];
}
