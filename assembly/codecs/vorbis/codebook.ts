import { malformed } from '../audio-codec';
import { Allowance } from './limits';
import { bitWidth, PacketReader } from './packet-reader';
import { BYTES_PER_ENTRY, MAX_CODEWORD_BITS, PrefixCode } from './prefix-code';

const SYNC_PATTERN = 0x564342;

enum Lookup {
  NONE = 0,
  /** The digits of an entry's number pick its values from one short list. */
  LATTICE = 1,
  /** Each entry has values of its own. */
  LISTED = 2,
}

/** A prefix code whose entries may stand for vectors, section 3. */
export class Codebook {
  readonly code: PrefixCode = new PrefixCode();
  dimensions: i32 = 0;
  hasVectors: bool = false;
  /** `dimensions` values for each entry. */
  vectors: StaticArray<f32> = new StaticArray<f32>(0);

  readHeader(reader: PacketReader, allowance: Allowance): bool {
    if (reader.read(24) != SYNC_PATTERN) return malformed('a codebook lacks its sync pattern');
    this.dimensions = reader.read(16);
    const entryCount = reader.read(24);
    if (!allowance.take(i64(entryCount) * BYTES_PER_ENTRY)) return false;
    const lengths = new StaticArray<u8>(entryCount);
    if (!reader.readFlag()) readLengths(reader, lengths);
    else if (!readOrderedLengths(reader, lengths)) return malformed('a codebook has impossible codeword lengths');
    if (!this.code.build(lengths)) return false;

    const lookup = reader.read(4);
    if (lookup == Lookup.NONE) return true;
    if (lookup > Lookup.LISTED) return malformed('a codebook has an unknown lookup type');
    if (this.dimensions == 0) return malformed('a codebook has vectors of no dimensions');
    if (!allowance.take(i64(entryCount) * this.dimensions * sizeof<f32>())) return false;
    const isLattice = lookup == Lookup.LATTICE;
    const valueCount = isLattice ? integerRoot(entryCount, this.dimensions) : entryCount * this.dimensions;
    if (!allowance.take(i64(valueCount) * sizeof<u16>())) return false;
    this.readVectors(reader, entryCount, valueCount, isLattice);
    return true;
  }

  /** Precondition: it has vectors, and `entry` is one of its own. */
  @inline vectorOf(entry: i32): usize {
    return changetype<usize>(this.vectors) + ((entry * this.dimensions) << 2);
  }

  private readVectors(reader: PacketReader, entryCount: i32, valueCount: i32, isLattice: bool): void {
    const minimum = unpackFloat(reader.read(32));
    const delta = unpackFloat(reader.read(32));
    const valueBits = reader.read(4) + 1;
    const isCumulative = reader.readFlag();
    const multiplicands = new StaticArray<u16>(valueCount);
    for (let i = 0; i < valueCount; i++) multiplicands[i] = u16(reader.read(valueBits));

    this.hasVectors = true;
    this.vectors = new StaticArray<f32>(entryCount * this.dimensions);
    for (let entry = 0, at = 0; entry < entryCount; entry++) {
      let last: f32 = 0;
      for (let i = 0, digits = entry; i < this.dimensions; i++, at++, digits /= valueCount) {
        const value = f32(multiplicands[isLattice ? digits % valueCount : at]) * delta + minimum + last;
        this.vectors[at] = value;
        if (isCumulative) last = value;
      }
    }
  }
}

/** The book of that number. If there is none, the call fails through `malformed`. */
export function findBook(books: Codebook[], index: i32): Codebook | null {
  if (index < books.length) return books[index];
  malformed('it names a codebook that it lacks');
  return null;
}

/** As `findBook`, for a book that must have vectors. */
export function findVectorBook(books: Codebook[], index: i32): Codebook | null {
  const book = findBook(books, index);
  if (!book || book.hasVectors) return book;
  malformed('it takes vectors from a codebook that has none');
  return null;
}

function readLengths(reader: PacketReader, lengths: StaticArray<u8>): void {
  const isSparse = reader.readFlag();
  for (let entry = 0; entry < lengths.length && !reader.isOverrun; entry++) {
    if (!isSparse || reader.readFlag()) lengths[entry] = u8(reader.read(5) + 1);
  }
}

function readOrderedLengths(reader: PacketReader, lengths: StaticArray<u8>): bool {
  for (let entry = 0, length = reader.read(5) + 1; entry < lengths.length; length++) {
    const end = entry + reader.read(bitWidth(lengths.length - entry));
    if (length > MAX_CODEWORD_BITS || end > lengths.length) return false;
    lengths.fill(u8(length), entry, end);
    entry = end;
  }
  return true;
}

/** Section 9.2.2. */
function unpackFloat(bits: i32): f32 {
  const magnitude = NativeMath.scalbn(bits & 0x1fffff, ((bits >> 21) & 0x3ff) - 788);
  return f32(bits < 0 ? -magnitude : magnitude);
}

/** The greatest integer whose power of `degree` is at most `value`. The half keeps an exact root from rounding down. */
function integerRoot(value: i32, degree: i32): i32 {
  return i32(Math.pow(f64(value) + 0.5, 1 / f64(degree)));
}
