// The sequence parameter set, ITU-T H.264 clause 7.3.2.1.1, as far as a Format needs it.
import { malformedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { BitReader } from './bit-reader.js';
import { removeEmulationPrevention } from './nal-units.js';

const NAME = 'the H.264 sequence parameter set';
const PROFILES_WITH_CHROMA_FORMAT = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];
const ChromaFormat = { YUV_420: 1, YUV_422: 2, YUV_444: 3 } as const;
const MACROBLOCK_SIZE = 16;
const MAX_PICTURE_SIZE = 65_536;
const EXPLICIT_ASPECT = 255;
/** Table E-1, from aspect_ratio_idc 1. */
const ASPECT_WIDTHS = [1, 12, 10, 16, 40, 24, 20, 32, 80, 18, 15, 64, 160, 4, 3, 2];
const ASPECT_HEIGHTS = [1, 11, 11, 11, 33, 11, 11, 11, 33, 11, 11, 33, 99, 3, 2, 1];

/** With a variable frame rate, encoders state their clock's resolution there, such as 1000 or 90000. */
const MAX_FRAME_RATE = 960;

type DisplayFields = Pick<Format, 'pixelWidthHeightRatio' | 'frameRate'>;

export interface H264Sps {
  readonly id: number;
  /** The type, `codecs`, the size after cropping, and the pixel aspect and frame rate where they are stated. */
  readonly format: Format & { readonly width: number; readonly height: number };
}

/** `nalUnit` starts at its header byte, without a start code. Throws a `PlaybackError` if it is malformed. */
export function parseH264Sps(nalUnit: Uint8Array): H264Sps {
  const bytes = removeEmulationPrevention(nalUnit.subarray(1));
  const bits = new BitReader(bytes, NAME);
  const profileAndLevel = bits.read(24);
  const id = bits.readUnsignedExpGolomb();
  const chromaFormat = PROFILES_WITH_CHROMA_FORMAT.includes(bytes[0]) ? readChromaFormat(bits) : ChromaFormat.YUV_420;
  bits.readUnsignedExpGolomb(); // log2_max_frame_num_minus4
  skipPictureOrder(bits);
  bits.readUnsignedExpGolomb(); // max_num_ref_frames
  bits.skip(1); // gaps_in_frame_num_value_allowed_flag
  const size = readSize(bits, chromaFormat);
  const codecs = `avc1.${profileAndLevel.toString(16).toUpperCase().padStart(6, '0')}`;
  return { id, format: { sampleMimeType: MimeType.VIDEO_H264, codecs, ...size, ...readVui(bits) } };
}

/** The id of a picture parameter set (clause 7.3.2.2), and that of the sequence parameter set to which it belongs. */
export function parseH264PpsIds(nalUnit: Uint8Array): { id: number; spsId: number } {
  const bits = new BitReader(removeEmulationPrevention(nalUnit.subarray(1)), 'the H.264 picture parameter set');
  return { id: bits.readUnsignedExpGolomb(), spsId: bits.readUnsignedExpGolomb() };
}

function readChromaFormat(bits: BitReader): number {
  const chromaFormat = bits.readUnsignedExpGolomb();
  if (chromaFormat === ChromaFormat.YUV_444) bits.skip(1); // separate_colour_plane_flag
  bits.readUnsignedExpGolomb(); // bit_depth_luma_minus8
  bits.readUnsignedExpGolomb(); // bit_depth_chroma_minus8
  bits.skip(1); // qpprime_y_zero_transform_bypass_flag
  if (bits.readFlag()) {
    const listCount = chromaFormat === ChromaFormat.YUV_444 ? 12 : 8;
    for (let list = 0; list < listCount; list++) if (bits.readFlag()) skipScalingList(bits, list < 6 ? 16 : 64);
  }
  return chromaFormat;
}

