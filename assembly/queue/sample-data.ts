import { PADDING_BYTES } from '../bits/byte-buffer';
import { copyPadded } from '../bits/copy';

const MIN_BLOCK_BYTES = 64 * 1024;
const MAX_USUAL_BLOCK_BYTES = 1024 * 1024;
/** A sample that straddles two blocks is moved, so a block should hold many. */
const SAMPLES_PER_BLOCK = 8;
/** A block starts with the count of its samples. */
const HEADER_BYTES = 16;

/**
 * The bytes of one queue. Each sample lies in one piece, in a block that is freed with its last sample, and is followed
 * by at least PADDING_BYTES. Bytes are pending from when they are written until a sample takes them.
 */
export class SampleData {
  /** Moves with every `append` and `reserve`. */
  pendingStart: usize = 0;
  /** The block that holds the pending bytes. */
  block: usize = 0;
  private pendingEnd: usize = 0;
  private blockEnd: usize = 0;
  private largestSampleBytes: i32 = 0;

  @inline get pendingBytes(): i32 {
    return <i32>(this.pendingEnd - this.pendingStart);
  }

  /** Precondition: PADDING_BYTES after the source may be read, and the caller limits `pendingBytes`. */
  @inline append(source: usize, sizeBytes: i32): void {
    copyPadded(this.reserve(sizeBytes), source, sizeBytes);
    this.pendingEnd += sizeBytes;
  }

  /** Where up to `sizeBytes` (and PADDING_BYTES of scratch) may be written, to be followed by `advance`. */
  @inline reserve(sizeBytes: i32): usize {
    if (this.pendingEnd + sizeBytes >= this.blockEnd) this.moveToNewBlock(sizeBytes);
    return this.pendingEnd;
  }

  /** Adds what was written after `reserve`. A negative count takes pending bytes off the end. */
  @inline advance(sizeBytes: i32): void {
    this.pendingEnd += sizeBytes;
  }

  /** Drops pending bytes from the start. Precondition: `sizeBytes <= pendingBytes`. */
  @inline skip(sizeBytes: i32): void {
    this.pendingStart += sizeBytes;
  }

  @inline discardPending(): void {
    this.pendingEnd = this.pendingStart;
  }

  /** Gives the first pending bytes to a sample, which must later `release` the present `block`. */
  @inline take(sizeBytes: i32): void {
    this.pendingStart += sizeBytes;
    this.largestSampleBytes = max(this.largestSampleBytes, sizeBytes);
    store<i32>(this.block, load<i32>(this.block) + 1);
  }

  release(block: usize): void {
    const sampleCount = load<i32>(block) - 1;
    store<i32>(block, sampleCount);
    if (sampleCount > 0) return;
    if (block != this.block) heap.free(block);
    else if (this.pendingBytes == 0) this.pendingStart = this.pendingEnd = block + HEADER_BYTES;
  }

  /** Precondition: every sample has been released. */
  dispose(): void {
    if (this.block) heap.free(this.block);
  }

  private moveToNewBlock(extraBytes: i32): void {
    const pendingBytes = this.pendingBytes;
    const usualBytes = SAMPLES_PER_BLOCK * min(this.largestSampleBytes, MAX_USUAL_BLOCK_BYTES / SAMPLES_PER_BLOCK);
    const capacityBytes = max(max(MIN_BLOCK_BYTES, usualBytes), 2 * pendingBytes + extraBytes + 1);
    const block = heap.alloc(HEADER_BYTES + capacityBytes + PADDING_BYTES);
    store<i32>(block, 0);
    memory.copy(block + HEADER_BYTES, this.pendingStart, pendingBytes);
    if (this.block && load<i32>(this.block) == 0) heap.free(this.block);
    this.block = block;
    this.pendingStart = block + HEADER_BYTES;
    this.pendingEnd = this.pendingStart + pendingBytes;
    this.blockEnd = this.pendingStart + capacityBytes;
  }
}
