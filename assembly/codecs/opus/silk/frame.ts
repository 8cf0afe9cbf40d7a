import { RangeDecoder } from '../range-decoder';
import { Fixed } from './fixed-point';
import { Layout, MAX_ORDER, MAX_SUBFRAMES, NARROWBAND, PITCH_TAP_COUNT } from './layout';
import {
  CONTOUR_ICDF,
  CONTOURS,
  FRAME_TYPE_ICDF,
  GAIN_DELTA_ICDF,
  GAIN_HIGH_ICDF,
  GAIN_LOW_ICDF,
  LAG_DELTA_ICDF,
  LAG_HIGH_ICDF,
  LAG_LOW_ICDF,
  LSF_DISTRIBUTIONS,
  LSF_EXTENSION_ICDF,
  LSF_INTERPOLATION_ICDF,
  LSF_RESIDUAL_ICDF,
  LSF_VECTOR_ICDF,
  PERIODICITY_ICDF,
  PITCH_FILTER_ICDF,
  PITCH_SCALE_ICDF,
  PITCH_SCALES_Q14,
  PITCH_TAPS_Q7,
  SEED_ICDF,
} from './tables.generated';

/** What comes before a frame in its packet and channel, which decides what it may be coded against. */
export const enum Predecessor {
  None,
  /** A side frame that was left out. */
  Omitted,
  Coded,
}

export const NO_INTERPOLATION_Q2 = 4;

const VOICED = 2;
const LSF_VECTOR_COUNT = 32;
const MAX_PLAIN_RESIDUAL = 4;
const MIN_LAG_MS = 2;
const MAX_LAG_MS = 18;
const LAG_DELTA_BIAS = 9;

/** Reads a symbol of the distribution that starts at `offset` in `table`. */
export function readSymbol(range: RangeDecoder, table: StaticArray<u8>, offset: i32 = 0): i32 {
  return range.readIcdf(changetype<usize>(table) + offset);
}

/** The symbols of a frame that come before its excitation, RFC 6716 sections 4.2.7.3 to 4.2.7.7. */
export class Frame {
  /** Twice the signal type (inactive, unvoiced or voiced), plus the quantization offset type. */
  type: i32 = 0;
  /** Whether the first gain symbol is a level. The others are always changes. */
  hasAbsoluteGain: bool = false;
  readonly gainSymbols: StaticArray<i32> = new StaticArray<i32>(MAX_SUBFRAMES);
  lsfVector: i32 = 0;
  readonly lsfResiduals: StaticArray<i32> = new StaticArray<i32>(MAX_ORDER);
  lsfInterpolationQ2: i32 = NO_INTERPOLATION_Q2;
  readonly lags: StaticArray<i32> = new StaticArray<i32>(MAX_SUBFRAMES);
  readonly pitchTapsQ7: StaticArray<i8> = new StaticArray<i8>(MAX_SUBFRAMES * PITCH_TAP_COUNT);
  pitchScaleQ14: i32 = 0;
  seed: i32 = 0;
  private primaryLag: i32 = 0;

  @inline get isVoiced(): bool {
    return this.type >> 1 == VOICED;
  }

  /** Precondition: if the predecessor is coded, it is what this object read last. */
  read(range: RangeDecoder, layout: Layout, isActive: bool, predecessor: Predecessor): void {
    const followsVoiced = predecessor == Predecessor.Coded && this.isVoiced;
    this.type = readSymbol(range, FRAME_TYPE_ICDF[i32(isActive)]) + (isActive ? 2 : 0);
    this.hasAbsoluteGain = predecessor != Predecessor.Coded;
    this.readGains(range, layout);
    this.readLsfs(range, layout);
    if (this.isVoiced) {
      this.readLags(range, layout, followsVoiced);
      this.readPitchFilters(range, layout);
      this.pitchScaleQ14 = PITCH_SCALES_Q14[predecessor == Predecessor.None ? readSymbol(range, PITCH_SCALE_ICDF) : 0];
    }
    this.seed = readSymbol(range, SEED_ICDF);
  }

  private readGains(range: RangeDecoder, layout: Layout): void {
    for (let subframe = 0; subframe < layout.subframeCount; subframe++) {
      if (subframe == 0 && this.hasAbsoluteGain) {
        const high = readSymbol(range, GAIN_HIGH_ICDF[this.type >> 1]);
        this.gainSymbols[0] = (high << 3) | readSymbol(range, GAIN_LOW_ICDF);
      } else {
        this.gainSymbols[subframe] = readSymbol(range, GAIN_DELTA_ICDF);
      }
    }
  }

  private readLsfs(range: RangeDecoder, layout: Layout): void {
    const codebook = layout.codebook;
    const order = layout.order;
    this.lsfVector = readSymbol(range, LSF_VECTOR_ICDF[codebook], this.isVoiced ? LSF_VECTOR_COUNT : 0);
    for (let k = 0; k < order; k++) {
      const offset = i32(LSF_DISTRIBUTIONS[codebook][this.lsfVector * order + k]) * (2 * MAX_PLAIN_RESIDUAL + 1);
      let residual = readSymbol(range, LSF_RESIDUAL_ICDF[codebook], offset) - MAX_PLAIN_RESIDUAL;
      if (abs(residual) == MAX_PLAIN_RESIDUAL)
        residual += (residual < 0 ? -1 : 1) * readSymbol(range, LSF_EXTENSION_ICDF);
      this.lsfResiduals[k] = residual;
    }
    const isLong = layout.subframeCount == MAX_SUBFRAMES;
    this.lsfInterpolationQ2 = isLong ? readSymbol(range, LSF_INTERPOLATION_ICDF) : NO_INTERPOLATION_Q2;
  }

  private readLags(range: RangeDecoder, layout: Layout, followsVoiced: bool): void {
    const minLag = MIN_LAG_MS * layout.rateKhz;
    const delta = followsVoiced ? readSymbol(range, LAG_DELTA_ICDF) : 0;
    if (delta) {
      this.primaryLag += delta - LAG_DELTA_BIAS;
    } else {
      const coarse = readSymbol(range, LAG_HIGH_ICDF) * (layout.rateKhz >> 1);
      this.primaryLag = minLag + coarse + readSymbol(range, LAG_LOW_ICDF[layout.bandwidth]);
    }

    const count = layout.subframeCount;
    const row = (layout.bandwidth == NARROWBAND ? 0 : 2) + i32(count == MAX_SUBFRAMES);
    const contour = readSymbol(range, CONTOUR_ICDF[row]);
    for (let subframe = 0; subframe < count; subframe++) {
      const lag = this.primaryLag + CONTOURS[row][contour * count + subframe];
      this.lags[subframe] = Fixed.clamp(lag, minLag, MAX_LAG_MS * layout.rateKhz);
    }
  }

  private readPitchFilters(range: RangeDecoder, layout: Layout): void {
    const periodicity = readSymbol(range, PERIODICITY_ICDF);
    const taps = PITCH_TAPS_Q7[periodicity];
    for (let subframe = 0; subframe < layout.subframeCount; subframe++) {
      const first = readSymbol(range, PITCH_FILTER_ICDF[periodicity]) * PITCH_TAP_COUNT;
      for (let k = 0; k < PITCH_TAP_COUNT; k++) this.pitchTapsQ7[subframe * PITCH_TAP_COUNT + k] = taps[first + k];
    }
  }
}
