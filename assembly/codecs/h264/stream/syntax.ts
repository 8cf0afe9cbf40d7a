// The Exp-Golomb codes of headers, ITU-T H.264 clause 9.1, and what a header can be at fault with.
import { BitReader } from '../../../bits/bit-reader';

/** ue(v). Never negative, whatever the bits. */
export function readUnsigned(bits: BitReader): i32 {
  return readCodeNumber(bits) & i32.MAX_VALUE;
}

/** se(v). */
export function readSigned(bits: BitReader): i32 {
  const code = readCodeNumber(bits);
  return code & 1 ? i32(code >> 1) + 1 : -i32(code >> 1);
}

function readCodeNumber(bits: BitReader): u32 {
  const zeros = min<i32>(<i32>clz(bits.peekLongWord()), 31);
  bits.skip(zeros);
  return bits.readLong(zeros + 1) - 1;
}

/** The position of rbsp_stop_one_bit, clause 7.2. Precondition: the last byte is not 0. */
export function stopBitOf(bits: BitReader): i32 {
  return (bits.sizeBytes << 3) - 1 - ctz<i32>(load<u8>(bits.start + bits.sizeBytes - 1));
}

export function isWithin(value: i32, least: i32, most: i32): bool {
  return value >= least && value <= most;
}

/** The host has the words for each, in src/decoders/video/h264-faults.ts. From `Interlaced` on, decoding cannot go on. */
export const enum Fault {
  None,
  ParameterSet,
  MissingParameterSet,
  SliceHeader,
  DamagedSlice,
  MissingReference,
  Interlaced,
  BitDepth,
  Monochrome,
  Chroma422,
  Chroma444,
  Lossless,
  SliceGroups,
  DataPartitioning,
  SwitchingSlices,
  TooLarge,
}
