/** Small enough to stay in the nearest cache. As in assembly/queue/exports.ts. */
export const HATCH_BYTES = 4096;

/**
 * Copies any range of one typed array into others, at the speed of `set` and without garbage. `set` takes only a whole
 * view, and a view is an object. So ranges pass through a hatch in the same array, whose views are made once.
 */
export class RangeCopier<Elements extends Uint8Array | Float32Array> {
  readonly source: Elements;
  readonly #hatchStart: number;
  /** View `n` has the first 2^n elements of the hatch. */
  readonly #views: ArrayLike<number>[] = [];

  /** The `HATCH_BYTES` from the element `hatchStart` on are the copier's to overwrite. */
  constructor(source: Elements, hatchStart: number) {
    this.source = source;
    this.#hatchStart = hatchStart;
    for (let length = 1; length * source.BYTES_PER_ELEMENT <= HATCH_BYTES; length *= 2) {
      this.#views.push(source.subarray(hatchStart, hatchStart + length));
    }
  }

  copy(start: number, length: number, target: Elements, targetStart: number): void {
    const maxOrder = Math.min(31 - Math.clz32(length), this.#views.length - 1);
    for (let done = 0; done < length;) {
      // The last piece is the shortest that covers the rest, and reaches back into the one before it.
      const order = Math.min(maxOrder, 32 - Math.clz32(length - done - 1));
      const offset = Math.min(done, length - (1 << order));
      done = offset + (1 << order);
      this.source.copyWithin(this.#hatchStart, start + offset, start + done);
      target.set(this.#views[order], targetStart + offset);
    }
  }
}
