const RECORD_SHIFT = 6;
const FIRST_CAPACITY = 64;

/** Bits of a sample's flags, with Media3's values. */
export const KEY_FRAME = 1;
export const ENCRYPTED = 1 << 30;

/** All about one sample but its bytes. The host reads these fields in place: see src/queue/sample-record.ts. */
@unmanaged
export class SampleRecord {
  timeUs: f64;
  /** Rises with each commit to any queue of the instance, so that tracks can be read in the container's order. */
  sequence: f64;
  data: usize;
  sizeBytes: i32;
  flags: i32;
  formatId: i32;
  sourceId: i32;
  trimStartFrames: i32;
  trimEndFrames: i32;
  /** The encryption data lies directly before `data`. */
  encryptionBytes: i32;
  block: usize;
}

/** The records from `firstIndex` up to `endIndex`, addressed by indices that never start again. */
export class SampleRing {
  firstIndex: i32 = 0;
  endIndex: i32 = 0;
  private capacity: i32 = FIRST_CAPACITY;
  private records: usize = heap.alloc(FIRST_CAPACITY << RECORD_SHIFT);

  /** Precondition: `firstIndex <= index < endIndex`. */
  @inline at(index: i32): SampleRecord {
    return changetype<SampleRecord>(this.records + ((index & (this.capacity - 1)) << RECORD_SHIFT));
  }

  /** A record at the end, for the caller to fill. */
  @inline push(): SampleRecord {
    if (this.endIndex - this.firstIndex == this.capacity) this.grow();
    return this.at(this.endIndex++);
  }

  dispose(): void {
    heap.free(this.records);
  }

  /** With the old content in both halves, each index finds its record under the wider mask too. */
  private grow(): void {
    const sizeBytes = this.capacity << RECORD_SHIFT;
    this.records = heap.realloc(this.records, 2 * sizeBytes);
    memory.copy(this.records + sizeBytes, this.records, sizeBytes);
    this.capacity *= 2;
  }
}
