import { malformed } from '../audio-codec';
import { Codebook, findBook } from './codebook';
import { Floor, FloorData, FloorState, MAX_FLOOR_VALUES } from './floor';
import { applySegment, MAX_LEVEL } from './floor-segments';
import { bitWidth, PacketReader } from './packet-reader';

/** How many heights there are, by the multiplier less one. */
const RANGES: StaticArray<i32> = [256, 128, 86, 64];

/** By point, the OR of its correction and of those predicted from it. The curve turns where that is not 0. */
const corrections = new StaticArray<i32>(MAX_FLOOR_VALUES);

/** How a run of points is coded: one codeword of the master book says which book each of them is read from. */
class PartitionClass {
  pointCount: i32 = 0;
  subclassBits: i32 = 0;
  masterBook: Codebook | null = null;
  readonly books: StaticArray<Codebook | null> = new StaticArray<Codebook | null>(8);

  readHeader(reader: PacketReader, books: Codebook[]): bool {
    this.pointCount = reader.read(3) + 1;
    this.subclassBits = reader.read(2);
    if (this.subclassBits > 0 && !(this.masterBook = findBook(books, reader.read(8)))) return false;
    for (let subclass = 0; subclass < 1 << this.subclassBits; subclass++) {
      const index = reader.read(8) - 1;
      if (index >= 0 && !(this.books[subclass] = findBook(books, index))) return false;
    }
    return true;
  }
}

class Point {
  /** Of the points that are listed before it, the nearest on each side. */
  low: i32 = 0;
  high: i32 = 1;
  /** The next point from left to right, or 0 after the last. */
  next: i32 = 0;

  constructor(readonly line: i32) {}
}

/** Straight segments on a scale of decibels. Each point corrects the segment between two earlier ones. Section 7. */
export class Floor1 extends Floor {
  private readonly partitions: PartitionClass[] = [];
  private readonly points: Point[] = [];
  private multiplier: i32 = 1;
  private range: i32 = 0;

  readHeader(reader: PacketReader, books: Codebook[]): bool {
    const classes: PartitionClass[] = [];
    for (let left = reader.read(5); left > 0; left--) {
      const index = reader.read(4);
      while (classes.length <= index) classes.push(new PartitionClass());
      this.partitions.push(classes[index]);
    }
    for (let i = 0; i < classes.length; i++) if (!classes[i].readHeader(reader, books)) return false;
    this.multiplier = reader.read(2) + 1;
    this.range = RANGES[this.multiplier - 1];
    const lineBits = reader.read(4);
    this.points.push(new Point(0));
    this.points.push(new Point(1 << lineBits));
    this.points[0].next = 1;
    for (let i = 0; i < this.partitions.length; i++) {
      for (let left = this.partitions[i].pointCount; left > 0; left--) {
        if (!this.addPoint(reader.read(lineBits))) return malformed('a floor has two points in one place');
      }
    }
    return true;
  }

  read(reader: PacketReader, data: FloorData): FloorState {
    if (!reader.readFlag()) return FloorState.UNUSED;
    const heights = data.heights;
    const heightBits = bitWidth(this.range - 1);
    heights[0] = reader.read(heightBits);
    heights[1] = reader.read(heightBits);
    for (let i = 0, point = 2; i < this.partitions.length; i++) {
      const partition = unchecked(this.partitions[i]);
      const masterBook = partition.masterBook;
      let subclasses = masterBook ? masterBook.code.read(reader) : 0;
      for (const end = point + partition.pointCount; point < end; point++) {
        const book = unchecked(partition.books[subclasses & ((1 << partition.subclassBits) - 1)]);
        subclasses >>= partition.subclassBits;
        unchecked((heights[point] = book ? book.code.read(reader) : 0));
      }
    }
    return FloorState.USED;
  }

  apply(spectrum: usize, lineCount: i32, data: FloorData): void {
    const heights = data.heights;
    this.resolveHeights(heights);
    let line = 0;
    let level = min(heights[0] * this.multiplier, MAX_LEVEL);
    for (let index = this.points[0].next; index != 0 && line < lineCount;) {
      const point = unchecked(this.points[index]);
      if (unchecked(corrections[index]) != 0) {
        const nextLevel = min(unchecked(heights[index]) * this.multiplier, MAX_LEVEL);
        const count = min(point.line, lineCount) - line;
        applySegment(spectrum + (line << 2), count, level, nextLevel - level, point.line - line);
        line = point.line;
        level = nextLevel;
      }
      index = point.next;
    }
    if (line < lineCount) applySegment(spectrum + (line << 2), lineCount - line, level, 0, 1);
  }

  /** Precondition: `line` is left of point 1. Returns whether its place was free. */
  private addPoint(line: i32): bool {
    const points = this.points;
    const point = new Point(line);
    while (points[points[point.low].next].line <= line) point.low = points[point.low].next;
    const low = points[point.low];
    point.high = point.next = low.next;
    low.next = points.length;
    points.push(point);
    return low.line != line;
  }

  /** Turns corrections into heights and finds the corners, step 1 of section 7.2.4. */
  private resolveHeights(heights: StaticArray<i32>): void {
    const points = this.points;
    const range = this.range;
    corrections[1] = 1;
    for (let index = 2; index < points.length; index++) {
      const point = unchecked(points[index]);
      const lowLine = unchecked(points[point.low]).line;
      const lowHeight = unchecked(heights[point.low]);
      const rise = unchecked(heights[point.high]) - lowHeight;
      const predicted = lowHeight + (rise * (point.line - lowLine)) / (unchecked(points[point.high]).line - lowLine);
      const correction = unchecked(heights[index]);
      unchecked((corrections[index] = correction));
      unchecked((corrections[point.low] |= correction));
      unchecked((corrections[point.high] |= correction));
      unchecked((heights[index] = max(0, min(correct(predicted, correction, range), range - 1))));
    }
  }
}

/** Corrections count outwards, down and up in turn, and then on in the direction that still has room. */
function correct(predicted: i32, correction: i32, range: i32): i32 {
  const roomAbove = range - predicted;
  const near = predicted + ((correction >> 1) ^ -(correction & 1));
  const far = select(correction, range - 1 - correction, roomAbove > predicted);
  return select(near, far, correction < 2 * min(predicted, roomAbove));
}
