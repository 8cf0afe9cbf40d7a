// RFC 9639 section 9.1.
import { loadU16 } from '../../bits/big-endian';
import { crc8 } from './checksums';

export const MAX_HEADER_BYTES = 16;
const VECTOR_BYTES = 16;
const SAMPLE_RATES: StaticArray<i32> = [
  0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000,
];
const SAMPLE_BITS: StaticArray<i32> = [0, 8, 12, 0, 16, 20, 24, 32];
const RESERVED_BITS_CODE = 3;
const FORBIDDEN_RATE_CODE = 15;

/** Codes below these count independent channels. */
export const enum Stereo {
  LEFT_SIDE = 8,
  SIDE_RIGHT,
  MID_SIDE,
}

/** A layout is the rate, the channels less one and the bits less one, packed as in STREAMINFO. */
const RATE_SHIFT = 8;
const CHANNELS_SHIFT = 5;

export class FrameHeader {
  sizeBytes: i32 = 0;
  /** Of the block, or of its first frame of sound if blocks vary in size. */
  number: i64 = 0;
  hasVariableBlocks: bool = false;
  blockFrames: i32 = 0;
  channelCode: i32 = 0;
  layout: i32 = 0;

  get sampleRate(): i32 {
    return this.layout >> RATE_SHIFT;
  }

  get channelCount(): i32 {
    return ((this.layout >> CHANNELS_SHIFT) & 7) + 1;
  }

  get sampleBits(): i32 {
    return (this.layout & 31) + 1;
  }

  /** Twice the size without compression, which no encoder has a reason to pass. */
  get maxFrameBytes(): i32 {
    return 2 * this.channelCount * ((this.blockFrames * (this.sampleBits + 1)) / 8 + 128);
  }

  /** Early encoders numbered blocks of varying size by their first frame, but did not set the bit that says so. */
  isFollowedBy(next: FrameHeader): bool {
    if (next.layout != this.layout || next.hasVariableBlocks != this.hasVariableBlocks) return false;
    const step = next.number - this.number;
    return step == this.blockFrames || (step == 1 && !this.hasVariableBlocks);
  }

  /**
   * Becomes the first header that lies whole in `[from, end)` and returns its address, or else returns 0. What a header
   * leaves out is taken from `streamLayout`. Precondition: PADDING_BYTES from `end` may be read.
   */
  find(from: usize, end: usize, streamLayout: i32): usize {
    for (let block = from; block < end; block += 2 * VECTOR_BYTES) {
      const low = matchSyncCodes(block);
      const high = matchSyncCodes(block + VECTOR_BYTES);
      if (!v128.any_true(v128.or(low, high))) continue;
      for (let matches = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16); matches; matches &= matches - 1) {
        const at = block + ctz(matches);
        if (at < end && this.read(at, streamLayout) && at + this.sizeBytes <= end) return at;
      }
    }
    return 0;
  }

  private read(start: usize, streamLayout: i32): bool {
    const blockCode = (<i32>load<u8>(start, 2)) >> 4;
    const rateCode = (<i32>load<u8>(start, 2)) & 15;
    const channelCode = (<i32>load<u8>(start, 3)) >> 4;
    const bitsCode = ((<i32>load<u8>(start, 3)) >> 1) & 7;
    if (blockCode == 0 || rateCode == FORBIDDEN_RATE_CODE || channelCode > Stereo.MID_SIDE) return false;
    if (bitsCode == RESERVED_BITS_CODE || load<u8>(start, 3) & 1) return false;

    let at = this.readNumber(start + 4);
    if (!at) return false;
    this.blockFrames = blockFramesOf(start);
    if (blockCode == 6 || blockCode == 7) at += blockCode - 5;

    let sampleRate = streamLayout >> RATE_SHIFT;
    if (rateCode == 12) sampleRate = 1000 * <i32>load<u8>(at++);
    else if (rateCode > 12) {
      sampleRate = loadU16(at) * (rateCode == 14 ? 10 : 1);
      at += 2;
    } else if (rateCode) sampleRate = SAMPLE_RATES[rateCode];

    const lastChannel = channelCode < Stereo.LEFT_SIDE ? channelCode : 1;
    const lastBit = bitsCode ? SAMPLE_BITS[bitsCode] - 1 : streamLayout & 31;
    this.layout = (sampleRate << RATE_SHIFT) | (lastChannel << CHANNELS_SHIFT) | lastBit;
    this.channelCode = channelCode;
    this.hasVariableBlocks = (load<u8>(start, 1) & 1) != 0;
    this.sizeBytes = <i32>(at + 1 - start);
    return sampleRate > 0 && crc8(start, at + 1) == 0;
  }

  /** It is coded like UTF-8. Returns its end, or 0 if it is not valid. */
  private readNumber(start: usize): usize {
    const leadingOnes = leadingOnesAt(start);
    if (leadingOnes == 1 || leadingOnes == 8) return 0;
    const end = start + max(leadingOnes, 1);
    let number = <i64>((<i32>load<u8>(start)) & (0x7f >> leadingOnes));
    for (let at = start + 1; at < end; at++) {
      if (load<u8>(at) >> 6 != 2) return 0;
      number = (number << 6) | (load<u8>(at) & 0x3f);
    }
    this.number = number;
    return end;
  }
}

/** Precondition: MAX_HEADER_BYTES from `header` may be read. */
export function blockFramesOf(header: usize): i32 {
  const code = (<i32>load<u8>(header, 2)) >> 4;
  if (code < 2) return 192 * code;
  if (code < 6) return 144 << code;
  if (code > 7) return 1 << code;
  const afterNumber = header + 4 + max(leadingOnesAt(header + 4), 1);
  return (code == 6 ? <i32>load<u8>(afterNumber) : loadU16(afterNumber)) + 1;
}

function leadingOnesAt(at: usize): i32 {
  return clz(~((<i32>load<u8>(at)) << 24));
}

/** A lane is set where `FF F8` or `FF F9` starts. */
function matchSyncCodes(at: usize): v128 {
  const second = v128.xor(v128.or(v128.load(at, 1), i8x16.splat(1)), i8x16.splat(6));
  return i8x16.eq(v128.and(v128.load(at), second), i8x16.splat(-1));
}
