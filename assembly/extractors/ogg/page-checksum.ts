// RFC 3533 section 6: a CRC-32, most significant bit first, that starts at 0 and is not inverted.
const POLYNOMIAL: u32 = 0x04c11db7;
const SLICE_COUNT = 16;
const TABLE_BYTES = 256 * 4;

/** Table n holds the CRC of each byte when n zeros follow it, with its bytes swapped to suit little-endian loads. */
const TABLES = memory.data(SLICE_COUNT * TABLE_BYTES, 4);
let hasTables = false;

/** With its bytes swapped. Sixteen bytes are taken at once, by look-ups that do not wait for each other. */
function swappedCrc(start: usize, end: usize): u32 {
  let crc: u32 = 0;
  let at = start;
  for (; at + SLICE_COUNT <= end; at += SLICE_COUNT) {
    const middle = inline.always(lookUpWord(load<u32>(at, 4), 8) ^ lookUpWord(load<u32>(at, 8), 4));
    crc = middle ^ inline.always(lookUpWord(load<u32>(at, 12), 0) ^ lookUpWord(load<u32>(at) ^ crc, 12));
  }
  for (; at < end; at++) crc = (crc >> 8) ^ lookUp(crc ^ load<u8>(at), 0);
  return crc;
}

/** `field` is the page's own checksum, which counts as zeros. */
export function hasRightChecksum(page: usize, sizeBytes: i32, field: usize): bool {
  if (!hasTables) makeTables();
  const stated = load<u32>(field);
  store<u32>(field, 0);
  const crc = swappedCrc(page, page + sizeBytes);
  store<u32>(field, stated);
  return bswap(crc) == stated;
}

function lookUp(byte: u32, table: i32): u32 {
  return load<u32>(TABLES + table * TABLE_BYTES + ((byte & 0xff) << 2));
}

function lookUpWord(word: u32, followingBytes: i32): u32 {
  const low = lookUp(word, followingBytes + 3) ^ lookUp(word >> 8, followingBytes + 2);
  return low ^ lookUp(word >> 16, followingBytes + 1) ^ lookUp(word >> 24, followingBytes);
}

function makeTables(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let crc = byte << 24;
    for (let table = 0; table < SLICE_COUNT; table++) {
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc >> 31 ? POLYNOMIAL : 0);
      store<u32>(TABLES + table * TABLE_BYTES + (byte << 2), bswap(crc));
    }
  }
  hasTables = true;
}
