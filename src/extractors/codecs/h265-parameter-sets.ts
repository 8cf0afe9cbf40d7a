// The sequence parameter set, ITU-T H.265 clause 7.3.2.2, as far as a Format needs it.
import { malformedContainer } from '../../model/errors.js';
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

const NAME = 'the H.265 sequence parameter set';
const HEADER_BYTES = 2;
const PROFILE_BITS = 88;
const LEVEL_BITS = 8;
const MAX_SUB_LAYERS = 8;
const MAX_REFERENCES = 16;
/** For each block size, with the DC value of the larger ones. */
const SCALING_LIST_LENGTHS = [16, 64, 65, 65];

export interface H265Sps {
  readonly id: number;
  /** The type, `codecs`, the size after cropping, and the pixel aspect, colours and frame rate where they are stated. */
  readonly format: Format & PictureSize;
}

/**
 * `nalUnit` starts at its header, without a start code, and is of the base layer. `entryType` starts the `codecs`
 * string. Throws a `PlaybackError` if it is malformed.
 */
export function parseH265Sps(nalUnit: Uint8Array, entryType = 'hvc1'): H265Sps {
  const bytes = removeEmulationPrevention(nalUnit.subarray(HEADER_BYTES));
  const bits = new BitReader(bytes, NAME);
  bits.skip(4); // sps_video_parameter_set_id
  const extraLayerCount = bits.read(3);
  bits.skip(1 + PROFILE_BITS + LEVEL_BITS);
  skipSubLayerProfiles(bits, extraLayerCount);
  const id = bits.readUnsignedExpGolomb();
  const chromaFormat = bits.readUnsignedExpGolomb();
  if (chromaFormat === ChromaFormat.YUV_444) bits.skip(1); // separate_colour_plane_flag
  const coded = { width: bits.readUnsignedExpGolomb(), height: bits.readUnsignedExpGolomb() };
  const size = readCroppedSize(bits, coded, chromaFormat);
  const codecs = h265Codecs(bytes.subarray(1), entryType);
  const display = readDisplayFields(bits, extraLayerCount);
  return { id, format: { sampleMimeType: MimeType.VIDEO_H265, codecs, ...size, ...display } };
}

/**
 * ISO/IEC 14496-15 clause E.3. `profile` starts with the 12 bytes of the general profile, tier and level, as an `hvcC`
 * record does from its second byte.
 */
export function h265Codecs(profile: Uint8Array, entryType = 'hvc1'): string {
  const bits = new BitReader(profile, 'the H.265 profile');
  const space = ['', 'A', 'B', 'C'][bits.read(2)];
  const tier = bits.readFlag() ? 'H' : 'L';
  const profileIdc = bits.read(5);
  let compatibility = 0;
  for (let flag = 0; flag < 32; flag++) compatibility += bits.read(1) * 2 ** flag;
  const constraints = Array.from({ length: 6 }, () => bits.read(8));
  while (constraints.at(-1) === 0) constraints.pop();
  const hex = (value: number): string => value.toString(16).toUpperCase();
  const parts = [entryType, `${space}${profileIdc}`, hex(compatibility), `${tier}${bits.read(LEVEL_BITS)}`];
  return [...parts, ...constraints.map((byte) => hex(byte).padStart(2, '0'))].join('.');
}

/** Clause 7.3.3. */
function skipSubLayerProfiles(bits: BitReader, count: number): void {
  let sizeBits = count > 0 ? 2 * (MAX_SUB_LAYERS - count) : 0;
  for (let layer = 0; layer < count; layer++) sizeBits += PROFILE_BITS * bits.read(1) + LEVEL_BITS * bits.read(1);
  bits.skip(sizeBits);
}

/** Clause E.2.1. A fault on the long way there costs only these fields. */
function readDisplayFields(bits: BitReader, extraLayerCount: number): DisplayFields {
  const fields: DisplayFields = {};
  try {
    skipCodingTools(bits, extraLayerCount);
    if (!bits.readFlag()) return fields;
    readVuiStart(bits, fields);
    bits.skip(3); // neutral_chroma_indication_flag, field_seq_flag, frame_field_info_present_flag
    if (bits.readFlag()) skipNumbers(bits, 4); // the default display window
    readVuiTiming(bits, fields, 1);
    return fields;
  } catch {
    return fields;
  }
}

function skipCodingTools(bits: BitReader, extraLayerCount: number): void {
  skipNumbers(bits, 2); // bit depths
  const orderCountBits = bits.readUnsignedExpGolomb() + 4;
  skipNumbers(bits, 3 * (bits.readFlag() ? extraLayerCount + 1 : 1)); // buffering, reordering and latency
  skipNumbers(bits, 6); // block sizes and transform depths
  if (bits.readFlag() && bits.readFlag()) skipScalingLists(bits);
  bits.skip(2); // amp_enabled_flag, sample_adaptive_offset_enabled_flag
  if (bits.readFlag()) {
    bits.skip(4 + 4); // PCM bit depths
    skipNumbers(bits, 2); // PCM block sizes
    bits.skip(1); // pcm_loop_filter_disabled_flag
  }
  skipShortTermSets(bits);
  if (bits.readFlag()) bits.skip(bits.readUnsignedExpGolomb() * (orderCountBits + 1)); // long-term pictures
  bits.skip(2); // sps_temporal_mvp_enabled_flag, strong_intra_smoothing_enabled_flag
}

/** Clause 7.3.4. */
function skipScalingLists(bits: BitReader): void {
  for (const [size, length] of SCALING_LIST_LENGTHS.entries()) {
    const listCount = size < 3 ? 6 : 2;
    for (let list = 0; list < listCount; list++) skipNumbers(bits, bits.readFlag() ? length : 1);
  }
}

/** Clauses 7.3.7 and 7.4.8. A set may be told relative to the one before, so its distances must be worked out. */
function skipShortTermSets(bits: BitReader): void {
  let distances: number[] = [];
  for (let index = 0, count = bits.readUnsignedExpGolomb(); index < count; index++) {
    if (index > 0 && bits.readFlag()) {
      const shift = (bits.readFlag() ? -1 : 1) * (bits.readUnsignedExpGolomb() + 1);
      const kept = [...distances, 0].filter(() => bits.readFlag() || bits.readFlag()).map((old) => old + shift);
      const before = kept.filter((distance) => distance < 0).sort((a, b) => b - a);
      distances = [...before, ...kept.filter((distance) => distance > 0).sort((a, b) => a - b)];
    } else {
      const [beforeCount, afterCount] = [bits.readUnsignedExpGolomb(), bits.readUnsignedExpGolomb()];
      if (beforeCount + afterCount > MAX_REFERENCES) throw malformedContainer(`${NAME} has too many references`);
      distances = [...readDistances(bits, beforeCount, -1), ...readDistances(bits, afterCount, 1)];
    }
  }
}

function readDistances(bits: BitReader, count: number, sign: number): number[] {
  let distance = 0;
  return Array.from({ length: count }, () => {
    distance += sign * (bits.readUnsignedExpGolomb() + 1);
    bits.skip(1); // used_by_curr_pic_flag
    return distance;
  });
}

function skipNumbers(bits: BitReader, count: number): void {
  for (let left = count; left > 0; left--) bits.readUnsignedExpGolomb();
}
