import { hasText } from '../signature.js';
import { MAX_TAG_ENTRIES } from './limits.js';
import { TagReader } from './tag-reader.js';
import { decodeLatin1, untilZero } from './text-encodings.js';

const HEADER_BYTES = 10;
const TAG_FLAG = { unsynchronised: 0x80, extendedHeader: 0x40 };
/** The second byte of a frame's flags. `opaque` is compression or encryption. */
const FRAME_FLAG = {
  2: { opaque: 0, grouped: 0, unsynchronised: 0, dataLength: 0 },
  3: { opaque: 0xc0, grouped: 0x20, unsynchronised: 0, dataLength: 0 },
  4: { opaque: 0x0c, grouped: 0x40, unsynchronised: 0x02, dataLength: 0x01 },
};

export type Id3Version = 2 | 3 | 4;

export interface Id3Frame {
  readonly id: string;
  readonly version: Id3Version;
  /** Borrowed from the tag. */
  readonly body: Uint8Array;
  /** Compressed or encrypted. */
  readonly isOpaque: boolean;
}

/** The frames of the tag at the start of `bytes`, which may be cut short or go on after it. */
export function framesOfTag(bytes: Uint8Array): Id3Frame[] {
  const [version, , flags] = bytes.subarray(3, 6);
  if (!hasText(bytes, 0, 'ID3') || (version !== 2 && version !== 3 && version !== 4)) return [];
  const stored = bytes.subarray(HEADER_BYTES, HEADER_BYTES + syncsafe(bytes.subarray(6, HEADER_BYTES)));
  const isUnsynchronised = Boolean(flags & TAG_FLAG.unsynchronised);
  // Before 2.4, frame headers are unsynchronised too, and sizes count the restored bytes.
  let body = isUnsynchronised && version < 4 ? resynchronise(stored) : stored;
  if (flags & TAG_FLAG.extendedHeader) {
    // In 2.2 the flag stands for a compression that was never defined.
    if (version === 2) return [];
    // Some taggers set the flag and write no such header.
    if (!hasIdAt(body, 0, version)) {
      body = body.subarray(version === 3 ? 4 + plain(body.subarray(0, 4)) : syncsafe(body.subarray(0, 4)));
    }
  }
  return splitFrames(body, version, isUnsynchronised && version === 4);
}

/** Frames that follow each other, in a tag or in a chapter. */
export function splitFrames(bytes: Uint8Array, version: Id3Version, areUnsynchronised = false): Id3Frame[] {
  let walk = walkFrames(bytes, version, version === 4 ? syncsafe : plain);
  if (version === 4 && !walk.isClean) {
    // iTunes wrote 2.4 with the sizes of 2.3.
    const other = walkFrames(bytes, version, plain);
    if (other.isClean || other.frames.length > walk.frames.length) walk = other;
  }
  const flag = FRAME_FLAG[version];
  return walk.frames.map(({ id, flags, stored }) => {
    const body = areUnsynchronised || flags & flag.unsynchronised ? resynchronise(stored) : stored;
    if (flags & flag.opaque) return { id, version, body, isOpaque: true };
    const extraBytes = (flags & flag.grouped ? 1 : 0) + (flags & flag.dataLength ? 4 : 0);
    return { id, version, body: body.subarray(extraBytes), isOpaque: false };
  });
}

interface Walk {
  readonly frames: readonly { id: string; flags: number; stored: Uint8Array }[];
  /** Whether nothing but padding is left. */
  readonly isClean: boolean;
}

function walkFrames(bytes: Uint8Array, version: Id3Version, sizeOf: (field: Uint8Array) => number): Walk {
  const fieldBytes = version === 2 ? 3 : 4;
  const reader = new TagReader(bytes);
  const frames = [];
  let isClean = true;
  while (frames.length < MAX_TAG_ENTRIES && hasIdAt(bytes, bytes.length - reader.remainingBytes, version)) {
    const id = decodeLatin1(untilZero(reader.take(fieldBytes))).trim();
    const sizeField = reader.take(fieldBytes);
    const flags = version === 2 ? 0 : reader.uint(2) & 0xff;
    const stored = reader.take(sizeOf(sizeField));
    if (reader.isOverrun) return { frames, isClean: false };
    if (sizeOf === syncsafe && sizeField.some((byte) => byte & 0x80)) isClean = false;
    frames.push({ id, flags, stored });
  }
  return { frames, isClean: isClean && !reader.takeRest().some(Boolean) };
}

/** Some taggers put the three letters of 2.2 into later versions. */
function hasIdAt(bytes: Uint8Array, offset: number, version: Id3Version): boolean {
  const id = String.fromCharCode(...bytes.subarray(offset, offset + 4));
  return (version === 2 ? /^[A-Z][A-Z\d]{2}/ : /^[A-Z][A-Z\d]{2}[A-Z\d \0]/).test(id);
}

function syncsafe(field: Uint8Array): number {
  return field.reduce((size, byte) => size * 128 + (byte & 0x7f), 0);
}

function plain(field: Uint8Array): number {
  return field.reduce((size, byte) => size * 256 + byte, 0);
}

/** Takes out the zero after each 0xff (ID3v2.4 structure, 6.1). */
function resynchronise(stored: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(stored.length);
  let length = 0;
  for (let at = 0; at < stored.length; at++) {
    bytes[length++] = stored[at];
    if (stored[at] === 0xff && stored[at + 1] === 0) at++;
  }
  return bytes.subarray(0, length);
}
