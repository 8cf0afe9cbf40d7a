import { Codebook } from './codebook';
import { PacketReader } from './packet-reader';

/** Floor 0 has up to 255 coefficients, and floor 1 up to 250 points. */
export const MAX_FLOOR_VALUES = 256;

/** What a packet says of one channel's floor. It is kept until the residue has been read. */
export class FloorData {
  /** For floor 0. */
  amplitude: f64 = 0;
  readonly cosines: StaticArray<f64> = new StaticArray<f64>(MAX_FLOOR_VALUES);
  /** For floor 1. */
  readonly heights: StaticArray<i32> = new StaticArray<i32>(MAX_FLOOR_VALUES);
}

export enum FloorState {
  UNUSED = 0,
  USED = 1,
  CORRUPT = 2,
}

/** The envelope of a spectrum. */
export abstract class Floor {
  abstract readHeader(reader: PacketReader, books: Codebook[]): bool;

  /** If the reader is overrun afterwards, the result and `data` mean nothing. */
  abstract read(reader: PacketReader, data: FloorData): FloorState;

  /** Multiplies `lineCount` floats by the curve. Precondition: `data` is from `read`, and is applied once. */
  abstract apply(spectrum: usize, lineCount: i32, data: FloorData): void;
}