/** Clause 7.3.2.1.1.1: the list ends early where its running value reaches zero. */
function skipScalingList(bits: BitReader, length: number): void {
  for (let index = 0, scale = 8; index < length && scale !== 0; index++) {
    scale = (scale + bits.readSignedExpGolomb()) & 0xff;
  }
}

function skipPictureOrder(bits: BitReader): void {
  const type = bits.readUnsignedExpGolomb();
  if (type === 0) bits.readUnsignedExpGolomb(); // log2_max_pic_order_cnt_lsb_minus4
  if (type !== 1) return;
  bits.skip(1); // delta_pic_order_always_zero_flag
  bits.readSignedExpGolomb(); // offset_for_non_ref_pic
  bits.readSignedExpGolomb(); // offset_for_top_to_bottom_field
  for (let left = bits.readUnsignedExpGolomb(); left > 0; left--) bits.readSignedExpGolomb();
}

/** Equations 7-13 to 7-22. */
function readSize(bits: BitReader, chromaFormat: number): { width: number; height: number } {
  let width = MACROBLOCK_SIZE * (bits.readUnsignedExpGolomb() + 1);
  let height = MACROBLOCK_SIZE * (bits.readUnsignedExpGolomb() + 1);
  const fieldCount = bits.readFlag() ? 1 : 2;
  height *= fieldCount;
  bits.skip(fieldCount); // mb_adaptive_frame_field_flag if there are two, and direct_8x8_inference_flag
  if (bits.readFlag()) {
    const unitWidth = chromaFormat === ChromaFormat.YUV_420 || chromaFormat === ChromaFormat.YUV_422 ? 2 : 1;
    const unitHeight = (chromaFormat === ChromaFormat.YUV_420 ? 2 : 1) * fieldCount;
    width -= unitWidth * (bits.readUnsignedExpGolomb() + bits.readUnsignedExpGolomb());
    height -= unitHeight * (bits.readUnsignedExpGolomb() + bits.readUnsignedExpGolomb());
  }
  if (Math.min(width, height) <= 0 || Math.max(width, height) > MAX_PICTURE_SIZE) {
    throw malformedContainer(`${NAME} gives a picture of ${width}x${height}`);
  }
  return { width, height };
}

/** Clause E.1.1. Some encoders cut it short, which costs only the fields that are missing. */
function readVui(bits: BitReader): DisplayFields {
  const fields: { pixelWidthHeightRatio?: number; frameRate?: number } = {};
  try {
    if (!bits.readFlag()) return fields;
    const ratio = bits.readFlag() ? readPixelAspect(bits) : NaN;
    if (ratio > 0 && ratio < Infinity) fields.pixelWidthHeightRatio = ratio;
    skipColourFields(bits);
    if (!bits.readFlag()) return fields;
    const [unitsPerTick, unitsPerSecond] = [bits.read(32), bits.read(32)];
    const frameRate = unitsPerSecond / (2 * unitsPerTick); // A tick is a field.
    if (frameRate > 0 && frameRate <= MAX_FRAME_RATE) fields.frameRate = frameRate;
    return fields;
  } catch {
    return fields;
  }
}

function readPixelAspect(bits: BitReader): number {
  const index = bits.read(8);
  if (index === EXPLICIT_ASPECT) return bits.read(16) / bits.read(16);
  return ASPECT_WIDTHS[index - 1] / ASPECT_HEIGHTS[index - 1];
}

function skipColourFields(bits: BitReader): void {
  if (bits.readFlag()) bits.skip(1); // overscan_appropriate_flag
  if (bits.readFlag()) {
    bits.skip(3 + 1); // video_format, video_full_range_flag
    if (bits.readFlag()) bits.skip(3 * 8); // primaries, transfer, matrix
  }
  if (bits.readFlag()) {
    bits.readUnsignedExpGolomb(); // chroma_sample_loc_type_top_field
    bits.readUnsignedExpGolomb(); // chroma_sample_loc_type_bottom_field
  }
}
