/** Walks through the bytes of a tag. Past the end it gives nothing, and says so in `isOverrun` instead of throwing. */
export class TagReader {
  readonly #bytes: Uint8Array;
  #position = 0;
  #isOverrun = false;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get isOverrun(): boolean {
    return this.#isOverrun;
  }

  get remainingBytes(): number {
    return this.#bytes.length - this.#position;
  }

  /** A view, not a copy. */
  take(sizeBytes: number): Uint8Array {
    const fits = sizeBytes <= this.remainingBytes;
    this.#isOverrun ||= !fits;
    const start = fits ? this.#position : this.#bytes.length;
    this.#position = fits ? start + sizeBytes : start;
    return this.#bytes.subarray(start, this.#position);
  }

  takeRest(): Uint8Array {
    return this.take(this.remainingBytes);
  }

  /** Up to a zero of `unitBytes`, which is passed over, or else to the end. */
  takeTerminated(unitBytes: 1 | 2 = 1): Uint8Array {
    const bytes = this.#bytes;
    for (let at = this.#position; at + unitBytes <= bytes.length; at += unitBytes) {
      if (bytes[at] || bytes[at + unitBytes - 1]) continue;
      return this.take(at - this.#position + unitBytes).subarray(0, -unitBytes);
    }
    return this.takeRest();
  }

  /** Big-endian. */
  uint(sizeBytes: number): number {
    return this.take(sizeBytes).reduce((value, byte) => value * 256 + byte, 0);
  }

  uint32Le(): number {
    return this.take(4).reduceRight((value, byte) => value * 256 + byte, 0);
  }
}
