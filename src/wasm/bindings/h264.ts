import type { F64, I32, ModuleExports, Pointer } from './types.js';

/** assembly/codecs/h264/exports.ts. */
export interface H264Exports extends ModuleExports {
  startStream(): void;
  inputBuffer(sizeBytes: I32): Pointer;
  startSample(sizeBytes: I32, timeUs: F64): void;
  endStream(): void;
  /** Decodes until a picture is due. Returns 0 once the sample is used up. */
  nextPicture(): Pointer;
  /** Both return a `Fault`. */
  takeDamage(): I32;
  refusal(): I32;
}

/** The 64-bit numbers that `Output` starts with. */
export const PictureNumber = { TIME_US: 0, PIXEL_ASPECT: 1 } as const;

/** The 32-bit words of `Output`. */
export const PictureWord = {
  WIDTH: 4,
  HEIGHT: 5,
  LUMA: 6,
  CB: 7,
  CR: 8,
  LUMA_STRIDE: 9,
  CHROMA_STRIDE: 10,
  MATRIX_COEFFICIENTS: 11,
  FULL_RANGE_FLAG: 12,
} as const;

/** These three are in assembly/codecs/h264/stream/sps.ts and syntax.ts. */
export const MAX_MACROBLOCKS = 36_864;
export const MAX_SIDE_MACROBLOCKS = 512;
export const Fault = {
  NONE: 0,
  PARAMETER_SET: 1,
  MISSING_PARAMETER_SET: 2,
  SLICE_HEADER: 3,
  DAMAGED_SLICE: 4,
  MISSING_REFERENCE: 5,
  INTERLACED: 6,
  BIT_DEPTH: 7,
  MONOCHROME: 8,
  CHROMA_422: 9,
  CHROMA_444: 10,
  LOSSLESS: 11,
  SLICE_GROUPS: 12,
  DATA_PARTITIONING: 13,
  SWITCHING_SLICES: 14,
  TOO_LARGE: 15,
} as const;
