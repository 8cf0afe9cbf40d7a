/** Readable bytes after the end of every buffer, so that a SIMD load or a bit reader may start at any byte in it. */
export const PADDING_BYTES = 32;

/** Bytes that can grow. `start` moves when they do. */
export class ByteBuffer {
  sizeBytes: i32 = 0;
  private storage: StaticArray<u8> = new StaticArray<u8>(PADDING_BYTES);

  @inline get start(): usize {
    return changetype<usize>(this.storage);
  }

  /** Makes room for `capacityBytes` in all, keeping the content. Precondition: the caller has checked it against a limit. */
  reserve(capacityBytes: i32): usize {
    if (capacityBytes + PADDING_BYTES > this.storage.length) {
      const larger = new StaticArray<u8>(max(capacityBytes + PADDING_BYTES, 2 * this.storage.length));
      memory.copy(changetype<usize>(larger), this.start, this.sizeBytes);
      this.storage = larger;
    }
    return this.start;
  }

  append(source: usize, sizeBytes: i32): void {
    memory.copy(this.reserve(this.sizeBytes + sizeBytes) + this.sizeBytes, source, sizeBytes);
    this.sizeBytes += sizeBytes;
  }
}
