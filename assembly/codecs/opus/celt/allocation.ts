import { RangeDecoder } from '../range-decoder';
import { BandBudgets } from './band-budgets';
import { BAND_COUNT, bandEdge, bandWidth, FrameLayout, ONE_BIT } from './layout';
import { INTENSITY_COSTS, LOG_WIDTHS } from './tables.generated';

export const MAX_FINE_BITS = 8;
/** How far the fine energy's share lies below an even one, in eighths for each degree of freedom. */
const FINE_OFFSET = 21;

/** Divides a frame's bits among the bands, and each band's between energy and shape, RFC 6716 section 4.3.3. */
export class Allocation {
  /** By band, for all channels. */
  readonly shapeEighths: StaticArray<i32> = new StaticArray<i32>(BAND_COUNT);
  /** By band, for each channel. */
  readonly fineBits: StaticArray<i32> = new StaticArray<i32>(BAND_COUNT);
  /** By band: its fine energy got more than its share, so it is the last to get a leftover bit. */
  readonly wasRoundedUp: StaticArray<bool> = new StaticArray<bool>(BAND_COUNT);
  /** The bands from here on are skipped: they have an energy, but no shape. */
  codedEndBand: i32 = 0;
  /** From this band on, both channels have one shape. */
  intensityBand: i32 = 0;
  /** Below the intensity band, left and right are coded apart, and not as mid and side. */
  isDualStereo: bool = false;
  /** Eighths that no band could take. */
  surplus: i32 = 0;
  /** Eighths kept for the anti-collapse flag. */
  antiCollapseEighths: i32 = 0;

  private readonly budgets: BandBudgets = new BandBudgets();
  /** Eighths that are neither reserved nor given to a band. */
  private spare: i32 = 0;
  private intensityEighths: i32 = 0;

  read(range: RangeDecoder, layout: FrameLayout): void {
    this.budgets.readAdjustments(range, layout);
    this.spare = max(range.sizeBytes * 8 * ONE_BIT - range.tellFrac() - 1, 0);
    const mayCollapse = layout.isTransient && layout.sizeShift >= 2 && this.spare >= (layout.sizeShift + 2) * ONE_BIT;
    this.antiCollapseEighths = mayCollapse ? this.reserve(ONE_BIT) : 0;
    const skipEighths = this.reserve(ONE_BIT);
    const isStereo = layout.channelCount == 2;
    this.intensityEighths = isStereo ? this.reserve(INTENSITY_COSTS[layout.endBand - layout.startBand]) : 0;
    const dualEighths = this.intensityEighths ? this.reserve(ONE_BIT) : 0;
    this.spare -= this.budgets.fit(this.spare);

    if (!this.readSkips(range, layout)) this.spare += skipEighths;
    const choices = this.codedEndBand + 1 - layout.startBand;
    this.intensityBand = this.intensityEighths ? layout.startBand + range.readUniform(choices) : 0;
    const hasTwoShapes = this.intensityBand > layout.startBand;
    if (!hasTwoShapes) this.spare += dualEighths;
    this.isDualStereo = hasTwoShapes && dualEighths > 0 && range.readBit(1);
    this.divide(layout);
  }

  /** Returns what was reserved, which is all or nothing. */
  private reserve(eighths: i32): i32 {
    if (eighths > this.spare) return 0;
    this.spare -= eighths;
    return eighths;
  }

