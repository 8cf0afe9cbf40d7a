import { plainBytes } from '../../model/bytes.js';

const NO_BYTES = new Uint8Array(0);

/**
 * A stretch of the input, from `start` to `end`: bytes of our own, followed by the chunk that the data source has lent.
 * Most bytes are used straight from their chunk, and only what is left over is copied.
 */
export class HeldBytes {
  #start = 0;
  #store = NO_BYTES;
  /** A part of the store. */
  #own = NO_BYTES;
  #chunk: Uint8Array = NO_BYTES;

  get start(): number {
    return this.#start;
  }

  get end(): number {
    return this.#start + this.#own.length + this.#chunk.length;
  }

  countFrom(position: number): number {
    return position >= this.#start ? Math.max(0, this.end - position) : 0;
  }

  /** Holds nothing, at `position`. */
  moveTo(position: number): void {
    this.#start = position;
    this.#own = this.#chunk = NO_BYTES;
  }

  /** Drops what lies before `position`, and copies the rest of the chunk, which may then be given back. */
  keepFrom(position: number): void {
    const dropBytes = Math.min(Math.max(position, this.#start), this.end) - this.#start;
    this.#chunk = this.#chunk.subarray(Math.max(0, dropBytes - this.#own.length));
    this.#own = this.#own.subarray(dropBytes);
    this.#start += dropBytes;
    this.#copyFromChunk(this.#chunk.length);
  }

  /** Precondition: `keepFrom` has given the last chunk back. */
  add(chunk: Uint8Array): void {
    this.#chunk = plainBytes(chunk);
  }

  /** The bytes from `position` on, in one piece of at least `minBytes` if that many are held. */
  viewFrom(position: number, minBytes: number): Uint8Array {
    if (this.countFrom(position) === 0) return NO_BYTES;
    const offset = position - this.#start;
    if (offset >= this.#own.length) return this.#chunk.subarray(offset - this.#own.length);
    this.#copyFromChunk(Math.min(offset + minBytes - this.#own.length, this.#chunk.length));
    return this.#own.subarray(offset);
  }

  copyFrom(position: number, target: Uint8Array): number {
    const sizeBytes = Math.min(target.length, this.countFrom(position));
    if (sizeBytes === 0) return 0;
    const offset = position - this.#start;
    const own = this.#own.subarray(offset, offset + sizeBytes);
    const chunkOffset = Math.max(0, offset - this.#own.length);
    target.set(own);
    target.set(this.#chunk.subarray(chunkOffset, chunkOffset + sizeBytes - own.length), own.length);
    return sizeBytes;
  }

  #copyFromChunk(sizeBytes: number): void {
    if (sizeBytes <= 0) return;
    const ownBytes = this.#own.length;
    let offset = ownBytes ? this.#own.byteOffset : 0;
    if (offset + ownBytes + sizeBytes > this.#store.length) {
      // Half the store stays free, so that moving to its front costs a bounded share of the bytes that pass.
      const neededBytes = 2 * ownBytes + sizeBytes;
      if (neededBytes > this.#store.length) this.#store = new Uint8Array(neededBytes);
      this.#store.set(this.#own);
      offset = 0;
    }
    this.#store.set(this.#chunk.subarray(0, sizeBytes), offset + ownBytes);
    this.#own = this.#store.subarray(offset, offset + ownBytes + sizeBytes);
    this.#chunk = this.#chunk.subarray(sizeBytes);
  }
}
