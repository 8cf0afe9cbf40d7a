import { splitAtStartCodes } from '../codecs/nal-units.js';
import type { ExtractorInput } from '../extractor.js';

const MAX_LEADING_ZEROS = 32;
/** A capture may start with pictures whose parameter sets it has missed. */
const SEARCH_BYTES = [1024, 32 * 1024, 1024 * 1024];
const NalType = { SPS: 7, PPS: 8, LAST: 21 } as const;
/** By ITU-T H.264 clause 7.4.1, these have a nal_ref_idc of 0. */
const UNREFERENCED_TYPES = [6, 9, 10, 11, 12];
const PROFILES = [44, 66, 77, 88, 100, 110, 122, 244];

/** Whether it starts with a start code, and has nothing but well-formed units up to both parameter sets. */
export async function sniffH264(input: ExtractorInput): Promise<boolean> {
  const start = (await input.peek(MAX_LEADING_ZEROS)).subarray(0, MAX_LEADING_ZEROS);
  const zeroCount = start.findIndex((byte) => byte !== 0);
  if (zeroCount < 2 || start[zeroCount] !== 1) return false;
  for (const searchBytes of SEARCH_BYTES) {
    let hasSps = false;
    for (const unit of splitAtStartCodes((await input.peek(searchBytes)).subarray(0, searchBytes))) {
      if (unit.length < 2) continue;
      const type = unit[0] & 0x1f;
      const isReference = unit[0] >> 5 !== 0;
      if (unit[0] & 0x80 || type === 0 || type > NalType.LAST) return false;
      if (isReference && UNREFERENCED_TYPES.includes(type)) return false;
      if (type === NalType.PPS && hasSps) return true;
      hasSps ||= type === NalType.SPS && PROFILES.includes(unit[1]);
    }
  }
  return false;
}
