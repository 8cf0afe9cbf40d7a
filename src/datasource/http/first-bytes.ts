/** More than the headers that a live stream repeats for each listener. */
const MAX_KEPT_BYTES = 64 * 1024;

/** How a resource began. From a server without ranges, only this tells a file that is sent anew from a live stream. */
export class FirstBytes {
  #bytes: Uint8Array | undefined;
  #sizeBytes = 0;

  /** Notes that `chunk` lies at `position`. */
  add(position: number, chunk: Uint8Array): void {
    if (position > this.#sizeBytes || position >= MAX_KEPT_BYTES) return;
    const kept = chunk.subarray(0, MAX_KEPT_BYTES - position);
    (this.#bytes ??= new Uint8Array(MAX_KEPT_BYTES)).set(kept, position);
    this.#sizeBytes = Math.max(this.#sizeBytes, position + kept.length);
  }

  /** Whether `chunk` agrees with what is known of the bytes at `position`. */
  agreeWith(position: number, chunk: Uint8Array): boolean {
    const known = this.before(this.#sizeBytes).subarray(position, position + chunk.length);
    return known.every((byte, i) => byte === chunk[i]);
  }

  before(position: number): Uint8Array {
    return this.#bytes?.subarray(0, position) ?? new Uint8Array(0);
  }
}
