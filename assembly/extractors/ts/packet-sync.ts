export const SYNC_BYTE = 0x47;
export const PACKET_BYTES = 188;
/** Blu-ray and camcorder files put a time code before each packet, and DVB captures parity after it. */
const TIMED_PACKET_BYTES = 192;
const PROTECTED_PACKET_BYTES = 204;
const HEADER_BYTES = 4;
/** adaptation_field_control, which is never 0. */
const CONTROL_BITS = 0x30;
const RUN_PACKETS = 4;

/** What `strideAt` needs to judge, short of the end of the input. */
export const SYNC_LOOKAHEAD_BYTES = RUN_PACKETS * PROTECTED_PACKET_BYTES;

/**
 * The distance between packets if a run of them starts at `at`, or 0. A run that `end` cuts short counts.
 *
 * Precondition: HEADER_BYTES past `end` may be read.
 */
export function strideAt(at: usize, end: usize, likelyStrideBytes: i32): i32 {
  if (!isHeader(at)) return 0;
  let strideBytes = likelyStrideBytes;
  if (!isRun(at, end, strideBytes)) {
    if (isRun(at, end, PACKET_BYTES)) strideBytes = PACKET_BYTES;
    else if (isRun(at, end, TIMED_PACKET_BYTES)) strideBytes = TIMED_PACKET_BYTES;
    else if (isRun(at, end, PROTECTED_PACKET_BYTES)) strideBytes = PROTECTED_PACKET_BYTES;
    else return 0;
  }
  // The slow bytes of a time code can look like the sync byte for many packets on end.
  const isTimeCode =
    strideBytes == TIMED_PACKET_BYTES && (isRun(at + 4, end, strideBytes) || isRun(at + 3, end, strideBytes));
  return isTimeCode ? 0 : strideBytes;
}

function isRun(at: usize, end: usize, strideBytes: i32): bool {
  for (let count = 0; count < RUN_PACKETS && at + HEADER_BYTES <= end; count++, at += strideBytes) {
    if (!isHeader(at)) return false;
  }
  return true;
}

function isHeader(at: usize): bool {
  return load<u8>(at) == SYNC_BYTE && (load<u8>(at, 3) & CONTROL_BITS) != 0;
}
