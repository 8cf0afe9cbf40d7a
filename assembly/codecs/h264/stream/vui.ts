import { BitReader } from '../../../bits/bit-reader';
import { readUnsigned } from './syntax';
import { PIXEL_ASPECTS } from './tables.generated';

const EXTENDED_ASPECT = 255;
const UNSPECIFIED_MATRIX = 2;
const MAX_SCHEDULES = 32;

/** What bears on output in the video usability information, ITU-T H.264 clause E.1.1. */
export class Vui {
  matrixCoefficients: i32 = UNSPECIFIED_MATRIX;
  /** video_full_range_flag, or -1 if it is not stated. */
  fullRangeFlag: i32 = -1;
  /** A sample's width over its height, or 0 if it is not stated. */
  pixelAspect: f64 = 0;
  hasReorderCount: bool = false;
  reorderCount: i32 = 0;

  /** From the flag that tells if there is any. Some encoders cut it short, which loses only what is cut. */
  read(bits: BitReader): void {
    this.matrixCoefficients = UNSPECIFIED_MATRIX;
    this.fullRangeFlag = -1;
    this.hasReorderCount = false;
    this.pixelAspect = 0;
    if (!bits.readFlag()) return;
    if (bits.readFlag()) this.readAspect(bits);
    if (bits.readFlag()) bits.skip(1); // overscan_appropriate_flag
    if (bits.readFlag()) this.readSignalType(bits);
    if (bits.readFlag()) skipNumbers(bits, 2); // the location of chroma samples
    if (bits.readFlag()) bits.skip(65); // timing
    const hasNalHrd = skipHrd(bits);
    if (skipHrd(bits) || hasNalHrd) bits.skip(1); // low_delay_hrd_flag
    bits.skip(1); // pic_struct_present_flag
    if (!bits.readFlag()) return;
    bits.skip(1); // motion_vectors_over_pic_boundaries_flag
    skipNumbers(bits, 4); // limits on sizes and vectors
    this.reorderCount = readUnsigned(bits);
    readUnsigned(bits); // max_dec_frame_buffering
    this.hasReorderCount = !bits.isOverrun;
  }

  private readAspect(bits: BitReader): void {
    const index = bits.read(8);
    const isListed = 2 * index < PIXEL_ASPECTS.length;
    if (!isListed && index != EXTENDED_ASPECT) return;
    const width = isListed ? PIXEL_ASPECTS[2 * index] : bits.read(16);
    const height = isListed ? PIXEL_ASPECTS[2 * index + 1] : bits.read(16);
    if (height && !bits.isOverrun) this.pixelAspect = f64(width) / f64(height);
  }

  private readSignalType(bits: BitReader): void {
    bits.skip(3); // video_format
    const fullRangeFlag = bits.read(1);
    const matrixCoefficients = bits.readFlag() ? bits.read(24) & 0xff : UNSPECIFIED_MATRIX;
    if (bits.isOverrun) return;
    this.fullRangeFlag = fullRangeFlag;
    this.matrixCoefficients = matrixCoefficients;
  }
}

/** Clause E.1.2, from the flag that it returns. */
function skipHrd(bits: BitReader): bool {
  if (!bits.readFlag()) return false;
  const scheduleCount = min(readUnsigned(bits), MAX_SCHEDULES - 1) + 1;
  bits.skip(8); // scales
  for (let i = 0; i < scheduleCount; i++) {
    skipNumbers(bits, 2);
    bits.skip(1); // cbr_flag
  }
  bits.skip(20); // the lengths of delays
  return true;
}

function skipNumbers(bits: BitReader, count: i32): void {
  for (let i = 0; i < count; i++) readUnsigned(bits);
}
