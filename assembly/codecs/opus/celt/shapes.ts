import { RangeDecoder } from '../range-decoder';
import { Allocation } from './allocation';
import { BandReader } from './band-reader';
import { BandEnergies } from './energy';
import { exp2 } from './exp2';
import { FrameHeader, Spread } from './header';
import { BAND_COUNT, bandWidth, FrameLayout, MAX_SIZE_SHIFT, ONE_BIT, SPECTRUM_BYTES } from './layout';
import { average, normalize } from './lines';

const MAX_BAND_EIGHTHS = 16383;
/** What earlier bands saved or overspent is shared among this many. */
const BALANCE_BANDS = 3;

/** Both channels' shapes so far, for higher bands to fold. */
const foldSpectrum = memory.data(2 * SPECTRUM_BYTES, 16);

/** Reads the shapes of all bands, RFC 6716 sections 4.3.4 and 4.3.5. */
export class Shapes {
  readonly reader: BandReader;
  /** By band: the blocks with any energy. The right channel's are the upper byte. */
  private readonly masks: StaticArray<u16> = new StaticArray<u16>(BAND_COUNT);

  constructor(
    private readonly range: RangeDecoder,
    private readonly layout: FrameLayout,
  ) {
    this.reader = new BandReader(range, layout);
  }

  /** Precondition: `spectrum` is zero. */
  read(spectrum: usize, header: FrameHeader, allocation: Allocation): void {
    const layout = this.layout;
    const reader = this.reader;
    const totalEighths = this.range.sizeBytes * 8 * ONE_BIT - allocation.antiCollapseEighths;
    let plannedEighths = this.range.tellFrac() + allocation.surplus;
    // Folding takes the lines below this band: the last with more than a bit for each line, as far as there is one.
    let foldEndBand = 0;
    let wasRich = true;
    reader.spread = header.spread;
    for (let band = layout.startBand; band < layout.endBand; band++) {
      const usedEighths = this.range.tellFrac();
      const ownEighths = unchecked(allocation.shapeEighths[band]);
      let eighths = 0;
      if (band < allocation.codedEndBand) {
        eighths = ownEighths + (plannedEighths - usedEighths) / min(allocation.codedEndBand - band, BALANCE_BANDS);
        eighths = max(min(min(eighths, totalEighths - usedEighths), MAX_BAND_EIGHTHS), 0);
      }
      plannedEighths += ownEighths;
      reader.remainingEighths = totalEighths - usedEighths - 1;

      const lineCount = layout.lineCount(band);
      const firstLine = layout.firstLine(layout.startBand);
      const isSecond = band == layout.startBand + 1;
      if (isSecond) this.widenFirstBand(band);
      if (isSecond || (wasRich && layout.firstLine(band) - lineCount >= firstLine)) foldEndBand = band;
      wasRich = eighths > lineCount * ONE_BIT;

      const change = unchecked(header.resolutionChanges[band]);
      const folds = foldEndBand > 0 && (header.spread != Spread.AGGRESSIVE || layout.isTransient || change < 0);
      const foldLine = max(layout.firstLine(foldEndBand) - lineCount, firstLine);
      const fillMasks = folds
        ? this.masksOf(foldLine, lineCount, foldEndBand, band)
        : ((1 << layout.blockCount) - 1) * 0x101;
      reader.startBand(band, change);
      this.readBand(spectrum, band, allocation, eighths, folds ? foldSpectrum + (foldLine << 2) : 0, fillMasks);
    }
  }

  /** Section 4.3.5: fills the short blocks that got nothing with noise, about as loud as the last frames. */
  fillCollapsedBlocks(spectrum: usize, allocation: Allocation, energies: BandEnergies): void {
    const layout = this.layout;
    const blockCount = layout.blockCount;
    const riseGain: f32 = layout.sizeShift == MAX_SIZE_SHIFT ? 2 * Mathf.SQRT2 : 2;
    for (let band = layout.startBand; band < layout.endBand; band++) {
      const lineCount = layout.lineCount(band);
      for (let channel = 0; channel < layout.channelCount; channel++) {
        let collapsed = ~(i32(this.masks[band]) >> (8 * channel)) & ((1 << blockCount) - 1);
        if (!collapsed) continue;
        const depthEighths = (allocation.shapeEighths[band] + 1) / lineCount;
        const ceiling = exp2(-1 - f32(depthEighths) / f32(ONE_BIT));
        const level = min(riseGain * exp2(-energies.rise(band, channel, layout.channelCount)), ceiling);
        const magnitude = level / sqrt<f32>(f32(lineCount));
        const lines = spectrum + channel * SPECTRUM_BYTES + (layout.firstLine(band) << 2);
        for (; collapsed; collapsed &= collapsed - 1) {
          this.reader.noise.fillWithSigns(lines + (ctz(collapsed) << 2), bandWidth(band), blockCount << 2, magnitude);
        }
        normalize(lines, lineCount, 1);
      }
    }
  }

  private readBand(
    spectrum: usize,
    band: i32,
    allocation: Allocation,
    eighths: i32,
    foldSource: usize,
    fillMasks: i32,
  ): void {
    const layout = this.layout;
    const reader = this.reader;
    const offsetBytes = layout.firstLine(band) << 2;
    const lines = spectrum + offsetBytes;
    const foldTarget: usize = band + 1 < layout.endBand ? foldSpectrum + offsetBytes : 0;
    const isIntensity = band >= allocation.intensityBand;
    let masks: i32;
    if (allocation.isDualStereo && !isIntensity) {
      masks = reader.readChannel(lines, eighths >> 1, 1, foldSource, foldTarget, fillMasks & 0xff);
      const right = lines + SPECTRUM_BYTES;
      masks |=
        reader.readChannel(right, eighths >> 1, 1, rightOf(foldSource), rightOf(foldTarget), fillMasks >> 8) << 8;
    } else {
      if (allocation.isDualStereo && band == allocation.intensityBand) {
        average(foldSpectrum, rightOf(foldSpectrum), layout.firstLine(band));
      }
      const fillMask = (fillMasks | (fillMasks >> 8)) & 0xff;
      if (layout.channelCount == 1) masks = reader.readChannel(lines, eighths, 1, foldSource, foldTarget, fillMask);
      else masks = reader.readStereo(lines, eighths, isIntensity, foldSource, foldTarget, fillMask);
      masks |= masks << 8;
    }
    unchecked((this.masks[band] = u16(masks)));
  }

  /** A hybrid frame's second band is wider than its first, whose end is repeated for it: RFC 8251 section 9. */
  private widenFirstBand(secondBand: i32): void {
    const missingBytes = (this.layout.lineCount(secondBand) - this.layout.lineCount(secondBand - 1)) << 2;
    if (missingBytes == 0) return;
    const end = foldSpectrum + (this.layout.firstLine(secondBand) << 2);
    memory.copy(end, end - missingBytes, missingBytes);
    memory.copy(rightOf(end), rightOf(end) - missingBytes, missingBytes);
  }

  /** The union of the masks of the bands below `band` that the folded lines lie in. */
  private masksOf(foldLine: i32, lineCount: i32, foldEndBand: i32, band: i32): i32 {
    let source = foldEndBand - 1;
    while (this.layout.firstLine(source) > foldLine) source--;
    let masks = 0;
    for (; source < band && this.layout.firstLine(source) < foldLine + lineCount; source++) {
      masks |= unchecked(this.masks[source]);
    }
    return masks;
  }
}

/** 0 stays 0. */
function rightOf(leftLines: usize): usize {
  return leftLines ? leftLines + SPECTRUM_BYTES : 0;
}
