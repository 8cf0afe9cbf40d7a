import { RangeDecoder } from '../range-decoder';
import { Spread } from './header';
import { FrameLayout, MAX_BAND_LINES, ONE_BIT, SPECTRUM_BYTES } from './layout';
import { dotProduct, normalize, scaleLines, unmix } from './lines';
import { Noise } from './noise';
import { occupiedBlocks, PulsePrices, pulsesAtLevel, readPulses } from './pulses';
import { BandResolution } from './resolution';
import {
  angleSteps,
  cosineQ15,
  firstShare,
  imbalance,
  readStereoAngle,
  readTriangularAngle,
  readUniformAngle,
  RIGHT_ANGLE,
  savings,
} from './split';
import { spreadPulses } from './spreading';

/** A vector is halved if it has this many eighths more than its largest codebook costs. */
const SPLIT_MARGIN = 12;
const Q15: f32 = 1.0 / 32768;
/** Below this, a channel that mid and side nearly cancel in has no shape of its own. */
const MIN_CHANNEL_ENERGY: f32 = 6e-4;

const codedFoldLines = memory.data(MAX_BAND_LINES << 2, 16);

/**
 * Reads the shape of one band, a vector of length 1: RFC 6716 section 4.3.4. A part that gets no pulses is folded from
 * lower lines, or else is noise.
 *
 * Masks have a bit for each block. `fillMask` names those that may be filled in this way, and each method returns those
 * that have any energy. Precondition for all: the band's lines are zero.
 */
export class BandReader {
  readonly noise: Noise = new Noise();
  /** What the frame has left for shapes. */
  remainingEighths: i32 = 0;
  spread: Spread = Spread.NORMAL;
  /** Turning a channel over would cancel it in a mono downmix, RFC 8251 section 10. */
  mayInvert: bool = true;

  private readonly resolution: BandResolution = new BandResolution();
  private band: i32 = 0;
  private lineCount: i32 = 0;
  private bandLines: usize = 0;
  /** The lines to fold, or 0 for noise. Few bands need them, so they are brought to the coded resolution on demand. */
  private foldLines: usize = 0;

  constructor(
    private readonly range: RangeDecoder,
    private readonly layout: FrameLayout,
  ) {}

  startBand(band: i32, resolutionChange: i32): void {
    this.band = band;
    this.lineCount = this.layout.lineCount(band);
    this.resolution.set(this.lineCount, this.layout.blockCount, resolutionChange);
  }

  /** Unless `foldTarget` is 0, it gets a copy with a mean square of 1 for higher bands to fold. */
  readChannel(lines: usize, eighths: i32, norm: f32, foldSource: usize, foldTarget: usize, fillMask: i32): i32 {
    const lineCount = this.lineCount;
    let mask = 1;
    if (lineCount == 1) {
      store<f32>(lines, this.readSign(this.remainingEighths >= ONE_BIT));
    } else {
      const resolution = this.resolution;
      const blockCount = resolution.codedBlockCount;
      this.bandLines = lines;
      this.foldLines = foldSource;
      if (blockCount == 1 && !this.layout.isTransient) {
        mask = this.readPart(lines, lineCount, 1, this.layout.sizeShift, eighths, norm, fillMask) & 1;
      } else {
        fillMask = resolution.maskToCoded(fillMask);
        mask = this.readPart(lines, lineCount, blockCount, this.layout.sizeShift, eighths, norm, fillMask);
        mask = resolution.maskToFrame(mask);
        resolution.toFrame(lines);
      }
    }
    if (foldTarget) scaleLines(foldTarget, lines, lineCount, sqrt<f32>(f32(lineCount)));
    return mask;
  }

  /** Reads mid and side, and leaves left and right. */
  readStereo(left: usize, eighths: i32, isIntensity: bool, foldSource: usize, foldTarget: usize, fillMask: i32): i32 {
    const range = this.range;
    const lineCount = this.lineCount;
    const right = left + SPECTRUM_BYTES;
    if (lineCount == 1) {
      this.readChannel(left, 0, 1, 0, foldTarget, 0);
      return this.readChannel(right, 0, 1, 0, 0, 0);
    }
    const steps = isIntensity ? 1 : angleSteps(this.band, this.layout.sizeShift, lineCount, eighths, true);
    const before = range.tellFrac();
    let angle = 0;
    let isInverted = false;
    if (steps > 1) angle = lineCount > 2 ? readStereoAngle(range, steps) : readUniformAngle(range, steps);
    else if (min(eighths, this.remainingEighths) > 2 * ONE_BIT) isInverted = range.readBit(2) && this.mayInvert;
    eighths -= this.spendSince(before);

    const mask =
      lineCount == 2
        ? this.readStereoPair(left, eighths, angle, foldSource, foldTarget, fillMask)
        : this.readMidAndSide(left, eighths, angle, foldSource, foldTarget, fillMask);
    if (isInverted) scaleLines(right, right, lineCount, -1);
    return mask;
  }

