// AssemblyScript: gives the tests the SILK layer without the rest of Opus.
import { RangeDecoder } from '../../../assembly/codecs/opus/range-decoder';
import { SilkDecoder } from '../../../assembly/codecs/opus/silk/silk-decoder';

export const input = memory.data(1275);
export const left = memory.data(4 * 2880, 16);
export const right = memory.data(4 * 2880, 16);
const range = new RangeDecoder();
const decoder = new SilkDecoder();

export function reset(): void {
  decoder.reset();
}

/** Gives the range decoder's final state. */
export function decode(sizeBytes: i32, bandwidth: i32, isStereo: bool, frameMs: i32): u32 {
  range.reset(input, sizeBytes);
  decoder.decode(range, bandwidth, isStereo, frameMs, left, right);
  return range.range;
}

export function bitsUsed(): i32 {
  return range.tell();
}

export function conceal(frameCount: i32): void {
  decoder.conceal(frameCount, left, right);
}
