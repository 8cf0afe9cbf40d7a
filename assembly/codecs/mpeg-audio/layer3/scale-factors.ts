// Clause 2.4.2.7, and 2.4.3.2 of 13818-3. Scale factors come in four partitions, each with a width in bits.
import { PARTITION_SIZES, SCALE_FACTOR_BITS } from '../tables.generated';
import { BandKind, MAX_BANDS } from './bands';
import { Reservoir } from './reservoir';
import { Granule } from './side-info';

const PARTITION_COUNT = 4;
/** By `BandKind`. */
const MPEG_1_PARTITION_SIZES: StaticArray<u8> = [6, 5, 5, 5, 9, 9, 9, 9, 8, 9, 9, 9];
const MPEG_1_NO_POSITION = 7;
const PRE_EMPHASIS_CASE = 2;

/** Those of one channel, by band of its `BandLayout`. */
export class ScaleFactors {
  readonly values: StaticArray<u8> = new StaticArray<u8>(MAX_BANDS);
  /** By band: the least value that is no intensity position. */
  readonly positionLimits: StaticArray<u8> = new StaticArray<u8>(MAX_BANDS);
  private readonly widthsBits: StaticArray<i32> = new StaticArray<i32>(PARTITION_COUNT);

  readMpeg1(reservoir: Reservoir, granule: Granule): void {
    const lowBits = SCALE_FACTOR_BITS[2 * granule.scaleFactorCompression];
    const highBits = SCALE_FACTOR_BITS[2 * granule.scaleFactorCompression + 1];
    this.setWidths(lowBits, lowBits, highBits, highBits);
    const kind = granule.bands.kind;
    const keptPartitions = kind == BandKind.LONG ? granule.keptPartitions : 0;
    this.readPartitions(reservoir, MPEG_1_PARTITION_SIZES, PARTITION_COUNT * kind, keptPartitions, false);
  }

  readLowRate(reservoir: Reservoir, granule: Granule, arePositions: bool): void {
    const compression = granule.scaleFactorCompression;
    const sizeCase = arePositions ? this.choosePositionWidths(compression >> 1) : this.chooseWidths(compression);
    granule.hasPreEmphasis = sizeCase == PRE_EMPHASIS_CASE;
    this.readPartitions(reservoir, PARTITION_SIZES, PARTITION_COUNT * (3 * sizeCase + granule.bands.kind), 0, true);
  }

  /** Returns the case in `PARTITION_SIZES`. */
  private chooseWidths(code: i32): i32 {
    if (code < 400) {
      this.setWidths((code >> 4) / 5, (code >> 4) % 5, (code >> 2) & 3, code & 3);
      return 0;
    }
    if (code < 500) {
      this.setWidths((code - 400) / 20, ((code - 400) >> 2) % 5, code & 3, 0);
      return 1;
    }
    this.setWidths((code - 500) / 3, (code - 500) % 3, 0, 0);
    return PRE_EMPHASIS_CASE;
  }

  /** Returns the case in `PARTITION_SIZES`. */
  private choosePositionWidths(code: i32): i32 {
    if (code < 180) {
      this.setWidths(code / 36, (code / 6) % 6, code % 6, 0);
      return 3;
    }
    if (code < 244) {
      this.setWidths((code - 180) >> 4, ((code - 180) >> 2) & 3, code & 3, 0);
      return 4;
    }
    this.setWidths((code - 244) / 3, (code - 244) % 3, 0, 0);
    return 5;
  }

  private setWidths(first: i32, second: i32, third: i32, fourth: i32): void {
    this.widthsBits[0] = first;
    this.widthsBits[1] = second;
    this.widthsBits[2] = third;
    this.widthsBits[3] = fourth;
  }

  /** Precondition: the four sizes from `firstSize` on add up to less than `MAX_BANDS`. */
  private readPartitions(
    reservoir: Reservoir,
    sizes: StaticArray<u8>,
    firstSize: i32,
    kept: i32,
    isLowRate: bool,
  ): void {
    const values = this.values;
    const limits = this.positionLimits;
    let band = 0;
    for (let partition = 0; partition < PARTITION_COUNT; partition++) {
      const widthBits = this.widthsBits[partition];
      const limit = isLowRate ? max((1 << widthBits) - 1, 1) : MPEG_1_NO_POSITION;
      const end = band + sizes[firstSize + partition];
      if (kept & (8 >> partition)) band = end;
      for (; band < end; band++) {
        unchecked((values[band] = u8(reservoir.read(widthBits))));
        unchecked((limits[band] = u8(limit)));
      }
    }
    // The highest band has none.
    for (; band < MAX_BANDS; band++) unchecked((values[band] = 0));
  }
}
