import { inflateSync } from 'node:zlib';

/** Reads 8-bit RGB with one IDAT chunk, whose rows have the Sub filter. */
export function readPng(bytes) {
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  const lines = inflateSync(bytes.subarray(41, 41 + bytes.readUInt32BE(33)));
  const rgba = new Uint8Array(4 * width * height);
  for (let y = 0, at = 1; y < height; y++, at++) {
    for (let x = 0; x < width; x++) {
      const pixel = 4 * (y * width + x);
      for (let i = pixel; i < pixel + 3; i++) rgba[i] = lines[at++] + (x ? rgba[i - 4] : 0);
    }
  }
  return { width, height, rgba };
}
