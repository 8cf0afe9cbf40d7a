// Readers for the tables in an stbl box, ISO/IEC 14496-12 clauses 8.6 and 8.7. Each believes its box's size over its
// count of entries, and so never reads outside the box.
import { loadU16, loadU32 } from '../../bits/big-endian';
import { bodyBytesOf, bodyOf, BoxType, typeOf, VERSION_BYTES } from './boxes';

const COUNT_BYTES = 4;
const SIZES_HEADER_BYTES = 12;

/** Walks the entries of a full box that holds a count and then entries of one size. A missing box has none. */
export class Entries {
  /** The present entry. */
  at: usize = 0;
  private end: usize = 0;

  constructor(
    box: usize,
    private entryBytes: i32,
  ) {
    const entriesBytes = box ? bodyBytesOf(box) - VERSION_BYTES - COUNT_BYTES : 0;
    if (entriesBytes > 0) {
      this.at = bodyOf(box) + VERSION_BYTES + COUNT_BYTES;
      this.end = this.at + min(loadU32(this.at - COUNT_BYTES), <u32>(entriesBytes / entryBytes)) * entryBytes;
    }
  }

  @inline get isLeft(): bool {
    return this.at < this.end;
  }

  /** Precondition: `isLeft`. */
  @inline field(index: i32): u32 {
    return loadU32(this.at + 4 * index);
  }

  @inline advance(): void {
    this.at += this.entryBytes;
  }
}

/** The values of stts or ctts, which come in runs. */
export class Runs {
  private readonly entries: Entries;
  private leftCount: u32 = 0;
  private value: u32 = 0;

  constructor(box: usize) {
    this.entries = new Entries(box, 8);
  }

  /** Past the end of the table, the last value goes on. */
  @inline next(): u32 {
    const entries = this.entries;
    while (this.leftCount == 0 && entries.isLeft) {
      this.leftCount = entries.field(0);
      this.value = entries.field(1);
      entries.advance();
    }
    this.leftCount--;
    return this.value;
  }
}

/** The sizes in stsz or stz2. */
export class SampleSizes {
  count: u32 = 0;
  /** The size of every sample, or 0 if they differ. */
  fixedBytes: u32 = 0;
  private fieldBits: u32 = 32;
  private fields: usize = 0;

  constructor(box: usize) {
    if (box && bodyBytesOf(box) >= SIZES_HEADER_BYTES) this.readHeader(box);
  }

  /** Precondition: `index < count`. */
  @inline at(index: u32): u32 {
    if (this.fixedBytes) return this.fixedBytes;
    if (this.fieldBits == 32) return loadU32(this.fields + 4 * index);
    if (this.fieldBits == 16) return loadU16(this.fields + 2 * index);
    if (this.fieldBits == 8) return load<u8>(this.fields + index);
    return ((<u32>load<u8>(this.fields + (index >> 1))) >> (index & 1 ? 0 : 4)) & 0xf;
  }

  private readHeader(box: usize): void {
    const body = bodyOf(box);
    if (typeOf(box) == BoxType.STZ2) this.fieldBits = load<u8>(body, 7);
    else this.fixedBytes = loadU32(body + 4);
    const fieldBits = this.fieldBits;
    if (fieldBits != 4 && fieldBits != 8 && fieldBits != 16 && fieldBits != 32) return;
    this.fields = body + SIZES_HEADER_BYTES;
    this.count = loadU32(body + 8);
    if (this.fixedBytes) return;
    this.count = <u32>min<u64>(this.count, (<u64>(bodyBytesOf(box) - SIZES_HEADER_BYTES) * 8) / fieldBits);
  }
}

/** The chunks that stsc and stco or co64 describe together. */
export class Chunks {
  position: u64 = 0;
  sampleCount: u32 = 0;
  /** Counts from 0. */
  description: u32 = 0;
  private readonly offsets: Entries;
  private readonly layouts: Entries;
  private readonly isWide: bool;
  private chunkNumber: u32 = 0;

  constructor(offsetBox: usize, layoutBox: usize) {
    const isWide = offsetBox != 0 && typeOf(offsetBox) == BoxType.CO64;
    this.offsets = new Entries(offsetBox, isWide ? 8 : 4);
    this.layouts = new Entries(layoutBox, 12);
    this.isWide = isWide;
  }

  /** Moves to the next chunk, if there is one. */
  next(): bool {
    const offsets = this.offsets;
    const layouts = this.layouts;
    if (!offsets.isLeft) return false;
    this.position = this.isWide ? ((<u64>offsets.field(0)) << 32) | offsets.field(1) : <u64>offsets.field(0);
    offsets.advance();
    for (this.chunkNumber++; layouts.isLeft && layouts.field(0) <= this.chunkNumber; layouts.advance()) {
      this.sampleCount = layouts.field(1);
      this.description = max<u32>(layouts.field(2), 1) - 1;
    }
    return true;
  }
}
