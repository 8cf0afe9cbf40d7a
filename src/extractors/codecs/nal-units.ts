import { joinBytes } from '../../model/bytes.js';

const START_CODE = [0, 0, 0, 1];

/** Drops the 3 from each `00 00 03` (ITU-T H.264 clause 7.4.1). */
export function removeEmulationPrevention(bytes: Uint8Array): Uint8Array {
  return bytes.filter((byte, at) => !(byte === 3 && bytes[at - 1] === 0 && bytes[at - 2] === 0));
}

/** A copy, as `Format.initializationData` holds it. */
export function withStartCode(nalUnit: Uint8Array): Uint8Array {
  return joinBytes([START_CODE, nalUnit]);
}

/** Views of what follows each `00 00 01`, up to the next. */
export function splitAtStartCodes(bytes: Uint8Array): Uint8Array[] {
  const starts: number[] = [];
  for (let at = 1; (at = bytes.indexOf(1, at + 1)) >= 0;) {
    if (bytes[at - 1] === 0 && bytes[at - 2] === 0) starts.push(at + 1);
  }
  return starts.map((start, i) => bytes.subarray(start, i + 1 < starts.length ? starts[i + 1] - 3 : undefined));
}

/** The units of a byte stream, without the zeros between them. */
export function splitNalUnits(bytes: Uint8Array): Uint8Array[] {
  return splitAtStartCodes(bytes).map((unit) => {
    let end = unit.length;
    while (unit[end - 1] === 0) end--;
    return unit.subarray(0, end);
  });
}
