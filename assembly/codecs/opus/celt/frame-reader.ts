import { malformed } from '../../audio-codec';
import { RangeDecoder } from '../range-decoder';
import { Allocation } from './allocation';
import { BandEnergies } from './energy';
import { exp2 } from './exp2';
import { FrameHeader, hasBits } from './header';
import { FrameLayout, SPECTRUM_BYTES } from './layout';
import { scaleLines } from './lines';
import { Shapes } from './shapes';

/** Turns the bits of a frame into MDCT lines, in the order of RFC 6716 table 56. */
export class FrameReader {
  readonly header: FrameHeader = new FrameHeader();
  private readonly energies: BandEnergies = new BandEnergies();
  private readonly allocation: Allocation = new Allocation();
  private readonly shapes: Shapes;

  constructor(
    private readonly range: RangeDecoder,
    private readonly layout: FrameLayout,
    isStereoOutput: bool,
  ) {
    this.shapes = new Shapes(range, layout);
    this.shapes.reader.mayInvert = isStereoOutput;
  }

  reset(): void {
    this.energies.reset();
    this.shapes.reader.noise.seed = 0;
  }

  /** `spectrum` spans two channels. Returns false through `malformed`. */
  read(spectrum: usize): bool {
    const layout = this.layout;
    for (let channel = 0; channel < layout.channelCount; channel++) {
      memory.fill(spectrum + channel * SPECTRUM_BYTES, 0, layout.frameCount << 2);
    }
    this.header.readStart(this.range, layout);
    if (this.header.isSilent) {
      this.energies.setSilent();
    } else {
      this.readBands(spectrum);
      if (!hasBits(this.range, 0)) return malformed('a frame of it ends too soon');
      if (!this.energies.isPlausible(layout)) return malformed('its sound is far beyond full scale');
      this.applyEnergies(spectrum);
    }
    this.energies.endFrame(layout);
    this.shapes.reader.noise.seed = this.range.range;
    return true;
  }

  private readBands(spectrum: usize): void {
    const range = this.range;
    const layout = this.layout;
    const allocation = this.allocation;
    this.energies.readCoarse(range, layout, this.header.isIntra);
    this.header.readRest(range, layout);
    allocation.read(range, layout);
    this.energies.readFine(range, layout, allocation);
    this.shapes.read(spectrum, this.header, allocation);
    const fillsCollapsedBlocks = allocation.antiCollapseEighths > 0 && range.readRawBits(1) == 1;
    this.energies.readLeftovers(range, layout, allocation);
    if (fillsCollapsedBlocks) this.shapes.fillCollapsedBlocks(spectrum, allocation, this.energies);
  }

  /** Section 4.3.6. */
  private applyEnergies(spectrum: usize): void {
    const layout = this.layout;
    for (let channel = 0; channel < layout.channelCount; channel++, spectrum += SPECTRUM_BYTES) {
      for (let band = layout.startBand; band < layout.endBand; band++) {
        const lines = spectrum + (layout.firstLine(band) << 2);
        scaleLines(lines, lines, layout.lineCount(band), exp2(this.energies.logAmplitude(band, channel)));
      }
    }
  }
}
