// AssemblyScript: gives the tests the kernels that codecs share.
import { BitReader } from '../../../assembly/bits/bit-reader';
import { HuffmanTable } from '../../../assembly/bits/huffman';
import { Fft } from '../../../assembly/codecs/transforms/fft';
import { Imdct } from '../../../assembly/codecs/transforms/imdct';
import { kaiserBesselSlope, overlapAdd, sineSlope } from '../../../assembly/codecs/transforms/windows';

export const scratch = memory.data(1 << 16, 16);
const reader = new BitReader();

export function fft(size: i32): usize {
  const transform = new Fft(size);
  memory.copy(transform.input, scratch, 8 * size);
  return transform.transform();
}

export function imdct(lineCount: i32, scale: f64): usize {
  new Imdct(lineCount, scale).transform(scratch, scratch);
  return scratch;
}

/** Joins two blocks of `length` values in place. With an `alpha` of 0 the window is the sine. */
export function join(length: i32, alpha: f64): usize {
  const start = scratch + 2 * length;
  overlapAdd(start, start, scratch + 4 * length, alpha ? kaiserBesselSlope(length, alpha) : sineSlope(length));
  return start;
}

/** From pairs of words: a codeword and its length. */
export function huffmanTable(count: i32): HuffmanTable {
  const codewords = new StaticArray<u32>(count);
  const lengths = new StaticArray<u8>(count);
  const symbols = new StaticArray<i32>(count);
  for (let i = 0; i < count; i++) {
    codewords[i] = load<u32>(scratch + 8 * i);
    lengths[i] = load<u8>(scratch + 8 * i, 4);
    symbols[i] = i;
  }
  return new HuffmanTable(codewords, lengths, symbols);
}

export function startReading(sizeBytes: i32): void {
  reader.reset(scratch, sizeBytes);
}

export function readSymbol(table: HuffmanTable): i32 {
  return table.read(reader);
}

export function readBits(count: i32): u32 {
  return count > 25 ? reader.readLong(count) : reader.read(count);
}

export function bitsLeft(): i32 {
  return reader.bitsLeft;
}
