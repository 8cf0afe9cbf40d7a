// Turns a sample as MP4 stores it into the sample that a decoder takes.
import { loadU16, loadU32 } from '../../bits/big-endian';
import { SampleData } from '../../queue/sample-data';
import { SampleQueue } from '../../queue/sample-queue';
import { appendWithStartCodes } from '../length-prefixed-units';
import { SUBSAMPLE_BYTES, SUBSAMPLE_COUNT_BYTES } from './sample-protection';
import { ivBytesOf, KeyField, MAX_IV_BYTES } from './track-keys';

/** From 1 to 4 it is the size of the length before each NAL unit. The host's side is in src/wasm/bindings/mp4.ts. */
export const enum Framing {
  AS_STORED = 0,
  MAX_NAL_LENGTH = 4,
  AC4,
  TRUEHD,
  OPUS,
}

/** The offsets in a sample's encryption data, as docs/streaming/encryption.md lays it out. */
const enum Field {
  KEY_ID = 0,
  IV = 16,
  IV_BYTES = 32,
  CRYPT_BLOCKS = 33,
  SKIP_BLOCKS = 34,
  SUBSAMPLES = 36,
}

const PAIR_BYTES = 8;
const START_CODE_BYTES = 4;
/** AC 40 FF FF, as a little-endian store writes it. A size of 24 bits follows. */
const AC4_SYNC: u32 = 0xffff40ac;
const AC4_HEADER_BYTES = 7;
/** But for its last bit, which tells TrueHD from MLP. */
const TRUEHD_SYNC: u32 = 0xf8726fba;

export function hasNalUnits(framing: i32): bool {
  return framing != Framing.AS_STORED && framing <= Framing.MAX_NAL_LENGTH;
}

export function isTrueHdSyncFrame(source: usize, sizeBytes: i32): bool {
  return sizeBytes >= 8 && (loadU32(source + 4) & ~1) == TRUEHD_SYNC;
}

/** Returns the bytes appended. Preconditions: those of `appendWithStartCodes`. */
export function appendFramed(data: SampleData, source: usize, sizeBytes: i32, framing: i32): i32 {
  if (hasNalUnits(framing)) return appendWithStartCodes(data, source, sizeBytes, framing);
  if (framing == Framing.AC4) {
    const header = data.reserve(AC4_HEADER_BYTES + sizeBytes);
    store<u32>(header, AC4_SYNC);
    store<u32>(header, bswap<u32>(sizeBytes << 8), 4);
    data.advance(AC4_HEADER_BYTES);
  }
  data.append(source, sizeBytes);
  return framing == Framing.AC4 ? AC4_HEADER_BYTES + sizeBytes : sizeBytes;
}

/**
 * Appends encryption data and then the sample, and returns the bytes of both. `info` is the sample's auxiliary
 * information. Preconditions: nothing is pending, and those of `appendFramed`.
 */
export function appendEncrypted(
  queue: SampleQueue,
  source: usize,
  sizeBytes: i32,
  framing: i32,
  key: usize,
  info: usize,
  infoBytes: i32,
): i32 {
  const data = queue.data;
  const ivBytes = ivBytesOf(key);
  const listBytes = infoBytes - ivBytes - SUBSAMPLE_COUNT_BYTES;
  const subsampleCount = listBytes > 0 ? min(loadU16(info + ivBytes), listBytes / SUBSAMPLE_BYTES) : 0;
  // Without subsamples, the lengths of NAL units are encrypted too.
  if (!subsampleCount && hasNalUnits(framing)) framing = Framing.AS_STORED;
  const encryptionBytes = Field.SUBSAMPLES + PAIR_BYTES * max(1, subsampleCount);
  data.reserve(encryptionBytes + sizeBytes);
  data.advance(encryptionBytes);
  const framedBytes = appendFramed(data, source, sizeBytes, framing);

  const target = data.pendingStart;
  writeKey(target, key, info, infoBytes);
  const pairs = target + Field.SUBSAMPLES;
  if (!subsampleCount) storePair(pairs, framedBytes - sizeBytes, sizeBytes);
  else
    writeSubsamples(
      pairs,
      info + ivBytes + SUBSAMPLE_COUNT_BYTES,
      subsampleCount,
      source,
      sizeBytes,
      framing,
      framedBytes,
    );
  queue.encryptionBytes = encryptionBytes;
  return encryptionBytes + framedBytes;
}

function writeKey(target: usize, key: usize, info: usize, infoBytes: i32): void {
  memory.fill(target, 0, Field.SUBSAMPLES);
  v128.store(target + Field.KEY_ID, v128.load(key + KeyField.ID));
  let ivBytes = ivBytesOf(key);
  if (!ivBytes) {
    ivBytes = min<i32>(load<u8>(key + KeyField.CONSTANT_IV_BYTES), MAX_IV_BYTES);
    info = key + KeyField.CONSTANT_IV;
  } else if (ivBytes > infoBytes) ivBytes = 0;
  memory.copy(target + Field.IV, info, ivBytes);
  store<u8>(target + Field.IV_BYTES, ivBytes);
  store<u8>(target + Field.CRYPT_BLOCKS, load<u8>(key + KeyField.PATTERN) >> 4);
  store<u8>(target + Field.SKIP_BLOCKS, load<u8>(key + KeyField.PATTERN) & 0xf);
}

/** Each clear part grows by what the framing added to it. Together they never pass `framedBytes`. */
function writeSubsamples(
  target: usize,
  list: usize,
  count: i32,
  source: usize,
  sizeBytes: i32,
  framing: i32,
  framedBytes: i32,
): void {
  const growthBytes = hasNalUnits(framing) ? START_CODE_BYTES - framing : 0;
  let leftBytes = <u32>framedBytes;
  let addedBytes = framing == Framing.AC4 ? AC4_HEADER_BYTES : 0;
  let storedOffset: i64 = 0;
  let unitOffset: i64 = 0;
  for (; count > 0; count--, list += SUBSAMPLE_BYTES, target += PAIR_BYTES, addedBytes = 0) {
    storedOffset += loadU16(list);
    while (growthBytes && unitOffset < storedOffset && unitOffset + framing <= sizeBytes) {
      unitOffset += <i64>framing + (loadU32(source + <usize>unitOffset) >> (32 - 8 * framing));
      addedBytes += growthBytes;
    }
    storedOffset += loadU32(list + 2);
    const clearBytes = min<u32>(loadU16(list) + addedBytes, leftBytes);
    const encryptedBytes = min(loadU32(list + 2), leftBytes - clearBytes);
    storePair(target, clearBytes, encryptedBytes);
    leftBytes -= clearBytes + encryptedBytes;
  }
}

function storePair(target: usize, clearBytes: u32, encryptedBytes: u32): void {
  store<u32>(target, bswap<u32>(clearBytes));
  store<u32>(target, bswap<u32>(encryptedBytes), 4);
}
