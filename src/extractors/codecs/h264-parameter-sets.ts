// The sequence parameter set, ITU-T H.264 clause 7.3.2.1.1, as far as a Format needs it.
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { BitReader } from './bit-reader.js';
import { removeEmulationPrevention } from './nal-units.js';
import {
  ChromaFormat,
  type DisplayFields,
  type PictureSize,
  readCroppedSize,
  readVuiStart,
  readVuiTiming,
} from './video-usability.js';

const NAME = 'the H.264 sequence parameter set';
const PROFILES_WITH_CHROMA_FORMAT = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];
const MACROBLOCK_SIZE = 16;

interface SampleFormat {
  readonly chromaFormat: number;
  /** Of luma or chroma, whichever is deeper. */
  readonly bitDepth: number;
}

const PLAIN_SAMPLES: SampleFormat = { chromaFormat: ChromaFormat.YUV_420, bitDepth: 8 };

export interface H264Sps extends SampleFormat {
  readonly id: number;
  readonly mayHaveFields: boolean;
  /** The type, `codecs`, the size after cropping, and the pixel aspect, colours and frame rate where they are stated. */
  readonly format: Format & PictureSize;
}

/** `nalUnit` starts at its header byte, without a start code. Throws a `PlaybackError` if it is malformed. */
export function parseH264Sps(nalUnit: Uint8Array): H264Sps {
  const bytes = removeEmulationPrevention(nalUnit.subarray(1));
  const bits = new BitReader(bytes, NAME);
  const profileAndLevel = bits.read(24);
  const id = bits.readUnsignedExpGolomb();
  const samples = PROFILES_WITH_CHROMA_FORMAT.includes(bytes[0]) ? readSampleFormat(bits) : PLAIN_SAMPLES;
  bits.readUnsignedExpGolomb(); // log2_max_frame_num_minus4
  skipPictureOrder(bits);
  bits.readUnsignedExpGolomb(); // max_num_ref_frames
  bits.skip(1); // gaps_in_frame_num_value_allowed_flag
  const { size, mayHaveFields } = readSize(bits, samples.chromaFormat);
  const codecs = `avc1.${profileAndLevel.toString(16).toUpperCase().padStart(6, '0')}`;
  return {
    id,
    ...samples,
    mayHaveFields,
    format: { sampleMimeType: MimeType.VIDEO_H264, codecs, ...size, ...readVui(bits) },
  };
}

/** The id of a picture parameter set (clause 7.3.2.2), and that of the sequence parameter set to which it belongs. */
export function parseH264PpsIds(nalUnit: Uint8Array): { id: number; spsId: number } {
  const bits = new BitReader(removeEmulationPrevention(nalUnit.subarray(1)), 'the H.264 picture parameter set');
  return { id: bits.readUnsignedExpGolomb(), spsId: bits.readUnsignedExpGolomb() };
}

function readSampleFormat(bits: BitReader): SampleFormat {
  const chromaFormat = bits.readUnsignedExpGolomb();
  if (chromaFormat === ChromaFormat.YUV_444) bits.skip(1); // separate_colour_plane_flag
  const bitDepth = 8 + Math.max(bits.readUnsignedExpGolomb(), bits.readUnsignedExpGolomb());
  bits.skip(1); // qpprime_y_zero_transform_bypass_flag
  if (bits.readFlag()) {
    const listCount = chromaFormat === ChromaFormat.YUV_444 ? 12 : 8;
    for (let list = 0; list < listCount; list++) if (bits.readFlag()) skipScalingList(bits, list < 6 ? 16 : 64);
  }
  return { chromaFormat, bitDepth };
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
function readSize(bits: BitReader, chromaFormat: number): { size: PictureSize; mayHaveFields: boolean } {
  const width = MACROBLOCK_SIZE * (bits.readUnsignedExpGolomb() + 1);
  const fieldHeight = MACROBLOCK_SIZE * (bits.readUnsignedExpGolomb() + 1);
  const fieldCount = bits.readFlag() ? 1 : 2;
  bits.skip(fieldCount); // mb_adaptive_frame_field_flag if there are two, and direct_8x8_inference_flag
  const size = readCroppedSize(bits, { width, height: fieldCount * fieldHeight }, chromaFormat, fieldCount);
  return { size, mayHaveFields: fieldCount > 1 };
}

/** Clause E.1.1. Some encoders cut it short, which costs only the fields that are missing. */
function readVui(bits: BitReader): DisplayFields {
  const fields: DisplayFields = {};
  try {
    if (!bits.readFlag()) return fields;
    readVuiStart(bits, fields);
    readVuiTiming(bits, fields, 2); // A tick is a field.
    return fields;
  } catch {
    return fields;
  }
}
