/** As much of an `ExtractorInput` as the extractor uses to read a segment that is all in memory. */
export const inputOf = (bytes) => ({
  position: 0,
  sizeBytes: bytes.length,
  keepFrom() {},
  seek(position) {
    this.position = position;
  },
  async fill() {
    return bytes.length - this.position;
  },
  peekInto(target) {
    target.set(bytes.subarray(this.position, this.position + target.length));
  },
});
