const FNV_BASIS = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** FNV-1a, in which every bit counts, and a count of what went in: samples, frames of sound, or pictures. */
export class Checksum {
  count = 0;
  hash = FNV_BASIS;

  /** @param {Uint8Array} bytes */
  add(bytes) {
    this.#mix(bytes);
    this.count++;
  }

  /**
   * Frame by frame, so that it does not matter where the sound was cut into chunks.
   * @param {import('exowasm').Planes} planes
   */
  addSound(planes) {
    const frames = new Float32Array(planes.length * planes[0].length);
    for (let i = 0; i < frames.length; i++) frames[i] = planes[i % planes.length][Math.floor(i / planes.length)];
    this.#mix(new Uint8Array(frames.buffer));
    this.count += planes[0].length;
  }

  /** @param {import('exowasm').Picture} picture */
  addPicture({ width, height, planes, strides }) {
    planes.forEach((plane, index) => {
      const [rowBytes, rowCount] = [width, height].map((size) => (index ? Math.ceil(size / 2) : size));
      for (let row = 0; row < rowCount; row++) this.#mix(plane.subarray(row * strides[index]).subarray(0, rowBytes));
    });
    this.count++;
  }

  /** @param {Uint8Array} bytes */
  #mix(bytes) {
    let { hash } = this;
    for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], FNV_PRIME);
    this.hash = hash >>> 0;
  }
}
