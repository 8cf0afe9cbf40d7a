/** Bytes of a resource, and where they lie in it. */
export interface Piece {
  readonly start: number;
  readonly bytes: Uint8Array;
}

const FIRST_CAPACITY_BYTES = 64 * 1024;

/** Gathers the chunks of a transfer into pieces of one size. */
export class SpanBuffer {
  readonly #spanBytes: number;
  #start: number;
  #bytes = new Uint8Array(0);
  #sizeBytes = 0;

  constructor(start: number, spanBytes: number) {
    this.#start = start;
    this.#spanBytes = spanBytes;
  }

  /** Copies `chunk`, and returns the pieces that it completes. */
  add(chunk: Uint8Array): Piece[] {
    const pieces: Piece[] = [];
    for (let offset = 0; offset < chunk.length;) {
      const part = chunk.subarray(offset, offset + this.#spanBytes - this.#sizeBytes);
      this.#reserve(this.#sizeBytes + part.length);
      this.#bytes.set(part, this.#sizeBytes);
      this.#sizeBytes += part.length;
      offset += part.length;
      if (this.#sizeBytes === this.#spanBytes) pieces.push(this.take());
    }
    return pieces;
  }

  /** What has been gathered since the last piece, which may be nothing. */
  take(): Piece {
    const piece = { start: this.#start, bytes: this.#bytes.subarray(0, this.#sizeBytes) };
    this.#start += this.#sizeBytes;
    this.#bytes = new Uint8Array(0);
    this.#sizeBytes = 0;
    return piece;
  }

  #reserve(sizeBytes: number): void {
    if (sizeBytes <= this.#bytes.length) return;
    const grown = new Uint8Array(Math.min(Math.max(4 * sizeBytes, FIRST_CAPACITY_BYTES), this.#spanBytes));
    grown.set(this.#bytes);
    this.#bytes = grown;
  }
}
