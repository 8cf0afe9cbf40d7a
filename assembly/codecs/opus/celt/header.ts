import { RangeDecoder } from '../range-decoder';
import { BAND_COUNT, FrameLayout } from './layout';
import { PostFilter } from './post-filter';
import { RESOLUTION_CHANGES, SPREAD_ICDF, TAPSET_ICDF } from './tables.generated';

export enum Spread {
  NONE = 0,
  NORMAL = 2,
  AGGRESSIVE = 3,
}

const POST_FILTER_BITS = 16;
const POST_FILTER_GAIN_STEP: f32 = 3.0 / 32;

/** The flags of a frame, RFC 6716 table 56. Each is coded only if the frame has room for it. */
export class FrameHeader {
  isSilent: bool = false;
  /** The energies are not predicted from the last frame. */
  isIntra: bool = false;
  spread: Spread = Spread.NORMAL;
  readonly postFilter: PostFilter = new PostFilter();
  /** By band: how often its blocks are merged, or if negative, halved. */
  readonly resolutionChanges: StaticArray<i32> = new StaticArray<i32>(BAND_COUNT);

  /** Reads what precedes the coarse energies. */
  readStart(range: RangeDecoder, layout: FrameLayout): void {
    this.isSilent = !hasBits(range, 1) || (range.tell() == 1 && range.readBit(15));
    if (this.isSilent) range.skipToEnd();
    this.postFilter.clear();
    if (layout.startBand == 0 && hasBits(range, POST_FILTER_BITS) && range.readBit(1)) this.readPostFilter(range);
    layout.isTransient = layout.sizeShift > 0 && hasBits(range, 3) && range.readBit(3);
    this.isIntra = hasBits(range, 3) && range.readBit(3);
  }

  /** Reads what follows the coarse energies. */
  readRest(range: RangeDecoder, layout: FrameLayout): void {
    this.readResolutions(range, layout);
    this.spread = hasBits(range, 4) ? range.readIcdf(changetype<usize>(SPREAD_ICDF), 5) : Spread.NORMAL;
  }

  /** Section 4.3.7.1. */
  private readPostFilter(range: RangeDecoder): void {
    const filter = this.postFilter;
    const octave = i32(range.readUniform(6));
    filter.period = (16 << octave) + range.readRawBits(4 + octave) - 1;
    filter.gain = POST_FILTER_GAIN_STEP * f32(range.readRawBits(3) + 1);
    if (hasBits(range, 2)) filter.tapset = range.readIcdf(changetype<usize>(TAPSET_ICDF), 2);
  }

  /** Section 4.3.4.5. */
  private readResolutions(range: RangeDecoder, layout: FrameLayout): void {
    const changes = this.resolutionChanges;
    let logP = layout.isTransient ? 2 : 4;
    const selectBits = i32(layout.sizeShift > 0 && hasBits(range, logP + 1));
    let flag = 0;
    let anyFlag = 0;
    for (let band = layout.startBand; band < layout.endBand; band++) {
      if (hasBits(range, logP + selectBits)) flag ^= i32(range.readBit(logP));
      anyFlag |= flag;
      unchecked((changes[band] = flag));
      logP = layout.isTransient ? 4 : 5;
    }
    let row = 8 * layout.sizeShift + 4 * i32(layout.isTransient);
    const selectMatters = RESOLUTION_CHANGES[row + anyFlag] != RESOLUTION_CHANGES[row + 2 + anyFlag];
    if (selectBits && selectMatters && range.readBit(1)) row += 2;
    for (let band = layout.startBand; band < layout.endBand; band++) {
      unchecked((changes[band] = RESOLUTION_CHANGES[row + changes[band]]));
    }
  }
}

export function hasBits(range: RangeDecoder, count: i32): bool {
  return range.tell() + count <= range.sizeBytes << 3;
}
