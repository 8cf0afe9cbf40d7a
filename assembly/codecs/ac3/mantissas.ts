// Mantissas, clause 7.3.
//
// The quantizer changes from line to line, so a loop in the order of the stream would mispredict at most lines. But
// the bit allocation alone tells where each mantissa lies. So the lines of a block are sorted into a list for each
// quantizer, which later blocks reuse, and each list is read by a loop without branches.
import { Channel } from './channel';
import { LFE_LINES, MAX_CHANNELS, MAX_FRAME_BYTES, MAX_LINES } from './syntax';
import { ASYMMETRIC_BITS, SYMMETRIC_LEVELS } from './tables.generated';

const QUANTIZER_COUNT = 16;
const FIRST_ASYMMETRIC = 6;
/** By bap: the mantissas that share a code, and the bits of that code (clause 7.3.5). */
const GROUP_SIZES: StaticArray<u8> = [1, 3, 3, 1, 2, 1];
const CODE_BITS: StaticArray<u8> = [0, 5, 7, 3, 7, 4];

// An entry of a list starts with the address of its mantissa.
/** Where its code ends, in bits from the block's first mantissa. */
const END_BITS = 4;
/** The bits that it takes: none if an earlier entry of its group has them. This never changes. */
const SIZE_BITS = 6;
const ENTRY_BYTES = 8;
/** With room to fill up the last group. */
const LIST_BYTES = ((MAX_CHANNELS - 1) * MAX_LINES + LFE_LINES + 2) * ENTRY_BYTES;
const lists = memory.data(QUANTIZER_COUNT * LIST_BYTES, 16);
const listEnds = new StaticArray<usize>(QUANTIZER_COUNT);
const discarded = memory.data(4, 4);

/** By bap and code of a symmetric quantizer: its mantissas. A code that is not assigned has zeros. */
const ROW_BYTES = 16;
const TABLE_BYTES = 128 * ROW_BYTES;
const tables = memory.data(FIRST_ASYMMETRIC * TABLE_BYTES, 16);

/** The frame with its last byte first, so that little-endian loads give its fields. */
const reversed = memory.data(MAX_FRAME_BYTES + 16, 16);

for (let bap = 1; bap < QUANTIZER_COUNT; bap++) {
  const groupSize = bap < FIRST_ASYMMETRIC ? i32(GROUP_SIZES[bap]) : 1;
  for (let at = 0; at < LIST_BYTES; at += groupSize * ENTRY_BYTES) {
    store<u16>(listOf(bap) + at, codeBitsOf(bap), SIZE_BITS);
  }
  if (bap < FIRST_ASYMMETRIC) fillTable(tables + bap * TABLE_BYTES, SYMMETRIC_LEVELS[bap], groupSize);
}

function fillTable(table: usize, levels: i32, groupSize: i32): void {
  for (let code = 0; code < levels ** groupSize; code++) {
    for (let place = groupSize - 1, digits = code; place >= 0; place--, digits /= levels) {
      const numerator: i64 = 2 * (digits % levels) - levels + 1;
      store<i32>(table + code * ROW_BYTES + 4 * place, i32((numerator << 31) / levels));
    }
  }
}

function listOf(bap: i32): usize {
  return lists + bap * LIST_BYTES;
}

function codeBitsOf(bap: i32): i32 {
  return bap < FIRST_ASYMMETRIC ? CODE_BITS[bap] : ASYMMETRIC_BITS[bap - FIRST_ASYMMETRIC];
}

export class MantissaReader {
  /** Of all the mantissas of a block. */
  sizeBits: i32 = 0;

  /** Precondition: the size is at most `MAX_FRAME_BYTES`, and 15 bytes past it may be read. */
  startFrame(frame: usize, sizeBytes: i32): void {
    for (let at = 0; at < sizeBytes; at += 16) {
      const bytes = v128.load(frame + at);
      const backward = i8x16.shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
      v128.store(reversed + MAX_FRAME_BYTES - 16 - at, backward);
    }
  }

  clearLists(): void {
    for (let bap = 0; bap < QUANTIZER_COUNT; bap++) listEnds[bap] = listOf(bap);
    this.sizeBits = 0;
  }

  /** Call it for each channel, in the order of the stream. Groups run on from one channel into the next. */
  addChannel(channel: Channel): void {
    const ends = listEnds;
    const baps = channel.baps;
    const mantissas = changetype<usize>(channel.mantissas);
    let sizeBits = this.sizeBits;
    for (let line = channel.startLine, endLine = channel.endLine; line < endLine; line++) {
      const bap = unchecked(baps[line]);
      const entry = unchecked(ends[bap]);
      unchecked((ends[bap] = entry + ENTRY_BYTES));
      sizeBits += load<u16>(entry, SIZE_BITS);
      store<usize>(entry, mantissas + (line << 2));
      store<u16>(entry, sizeBits, END_BITS);
    }
    this.sizeBits = sizeBits;
  }

  /** Sets the `mantissas` of the listed lines that have bits. Precondition: the frame has `sizeBits` from there on. */
  read(positionBits: i32): void {
    const origin = 8 * MAX_FRAME_BYTES - positionBits;
    Lists.readSymmetric(origin, 1, 3);
    Lists.readSymmetric(origin, 2, 3);
    Lists.readSymmetric(origin, 3, 1);
    Lists.readSymmetric(origin, 4, 2);
    Lists.readSymmetric(origin, 5, 1);
    for (let bap = FIRST_ASYMMETRIC; bap < QUANTIZER_COUNT; bap++) Lists.readAsymmetric(origin, bap);
  }
}

class Lists {
  /** `groupSize` is a constant, so each caller keeps only its own code. */
  @inline static readSymmetric(origin: i32, bap: i32, groupSize: i32): void {
    const end = listEnds[bap];
    store<usize>(end, discarded);
    store<usize>(end, discarded, ENTRY_BYTES);
    const codeMask = (1 << codeBitsOf(bap)) - 1;
    for (let entry = listOf(bap); entry < end; entry += groupSize * ENTRY_BYTES) {
      const row = tables + bap * TABLE_BYTES + (Lists.bitsOf(origin, entry) & codeMask) * ROW_BYTES;
      store<i32>(load<usize>(entry), load<i32>(row));
      if (groupSize > 1) store<i32>(load<usize>(entry, ENTRY_BYTES), load<i32>(row, 4));
      if (groupSize > 2) store<i32>(load<usize>(entry, 2 * ENTRY_BYTES), load<i32>(row, 8));
    }
  }

  @inline static readAsymmetric(origin: i32, bap: i32): void {
    const shift = 32 - codeBitsOf(bap);
    for (let entry = listOf(bap), end = listEnds[bap]; entry < end; entry += ENTRY_BYTES) {
      store<i32>(load<usize>(entry), Lists.bitsOf(origin, entry) << shift);
    }
  }

  /** The entry's code is at the bottom of the result. */
  @inline static bitsOf(origin: i32, entry: usize): u32 {
    const bit: u32 = origin - load<u16>(entry, END_BITS);
    return load<u32>(bit >> 3, reversed) >> (bit & 7);
  }
}