  /** Mid and side are orthogonal, so with two lines the weaker follows from the stronger but for its sign. */
  private readStereoPair(
    mid: usize,
    eighths: i32,
    angle: i32,
    foldSource: usize,
    foldTarget: usize,
    fillMask: i32,
  ): i32 {
    const side = mid + SPECTRUM_BYTES;
    const hasSign = angle != 0 && angle != RIGHT_ANGLE;
    const sign = this.readSign(hasSign);
    const stronger = angle > RIGHT_ANGLE / 2 ? side : mid;
    const weaker = mid + side - stronger;
    const mask = this.readChannel(stronger, hasSign ? eighths - ONE_BIT : eighths, 1, foldSource, foldTarget, fillMask);
    store<f32>(weaker, -sign * load<f32>(stronger, 4));
    store<f32>(weaker, sign * load<f32>(stronger), 4);
    scaleLines(side, side, 2, Q15 * f32(cosineQ15(RIGHT_ANGLE - angle)));
    unmix(mid, side, 2, Q15 * f32(cosineQ15(angle)), 1, 1);
    return mask;
  }

  /** The side is never filled. The mid stays at a length of 1 until the end, since higher bands fold it. */
  private readMidAndSide(
    mid: usize,
    eighths: i32,
    angle: i32,
    foldSource: usize,
    foldTarget: usize,
    fillMask: i32,
  ): i32 {
    const side = mid + SPECTRUM_BYTES;
    const cosQ15 = cosineQ15(angle);
    const sinQ15 = cosineQ15(RIGHT_ANGLE - angle);
    let midEighths = firstShare(eighths, imbalance(this.lineCount, cosQ15, sinQ15));
    let sideEighths = eighths - midEighths;
    if (cosQ15 == 0) fillMask = 0;
    const before = this.remainingEighths;
    let mask: i32;
    if (midEighths >= sideEighths) {
      mask = this.readChannel(mid, midEighths, 1, foldSource, foldTarget, fillMask);
      if (sinQ15) sideEighths += savings(midEighths, before - this.remainingEighths);
      if (sideEighths > 0) mask |= this.readChannel(side, sideEighths, Q15 * f32(sinQ15), 0, 0, 0);
    } else {
      mask = this.readChannel(side, sideEighths, Q15 * f32(sinQ15), 0, 0, 0);
      if (cosQ15) midEighths += savings(sideEighths, before - this.remainingEighths);
      mask |= this.readChannel(mid, midEighths, 1, foldSource, foldTarget, fillMask);
    }
    toLeftAndRight(mid, side, this.lineCount, Q15 * f32(cosQ15));
    return mask;
  }

  /** `sizeShift` falls by one with each halving, and -1 is the end. */
  private readPart(
    lines: usize,
    count: i32,
    blockCount: i32,
    sizeShift: i32,
    eighths: i32,
    norm: f32,
    fillMask: i32,
  ): i32 {
    return sizeShift >= 0 && count > 2 && eighths >= PulsePrices.of(count).highestCost + SPLIT_MARGIN
      ? this.readHalves(lines, count >> 1, blockCount, sizeShift - 1, eighths, norm, fillMask)
      : this.readVector(lines, count, blockCount, eighths, norm, fillMask);
  }

