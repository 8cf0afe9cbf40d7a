import { RangeDecoder } from '../range-decoder';
import { BAND_COUNT, FrameLayout, ONE_BIT } from './layout';
import { CAPS, QUALITY_ROWS, TRIM_ICDF } from './tables.generated';

const QUALITY_COUNT = 11;
const BLEND_BITS = 6;
const NEUTRAL_TRIM = 5;
const TRIM_COST = 6 * ONE_BIT;
/** Four bands to a vector. Lanes outside the frame's bands have a cap of 0, so they get nothing. */
const PADDED_BANDS = 24;
const ROW_BYTES = PADDED_BANDS << 2;

// Rows of integers, by band. They last for one frame.
const lineCounts = memory.data(ROW_BYTES, 16);
const caps = memory.data(ROW_BYTES, 16);
const thresholds = memory.data(ROW_BYTES, 16);
const tilts = memory.data(ROW_BYTES, 16);
const boosts = memory.data(ROW_BYTES, 16);
const lowerWishes = memory.data(ROW_BYTES, 16);
const upperWishes = memory.data(ROW_BYTES, 16);
const wishes = memory.data(ROW_BYTES, 16);

/** `QUALITY_ROWS`, with each row padded to whole vectors. */
const qualityRows = memory.data(QUALITY_COUNT * PADDED_BANDS, 4);
for (let quality = 0; quality < QUALITY_COUNT; quality++) {
  memory.copy(qualityRows + quality * PADDED_BANDS, changetype<usize>(QUALITY_ROWS) + quality * BAND_COUNT, BAND_COUNT);
}

/**
 * The first half of the allocation, RFC 6716 section 4.3.3. Each quality makes a wish for each band, which the frame
 * tilts and boosts. This finds the best blend of two neighbouring qualities that the frame can afford.
 */
export class BandBudgets {
  /** By band, for all channels. */
  readonly eighths: StaticArray<i32> = new StaticArray<i32>(PADDED_BANDS);
  /** It and the bands below it cannot be skipped. */
  lastBoostedBand: i32 = 0;
  /** One bit of fine energy for each channel. */
  private floor: i32 = 0;

  /** The most that the band can use. */
  @inline cap(band: i32): i32 {
    return load<i32>(caps + (band << 2));
  }

  /** The least for which a shape is worth coding. */
  @inline threshold(band: i32): i32 {
    return load<i32>(thresholds + (band << 2));
  }

  readAdjustments(range: RangeDecoder, layout: FrameLayout): void {
    this.setLimits(layout);
    const limit = this.readBoosts(range, layout);
    const hasTrim = range.tellFrac() + TRIM_COST <= limit;
    const trim = hasTrim ? range.readIcdf(changetype<usize>(TRIM_ICDF), 7) : NEUTRAL_TRIM;
    const slope = trim - NEUTRAL_TRIM - layout.sizeShift;
    for (let band = layout.startBand; band < layout.endBand; band++) {
      const tilt = (load<i32>(lineCounts + (band << 2)) * slope * (layout.endBand - 1 - band)) >> 3;
      store<i32>(tilts + (band << 2), layout.lineCount(band) == 1 ? tilt - this.floor : tilt);
    }
  }

  /** Sets `eighths`, and returns their sum. */
  fit(total: i32): i32 {
    let lower = 0;
    for (let upper = QUALITY_COUNT; upper - lower > 1;) {
      const quality = (lower + upper) >> 1;
      setWishes(wishes, quality);
      if (this.grant() > total) upper = quality;
      else lower = quality;
    }
    setWishes(lowerWishes, lower);
    setWishes(upperWishes, lower + 1);
    let blend = 0;
    for (let step = 1 << (BLEND_BITS - 1); step > 0; step >>= 1) {
      blendWishes(blend + step);
      if (this.grant() <= total) blend += step;
    }
    blendWishes(blend);
    return this.grant();
  }