  /** Skips bands from the top down, and frees their bits. Returns whether a flag put an end to it. */
  private readSkips(range: RangeDecoder, layout: FrameLayout): bool {
    const budgets = this.budgets;
    const floor = layout.channelCount * ONE_BIT;
    const firstEdge = bandEdge(layout.startBand);
    for (this.codedEndBand = layout.endBand; this.codedEndBand - 1 > budgets.lastBoostedBand; this.codedEndBand--) {
      const band = this.codedEndBand - 1;
      const codedWidth = bandEdge(band + 1) - firstEdge;
      const remainder = max((this.spare % codedWidth) - (bandEdge(band) - firstEdge), 0);
      let eighthsIfKept = budgets.eighths[band] + (this.spare / codedWidth) * bandWidth(band) + remainder;
      if (eighthsIfKept >= max(budgets.threshold(band), floor + ONE_BIT)) {
        if (range.readBit(1)) return true;
        this.spare -= ONE_BIT;
        eighthsIfKept -= ONE_BIT;
      }
      if (this.intensityEighths) {
        this.spare += this.intensityEighths;
        this.intensityEighths = INTENSITY_COSTS[band - layout.startBand];
        this.spare -= this.intensityEighths;
      }
      const kept = eighthsIfKept >= floor ? floor : 0;
      this.spare += budgets.eighths[band] - kept;
      this.shapeEighths[band] = 0;
      this.fineBits[band] = i32(kept > 0);
      this.wasRoundedUp[band] = kept == 0;
    }
    return false;
  }

  /** Shares what is spare evenly among the coded lines. What a band cannot use passes to the next. */
  private divide(layout: FrameLayout): void {
    const codedWidth = bandEdge(this.codedEndBand) - bandEdge(layout.startBand);
    const share = this.spare / codedWidth;
    let remainder = this.spare - share * codedWidth;
    this.surplus = 0;
    for (let band = layout.startBand; band < this.codedEndBand; band++) {
      const extra = min(remainder, bandWidth(band));
      remainder -= extra;
      this.divideBand(layout, band, unchecked(this.budgets.eighths[band]) + share * bandWidth(band) + extra);
    }
  }

  private divideBand(layout: FrameLayout, band: i32, ownEighths: i32): void {
    const floorShift = 2 + layout.channelCount;
    const lineCount = layout.lineCount(band);
    // A single line has only a sign.
    const usable = min(ownEighths + this.surplus, lineCount > 1 ? this.budgets.cap(band) : 1 << floorShift);
    let excess = ownEighths + this.surplus - usable;
    let fineBits = 0;
    let wasRoundedUp = true;
    if (lineCount > 1) {
      const hasAngle = layout.channelCount == 2 && lineCount > 2 && !this.isDualStereo && band < this.intensityBand;
      const degrees = layout.channelCount * lineCount + i32(hasAngle);
      const weighted = usable + fineBias(layout, band, degrees, usable);
      fineBits = max(weighted + 4 * degrees, 0) / (degrees * ONE_BIT);
      fineBits = min(min(fineBits, usable >> floorShift), MAX_FINE_BITS);
      wasRoundedUp = fineBits * degrees * ONE_BIT >= weighted;
    }
    unchecked((this.shapeEighths[band] = usable - (fineBits << floorShift)));
    if (excess > 0) {
      const extraBits = min(excess >> floorShift, MAX_FINE_BITS - fineBits);
      fineBits += extraBits;
      wasRoundedUp = extraBits << floorShift >= excess - this.surplus;
      excess -= extraBits << floorShift;
    }
    unchecked((this.fineBits[band] = fineBits));
    unchecked((this.wasRoundedUp[band] = wasRoundedUp));
    this.surplus = excess;
  }
}

/** Wide bands get more fine energy than an even share, and its second and third bits come early. */
function fineBias(layout: FrameLayout, band: i32, degrees: i32, eighths: i32): i32 {
  const logTerm = degrees * (i32(unchecked(LOG_WIDTHS[band])) + layout.sizeShift * ONE_BIT);
  const bias = (logTerm >> 1) - degrees * FINE_OFFSET + (layout.lineCount(band) == 2 ? 2 * degrees : 0);
  if (eighths + bias < 2 * degrees * ONE_BIT) return bias + (logTerm >> 2);
  return eighths + bias < 3 * degrees * ONE_BIT ? bias + (logTerm >> 3) : bias;
}
