// The CRCs, clause 7.10.1.

/** x^16 + x^15 + x^2 + 1 */
const POLYNOMIAL = 0x8005;
const SYNC_BYTES = 2;
const SLICE_BYTES = 8;
const ROW_BYTES = 256 * 2;

/** Row n has the remainder of each byte that n zero bytes follow. Its two bytes are swapped, as a load gives them. */
const remainders = memory.data(SLICE_BYTES * ROW_BYTES, 16);

for (let byte = 0; byte < 256; byte++) {
  let remainder = byte << 8;
  for (let row = 0; row < SLICE_BYTES; row++) {
    for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder & 0x8000 ? POLYNOMIAL : 0);
    store<u16>(remainders + row * ROW_BYTES + 2 * byte, bswap<u16>(u16(remainder)));
  }
}

/** crc1 guards the first five eighths of a frame, and crc2 the rest. Precondition: the size is that of a frame. */
export function hasValidCrcs(frame: usize, sizeBytes: i32): bool {
  const split = frame + 2 * ((sizeBytes >> 2) + (sizeBytes >> 4));
  return remainderOf(frame + SYNC_BYTES, split) == 0 && remainderOf(split, frame + sizeBytes) == 0;
}

function remainderOf(at: usize, end: usize): u32 {
  let remainder: u32 = 0;
  for (; at + SLICE_BYTES <= end; at += SLICE_BYTES) {
    const tail = pairOf(load<u16>(at, 2), 4) ^ pairOf(load<u16>(at, 4), 2) ^ pairOf(load<u16>(at, 6), 0);
    remainder = tail ^ pairOf(remainder ^ load<u16>(at), 6);
  }
  for (; at < end; at += 2) remainder = pairOf(remainder ^ load<u16>(at), 0);
  return remainder;
}

/** The remainder of two bytes that `zeroBytes` follow. */
function pairOf(bytes: u32, zeroBytes: i32): u32 {
  const row = remainders + zeroBytes * ROW_BYTES;
  return u32(load<u16>(row + ((bytes & 0xff) << 1), ROW_BYTES)) ^ u32(load<u16>(row + ((bytes >> 8) << 1)));
}
