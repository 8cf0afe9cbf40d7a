// Golomb codes whose divisor follows a running mean, with runs of zeros where that mean is low.
import { ReversedBitReader } from '../../bits/reversed-bit-reader';
import { malformed } from '../audio-codec';
import { AlacConfig } from './config';

const MEAN_FRACTION_BITS = 9;
const MAX_MEAN: u32 = 0xffff;
/** Below this mean, a run of zeros follows each value. */
const QUIET_MEAN: u32 = 128;
/** So many ones are followed by a plain value. */
const ESCAPE_ONES = 9;
const RUN_BITS = 16;
const LONGEST_RUN: u32 = 0xffff;

/** Fills `[at, end)` with 32-bit values. Precondition: `widthBits` is from 1 to 32. */
export function readResidual(
  bits: ReversedBitReader,
  config: AlacConfig,
  at: usize,
  end: usize,
  widthBits: i32,
  meanRate: u32,
): bool {
  const maxRiceBits = config.maxRiceBits;
  let mean: u32 = config.initialMean;
  // A run ends because a value is not zero, so that value is coded less one.
  let bias: u32 = 0;
  while (at < end) {
    const riceBits = min(31 - i32(clz((mean >> MEAN_FRACTION_BITS) + 3)), maxRiceBits);
    const code = Golomb.read(bits, riceBits, (1 << riceBits) - 1, widthBits);
    const folded = code + bias;
    store<u32>(at, (folded >> 1) ^ (0 - (folded & 1)));
    at += 4;
    mean = code > MAX_MEAN ? MAX_MEAN : mean + meanRate * folded - ((meanRate * mean) >> MEAN_FRACTION_BITS);
    bias = 0;
    if (mean >= QUIET_MEAN || at == end) continue;

    const runBits = i32(clz(mean) - 24 + ((mean + 16) >> 6));
    const run = Golomb.read(bits, runBits, (1 << min(runBits, maxRiceBits)) - 1, RUN_BITS);
    if (run > u32(end - at) >> 2) return malformed('a run of zeros passes the end of its channel');
    memory.fill(at, 0, run << 2);
    at += run << 2;
    bias = u32(run < LONGEST_RUN);
    mean = 0;
  }
  return true;
}

class Golomb {
  /** A remainder is coded plus one in `riceBits`, but that of 0 takes one bit less. */
  @inline static read(bits: ReversedBitReader, riceBits: i32, divisor: i32, escapeBits: i32): u32 {
    const window = bits.peek();
    const ones = i32(clz(~window));
    if (ones >= ESCAPE_ONES) {
      bits.skip(ESCAPE_ONES);
      return bits.read(escapeBits);
    }
    const tail = i32((window << u64(ones)) >> u64(63 - riceBits));
    bits.skip(ones + riceBits + i32(tail > 1));
    return ones * divisor + tail - i32(tail > 0);
  }
}
