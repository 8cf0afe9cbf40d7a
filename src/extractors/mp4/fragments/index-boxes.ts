// The two indexes that a fragmented file may have. Their times are media times, to which no edit is applied.
import { malformedContainer } from '../../../model/errors.js';
import type { ExtractorInput } from '../../extractor.js';
import { Box, unlessMalformed } from '../box.js';
import { MAX_HEADER_BYTES, parseBoxHeader, unsignedAt } from '../box-header.js';
import { MAX_INDEX_BYTES } from '../limits.js';
import { type MovieTrack, ticksToUs } from '../movie.js';
import type { FragmentPoint } from './fragment-point.js';

const REFERENCE_BYTES = 12;
const IS_INDEX_BIT = 2 ** 31;
const MFRO_BYTES = 16;
/** Enough for most mfra boxes, so that one request gets both it and the mfro box that points to it. */
const TAIL_BYTES = 64 * 1024;

export interface SegmentIndex {
  readonly trackId: number;
  /** At least one. */
  readonly points: readonly FragmentPoint[];
  readonly endPosition: number;
  readonly endUs: number;
}

/** ISO/IEC 14496-12 clause 8.16.3. Offsets count from `anchorPosition`, where the box ends. */
export function parseSegmentIndex(sidx: Box, anchorPosition: number): SegmentIndex {
  const fields = sidx.versionedFields();
  const trackId = fields.unsigned(4);
  const timescale = fields.unsigned(4);
  let ticks = fields.signed(fields.wideBytes);
  if (fields.version === 0) ticks >>>= 0;
  let position = anchorPosition + fields.unsigned(fields.wideBytes);
  const count = Math.min(fields.skip(2).unsigned(2), Math.floor(fields.leftBytes / REFERENCE_BYTES));
  if (!timescale || !count) throw malformedContainer('the sidx box is empty');
  const points = Array.from({ length: count }, () => {
    const reference = fields.unsigned(4);
    const point = { position, timeUs: ticksToUs(ticks, timescale), isIndex: reference >= IS_INDEX_BIT };
    position += reference % IS_INDEX_BIT;
    ticks += fields.unsigned(4);
    fields.skip(4); // The landing of a seek is checked anyway, so the kind of access point does not matter.
    return point;
  });
  if (!Number.isSafeInteger(position)) throw malformedContainer('the sidx box points past any file');
  return { trackId, points, endPosition: position, endUs: ticksToUs(ticks, timescale) };
}

/** `undefined` if no valid sidx box is there. */
export async function readSegmentIndex(input: ExtractorInput, position: number): Promise<SegmentIndex | undefined> {
  const sidx = await readBoxAt(input, position, 'sidx');
  return sidx && unlessMalformed(() => parseSegmentIndex(sidx, input.position));
}

/** The points of `track` in the mfra box at the end of the input (clauses 8.8.9 to 8.8.11), if there is one. */
export async function readRandomAccessPoints(
  input: ExtractorInput,
  sizeBytes: number,
  track: MovieTrack,
): Promise<FragmentPoint[]> {
  const tailBytes = Math.min(TAIL_BYTES, sizeBytes);
  input.seek(sizeBytes - tailBytes);
  const mfro = (await input.peek(tailBytes)).subarray(tailBytes - MFRO_BYTES, tailBytes);
  if (mfro.length < MFRO_BYTES || parseBoxHeader(mfro)?.type !== 'mfro') return [];
  const mfra = await readBoxAt(input, sizeBytes - unsignedAt(mfro, MFRO_BYTES - 4, 4), 'mfra');
  return unlessMalformed(() => mfra?.findAll('tfra').flatMap((tfra) => parseTrackPoints(tfra, track))) ?? [];
}

function parseTrackPoints(tfra: Box, { id, timescale }: MovieTrack): FragmentPoint[] {
  const fields = tfra.versionedFields();
  if (fields.unsigned(4) !== id) return [];
  const widths = fields.unsigned(4);
  const numbersBytes = 3 + ((widths >> 4) & 3) + ((widths >> 2) & 3) + (widths & 3); // of traf, trun and sample
  const points: FragmentPoint[] = [];
  for (let left = fields.unsigned(4); left > 0; left--) {
    const ticks = fields.version === 1 ? fields.signed(8) : fields.unsigned(4);
    const position = fields.unsigned(fields.wideBytes);
    fields.skip(numbersBytes);
    if (position > (points.at(-1)?.position ?? 0)) points.push({ position, timeUs: ticksToUs(ticks, timescale) });
  }
  return points;
}

async function readBoxAt(input: ExtractorInput, position: number, type: string): Promise<Box | undefined> {
  if (position < 0) return undefined;
  input.seek(position);
  const header = parseBoxHeader(await input.peek(MAX_HEADER_BYTES));
  if (header?.type !== type || header.sizeBytes > MAX_INDEX_BYTES) return undefined;
  if ((await input.fill(header.sizeBytes)) < header.sizeBytes) return undefined;
  return new Box(type, (await input.readExactly(header.sizeBytes, `the ${type} box`)).subarray(header.headerBytes));
}
