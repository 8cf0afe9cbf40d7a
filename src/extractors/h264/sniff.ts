import { splitAtStartCodes } from '../codecs/nal-units.js';
import { earlyJunkBytes, startsKnownFile } from '../edges/leading-junk.js';
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { id3v2SizeAt } from '../metadata/id3v2-size.js';

const MAX_LEADING_ZEROS = 32;
const MIN_UNITS_AFTER_JUNK = 3;
/** A capture may start with pictures whose parameter sets it has missed. */
const SEARCH_BYTES = [1024, 32 * 1024, 1024 * 1024];
const NalType = { SPS: 7, PPS: 8, LAST: 21 } as const;
/** By ITU-T H.264 clause 7.4.1, these have a nal_ref_idc of 0. */
const UNREFERENCED_TYPES = [6, 9, 10, 11, 12];
const PROFILES = [44, 66, 77, 88, 100, 110, 122, 244];

/** Whether it has nothing but well-formed units from its first start code up to both parameter sets. */
export async function sniffH264(input: ExtractorInput): Promise<boolean> {
  const start = await peekAtMost(input, MAX_LEADING_ZEROS);
  const zeroCount = start.findIndex((byte) => byte !== 0);
  const startsWithUnit = zeroCount >= 2 && start[zeroCount] === 1;
  if (!startsWithUnit && !(await startsWithinUnit(input))) return false;
  for (const searchBytes of SEARCH_BYTES) {
    let hasSps = false;
    for (const unit of await peekUnits(input, searchBytes)) {
      if (!isWellFormed(unit)) return false;
      const type = unit[0] & 0x1f;
      if (type === NalType.PPS && hasSps) return true;
      hasSps ||= type === NalType.SPS && PROFILES.includes(unit[1]);
    }
  }
  return false;
}

/** Whether several units follow soon, as where a capture is joined at any byte. */
async function startsWithinUnit(input: ExtractorInput): Promise<boolean> {
  const start = await input.peek(MAX_LEADING_ZEROS);
  if (startsKnownFile(start, 0) || id3v2SizeAt(start, 0)) return false;
  const units = await peekUnits(input, earlyJunkBytes(input));
  return units.length >= MIN_UNITS_AFTER_JUNK && units.every(isWellFormed);
}

async function peekUnits(input: ExtractorInput, sizeBytes: number): Promise<Uint8Array[]> {
  const bytes = await peekAtMost(input, sizeBytes);
  return [...splitAtStartCodes(bytes)].filter((unit) => unit.length >= 2);
}

function isWellFormed([header]: Uint8Array): boolean {
  const type = header & 0x1f;
  if (header & 0x80 || type === 0 || type > NalType.LAST) return false;
  return header >> 5 === 0 || !UNREFERENCED_TYPES.includes(type);
}
