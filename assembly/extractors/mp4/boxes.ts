// Boxes that lie whole in memory, ISO/IEC 14496-12 clause 4.2. A box is the address of its header, and 0 is none.
import { loadU32, loadU64 } from '../../bits/big-endian';

export const HEADER_BYTES = 8;
const LARGE_HEADER_BYTES = 16;
/** The version and flags that start a full box. */
export const VERSION_BYTES = 4;

/** The four letters of each type, as a big-endian number. */
export const enum BoxType {
  CO64 = 0x636f3634,
  CTTS = 0x63747473,
  EMSG = 0x656d7367,
  FTYP = 0x66747970,
  MDAT = 0x6d646174,
  MFHD = 0x6d666864,
  MOOF = 0x6d6f6f66,
  MOOV = 0x6d6f6f76,
  MVHD = 0x6d766864,
  PSSH = 0x70737368,
  SAIO = 0x7361696f,
  SAIZ = 0x7361697a,
  SBGP = 0x73626770,
  SENC = 0x73656e63,
  SGPD = 0x73677064,
  SIDX = 0x73696478,
  STCO = 0x7374636f,
  STSC = 0x73747363,
  STSS = 0x73747373,
  STSZ = 0x7374737a,
  STTS = 0x73747473,
  STZ2 = 0x73747a32,
  TFDT = 0x74666474,
  TFHD = 0x74666864,
  TRAF = 0x74726166,
  TRUN = 0x7472756e,
  UUID = 0x75756964,
}

export function typeOf(box: usize): i32 {
  return <i32>loadU32(box + 4);
}

export function headerBytesOf(box: usize): i32 {
  return loadU32(box) == 1 ? LARGE_HEADER_BYTES : HEADER_BYTES;
}

/** As the header states it, unchecked. */
export function sizeBytesOf(box: usize): u64 {
  return loadU32(box) == 1 ? loadU64(box + HEADER_BYTES) : <u64>loadU32(box);
}

export function bodyOf(box: usize): usize {
  return box + headerBytesOf(box);
}

export function endOf(box: usize): usize {
  return box + <usize>sizeBytesOf(box);
}

export function bodyBytesOf(box: usize): i32 {
  return <i32>(endOf(box) - bodyOf(box));
}

/** The first box of a type that lies whole in `[from, end)`. Precondition: PADDING_BYTES after `end` may be read. */
export function findBox(from: usize, end: usize, type: BoxType): usize {
  for (let box = from; box + HEADER_BYTES <= end; box = endOf(box)) {
    const sizeBytes = sizeBytesOf(box);
    if (sizeBytes < <u64>headerBytesOf(box) || sizeBytes > <u64>(end - box)) break;
    if (typeOf(box) == type) return box;
  }
  return 0;
}
