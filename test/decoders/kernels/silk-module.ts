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

export function decode(sizeBytes: i32, bandwidth: i32, isStereo: bool, frameMs: i32): void {
  range.reset(input, sizeBytes);
  decoder.decode(range, bandwidth, isStereo, frameMs, left, right);
}

export function conceal(frameCount: i32): void {
  decoder.conceal(frameCount, left, right);
}
