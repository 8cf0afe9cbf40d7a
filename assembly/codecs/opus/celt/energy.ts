import { RangeDecoder } from '../range-decoder';
import { Allocation, MAX_FINE_BITS } from './allocation';
import { hasBits } from './header';
import { BAND_COUNT, FrameLayout } from './layout';
import { ENERGY_ALPHAS, ENERGY_BETAS, ENERGY_MEANS, ENERGY_MODELS, SMALL_ENERGY_ICDF } from './tables.generated';

const SILENT_LEVEL: f32 = -28;
const LOWEST_PREDICTOR: f32 = -9;
/** 96 dB over full scale, which is 2^15. */
const HIGHEST_LOG_AMPLITUDE: f32 = 31;
const INTRA_BETA_Q15 = 4915;
const LAPLACE_BITS = 15;
const LAPLACE_TOTAL = 1 << LAPLACE_BITS;
/** Counts kept back so that 16 steps in each direction stay possible. */
const LAPLACE_RESERVE = 32;
const LEVEL_COUNT = 2 * BAND_COUNT;

/**
 * The energy envelope, RFC 6716 section 4.3.2. A level is log2 of a band's amplitude, less the band's mean, and is kept
 * at `2 * band + channel`.
 */
export class BandEnergies {
  private readonly levels: StaticArray<f32> = new StaticArray<f32>(LEVEL_COUNT);
  private readonly lastLevels: StaticArray<f32> = new StaticArray<f32>(LEVEL_COUNT);
  private readonly olderLevels: StaticArray<f32> = new StaticArray<f32>(LEVEL_COUNT);

  reset(): void {
    this.forget(0, BAND_COUNT);
  }

  setSilent(): void {
    this.levels.fill(SILENT_LEVEL);
  }

  /** Section 4.3.2.1: whole steps, predicted from the last frame and from the band below. */
  readCoarse(range: RangeDecoder, layout: FrameLayout, isIntra: bool): void {
    const levels = this.levels;
    if (layout.channelCount == 1) {
      for (let at = 0; at < LEVEL_COUNT; at += 2) unchecked((levels[at] = max(levels[at], levels[at + 1])));
    }
    const alpha: f32 = isIntra ? 0 : f32(ENERGY_ALPHAS[layout.sizeShift]) / 32768;
    const beta = f32(isIntra ? INTRA_BETA_Q15 : i32(ENERGY_BETAS[layout.sizeShift])) / 32768;
    const models = changetype<usize>(ENERGY_MODELS) + (2 * layout.sizeShift + i32(isIntra)) * 2 * BAND_COUNT;
    let leftTrend: f32 = 0;
    let rightTrend: f32 = 0;
    for (let band = layout.startBand; band < layout.endBand; band++) {
      for (let channel = 0; channel < layout.channelCount; channel++) {
        const at = 2 * band + channel;
        const step = f32(readCoarseStep(range, models + 2 * band));
        const trend = channel ? rightTrend : leftTrend;
        unchecked((levels[at] = alpha * max(levels[at], LOWEST_PREDICTOR) + trend + step));
        if (channel) rightTrend = trend + step - beta * step;
        else leftTrend = trend + step - beta * step;
      }
    }
  }

  /** Section 4.3.2.2. */
  readFine(range: RangeDecoder, layout: FrameLayout, allocation: Allocation): void {
    for (let band = layout.startBand; band < layout.endBand; band++) {
      const bits = unchecked(allocation.fineBits[band]);
      if (bits > 0) this.refine(range, band, layout.channelCount, bits, 1);
    }
  }

  /** The bits that the shapes left over each halve one band's step once more. */
  readLeftovers(range: RangeDecoder, layout: FrameLayout, allocation: Allocation): void {
    for (let pass = 0; pass < 2; pass++) {
      for (let band = layout.startBand; band < layout.endBand && hasBits(range, layout.channelCount); band++) {
        const bits = unchecked(allocation.fineBits[band]);
        if (bits == MAX_FINE_BITS || i32(unchecked(allocation.wasRoundedUp[band])) != pass) continue;
        this.refine(range, band, layout.channelCount, 1, 1 / f32(1 << bits));
      }
    }
  }

