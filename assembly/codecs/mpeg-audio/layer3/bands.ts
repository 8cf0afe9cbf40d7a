import { LONG_BAND_EDGES, SHORT_BAND_EDGES } from '../tables.generated';

export const GRANULE_LINES = 576;
export const SUBBAND_LINES = 18;
export const WINDOW_COUNT = 3;
export const MAX_BANDS = 39;
const LONG_BANDS = 22;
const SHORT_BANDS = 13;
/** A mixed block has long bands in place of those below this one. */
const FIRST_MIXED_SHORT_BAND = 3;

export enum BandKind {
  LONG = 0,
  SHORT = 1,
  MIXED = 2,
}

/** The scale factor bands in the order of the stream: long ones, then each short one once for each window. */
export class BandLayout {
  readonly edges: StaticArray<u16> = new StaticArray<u16>(MAX_BANDS + 2);
  longCount: i32 = 0;
  count: i32 = 0;

  constructor(
    rateIndex: i32,
    readonly kind: BandKind,
  ) {
    const longEdges = LONG_BAND_EDGES[rateIndex];
    const shortEdges = SHORT_BAND_EDGES[rateIndex];
    const firstShort = kind == BandKind.LONG ? SHORT_BANDS : kind == BandKind.MIXED ? FIRST_MIXED_SHORT_BAND : 0;
    while (this.count < LONG_BANDS && i32(longEdges[this.count]) < WINDOW_COUNT * shortEdges[firstShort]) {
      this.add(longEdges[this.count + 1] - longEdges[this.count]);
    }
    this.longCount = this.count;
    for (let band = firstShort; band < SHORT_BANDS; band++) {
      for (let window = 0; window < WINDOW_COUNT; window++) this.add(shortEdges[band + 1] - shortEdges[band]);
    }
  }

  /** Precondition: `band` is at most `count`. */
  @inline firstLine(band: i32): i32 {
    return unchecked(this.edges[band]);
  }

  /** Precondition: the band is short. */
  @inline windowOf(band: i32): i32 {
    return (band - this.longCount) % WINDOW_COUNT;
  }

  private add(lineCount: i32): void {
    this.edges[this.count + 1] = u16(this.edges[this.count] + lineCount);
    this.count++;
  }
}

const LAYOUTS = new StaticArray<BandLayout>(3 * LONG_BAND_EDGES.length);
for (let i = 0; i < LAYOUTS.length; i++) LAYOUTS[i] = new BandLayout(i / 3, i % 3);

export function bandLayoutOf(rateIndex: i32, kind: BandKind): BandLayout {
  return LAYOUTS[3 * rateIndex + kind];
}
