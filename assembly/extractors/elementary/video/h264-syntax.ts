// The units of ITU-T H.264 and their bits.
import { BitReader } from '../../../bits/bit-reader';
import { PADDING_BYTES } from '../../../bits/byte-buffer';

/** nal_unit_type, table 7-1. */
export const enum NalType {
  Slice = 1,
  PartitionA = 2,
  IdrSlice = 5,
  Sei = 6,
  Sps = 7,
  Pps = 8,
  Delimiter = 9,
}

/** slice_type modulo 5, table 7-6. */
export const enum SliceType {
  P,
  B,
  I,
  Sp,
  Si,
}

const MAX_UNIT_START_BYTES = 1024;
const unitStart = memory.data(MAX_UNIT_START_BYTES + PADDING_BYTES);

/** Reads the unit that was last opened. */
export const bits = new BitReader();

export function typeOf(header: usize): i32 {
  return load<u8>(header) & 0x1f;
}

export function isSlice(type: i32): bool {
  return type == NalType.Slice || type == NalType.PartitionA || type == NalType.IdrSlice;
}

/** Sets `bits` to the start of a unit's payload, without emulation prevention. */
export function openUnit(header: usize, sizeBytes: i32): void {
  let count = 0;
  for (let i = 1, zeroCount = 0, end = min(sizeBytes, MAX_UNIT_START_BYTES); i < end; i++) {
    const byte = load<u8>(header + i);
    if (byte != 3 || zeroCount < 2) store<u8>(unitStart + count++, byte);
    zeroCount = byte == 0 ? zeroCount + 1 : 0;
  }
  bits.reset(unitStart, count);
}

/** ue(v), clause 9.1. Never negative, whatever the bits. */
export function readNumber(): i32 {
  const zeros = min<i32>(<i32>clz(bits.peekLongWord()), 31);
  bits.skip(zeros);
  return (bits.readLong(zeros + 1) - 1) & i32.MAX_VALUE;
}

/** se(v), clause 9.1.1. */
export function readSignedNumber(): i32 {
  const code = readNumber();
  return code & 1 ? (code >> 1) + 1 : -(code >> 1);
}

export function skipNumbers(count: i32): void {
  for (; count > 0 && !bits.isOverrun; count--) readNumber();
}
