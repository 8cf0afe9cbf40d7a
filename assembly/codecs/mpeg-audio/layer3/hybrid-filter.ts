// From lines to subband samples, clause 2.4.3.4.10. A vector holds one value of each subband in a group of four.
import { Lanes } from '../../lanes';
import { MAX_CHANNELS } from '../header';
import { SUBBAND_BYTES, SUBBAND_COUNT, subbandsOf } from '../subbands';
import { ALIAS_COEFFICIENTS } from '../tables.generated';
import { Tile } from '../tile';
import { GRANULE_LINES, SUBBAND_LINES, WINDOW_COUNT } from './bands';
import { longWindowOf, SHORT_BASIS } from './block-windows';
import { Dct18 } from './dct18';
import { BlockType } from './side-info';

const GROUP_SUBBANDS = 4;
const LINES_BYTES = 4 * SUBBAND_LINES;
const GROUP_BYTES = GROUP_SUBBANDS * LINES_BYTES;
const ALIAS_LINES = 8;

/** The second half of the last block, by channel and group. */
const overlaps = memory.data(MAX_CHANNELS * 4 * GRANULE_LINES, 16);
const groupLines = memory.data(GROUP_BYTES, 16);
const groupSlots = memory.data(GROUP_BYTES, 16);

/** cs[i], then ca[i]. */
const ALIAS_WEIGHTS = memory.data(2 * 4 * ALIAS_LINES, 16);
for (let i = 0; i < ALIAS_LINES; i++) {
  const length = Math.sqrt(1 + ALIAS_COEFFICIENTS[i] * ALIAS_COEFFICIENTS[i]);
  store<f32>(ALIAS_WEIGHTS + 4 * i, f32(1 / length));
  store<f32>(ALIAS_WEIGHTS + 4 * i, f32(ALIAS_COEFFICIENTS[i] / length), 4 * ALIAS_LINES);
}

export function resetHybridFilter(): void {
  memory.fill(overlaps, 0, MAX_CHANNELS * 4 * GRANULE_LINES);
}

/** Undoes the aliasing between long blocks, and returns the lines that may now be other than zero. */
export function reduceAliasing(lines: usize, lineCount: i32, longSubbands: i32): i32 {
  const end = min(longSubbands * SUBBAND_LINES, lineCount + ALIAS_LINES);
  for (let border = SUBBAND_LINES; border < end; border += SUBBAND_LINES) {
    const at = lines + 4 * border;
    aliasButterflies(at - 16, at, ALIAS_WEIGHTS);
    aliasButterflies(at - 32, at + 16, ALIAS_WEIGHTS + 16);
    lineCount = max(lineCount, border + ALIAS_LINES);
  }
  return lineCount;
}

function aliasButterflies(below: usize, above: usize, weights: usize): void {
  const lower = Lanes.reverse(v128.load(below));
  const upper = v128.load(above);
  const cs = v128.load(weights);
  const ca = v128.load(weights, 4 * ALIAS_LINES);
  v128.store(below, Lanes.reverse(f32x4.sub(f32x4.mul(lower, cs), f32x4.mul(upper, ca))));
  v128.store(above, f32x4.add(f32x4.mul(upper, cs), f32x4.mul(lower, ca)));
}

/** Writes a granule's 18 slots to a channel's subbands. Precondition: lines from `lineCount` to 576 are zero. */
export function transformGranule(
  channel: i32,
  granuleIndex: i32,
  lines: usize,
  lineCount: i32,
  blockType: BlockType,
  normalSubbands: i32,
): void {
  for (let subband = 0; subband < SUBBAND_COUNT; subband += GROUP_SUBBANDS) {
    const overlap = overlaps + 4 * GRANULE_LINES * channel + subband * LINES_BYTES;
    if (subband * SUBBAND_LINES < lineCount) {
      const type = subband + GROUP_SUBBANDS <= normalSubbands ? BlockType.NORMAL : blockType;
      transformGroup(lines + subband * LINES_BYTES, overlap, type, subband < normalSubbands);
    } else {
      takeOverlap(overlap);
    }
    const target = subbandsOf(channel) + subband * SUBBAND_BYTES + granuleIndex * LINES_BYTES;
    // The last tile overlaps the one before, as 18 is no multiple of 4.
    for (let at = 0; at < 64; at += 16) Tile.transpose(target + at, SUBBAND_BYTES, groupSlots + 4 * at, 16);
    Tile.transpose(target + 4 * 14, SUBBAND_BYTES, groupSlots + 16 * 14, 16);
  }
}

function transformGroup(lines: usize, overlap: usize, type: BlockType, isMixed: bool): void {
  if (type == BlockType.SHORT && !isMixed) {
    takeOverlap(overlap);
  } else {
    gatherLines(lines);
    Dct18.transform(groupLines);
    overlapLongBlocks(overlap, longWindowOf(type, isMixed));
  }
  if (type != BlockType.SHORT) return;
  gatherLines(lines);
  if (isMixed) for (let at = 0; at < GROUP_BYTES; at += 16) store<u64>(groupLines + at, 0);
  for (let window = 0; window < WINDOW_COUNT; window++) addShortBlocks(overlap, window);
}

function gatherLines(lines: usize): void {
  for (let at = 0; at < 64; at += 16) Tile.transpose(groupLines + 4 * at, 16, lines + at, LINES_BYTES);
  Tile.transpose(groupLines + 16 * 14, 16, lines + 4 * 14, LINES_BYTES);
}

function takeOverlap(overlap: usize): void {
  for (let at = 0; at < GROUP_BYTES; at += 16) {
    v128.store(groupSlots + at, v128.load(overlap + at));
    v128.store(overlap + at, f32x4.splat(0));
  }
}

/** Outputs i and 17 - i of the IMDCT are value 9 + i of the DCT, and outputs 18 + i and 35 - i are value 8 - i. */
function overlapLongBlocks(overlap: usize, window: usize): void {
  for (let rising = 0, falling = 16 * 17; rising < falling; rising += 16, falling -= 16) {
    const head = v128.load(rising, groupLines + 16 * 9);
    const tail = v128.load(falling, groupLines - 16 * 9);
    v128.store(rising, f32x4.add(v128.load(overlap + rising), f32x4.mul(head, v128.load(window + rising))), groupSlots);
    v128.store(
      falling,
      f32x4.add(v128.load(overlap + falling), f32x4.mul(head, v128.load(window + falling))),
      groupSlots,
    );
    v128.store(overlap + rising, f32x4.mul(tail, v128.load(window + rising, GROUP_BYTES)));
    v128.store(overlap + falling, f32x4.mul(tail, v128.load(window + falling, GROUP_BYTES)));
  }
}

/** Short blocks are small and rare enough for the plain formula. */
function addShortBlocks(overlap: usize, window: i32): void {
  const lines = groupLines + 16 * window;
  for (let i = 0; i < 12; i++) {
    const slot = 6 + 6 * window + i;
    const target = slot < SUBBAND_LINES ? groupSlots + 16 * slot : overlap + 16 * (slot - SUBBAND_LINES);
    const basis = SHORT_BASIS + 16 * 6 * i;
    let sum = v128.load(target);
    for (let at = 0; at < 16 * 6; at += 16) {
      sum = f32x4.add(sum, f32x4.mul(v128.load(lines + WINDOW_COUNT * at), v128.load(basis + at)));
    }
    v128.store(target, sum);
  }
}