  /** `count` and `sizeShift` are those of a half. Several blocks are divided in time, and one in frequency. */
  private readHalves(
    first: usize,
    count: i32,
    blockCount: i32,
    sizeShift: i32,
    eighths: i32,
    norm: f32,
    fillMask: i32,
  ): i32 {
    const range = this.range;
    const steps = angleSteps(this.band, sizeShift, count, eighths, false);
    const start = range.tellFrac();
    let angle = 0;
    if (steps > 1) angle = blockCount > 1 ? readUniformAngle(range, steps) : readTriangularAngle(range, steps);
    eighths -= this.spendSince(start);

    const cosQ15 = cosineQ15(angle);
    const sinQ15 = cosineQ15(RIGHT_ANGLE - angle);
    let tilt = imbalance(count, cosQ15, sinQ15);
    if (blockCount > 1 && cosQ15 && sinQ15) {
      // A loud block masks the one after it, while the one before it must be free of echo.
      if (angle > RIGHT_ANGLE / 2) tilt -= tilt >> (4 - sizeShift);
      else tilt = min(tilt + ((count * ONE_BIT) >> (5 - sizeShift)), 0);
    }
    let firstEighths = firstShare(eighths, tilt);
    let secondEighths = eighths - firstEighths;
    const secondBlock = blockCount >> 1;
    const blocks = max(secondBlock, 1);
    const firstFill = cosQ15 ? fillMask : 0;
    const secondFill = sinQ15 ? fillMask >> secondBlock : 0;
    const firstNorm = norm * (Q15 * f32(cosQ15));
    const secondNorm = norm * (Q15 * f32(sinQ15));
    const second = first + (count << 2);
    const before = this.remainingEighths;
    if (firstEighths >= secondEighths) {
      const mask = this.readPart(first, count, blocks, sizeShift, firstEighths, firstNorm, firstFill);
      if (sinQ15) secondEighths += savings(firstEighths, before - this.remainingEighths);
      return (
        mask | (this.readPart(second, count, blocks, sizeShift, secondEighths, secondNorm, secondFill) << secondBlock)
      );
    }
    const mask = this.readPart(second, count, blocks, sizeShift, secondEighths, secondNorm, secondFill) << secondBlock;
    if (cosQ15) firstEighths += savings(secondEighths, before - this.remainingEighths);
    return mask | this.readPart(first, count, blocks, sizeShift, firstEighths, firstNorm, firstFill);
  }

  private readVector(lines: usize, count: i32, blockCount: i32, eighths: i32, norm: f32, fillMask: i32): i32 {
    const prices = PulsePrices.of(count);
    const level = prices.levelFor(eighths, this.remainingEighths);
    if (level == 0) return this.fill(lines, count, (1 << blockCount) - 1, norm, fillMask);
    this.remainingEighths -= prices.cost(level);
    const pulses = pulsesAtLevel(level);
    const energy = readPulses(this.range, lines, count, pulses);
    const mask = occupiedBlocks(lines, count, blockCount);
    scaleLines(lines, lines, count, norm / sqrt<f32>(f32(energy)));
    spreadPulses(lines, count, blockCount, pulses, this.spread);
    return mask;
  }

  private fill(lines: usize, count: i32, allBlocks: i32, norm: f32, fillMask: i32): i32 {
    if (!(fillMask & allBlocks)) return 0;
    if (this.foldLines) this.noise.copyWithDither(lines, this.prepareFoldLines() + (lines - this.bandLines), count);
    else this.noise.fill(lines, count);
    normalize(lines, count, norm);
    return this.foldLines ? fillMask & allBlocks : allBlocks;
  }

  private prepareFoldLines(): usize {
    if (this.foldLines != codedFoldLines) {
      memory.copy(codedFoldLines, this.foldLines, this.lineCount << 2);
      this.resolution.toCoded(codedFoldLines);
      this.foldLines = codedFoldLines;
    }
    return codedFoldLines;
  }

  private readSign(isCoded: bool): f32 {
    if (!isCoded) return 1;
    this.remainingEighths -= ONE_BIT;
    return select<f32>(-1, 1, this.range.readRawBits(1));
  }

  @inline private spendSince(startEighths: i32): i32 {
    const spent = this.range.tellFrac() - startEighths;
    this.remainingEighths -= spent;
    return spent;
  }
}

/** Precondition: `mid` has a length of 1, and `side` is scaled already. */
function toLeftAndRight(mid: usize, side: usize, count: i32, midGain: f32): void {
  const squares = midGain * midGain + dotProduct(side, side, count);
  const cross: f32 = 2 * midGain * dotProduct(mid, side, count);
  if (squares - abs(cross) < MIN_CHANNEL_ENERGY) memory.copy(side, mid, count << 2);
  else unmix(mid, side, count, midGain, 1 / sqrt<f32>(squares - cross), 1 / sqrt<f32>(squares + cross));
}
