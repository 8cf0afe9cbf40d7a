// The excitation of a frame, RFC 6716 section 4.2.7.8.
import { RangeDecoder } from '../range-decoder';
import { Frame, readSymbol } from './frame';
import { MAX_FRAME_LENGTH } from './layout';
import {
  EXCITATION_OFFSETS_Q8,
  LOW_BIT_ICDF,
  PULSE_COUNT_ICDF,
  RATE_LEVEL_ICDF,
  SIGN_ICDF,
  SPLIT_ICDF,
} from './tables.generated';

const BLOCK_LENGTH_LOG2 = 4;
const BLOCK_LENGTH = 1 << BLOCK_LENGTH_LOG2;
const MAX_BLOCKS = MAX_FRAME_LENGTH / BLOCK_LENGTH;
/** In place of a pulse count: the block's magnitudes have one more low bit. */
const ESCAPE = 17;
const ESCAPE_LEVEL = 9;
/** After this many escapes comes a distribution that has none. */
const MAX_LOW_BITS = 10;
/** The distributions for 1 to 16 pulses have 2 to 17 entries. */
const SPLIT_ENTRIES = 152;
const SIGN_CONTEXTS = 7;
const PULSE_SHRINK_Q8 = 20;

const pulses = new StaticArray<i32>(MAX_FRAME_LENGTH);
const pulseCounts = new StaticArray<i32>(MAX_BLOCKS);
const lowBitCounts = new StaticArray<i32>(MAX_BLOCKS);

export function nextNoise(seed: i32): i32 {
  return seed * 196314165 + 907633515;
}

/** Reads the pulses of a frame of `length` samples, and keeps them for `buildExcitation`. */
export function readPulses(range: RangeDecoder, frame: Frame, length: i32): void {
  const blockCount = (length + BLOCK_LENGTH - 1) >> BLOCK_LENGTH_LOG2;
  readCounts(range, blockCount, readSymbol(range, RATE_LEVEL_ICDF[i32(frame.isVoiced)]));
  memory.fill(changetype<usize>(pulses), 0, 4 * BLOCK_LENGTH * blockCount);
  for (let block = 0; block < blockCount; block++) {
    if (pulseCounts[block]) place(range, block * BLOCK_LENGTH, BLOCK_LENGTH_LOG2, pulseCounts[block]);
  }
  for (let block = 0; block < blockCount; block++) if (lowBitCounts[block]) readLowBits(range, block);
  for (let block = 0; block < blockCount; block++) {
    if (pulseCounts[block] | lowBitCounts[block]) readSigns(range, block, frame.type);
  }
}

/** Section 4.2.7.8.6: offsets the pulses, and flips their signs at random. */
export function buildExcitation(frame: Frame, length: i32, excitationQ14: StaticArray<i32>): void {
  const offsetQ8: i32 = EXCITATION_OFFSETS_Q8[frame.type];
  const source = pulses;
  let seed = frame.seed;
  for (let i = 0; i < length; i++) {
    const pulse = unchecked(source[i]);
    const valueQ8 = (pulse << 8) - (i32(pulse > 0) - i32(pulse < 0)) * PULSE_SHRINK_Q8 + offsetQ8;
    seed = nextNoise(seed);
    const flip = seed >> 31;
    unchecked((excitationQ14[i] = ((valueQ8 ^ flip) - flip) << 6));
    seed += pulse;
  }
}

function readCounts(range: RangeDecoder, blockCount: i32, rateLevel: i32): void {
  for (let block = 0; block < blockCount; block++) {
    let lowBits = 0;
    let count = readSymbol(range, PULSE_COUNT_ICDF[rateLevel]);
    while (count == ESCAPE) count = readSymbol(range, PULSE_COUNT_ICDF[ESCAPE_LEVEL + i32(++lowBits == MAX_LOW_BITS)]);
    pulseCounts[block] = count;
    lowBitCounts[block] = lowBits;
  }
}

/** Shares `count` pulses, at least one, among 2^`lengthLog2` samples by halving. */
function place(range: RangeDecoder, start: i32, lengthLog2: i32, count: i32): void {
  while (lengthLog2--) {
    const inFirstHalf = readSymbol(range, SPLIT_ICDF, lengthLog2 * SPLIT_ENTRIES + ((count * (count + 1)) >> 1) - 1);
    if (inFirstHalf == count) continue;
    if (inFirstHalf) place(range, start, lengthLog2, inFirstHalf);
    start += 1 << lengthLog2;
    count -= inFirstHalf;
  }
  unchecked((pulses[start] = count));
}

function readLowBits(range: RangeDecoder, block: i32): void {
  for (let i = block * BLOCK_LENGTH, end = i + BLOCK_LENGTH; i < end; i++) {
    for (let bit = lowBitCounts[block]; bit > 0; bit--) pulses[i] = (pulses[i] << 1) | readSymbol(range, LOW_BIT_ICDF);
  }
}

function readSigns(range: RangeDecoder, block: i32, frameType: i32): void {
  const offset = 2 * (frameType * SIGN_CONTEXTS + min(pulseCounts[block], SIGN_CONTEXTS - 1));
  const start = block * BLOCK_LENGTH;
  // Walking a mask spares a branch for each sample, which no processor could predict.
  for (let mask = nonZeroMask(changetype<usize>(pulses) + 4 * start); mask; mask &= mask - 1) {
    unchecked((pulses[start + ctz(mask)] *= 2 * readSymbol(range, SIGN_ICDF, offset) - 1));
  }
}

function nonZeroMask(block: usize): i32 {
  const first = i16x8.narrow_i32x4_s(v128.load(block), v128.load(block, 16));
  const second = i16x8.narrow_i32x4_s(v128.load(block, 32), v128.load(block, 48));
  return i8x16.bitmask(i8x16.ne(i8x16.narrow_i16x8_s(first, second), i8x16.splat(0)));
}
