// What it takes to find the frames of DTS, ETSI TS 102 114. src/extractors/codecs/dts-header.ts reads the rest.
import { loadU16, loadU32 } from '../../../bits/big-endian';
import { BitReader } from '../../../bits/bit-reader';
import { DAMAGED, NEEDS_MORE } from './measured-frame-reader';

export const EXTENSION_SYNC: u32 = 0x64582025;
const CORE_SYNC: u32 = 0x7ffe8001;
const CORE_SYNC_SWAPPED: u32 = 0xfe7f0180;
const CORE_SYNC_14: u32 = 0x1fffe800;
const CORE_SYNC_14_SWAPPED: u32 = 0xff1f00e8;
const CORE_HEADER_BYTES = 14;
const MIN_CORE_BYTES = 96;
const MIN_BLOCK_COUNT = 6;
/** The extension's header up to its sizes, and where its CRC starts. */
const EXTENSION_SIZES_END = 10;
const EXTENSION_CRC_START = 5;

const bits = new BitReader();

export function isCoreSync(word: u32): bool {
  return word == CORE_SYNC || word == CORE_SYNC_SWAPPED || word == CORE_SYNC_14 || word == CORE_SYNC_14_SWAPPED;
}

/** Whether the bytes end with their own CRC-16 (CCITT), as the headers of DTS-HD and DTS-UHD do. */
export function passesHeaderCrc(start: usize, sizeBytes: i32): bool {
  let crc = 0xffff;
  for (let i = 0; i < sizeBytes; i++) {
    let top = (crc >> 8) ^ load<u8>(start + i);
    top ^= top >> 4;
    crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xffff;
  }
  return crc == 0;
}

/** A core frame or an extension substream. */
export class DtsPart {
  /** The fields that make the format. 0 if the header leaves them out. */
  signature: i32 = 0;
  substreamIndex: i32 = 0;

  /** Clause 5.4.1. Returns the size as stored, `NEEDS_MORE` or `DAMAGED`. Precondition: a core sync word is there. */
  readCore(start: usize, availableBytes: i32): i32 {
    if (availableBytes < CORE_HEADER_BYTES) return NEEDS_MORE;
    const sync = loadU32(start);
    const isSwapped = sync == CORE_SYNC_SWAPPED || sync == CORE_SYNC_14_SWAPPED;
    const wordBits = sync == CORE_SYNC || sync == CORE_SYNC_SWAPPED ? 16 : 14;
    const fields = unpackFields(start, isSwapped, wordBits);
    const blockCount = fieldOf(fields, 7, 7) + 1;
    const packedBytes = fieldOf(fields, 14, 14) + 1;
    if (blockCount < MIN_BLOCK_COUNT || packedBytes < MIN_CORE_BYTES) return DAMAGED;
    // NBLKS, then AMODE to RATE, then LFF.
    this.signature = (blockCount << 17) | (fieldOf(fields, 28, 15) << 2) | fieldOf(fields, 53, 2);
    if (wordBits == 14) return 2 * ((8 * packedBytes) / 14);
    return isSwapped ? (packedBytes + 1) & ~1 : packedBytes;
  }

  /** Clause 7.5. Returns as `readCore` does. Precondition: the extension's sync word is there. */
  readExtension(start: usize, availableBytes: i32): i32 {
    if (availableBytes < EXTENSION_SIZES_END) return NEEDS_MORE;
    bits.reset(start, EXTENSION_SIZES_END);
    bits.skip(32 + 8); // sync word, user bits
    this.substreamIndex = bits.read(2);
    const sizeBits = bits.readFlag() ? 20 : 16;
    const headerBytes = bits.read(sizeBits - 8) + 1;
    const sizeBytes = bits.read(sizeBits) + 1;
    if (headerBytes < EXTENSION_SIZES_END || sizeBytes < headerBytes) return DAMAGED;
    if (availableBytes < headerBytes) return NEEDS_MORE;
    if (!passesHeaderCrc(start + EXTENSION_CRC_START, headerBytes - EXTENSION_CRC_START)) return DAMAGED;
    bits.sizeBytes = headerBytes;
    this.signature = bits.readFlag() ? readStaticFields(this.substreamIndex, sizeBits) : 0;
    return sizeBytes;
  }
}

/** The 64 bits after the sync word. */
function unpackFields(start: usize, isSwapped: bool, wordBits: i32): u64 {
  let fields: u64 = 0;
  for (let at = start, leftBits = 32 + 64; leftBits > 0; at += 2, leftBits -= wordBits) {
    const word = (isSwapped ? <i32>load<u16>(at) : loadU16(at)) & ((1 << wordBits) - 1);
    const takenBits = min(wordBits, leftBits);
    fields = (fields << takenBits) | (word >> (wordBits - takenBits));
  }
  return fields;
}

function fieldOf(fields: u64, offsetBits: i32, countBits: i32): i32 {
  return <i32>((fields << offsetBits) >> (64 - countBits));
}

/** The clock, the duration, and the first asset's rate and channels, under a leading 1. */
function readStaticFields(substreamIndex: i32, sizeBits: i32): i32 {
  const timing = bits.read(2 + 3);
  if (bits.readFlag()) bits.skip(32 + 4); // time stamp
  const presentationCount = bits.read(3) + 1;
  const assetCount = bits.read(3) + 1;
  let activeCount = 0;
  for (let i = 0; i < presentationCount; i++) activeCount += popcnt(bits.read(substreamIndex + 1));
  bits.skip(8 * activeCount);
  if (bits.readFlag()) {
    const maskBits = 4 * ((bits.read(2 + 2) & 3) + 1);
    bits.skip(maskBits * (bits.read(2) + 1)); // layouts for mixing
  }
  bits.skip(assetCount * sizeBits + 9 + 3); // the assets' sizes, the descriptor's size and index
  if (bits.readFlag()) bits.skip(4); // type
  if (bits.readFlag()) bits.skip(24); // language
  if (bits.readFlag()) bits.skip(8 * (bits.read(10) + 1)); // text
  bits.skip(5); // nuBitResolution
  return (1 << 17) | (timing << 12) | bits.read(4 + 8);
}
