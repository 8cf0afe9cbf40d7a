// Each function here reads vectors and adds them to one partition of a residue, sections 8.6.3 and 8.6.4. It stops at
// the end of the packet. Precondition: the book has vectors and is not empty, and the reader is not overrun.
import { Codebook } from './codebook';
import { PacketReader } from './packet-reader';
import { END_OF_PACKET, ENTRY_SHIFT, LENGTH_MASK } from './prefix-code';

/** Residue 0: the values of a vector are spread evenly over the partition. */
export function addSpread(target: usize, count: i32, book: Codebook, reader: PacketReader): void {
  const vectorCount = count / book.dimensions;
  for (let first = 0; first < vectorCount; first++) {
    const entry = book.code.read(reader);
    if (entry == END_OF_PACKET) return;
    addValues(target + (first << 2), vectorCount << 2, book.vectorOf(entry), book.dimensions);
  }
}

/** Residues 1 and 2: one vector follows another. */
export function addInOrder(target: usize, count: i32, book: Codebook, reader: PacketReader): void {
  const dimensions = book.dimensions;
  const end = target + (count << 2);
  if ((count & (dimensions - 1)) == 0) {
    if (dimensions == 2) return WholeVectors.add(target, end, book, reader, 2);
    if (dimensions == 4) return WholeVectors.add(target, end, book, reader, 4);
    if (dimensions == 1) return WholeVectors.add(target, end, book, reader, 1);
    if (dimensions == 8) return WholeVectors.add(target, end, book, reader, 8);
  }
  for (; count > 0; count -= dimensions, target += dimensions << 2) {
    const entry = book.code.read(reader);
    if (entry == END_OF_PACKET) return;
    addValues(target, 4, book.vectorOf(entry), min(count, dimensions));
  }
}

function addValues(target: usize, strideBytes: usize, values: usize, count: i32): void {
  for (const end = values + (count << 2); values < end; values += 4, target += strideBytes) {
    store<f32>(target, load<f32>(target) + load<f32>(values));
  }
}

class WholeVectors {
  /** Most of a stream's bits pass through here. `dimensions` is a constant, so each caller keeps only its own code. */
  @inline static add(target: usize, end: usize, book: Codebook, reader: PacketReader, dimensions: i32): void {
    const code = book.code;
    const table = code.table;
    const indexMask = (1 << code.tableBits) - 1;
    const vectors = changetype<usize>(book.vectors);
    const start = reader.start;
    const sizeBits = reader.sizeBits;
    let positionBits = reader.positionBits;
    let index = i32(PacketReader.wordAt(start, positionBits)) & indexMask;
    do {
      // The next index comes from this word too, so that a look-up never waits for a load from the packet.
      const word = PacketReader.wordAt(start, positionBits);
      const leaf = code.leafOf(unchecked(table[index]), word);
      index = i32(word >> u64(leaf)) & indexMask; // A shift takes only the low bits, which are the length.
      positionBits += leaf & LENGTH_MASK;
      if (positionBits > sizeBits) break;
      WholeVectors.addOne(target, vectors + (leaf >>> ENTRY_SHIFT) * (dimensions << 2), dimensions);
      target += dimensions << 2;
    } while (target < end);
    reader.positionBits = positionBits;
  }

  @inline private static addOne(target: usize, vector: usize, dimensions: i32): void {
    if (dimensions == 1) {
      store<f32>(target, load<f32>(target) + load<f32>(vector));
    } else if (dimensions == 2) {
      v128.store64_lane(target, f32x4.add(v128.load64_zero(target), v128.load64_zero(vector)), 0);
    } else {
      v128.store(target, f32x4.add(v128.load(target), v128.load(vector)));
      if (dimensions == 8) v128.store(target, f32x4.add(v128.load(target, 16), v128.load(vector, 16)), 16);
    }
  }
}
