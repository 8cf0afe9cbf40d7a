import { ByteBuffer } from '../../bits/byte-buffer';

const RECORD_SHIFT = 4;
const FIRST_CAPACITY = 256;

// A record is two 64-bit words. From the top: position 44 bits, low bits of the size 20; then time 50 (signed),
// description 6, high bits of the size 7, key frame 1.
const LOW_SIZE_BITS = 20;
const LOW_SIZE_MASK = (1 << LOW_SIZE_BITS) - 1;
const HIGH_SIZE_MASK = 0x7f;
const DESCRIPTION_SHIFT = 8;
const TIME_SHIFT = 14;

/** Larger values are stored as these, which are past every input and every limit. */
export const MAX_POSITION: u64 = ((<u64>1) << 44) - 1;
const MAX_SIZE_BYTES: u32 = (1 << 27) - 1;
export const MAX_DESCRIPTION = 63;

/** No codec presents a sample further from its place in decode order than this. */
const MAX_REORDER_SAMPLES = 32;

/** Samples in decode order, in 16 bytes each. Times are presentation times, in ticks of the track's timescale. */
export class SampleTable {
  count: i32 = 0;
  /** Times are stored relative to this, as a live stream's may count from 1970. */
  baseTicks: i64 = 0;
  /** The latest time at which a sample ends. */
  endTicks: i64 = 0;
  private capacity: i32 = 0;
  private records: usize = 0;

  clear(baseTicks: i64): void {
    this.count = 0;
    this.baseTicks = this.endTicks = baseTicks;
  }

  /** Precondition: the caller has checked `capacity` against a limit. */
  reserve(capacity: i32): void {
    if (capacity <= this.capacity) return;
    const sizeBytes = (<usize>capacity) << RECORD_SHIFT;
    this.records = this.records ? heap.realloc(this.records, sizeBytes) : heap.alloc(sizeBytes);
    this.capacity = capacity;
  }

  /** Precondition: the caller limits `count`. */
  @inline add(position: u64, sizeBytes: u32, ticks: i64, durationTicks: i64, description: u32, isKeyFrame: bool): void {
    if (this.count == this.capacity) this.reserve(max(FIRST_CAPACITY, this.capacity + (this.capacity >> 1)));
    const record = this.recordAt(this.count++);
    const size = min(sizeBytes, MAX_SIZE_BYTES);
    const details =
      (min<u32>(description, MAX_DESCRIPTION) << DESCRIPTION_SHIFT) |
      ((size >> LOW_SIZE_BITS) << 1) |
      (<u32>isKeyFrame);
    store<u64>(record, (min(position, MAX_POSITION) << LOW_SIZE_BITS) | (<u64>(size & LOW_SIZE_MASK)));
    store<i64>(record, ((ticks - this.baseTicks) << TIME_SHIFT) | (<i64>details), 8);
    this.endTicks = max(this.endTicks, ticks + durationTicks);
  }

  /** Appends `count` to a list of i32. */
  noteCount(counts: ByteBuffer): void {
    store<i32>(counts.reserve(counts.sizeBytes + 4) + counts.sizeBytes, this.count);
    counts.sizeBytes += 4;
  }

  // Precondition for all that take an index: `0 <= index < count`.

  @inline positionAt(index: i32): i64 {
    return <i64>(load<u64>(this.recordAt(index)) >> LOW_SIZE_BITS);
  }

  @inline sizeBytesAt(index: i32): i32 {
    const record = this.recordAt(index);
    return (load<i32>(record) & LOW_SIZE_MASK) | (((load<i32>(record, 8) >> 1) & HIGH_SIZE_MASK) << LOW_SIZE_BITS);
  }

  @inline ticksAt(index: i32): i64 {
    return this.baseTicks + (load<i64>(this.recordAt(index), 8) >> TIME_SHIFT);
  }

  /** Counts from 0. */
  @inline descriptionAt(index: i32): i32 {
    return (load<i32>(this.recordAt(index), 8) >> DESCRIPTION_SHIFT) & MAX_DESCRIPTION;
  }

  @inline isKeyFrameAt(index: i32): bool {
    return (load<i32>(this.recordAt(index), 8) & 1) != 0;
  }

  /** The last sample in `[first, end)` that is presented at or before `ticks`, or `first - 1`. */
  lastSampleBy(ticks: i64, first: i32, end: i32): i32 {
    let found = first - 1;
    for (let above = end; above - found > 1;) {
      const middle = (found + above) >> 1;
      if (this.ticksAt(middle) <= ticks) found = middle;
      else above = middle;
    }
    for (let index = found + 1; index < end && index <= found + MAX_REORDER_SAMPLES; index++) {
      if (this.ticksAt(index) <= ticks) found = index;
    }
    return found;
  }

  /** The last key frame in `[first, end)` that is presented at or before `ticks`, or else `first`. */
  lastKeyFrameBy(ticks: i64, first: i32, end: i32): i32 {
    let index = this.lastSampleBy(ticks, first, end);
    while (index > first && !(this.isKeyFrameAt(index) && this.ticksAt(index) <= ticks)) index--;
    return max(index, first);
  }

  /** The first key frame in `[first, end)`, or else `end`. */
  firstKeyFrame(first: i32, end: i32): i32 {
    while (first < end && !this.isKeyFrameAt(first)) first++;
    return first;
  }

  dispose(): void {
    if (this.records) heap.free(this.records);
  }

  @inline private recordAt(index: i32): usize {
    return this.records + ((<usize>index) << RECORD_SHIFT);
  }
}
