// The pyramid vector quantizer, RFC 6716 sections 4.3.4.1 and 4.3.4.2: integer vectors whose magnitudes sum to K.
import { RangeDecoder } from '../range-decoder';
import { MAX_BAND_LINES } from './layout';
import { PULSE_COSTS, PULSE_LENGTHS } from './tables.generated';

const MAX_PULSES = 128;
/** The search looks this far down a row at once, so each row follows as many zeros. */
const LOOK_BEHIND = 3;
const ROW_BYTES = (LOOK_BEHIND + MAX_PULSES + 2) << 2;

/**
 * Row N holds U(N, K) for each K: how many vectors of N lines and K pulses have a first line above 0. U(N, K + 1) of
 * them have one that is not, so their sum counts all. Counts beyond 32 bits are never coded, and saturate.
 */
const counts = tabulateCounts();

function tabulateCounts(): usize {
  const table = heap.alloc((MAX_BAND_LINES + 1) * ROW_BYTES);
  memory.fill(table, 0, (MAX_BAND_LINES + 1) * ROW_BYTES);
  const origin = table + (LOOK_BEHIND << 2);
  store<u32>(origin, 1);
  for (let row = origin + ROW_BYTES; row <= origin + MAX_BAND_LINES * ROW_BYTES; row += ROW_BYTES) {
    for (let at = row + 4; at <= row + ((MAX_PULSES + 1) << 2); at += 4) {
      const sum = u64(load<u32>(at - 4)) + load<u32>(at - ROW_BYTES) + load<u32>(at - ROW_BYTES - 4);
      store<u32>(at, u32(min<u64>(sum, u32.MAX_VALUE)));
    }
  }
  return origin;
}

/** The prices of the pulse levels for vectors of one length. */
export class PulsePrices {
  /** Of the highest level, in eighths. */
  readonly highestCost: i32;
  private readonly nearestLevels: StaticArray<u8>;

  constructor(private readonly costs: StaticArray<u16>) {
    const highestCost = i32(costs[costs.length - 1]);
    const nearestLevels = new StaticArray<u8>(highestCost + 2);
    for (let eighths = 1, above = 1; eighths <= highestCost; eighths++) {
      while (i32(costs[above]) < eighths) above++;
      nearestLevels[eighths] = u8(2 * eighths <= i32(costs[above - 1]) + i32(costs[above]) ? above - 1 : above);
    }
    nearestLevels[highestCost + 1] = u8(costs.length - 1);
    this.highestCost = highestCost;
    this.nearestLevels = nearestLevels;
  }

  /** Precondition: the length is that of a band, or of a part of one. */
  @inline static of(lineCount: i32): PulsePrices {
    return changetype<PulsePrices>(unchecked(pricesByLength[lineCount]));
  }

  /** The level whose cost is nearest to `eighths`, or the highest below it that costs at most `limit`. */
  @inline levelFor(eighths: i32, limit: i32): i32 {
    let level = i32(unchecked(this.nearestLevels[min(max(eighths, 0), this.highestCost + 1)]));
    while (level > 0 && this.cost(level) > limit) level--;
    return level;
  }

  @inline cost(level: i32): i32 {
    return unchecked(this.costs[level]);
  }
}

const pricesByLength = new StaticArray<PulsePrices | null>(MAX_BAND_LINES + 1);
for (let i = 0; i < PULSE_LENGTHS.length; i++) pricesByLength[PULSE_LENGTHS[i]] = new PulsePrices(PULSE_COSTS[i]);

export function pulsesAtLevel(level: i32): i32 {
  return level < 8 ? level : (8 + (level & 7)) << ((level >> 3) - 1);
}

/**
 * Reads a vector and returns its sum of squares. Vectors are ordered by their first line: positive ones from the
 * largest down, then 0, then negative ones from the largest down; and within each, by the other lines alike.
 *
 * Precondition: the lines are zero, there are at least two, and `pulses` is of a level that is priced for them.
 */
export function readPulses(range: RangeDecoder, lines: usize, lineCount: i32, pulses: i32): i32 {
  let row = counts + lineCount * ROW_BYTES;
  let index = range.readUniform(load<u32>(row + (pulses << 2)) + load<u32>(row + (pulses << 2), 4));
  let energy = 0;
  let line = lines;
  // The signs and sizes are as good as random, so the usual ones are found without a branch.
  for (const lastButOne = lines + ((lineCount - 2) << 2); line < lastButOne && pulses > 0; line += 4) {
    const window = row + ((pulses - LOOK_BEHIND) << 2);
    const firstNegative = load<u32>(window, 16);
    const sign = -i32(index >= firstNegative);
    index -= firstNegative & sign;
    let size =
      i32(load<u32>(window, 12) > index) + i32(load<u32>(window, 8) > index) + i32(load<u32>(window, 4) > index);
    if (load<u32>(window) > index) size = pulses - countAtMost(row, pulses - LOOK_BEHIND, index);
    pulses -= size;
    index -= load<u32>(row + (pulses << 2));
    store<f32>(line, f32((size ^ sign) - sign));
    energy += size * size;
    row -= ROW_BYTES;
  }
  return pulses > 0 ? energy + placeLastPair(line, pulses, index) : energy;
}

/** The largest K whose count in `row` is at most `index`. Precondition: it is below `above`. */
function countAtMost(row: usize, above: i32, index: u32): i32 {
  const indexes = i32x4.splat(index);
  let found: i32;
  do {
    above -= 4;
    found = i32x4.bitmask(i32x4.le_u(v128.load(row + (above << 2)), indexes));
  } while (!found);
  return above + popcnt(found) - 1;
}

/** U(2, K) is 2K - 1, so no search is needed. Returns the pair's energy. */
function placeLastPair(pair: usize, pulses: i32, index: i32): i32 {
  const firstSign = -i32(index > 2 * pulses);
  index -= (2 * pulses + 1) & firstSign;
  const second = (index + 1) >> 1;
  const first = pulses - second;
  const secondSign = (index & 1) - 1;
  store<f32>(pair, f32((first ^ firstSign) - firstSign));
  store<f32>(pair, f32((second ^ secondSign) - secondSign), 4);
  return first * first + second * second;
}

/** A bit for each of the blocks, which follow one another, that has a pulse. */
export function occupiedBlocks(lines: usize, lineCount: i32, blockCount: i32): i32 {
  if (blockCount == 1) return 1;
  const blockBytes = (lineCount >> ctz(blockCount)) << 2;
  let mask = 0;
  for (let block = 0; block < blockCount; block++) {
    let bits = 0;
    for (const end = lines + blockBytes; lines < end; lines += 4) bits |= load<i32>(lines);
    mask |= i32(bits != 0) << block;
  }
  return mask;
}
