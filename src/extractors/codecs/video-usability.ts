// What the parameter sets of ITU-T H.264 and H.265 share, most of it in annex E of each.
import type { ColorInfo } from '../../model/color-info.js';
import { malformedContainer } from '../../model/errors.js';
import type { BitReader } from './bit-reader.js';
import { toColorInfo } from './color-description.js';

export const ChromaFormat = { YUV_420: 1, YUV_422: 2, YUV_444: 3 } as const;
const MAX_PICTURE_SIZE = 65_536;
const EXPLICIT_ASPECT = 255;
/** Table E-1, from aspect_ratio_idc 1. */
const ASPECT_WIDTHS = [1, 12, 10, 16, 40, 24, 20, 32, 80, 18, 15, 64, 160, 4, 3, 2];
const ASPECT_HEIGHTS = [1, 11, 11, 11, 33, 11, 11, 11, 33, 11, 11, 33, 99, 3, 2, 1];
/** With a variable frame rate, encoders state their clock's resolution there, such as 1000 or 90000. */
const MAX_TICKS_PER_SECOND = 960;

export interface PictureSize {
  readonly width: number;
  readonly height: number;
}

export interface DisplayFields {
  pixelWidthHeightRatio?: number;
  frameRate?: number;
  colorInfo?: ColorInfo;
}

/** Reads the flag for cropping and its four offsets. `fieldCount` is 2 where they count the lines of a field. */
export function readCroppedSize(
  bits: BitReader,
  coded: PictureSize,
  chromaFormat: number,
  fieldCount = 1,
): PictureSize {
  let { width, height } = coded;
  if (bits.readFlag()) {
    const unitWidth = chromaFormat === ChromaFormat.YUV_420 || chromaFormat === ChromaFormat.YUV_422 ? 2 : 1;
    const unitHeight = (chromaFormat === ChromaFormat.YUV_420 ? 2 : 1) * fieldCount;
    width -= unitWidth * (bits.readUnsignedExpGolomb() + bits.readUnsignedExpGolomb());
    height -= unitHeight * (bits.readUnsignedExpGolomb() + bits.readUnsignedExpGolomb());
  }
  return checkPictureSize({ width, height });
}

export function checkPictureSize({ width, height }: PictureSize): PictureSize {
  if (Math.min(width, height) > 0 && Math.max(width, height) <= MAX_PICTURE_SIZE) return { width, height };
  throw malformedContainer(`a video header gives a picture of ${width}x${height}`);
}

/** Reads the VUI up to the chroma sample locations, into `fields`. */
export function readVuiStart(bits: BitReader, fields: DisplayFields): void {
  const ratio = bits.readFlag() ? readPixelAspect(bits) : NaN;
  if (ratio > 0 && ratio < Infinity) fields.pixelWidthHeightRatio = ratio;
  if (bits.readFlag()) bits.skip(1); // overscan_appropriate_flag
  if (bits.readFlag()) {
    bits.skip(3); // video_format
    const isFullRange = bits.readFlag();
    const description = bits.readFlag() && { primaries: bits.read(8), transfer: bits.read(8), matrix: bits.read(8) };
    fields.colorInfo = toColorInfo({ isFullRange, ...description });
  }
  if (bits.readFlag()) {
    bits.readUnsignedExpGolomb(); // chroma_sample_loc_type_top_field
    bits.readUnsignedExpGolomb(); // chroma_sample_loc_type_bottom_field
  }
}

/** Reads the flag for timing and the clock that follows it, into `fields`. */
export function readVuiTiming(bits: BitReader, fields: DisplayFields, ticksPerFrame: number): void {
  if (!bits.readFlag()) return;
  const [unitsPerTick, unitsPerSecond] = [bits.read(32), bits.read(32)];
  const ticksPerSecond = unitsPerSecond / unitsPerTick;
  if (ticksPerSecond > 0 && ticksPerSecond <= MAX_TICKS_PER_SECOND) fields.frameRate = ticksPerSecond / ticksPerFrame;
}

function readPixelAspect(bits: BitReader): number {
  const index = bits.read(8);
  if (index === EXPLICIT_ASPECT) return bits.read(16) / bits.read(16);
  return ASPECT_WIDTHS[index - 1] / ASPECT_HEIGHTS[index - 1];
}