  private setLimits(layout: FrameLayout): void {
    this.floor = layout.channelCount * ONE_BIT;
    const capRow = (2 * layout.sizeShift + layout.channelCount - 1) * BAND_COUNT;
    for (let band = 0; band < PADDED_BANDS; band++) {
      const isCoded = band >= layout.startBand && band < layout.endBand;
      const lineCount = isCoded ? layout.lineCount(band) : 0;
      const allLines = lineCount * layout.channelCount;
      const at = band << 2;
      store<i32>(lineCounts + at, allLines);
      store<i32>(caps + at, isCoded ? ((i32(unchecked(CAPS[capRow + band])) + 64) * allLines) >> 2 : 0);
      store<i32>(thresholds + at, max(this.floor, (3 * lineCount) >> 1));
      store<i32>(boosts + at, 0);
    }
  }

  /** Returns the frame's size in eighths, less the boosts. */
  private readBoosts(range: RangeDecoder, layout: FrameLayout): i32 {
    let limit = range.sizeBytes * 8 * ONE_BIT;
    let firstLogP = 6;
    this.lastBoostedBand = layout.startBand;
    for (let band = layout.startBand; band < layout.endBand; band++) {
      const allLines = load<i32>(lineCounts + (band << 2));
      const quantum = min(allLines * ONE_BIT, max(6 * ONE_BIT, allLines));
      let boost = 0;
      for (let logP = firstLogP; boost < this.cap(band) && isBelow(range, limit - logP * ONE_BIT); logP = 1) {
        if (!range.readBit(logP)) break;
        boost += quantum;
        limit -= quantum;
      }
      if (boost == 0) continue;
      store<i32>(boosts + (band << 2), boost);
      firstLogP = max(firstLogP - 1, 2);
      this.lastBoostedBand = band;
    }
    return limit;
  }

  /** Grants `wishes` up to the highest band that reaches its threshold, and at most the floor above. Returns the sum. */
  private grant(): i32 {
    let reached = 0;
    for (let at = 0; at < ROW_BYTES; at += 16) {
      reached |= i32x4.bitmask(i32x4.ge_s(v128.load(wishes + at), v128.load(thresholds + at))) << (at >> 2);
    }
    const floor = i32x4.splat(this.floor);
    let bandsToGo = i32x4.sub(i32x4.splat(32 - clz(reached)), i32x4(0, 1, 2, 3));
    let sums = i32x4.splat(0);
    for (let at = 0; at < ROW_BYTES; at += 16) {
      const wish = v128.load(wishes + at);
      const energyOnly = v128.and(floor, i32x4.ge_s(wish, floor));
      const granted = v128.bitselect(wish, energyOnly, i32x4.gt_s(bandsToGo, i32x4.splat(0)));
      const capped = i32x4.min_s(granted, v128.load(caps + at));
      v128.store(changetype<usize>(this.eighths) + at, capped);
      sums = i32x4.add(sums, capped);
      bandsToGo = i32x4.sub(bandsToGo, i32x4.splat(4));
    }
    sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
    return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
  }
}

/** The count of whole bits is cheaper than that of eighths, and settles it everywhere but at the end of a frame. */
function isBelow(range: RangeDecoder, eighths: i32): bool {
  return range.tell() * ONE_BIT < eighths || range.tellFrac() < eighths;
}

/** Quality 0 wishes for nothing, and the one past the table for the caps. */
function setWishes(target: usize, quality: i32): void {
  const zero = i32x4.splat(0);
  const row = qualityRows + quality * PADDED_BANDS;
  for (let at = 0; at < ROW_BYTES; at += 16) {
    let wish = v128.load(caps + at);
    if (quality < QUALITY_COUNT) {
      const rates = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(row + (at >> 2))));
      wish = i32x4.shr_s(i32x4.mul(rates, v128.load(lineCounts + at)), 2);
    }
    const tilted = v128.and(i32x4.max_s(i32x4.add(wish, v128.load(tilts + at)), zero), i32x4.gt_s(wish, zero));
    v128.store(target + at, quality > 0 ? i32x4.add(tilted, v128.load(boosts + at)) : zero);
  }
}

function blendWishes(blend: i32): void {
  for (let at = 0; at < ROW_BYTES; at += 16) {
    const lower = v128.load(lowerWishes + at);
    const gap = i32x4.max_s(i32x4.sub(v128.load(upperWishes + at), lower), i32x4.splat(0));
    v128.store(wishes + at, i32x4.add(lower, i32x4.shr_s(i32x4.mul(gap, i32x4.splat(blend)), BLEND_BITS)));
  }
}
