// Tags, built by hand.
import { join } from '../../support/stream-bytes.js';

export const le32 = (value) => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);
export const be32 = (value) => le32(value).reverse();
export const syncsafe = (value) => [21, 14, 7, 0].map((shift) => (value >> shift) & 0x7f);
export const latin1 = (text) => Buffer.from(text, 'latin1');
export const unsynchronise = (bytes) => [...bytes].flatMap((byte) => (byte === 0xff ? [byte, 0] : [byte]));
export const JPEG = join([0xff, 0xd8, 0xff, 0xe0, 0xff, 0], new Uint8Array(300).fill(7));

export function frame(id, body, { version = 4, flags = 0, size = version === 4 ? syncsafe : be32 } = {}) {
  return version === 2 ? join(id, be32(body.length).slice(1), body) : join(id, size(body.length), [0, flags], body);
}

export const textFrame = (id, text, options?) => frame(id, join([3], text), options);

export function id3(frames, { version = 4, flags = 0 } = {}) {
  const body = join(...frames);
  return join('ID3', [version, 0, flags], syncsafe(body.length), body);
}

export const cover = (data = JPEG, type = 3, options?) =>
  frame('APIC', join([0], 'image/png\0', [type, 0], data), options);

export const chapter = (id, startMs, endMs, title) =>
  frame('CHAP', join(id, [0], be32(startMs), be32(endMs), be32(-1), be32(-1), textFrame('TIT2', title)));

export const chunk = (id, body) => join(id, le32(body.length), body, body.length % 2 ? [0] : []);

/** Puts chunks before and after the sound of a WAV file that has the plain header of 44 bytes. */
export const withChunks = (wav, { before = [], after = [] }) =>
  join(wav.subarray(0, 36), ...before, wav.subarray(36), ...after);
