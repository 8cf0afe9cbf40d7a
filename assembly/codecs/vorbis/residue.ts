import { malformed } from '../audio-codec';
import { Lanes } from '../lanes';
import { Codebook, findBook, findVectorBook } from './codebook';
import { MAX_CHANNELS, MAX_LINES } from './limits';
import { PacketReader } from './packet-reader';
import { addInOrder, addSpread } from './partitions';
import { END_OF_PACKET } from './prefix-code';

const MAX_PASSES = 8;

enum ResidueType {
  SPREAD = 0,
  IN_ORDER = 1,
  /** As `IN_ORDER`, with all channels woven into one run. */
  INTERLEAVED = 2,
}

/** The class of each partition, a byte each, with the runs in turn. A partition has one value at least. */
const classes = memory.data(MAX_CHANNELS * MAX_LINES);
const interleaved = memory.data(MAX_CHANNELS * MAX_LINES * sizeof<f32>(), 64);
/** The addresses of the runs of floats that are being read. */
const runs = new StaticArray<usize>(MAX_CHANNELS);

/** The channels that share a residue in a packet. */
export class Bundle {
  readonly spectra: StaticArray<usize> = new StaticArray<usize>(MAX_CHANNELS);
  readonly isCoded: StaticArray<bool> = new StaticArray<bool>(MAX_CHANNELS);
  count: i32 = 0;

  add(spectrum: usize, isCoded: bool): void {
    this.spectra[this.count] = spectrum;
    this.isCoded[this.count++] = isCoded;
  }
}

/** The fine structure of spectra. Each partition has a class, which names a book for each pass over it. Section 8. */
export class Residue {
  private type: i32 = 0;
  private begin: i32 = 0;
  private end: i32 = 0;
  private partitionSize: i32 = 1;
  private classCount: i32 = 1;
  private classBook: Codebook | null = null;
  /** The first pass also reads the classes, so it runs even if it has no book. */
  private passCount: i32 = 1;
  /** By pass, then class. */
  private books: StaticArray<Codebook | null> = new StaticArray<Codebook | null>(0);

  readHeader(reader: PacketReader, books: Codebook[]): bool {
    this.type = reader.read(16);
    if (this.type > ResidueType.INTERLEAVED) return malformed('a residue has an unknown type');
    this.begin = reader.read(24);
    this.end = reader.read(24);
    this.partitionSize = reader.read(24) + 1;
    this.classCount = reader.read(6) + 1;
    const classBook = (this.classBook = findBook(books, reader.read(8)));
    if (!classBook) return false;
    if (classBook.dimensions == 0) return malformed('a residue takes classes from a codebook of no dimensions');

    const cascades = new StaticArray<i32>(this.classCount);
    for (let i = 0; i < this.classCount; i++) {
      const lowBits = reader.read(3);
      cascades[i] = reader.readFlag() ? (reader.read(5) << 3) | lowBits : lowBits;
    }
    this.books = new StaticArray<Codebook | null>(MAX_PASSES * this.classCount);
    for (let i = 0; i < this.classCount; i++) {
      for (let pass = 0; pass < MAX_PASSES; pass++) {
        if (!(cascades[i] & (1 << pass))) continue;
        const book = findVectorBook(books, reader.read(8));
        if (!book) return false;
        if (!book.code.isEmpty) this.books[pass * this.classCount + i] = book;
        this.passCount = max(this.passCount, pass + 1);
      }
    }
    return true;
  }

  /** Writes `lineCount` floats to each spectrum. What the packet ends without is 0. */
  read(reader: PacketReader, bundle: Bundle, lineCount: i32): void {
    let runCount = 0;
    for (let i = 0; i < bundle.count; i++) if (bundle.isCoded[i]) runs[runCount++] = bundle.spectra[i];
    if (this.type == ResidueType.INTERLEAVED && bundle.count > 1 && runCount > 0) {
      runs[0] = interleaved;
      memory.fill(interleaved, 0, (bundle.count * lineCount) << 2);
      this.addPasses(reader, 1, bundle.count * lineCount);
      if (bundle.count == 2) splitPair(bundle.spectra[0], bundle.spectra[1], lineCount);
      else split(bundle, lineCount);
    } else {
      for (let i = 0; i < bundle.count; i++) memory.fill(bundle.spectra[i], 0, lineCount << 2);
      if (runCount > 0) this.addPasses(reader, runCount, lineCount);
    }
  }

  /** Section 8.6.2. */
  private addPasses(reader: PacketReader, runCount: i32, runSize: i32): void {
    const size = this.partitionSize;
    const partitionCount = (min(this.end, runSize) - this.begin) / size;
    for (let pass = 0; pass < this.passCount; pass++) {
      const firstBook = pass * this.classCount;
      let classifiedCount = pass == 0 ? 0 : partitionCount;
      for (let partition = 0; partition < partitionCount; partition++) {
        if (partition == classifiedCount) {
          classifiedCount = this.readClasses(reader, runCount, partition, partitionCount);
          if (reader.isOverrun) return;
        }
        for (let run = 0; run < runCount; run++) {
          const book = unchecked(this.books[firstBook + load<u8>(classes + partition * runCount + run)]);
          if (!book) continue;
          const target = unchecked(runs[run]) + ((this.begin + partition * size) << 2);
          if (this.type == ResidueType.SPREAD) addSpread(target, size, book, reader);
          else addInOrder(target, size, book, reader);
          if (reader.isOverrun) return;
        }
      }
    }
  }

  /** The digits of one entry are the classes of a run's next partitions. Returns how many have a class now. */
  private readClasses(reader: PacketReader, runCount: i32, first: i32, partitionCount: i32): i32 {
    const book = this.classBook!;
    const end = first + book.dimensions;
    for (let run = 0; run < runCount; run++) {
      let digits = book.code.read(reader);
      if (digits == END_OF_PACKET) break;
      for (let partition = end - 1; partition >= first; partition--) {
        const higher = i32(u32(digits) / u32(this.classCount));
        if (partition < partitionCount)
          store<u8>(classes + partition * runCount + run, digits - higher * this.classCount);
        digits = higher;
      }
    }
    return end;
  }
}

function splitPair(first: usize, second: usize, lineCount: i32): void {
  for (let at: usize = 0; at < usize(lineCount << 2); at += 16) {
    const low = v128.load(interleaved + 2 * at);
    const high = v128.load(interleaved + 2 * at, 16);
    v128.store(first + at, Lanes.evens(low, high));
    v128.store(second + at, Lanes.odds(low, high));
  }
}

function split(bundle: Bundle, lineCount: i32): void {
  const strideBytes = bundle.count << 2;
  for (let i = 0; i < bundle.count; i++) {
    let target = bundle.spectra[i];
    let source = interleaved + (i << 2);
    for (const end = target + (lineCount << 2); target < end; target += 4, source += strideBytes) {
      store<f32>(target, load<f32>(source));
    }
  }
}
