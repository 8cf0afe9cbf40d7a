// Elementary streams and junk, built by hand.
import { createHash } from 'node:crypto';
import { seededRandom } from './random.js';

export const join = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))));

export const hashOf = (bytes) => createHash('md5').update(bytes).digest('hex');

export function randomBytes(sizeBytes, seed = 0) {
  const random = seededRandom(seed);
  return new Uint8Array(sizeBytes).map(() => 256 * random());
}

/** Bytes that differ with `number`, and hold no sync word or start code. */
export const payload = (sizeBytes, number = 0) => randomBytes(sizeBytes, number).map((byte) => 0x80 | (byte & 0x3f));

/** Packs `[value, countBits]` pairs, and fills the last byte with zeros. */
export function packBits(...fields) {
  const bits = fields.map(([value, countBits]) => value.toString(2).padStart(countBits, '0')).join('');
  return Uint8Array.from(bits.match(/.{1,8}/g), (byte) => parseInt(byte.padEnd(8, '0'), 2));
}

/** How long one AAC frame lasts at 48 kHz. */
export const FRAME_US = 1024e6 / 48000;

/** A stereo frame at 48 kHz. */
export function adtsFrame(blocks, { hasCrc = false } = {}) {
  const crc = hasCrc ? [0xaa, 0xaa] : [];
  const parts = blocks.map((block) => join(block, blocks.length > 1 ? crc : []));
  const positions = hasCrc ? parts.slice(1).map((_, i) => packBits([join(...parts.slice(0, i + 1)).length, 16])) : [];
  const body = join(...positions, crc, ...parts);
  const sizeFields = packBits([0b100000, 6], [7 + body.length, 13], [0x7ff, 11], [blocks.length - 1, 2]);
  return join([0xff, hasCrc ? 0xf0 : 0xf1, 0x4c], sizeFields, body);
}

export function id3Tag(body) {
  const size = [21, 14, 7, 0].map((shift) => (body.length >> shift) & 0x7f);
  return join('ID3', [4, 0, 0], size, body);
}
