import { BitReader } from '../../../bits/bit-reader';
import { malformed } from '../../audio-codec';
import { ParametricStereo } from '../ps/parametric-stereo';
import { SbrChannel, slots } from './channel';
import { FrequencyBands } from './frequency-bands';
import { SbrHeader } from './header';
import { readSbrData } from './payload';

/** The SBR tool of one single channel, pair or LFE. Until it has had a header, it only upsamples. */
export class SbrElement {
  /** Whether the last `read` gave envelopes. */
  hasData: bool = false;
  private hasBands: bool = false;
  private readonly header: SbrHeader = new SbrHeader();
  private readonly bands: FrequencyBands = new FrequencyBands();
  private readonly left: SbrChannel = new SbrChannel();
  private readonly right: SbrChannel = new SbrChannel();

  /** Forgets the stream. */
  reset(): void {
    this.hasBands = false;
    this.interrupt();
  }

  /** Forgets the sound, but not the header, which may not come again for a second. */
  interrupt(): void {
    this.left.reset();
    this.right.reset();
  }

  /** For a frame without usable data. */
  skip(): void {
    this.hasData = false;
    this.left.data.forget();
    this.right.data.forget();
  }

  /** sbr_extension_data after its CRC, which must end by `endBits`. `sampleRate` is twice the core's. */
  read(reader: BitReader, endBits: i32, sampleRate: i32, isPair: bool, stereo: ParametricStereo | null): bool {
    const hasHeader = reader.readFlag();
    let isIntact = !hasHeader || this.readHeader(reader, sampleRate);
    if (this.hasBands) {
      isIntact = readSbrData(reader, this.header, this.bands, this.left.data, isPair ? this.right.data : null, stereo);
    }
    if (isIntact && reader.positionBits > endBits) isIntact = malformed('its SBR data is cut short');
    this.hasData = isIntact && this.hasBands;
    if (!this.hasData) this.skip();
    return isIntact;
  }

  /** Replaces the core's frame in `plane`. Precondition: it has room for 2048 samples. */
  extend(plane: usize, side: i32, isDownsampled: bool): void {
    const channel = side ? this.right : this.left;
    channel.extend(plane, this.header, this.hasData ? this.bands : null);
    channel.synthesis.run(plane, slots, isDownsampled);
  }

  /** Like `extend`, but it makes two channels of one. */
  extendToStereo(leftPlane: usize, rightPlane: usize, stereo: ParametricStereo, isDownsampled: bool): void {
    if (!stereo.isRunning) this.right.synthesis.continueFrom(this.left.synthesis);
    this.left.extend(leftPlane, this.header, this.hasData ? this.bands : null);
    const rightSlots = stereo.run(slots);
    this.left.synthesis.run(leftPlane, slots, isDownsampled);
    this.right.synthesis.run(rightPlane, rightSlots, isDownsampled);
  }

  private readHeader(reader: BitReader, sampleRate: i32): bool {
    const header = this.header;
    const lastKey = header.spectrumKey;
    const lastLimiter = header.limiterBandsIndex;
    header.read(reader);
    const isNew = !this.hasBands || header.spectrumKey != lastKey;
    if (isNew) {
      this.skip();
      this.left.adjuster.restart();
      this.right.adjuster.restart();
      this.hasBands = this.bands.build(header, sampleRate);
      if (!this.hasBands) return malformed('its SBR header gives no valid bands');
    }
    if (isNew || header.limiterBandsIndex != lastLimiter) this.bands.buildLimiter(header.limiterBandsIndex);
    return true;
  }
}