  isPlausible(layout: FrameLayout): bool {
    for (let band = layout.startBand; band < layout.endBand; band++) {
      for (let channel = 0; channel < layout.channelCount; channel++) {
        if (this.logAmplitude(band, channel) > HIGHEST_LOG_AMPLITUDE) return false;
      }
    }
    return true;
  }

  @inline logAmplitude(band: i32, channel: i32): f32 {
    return unchecked(this.levels[2 * band + channel] + ENERGY_MEANS[band]);
  }

  /** How far the band lies above the lower of its last two levels, or 0. */
  rise(band: i32, channel: i32, channelCount: i32): f32 {
    const at = 2 * band + channel;
    const other = channelCount == 1 ? at + 1 : at;
    const last = max(this.lastLevels[at], this.lastLevels[other]);
    const older = max(this.olderLevels[at], this.olderLevels[other]);
    return max<f32>(this.levels[at] - min(last, older), 0);
  }

  endFrame(layout: FrameLayout): void {
    const levels = this.levels;
    const lastLevels = this.lastLevels;
    if (layout.channelCount == 1) for (let at = 0; at < LEVEL_COUNT; at += 2) unchecked((levels[at + 1] = levels[at]));
    if (layout.isTransient) {
      for (let at = 0; at < LEVEL_COUNT; at++) unchecked((lastLevels[at] = min(lastLevels[at], levels[at])));
    } else {
      memory.copy(changetype<usize>(this.olderLevels), changetype<usize>(lastLevels), LEVEL_COUNT << 2);
      memory.copy(changetype<usize>(lastLevels), changetype<usize>(levels), LEVEL_COUNT << 2);
    }
    this.forget(0, layout.startBand);
    this.forget(layout.endBand, BAND_COUNT);
  }

  private forget(startBand: i32, endBand: i32): void {
    for (let at = 2 * startBand; at < 2 * endBand; at++) {
      this.levels[at] = 0;
      this.lastLevels[at] = SILENT_LEVEL;
      this.olderLevels[at] = SILENT_LEVEL;
    }
  }

  /** Moves each channel's level to the middle of one of 2^`bits` parts of the `span` around it. */
  private refine(range: RangeDecoder, band: i32, channelCount: i32, bits: i32, span: f32): void {
    const part = span / f32(1 << bits);
    for (let at = 2 * band; at < 2 * band + channelCount; at++) {
      const offset = (f32(i32(range.readRawBits(bits))) + 0.5) * part - 0.5 * span;
      unchecked((this.levels[at] += offset));
    }
  }
}

/** As the frame runs out of bits, the code gets simpler. */
function readCoarseStep(range: RangeDecoder, model: usize): i32 {
  if (hasBits(range, LAPLACE_BITS)) return readLaplace(range, i32(load<u8>(model)) << 7, i32(load<u8>(model, 1)) << 6);
  if (!hasBits(range, 2)) return hasBits(range, 1) ? -i32(range.readBit(1)) : -1;
  const symbol = range.readIcdf(changetype<usize>(SMALL_ENERGY_ICDF), 2);
  return symbol == 1 ? -1 : symbol >> 1;
}

/** The symbols run 0, -1, 1, -2, 2 and so on. Their counts decay until they are 1. */
function readLaplace(range: RangeDecoder, zeroCount: i32, decayQ14: i32): i32 {
  const position = i32(range.decodeBin(LAPLACE_BITS));
  if (position < zeroCount) {
    range.update(0, zeroCount, LAPLACE_TOTAL);
    return 0;
  }
  let magnitude = 1;
  let low = zeroCount;
  let count = (((LAPLACE_TOTAL - LAPLACE_RESERVE - zeroCount) * (16384 - decayQ14)) >> 15) + 1;
  for (; position >= low + 2 * count; magnitude++) {
    low += 2 * count;
    count = (((count - 1) * decayQ14) >> 14) + 1;
  }
  const isPositive = position >= low + count;
  if (isPositive) low += count;
  range.update(low, min(low + count, LAPLACE_TOTAL), LAPLACE_TOTAL);
  return isPositive ? magnitude : -magnitude;
}
