import { malformed } from '../audio-codec';
import { Codebook, findVectorBook } from './codebook';
import { Floor, FloorData, FloorState } from './floor';
import { bitWidth, PacketReader } from './packet-reader';
import { END_OF_PACKET } from './prefix-code';

const NEPERS_PER_DB = Math.LN10 / 20;

/** The response of a filter that is given as line spectral pairs, on the Bark scale. Section 6. */
export class Floor0 extends Floor {
  private order: i32 = 0;
  private amplitudeBits: i32 = 0;
  private amplitudeOffsetDb: f64 = 0;
  private readonly books: Codebook[] = [];
  /** For each line, the cosine of its band's angle. */
  private readonly shortCosines: StaticArray<f64>;
  private readonly longCosines: StaticArray<f64>;

  constructor(shortLines: i32, longLines: i32) {
    super();
    this.shortCosines = new StaticArray<f64>(shortLines);
    this.longCosines = new StaticArray<f64>(longLines);
  }

  readHeader(reader: PacketReader, books: Codebook[]): bool {
    this.order = reader.read(8);
    const rate = reader.read(16);
    const bandCount = reader.read(16);
    this.amplitudeBits = reader.read(6);
    this.amplitudeOffsetDb = reader.read(8);
    if (this.order == 0 || rate == 0 || bandCount == 0) return malformed('a floor has no order, rate or bands');
    for (let left = reader.read(4) + 1; left > 0; left--) {
      const book = findVectorBook(books, reader.read(8));
      if (!book) return false;
      this.books.push(book);
    }
    mapBands(this.shortCosines, rate, bandCount);
    mapBands(this.longCosines, rate, bandCount);
    return true;
  }

  read(reader: PacketReader, data: FloorData): FloorState {
    const lowBits = min(this.amplitudeBits, 32);
    const low = u64(u32(reader.read(lowBits)));
    const amplitude = low | (u64(reader.read(this.amplitudeBits - lowBits)) << 32);
    if (amplitude == 0) return FloorState.UNUSED;
    data.amplitude = f64(amplitude) / f64((u64(1) << u64(this.amplitudeBits)) - 1);
    const bookIndex = reader.read(bitWidth(this.books.length));
    if (bookIndex >= this.books.length) return FloorState.CORRUPT;

    const book = this.books[bookIndex];
    let angle: f32 = 0;
    for (let count = 0; count < this.order;) {
      const entry = book.code.read(reader);
      if (entry == END_OF_PACKET) return FloorState.UNUSED;
      const base = angle;
      for (let i = 0; i < book.dimensions && count < this.order; i++) {
        angle = base + load<f32>(book.vectorOf(entry) + (i << 2));
        data.cosines[count++] = Math.cos(angle);
      }
    }
    return FloorState.USED;
  }

  apply(spectrum: usize, lineCount: i32, data: FloorData): void {
    const cosines = lineCount == this.longCosines.length ? this.longCosines : this.shortCosines;
    let gain: f32 = 0;
    for (let line = 0; line < lineCount; line++, spectrum += 4) {
      if (line == 0 || cosines[line] != cosines[line - 1]) gain = this.gainAt(cosines[line], data);
      store<f32>(spectrum, load<f32>(spectrum) * gain);
    }
  }

  /** Section 6.2.3. */
  private gainAt(cosine: f64, data: FloorData): f32 {
    let even: f64 = 1;
    let odd: f64 = 1;
    for (let i = 0; i < this.order; i += 2) even *= 2 * (data.cosines[i] - cosine);
    for (let i = 1; i < this.order; i += 2) odd *= 2 * (data.cosines[i] - cosine);
    const p = odd * odd * (this.order & 1 ? 1 - cosine * cosine : (1 - cosine) / 2);
    const q = even * even * (this.order & 1 ? 0.25 : (1 + cosine) / 2);
    return f32(Math.exp(NEPERS_PER_DB * this.amplitudeOffsetDb * (data.amplitude / Math.sqrt(p + q) - 1)));
  }
}

function mapBands(cosines: StaticArray<f64>, rate: f64, bandCount: f64): void {
  const bandsPerBark = bandCount / bark(rate / 2);
  for (let line = 0; line < cosines.length; line++) {
    const band = Math.floor(bark((rate * line) / (2 * cosines.length)) * bandsPerBark);
    cosines[line] = Math.cos((Math.PI * min(band, bandCount - 1)) / bandCount);
  }
}

function bark(hertz: f64): f64 {
  return 13.1 * Math.atan(0.00074 * hertz) + 2.24 * Math.atan(1.85e-8 * hertz * hertz) + 0.0001 * hertz;
}
