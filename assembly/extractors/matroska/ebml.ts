// Elements, RFC 8794 sections 4 to 6, and the ids of RFC 9559 that occur among clusters.
import { loadU32, loadU64 } from '../../bits/big-endian';

export const EBML: u32 = 0x1a45dfa3;
export const CLUSTER: u32 = 0x1f43b675;
export const TIMESTAMP: u32 = 0xe7;
export const SIMPLE_BLOCK: u32 = 0xa3;
export const BLOCK_GROUP: u32 = 0xa0;
export const BLOCK: u32 = 0xa1;
export const BLOCK_DURATION: u32 = 0x9b;
export const REFERENCE_BLOCK: u32 = 0xfb;
export const DISCARD_PADDING: u32 = 0x75a2;
export const VOID: u32 = 0xec;
export const CRC_32: u32 = 0xbf;
const POSITION: u32 = 0xa7;
const PREVIOUS_SIZE: u32 = 0xab;

export const MAX_INTEGER_BYTES = 8;
const MAX_ID_BYTES = 4;

/** Whether the id is one that a cluster may hold, and that says nothing about its samples. */
export function isClusterFiller(id: u32): bool {
  return id == VOID || id == CRC_32 || id == POSITION || id == PREVIOUS_SIZE;
}

/** The EBML header, Segment, SeekHead, Info, Tracks, Cues, Chapters, Tags and Attachments, which the host reads. */
export function isHostElement(id: u32): bool {
  if (id == EBML || id == 0x18538067 || id == 0x114d9b74 || id == 0x1549a966 || id == 0x1654ae6b) return true;
  return id == 0x1c53bb6b || id == 0x1043a770 || id == 0x1254c367 || id == 0x1941a469;
}

// Precondition for these four: 8 bytes from `at` may be read.

/** The width of the variable-size integer at `at`. It is 9 where none starts. */
export function vintBytes(at: usize): i32 {
  return clz<i32>(load<u8>(at)) - 23;
}

export function vintValue(at: usize, widthBytes: i32): i64 {
  return <i64>((loadU64(at) << widthBytes) >> (64 - 7 * widthBytes));
}

export function unsignedValue(at: usize, sizeBytes: i32): u64 {
  return sizeBytes ? loadU64(at) >> (64 - 8 * sizeBytes) : 0;
}

export function signedValue(at: usize, sizeBytes: i32): i64 {
  return sizeBytes ? (<i64>loadU64(at)) >> (64 - 8 * sizeBytes) : 0;
}

export enum HeaderResult {
  WHOLE,
  PARTIAL,
  INVALID,
}

/** The id and size of the element that was read last. */
export class ElementHeader {
  id: u32 = 0;
  headerBytes: i32 = 0;
  bodyBytes: i64 = 0;
  hasSize: bool = true;

  /** Precondition: `at <= end`, and PADDING_BYTES after `end` may be read. */
  @inline read(at: usize, end: usize): HeaderResult {
    this.id = 0;
    if (at == end) return HeaderResult.PARTIAL;
    const idBytes = vintBytes(at);
    if (idBytes > MAX_ID_BYTES) return HeaderResult.INVALID;
    if (at + idBytes > end) return HeaderResult.PARTIAL;
    this.id = loadU32(at) >> (32 - 8 * idBytes);
    if (at + idBytes == end) return HeaderResult.PARTIAL;
    const widthBytes = vintBytes(at + idBytes);
    if (widthBytes > MAX_INTEGER_BYTES) return HeaderResult.INVALID;
    this.headerBytes = idBytes + widthBytes;
    if (at + this.headerBytes > end) return HeaderResult.PARTIAL;
    this.bodyBytes = vintValue(at + idBytes, widthBytes);
    this.hasSize = this.bodyBytes != ((<i64>1) << (7 * widthBytes)) - 1;
    return HeaderResult.WHOLE;
  }
}
