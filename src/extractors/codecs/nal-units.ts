const START_CODE = [0, 0, 0, 1];

/** Drops the 3 from each `00 00 03` (ITU-T H.264 clause 7.4.1). */
export function removeEmulationPrevention(bytes: Uint8Array): Uint8Array {
  return bytes.filter((byte, at) => !(byte === 3 && bytes[at - 1] === 0 && bytes[at - 2] === 0));
}

/** A copy, as `Format.initializationData` holds it. */
export function withStartCode(nalUnit: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(START_CODE.length + nalUnit.length);
  bytes.set(START_CODE);
  bytes.set(nalUnit, START_CODE.length);
  return bytes;
}
