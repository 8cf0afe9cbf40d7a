import { parseBoxHeader } from '../../extractors/mp4/box-header.js';

/** The boxes in a text sample, up to the first that is broken. */
export function* boxesIn(bytes: Uint8Array): Generator<{ type: string; body: Uint8Array }> {
  for (let at = 0, header; (header = parseBoxHeader(bytes, at)); at += header.sizeBytes) {
    yield { type: header.type, body: bytes.subarray(at + header.headerBytes, at + header.sizeBytes) };
  }
}

export function bodyOf(bytes: Uint8Array, type: string): Uint8Array {
  for (const box of boxesIn(bytes)) if (box.type === type) return box.body;
  return new Uint8Array(0);
}
