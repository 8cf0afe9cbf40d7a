import { parseH264Sps } from '../../extractors/codecs/h264-parameter-sets.js';
import type { Format } from '../../model/format.js';
import { Fault, MAX_MACROBLOCKS, MAX_SIDE_MACROBLOCKS } from '../../wasm/bindings/h264.js';

const MACROBLOCK_SIZE = 16;
const SPS_UNIT_TYPE = 7;

export const FAULT_WORDS: Readonly<Record<number, string>> = {
  [Fault.PARAMETER_SET]: 'a parameter set is malformed',
  [Fault.MISSING_PARAMETER_SET]: 'a slice names a parameter set that is missing',
  [Fault.SLICE_HEADER]: 'a slice header is malformed',
  [Fault.DAMAGED_SLICE]: 'a slice is damaged or missing',
  [Fault.MISSING_REFERENCE]: 'a reference picture is missing',
  [Fault.INTERLACED]: 'interlaced video',
  [Fault.BIT_DEPTH]: '10-bit video, or any other depth than 8 bits',
  [Fault.MONOCHROME]: '4:0:0 (monochrome) video',
  [Fault.CHROMA_422]: '4:2:2 video',
  [Fault.CHROMA_444]: '4:4:4 video',
  [Fault.LOSSLESS]: 'lossless video (transform bypass)',
  [Fault.SLICE_GROUPS]: 'slice groups',
  [Fault.DATA_PARTITIONING]: 'data partitioning',
  [Fault.SWITCHING_SLICES]: 'SP and SI slices',
  [Fault.TOO_LARGE]:
    'the size of a picture is over the limit of 36,864 macroblocks (4096x2304), or of 8192 pixels a side',
};

const FAULTS_BY_CHROMA_FORMAT = [Fault.MONOCHROME, Fault.NONE, Fault.CHROMA_422, Fault.CHROMA_444];
/** High 10, High 4:2:2, High 4:4:4 Predictive and CAVLC 4:4:4 Intra. */
const FAULTS_BY_PROFILE: Readonly<Partial<Record<number, number>>> = {
  110: Fault.BIT_DEPTH,
  122: Fault.CHROMA_422,
  244: Fault.CHROMA_444,
  44: Fault.CHROMA_444,
};

/** Why the decoder would refuse `format`, as far as that shows without loading it. */
export function foreseeRefusal({ width = 0, height = 0, codecs = '', initializationData = [] }: Format): number {
  const [columns, rows] = [width, height].map((size) => Math.ceil(size / MACROBLOCK_SIZE));
  if (columns * rows > MAX_MACROBLOCKS || Math.max(columns, rows) > MAX_SIDE_MACROBLOCKS) return Fault.TOO_LARGE;
  for (const data of initializationData) {
    const fault = refusalOfSps(data.subarray(data.indexOf(1) + 1));
    if (fault !== undefined) return fault;
  }
  // A profile only tells what a stream may use, so it counts only where there is nothing better, as in a manifest.
  const profile = /avc[13]\.([\da-f]{2})[\da-f]{4}/i.exec(codecs)?.[1] ?? '';
  return FAULTS_BY_PROFILE[parseInt(profile, 16)] ?? Fault.NONE;
}

function refusalOfSps(unit: Uint8Array): number | undefined {
  if ((unit[0] & 0x1f) !== SPS_UNIT_TYPE) return undefined;
  try {
    const { chromaFormat, bitDepth, mayHaveFields } = parseH264Sps(unit);
    const fault = FAULTS_BY_CHROMA_FORMAT[chromaFormat];
    if (fault !== Fault.NONE) return fault;
    return bitDepth > 8 ? Fault.BIT_DEPTH : mayHaveFields ? Fault.INTERLACED : Fault.NONE;
  } catch {
    return undefined; // The decoder reports it, and the samples may hold a sound one.
  }
}
