// ISO/IEC 14496-12 clause 4.2.
export const MAX_HEADER_BYTES = 16;
const HEADER_BYTES = 8;

export interface BoxHeader {
  readonly type: string;
  readonly headerBytes: number;
  /** With the header. `Infinity` for a box that runs to the end of the input. */
  readonly sizeBytes: number;
}

/** The header at `offset`, or `undefined` if it is not all there or states an impossible size. */
export function parseBoxHeader(bytes: Uint8Array, offset = 0): BoxHeader | undefined {
  if (offset + HEADER_BYTES > bytes.length) return undefined;
  const stated = unsignedAt(bytes, offset, 4);
  const headerBytes = stated === 1 ? MAX_HEADER_BYTES : HEADER_BYTES;
  if (offset + headerBytes > bytes.length) return undefined;
  const sizeBytes = (stated === 1 ? unsignedAt(bytes, offset + HEADER_BYTES, 8) : stated) || Infinity;
  return sizeBytes < headerBytes ? undefined : { type: fourLettersAt(bytes, offset + 4), headerBytes, sizeBytes };
}

/** Big-endian, and exact up to 2 ** 53. */
export function unsignedAt(bytes: Uint8Array, offset: number, sizeBytes: number): number {
  let value = 0;
  for (let at = offset; at < offset + sizeBytes; at++) value = 256 * value + bytes[at];
  return value;
}

export function fourLettersAt(bytes: Uint8Array, offset: number): string {
  return String.fromCharCode(bytes[offset], bytes[offset + 1], bytes[offset + 2], bytes[offset + 3]);
}

export function toHex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join('');
}
