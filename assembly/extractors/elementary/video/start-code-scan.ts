const VECTOR_BYTES = 16;
const BLOCK_BYTES = 4 * VECTOR_BYTES;

/**
 * The first offset in `[from, to)` at which `00 00 01` starts, or -1.
 *
 * Precondition: 18 bytes from `start + to` may be read.
 */
export function findStartCode(start: usize, from: i32, to: i32): i32 {
  let offset = from;
  while (offset < to) {
    while (offset + BLOCK_BYTES <= to && !mayHoldStartCode(start + offset)) offset += BLOCK_BYTES;
    for (const end = min(offset + BLOCK_BYTES, to); offset < end; offset += VECTOR_BYTES) {
      const matches = matchStartCodes(start + offset);
      if (matches) return offset + ctz(matches) < to ? offset + ctz(matches) : -1;
    }
  }
  return -1;
}

/** Wherever a start code begins, one of the pairs of bytes at odd offsets is `00 00` or `00 01`. */
function mayHoldStartCode(block: usize): bool {
  const mask = i16x8.splat(<i16>0xfeff);
  const low = i16x8.min_u(v128.and(v128.load(block, 1), mask), v128.and(v128.load(block, 17), mask));
  const high = i16x8.min_u(v128.and(v128.load(block, 33), mask), v128.and(v128.load(block, 49), mask));
  return !i16x8.all_true(i16x8.min_u(low, high));
}

/** A bit for each of 16 offsets. */
function matchStartCodes(at: usize): i32 {
  const difference = v128.or(v128.or(v128.load(at), v128.load(at, 1)), v128.xor(v128.load(at, 2), i8x16.splat(1)));
  return i8x16.bitmask(i8x16.eq(difference, i8x16.splat(0)));
}
