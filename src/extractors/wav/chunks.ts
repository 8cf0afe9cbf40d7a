// What all RIFF chunks have in common.

export const CHUNK_HEADER_BYTES = 8;

export function startsWithChunkId(bytes: Uint8Array): boolean {
  return /^\w[\w ]{3}$/.test(String.fromCharCode(...bytes.subarray(0, 4)));
}
