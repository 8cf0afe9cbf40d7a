import { hasText } from '../signature.js';

export const ID3V2_HEADER_BYTES = 10;
const HAS_FOOTER = 0x10;

/** The size of the whole ID3v2 tag whose header is at `offset`, or 0. A footer is the same with the name `3DI`. */
export function id3v2SizeAt(bytes: Uint8Array, offset: number, name = 'ID3'): number {
  if (offset + ID3V2_HEADER_BYTES > bytes.length || !hasText(bytes, offset, name)) return 0;
  const sizeField = bytes.subarray(offset + 6, offset + ID3V2_HEADER_BYTES);
  if (sizeField.some((byte) => byte > 0x7f)) return 0;
  const hasFooter = bytes[offset + 3] === 4 && bytes[offset + 5] & HAS_FOOTER;
  return sizeField.reduce((size, byte) => (size << 7) | byte, 0) + (hasFooter ? 2 : 1) * ID3V2_HEADER_BYTES;
}
