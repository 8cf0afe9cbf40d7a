// Layer III, clause 2.4.3.4: the order of its stages.
import { BitReader } from '../../../bits/bit-reader';
import { malformed } from '../../audio-codec';
import { Checksum } from '../checksum';
import { FrameHeader, MAX_CHANNELS } from '../header';
import { SUBBAND_COUNT } from '../subbands';
import { GRANULE_LINES } from './bands';
import { reduceAliasing, resetHybridFilter, transformGranule } from './hybrid-filter';
import { Reservoir } from './reservoir';
import { BlockType, SideInfo } from './side-info';
import { Spectrum } from './spectrum';
import { INTENSITY, MID_SIDE, MID_SIDE_STEPS, separateChannels } from './stereo';

const lines = memory.data(MAX_CHANNELS * 4 * GRANULE_LINES, 64);

export class Layer3 {
  readonly reservoir: Reservoir = new Reservoir();
  private readonly sideInfo: SideInfo = new SideInfo();
  private readonly spectra: StaticArray<Spectrum> = [new Spectrum(lines), new Spectrum(lines + 4 * GRANULE_LINES)];

  constructor(
    private readonly header: FrameHeader,
    private readonly reader: BitReader,
    private readonly checksum: Checksum,
  ) {}

  resetFilter(): void {
    resetHybridFilter();
  }

  /** Fills the subbands from the frame whose header has just been read. */
  decode(): bool {
    const header = this.header;
    const reader = this.reader;
    const sideInfo = this.sideInfo;
    const reservoir = this.reservoir;
    const isValid = sideInfo.read(reader, header);
    if (reader.isOverrun) return malformed('it is cut short');
    // After a start or a seek, the frames that hold the data may have passed unseen. That is no fault.
    const isHeld = reservoir.append(
      reader.start + (reader.positionBits >> 3),
      reader.bitsLeft >> 3,
      sideInfo.backBytes,
    );
    if (!this.checksum.verify(header, reader) || !isValid) return false;
    if (reservoir.positionBits + sideInfo.sizeBits > 8 * reservoir.sizeBytes) {
      return malformed('its granules run past its end');
    }
    for (let index = 0; index < sideInfo.granuleCount; index++) {
      if (isHeld && !this.readGranule(index)) return malformed('its lines run past the end of their granule');
      for (let channel = 0; channel < header.channelCount; channel++) {
        if (isHeld) this.transform(index, channel);
        else transformGranule(channel, index, lines, 0, BlockType.NORMAL, 0);
      }
    }
    return true;
  }

  private readGranule(index: i32): bool {
    const header = this.header;
    const reservoir = this.reservoir;
    for (let channel = 0; channel < header.channelCount; channel++) {
      const granule = this.sideInfo.granule(index, channel);
      const spectrum = this.spectra[channel];
      const endBits = reservoir.positionBits + granule.sizeBits;
      const hasPositions = channel == 1 && (header.modeExtension & INTENSITY) != 0;
      if (header.isLowRate) spectrum.scaleFactors.readLowRate(reservoir, granule, hasPositions);
      else spectrum.scaleFactors.readMpeg1(reservoir, granule);
      spectrum.read(reservoir, granule, endBits);
      // Encoders leave stale fields in a granule that has no bits.
      if (reservoir.positionBits > endBits && granule.sizeBits > 0) return false;
      reservoir.positionBits = endBits;
      spectrum.applyGains(granule, header.modeExtension & MID_SIDE ? MID_SIDE_STEPS : 0);
    }
    if (header.modeExtension)
      separateChannels(this.spectra[0], this.spectra[1], this.sideInfo.granule(index, 1), header);
    return true;
  }

  private transform(index: i32, channel: i32): void {
    const granule = this.sideInfo.granule(index, channel);
    const spectrum = this.spectra[channel];
    const isShort = granule.blockType == BlockType.SHORT;
    if (isShort) spectrum.reorder(granule.bands);
    const lineCount = reduceAliasing(
      spectrum.lines,
      spectrum.lineCount,
      isShort ? granule.normalSubbands : SUBBAND_COUNT,
    );
    transformGranule(channel, index, spectrum.lines, lineCount, granule.blockType, granule.normalSubbands);
  }
}
