import { BitReader } from '../../../bits/bit-reader';

/** bs_freq_scale 2, bs_alter_scale 1, bs_noise_bands 2. */
const DEFAULT_SCALE_BITS = 0b10_1_10;
/** bs_limiter_bands 2, bs_limiter_gains 2, bs_interpol_freq 1, bs_smoothing_mode 1. */
const DEFAULT_ADJUSTER_BITS = 0b10_10_1_1;

/** sbr_header, clause 4.4.2.8. */
export class SbrHeader {
  /** Envelopes go in steps of 3 dB, not 1.5. */
  isCoarse: bool = false;
  startIndex: i32 = 0;
  stopIndex: i32 = 0;
  crossoverBand: i32 = 0;
  frequencyScale: i32 = 0;
  hasWiderBands: bool = false;
  noiseBandsPerOctave: i32 = 0;
  limiterBandsIndex: i32 = 0;
  limiterGainIndex: i32 = 0;
  /** Each QMF band has an energy estimate of its own. */
  interpolates: bool = false;
  smooths: bool = false;
  /** All the fields whose change resets the tool. */
  spectrumKey: i32 = 0;

  read(reader: BitReader): void {
    this.isCoarse = reader.readFlag();
    const rangeBits = reader.peek(4 + 4 + 3);
    this.startIndex = reader.read(4);
    this.stopIndex = reader.read(4);
    this.crossoverBand = reader.read(3);
    reader.skip(2);
    const hasScale = reader.readFlag();
    const hasAdjuster = reader.readFlag();
    const scaleBits = hasScale ? reader.read(5) : DEFAULT_SCALE_BITS;
    this.frequencyScale = scaleBits >> 3;
    this.hasWiderBands = (scaleBits & 4) != 0;
    this.noiseBandsPerOctave = scaleBits & 3;
    const adjusterBits = hasAdjuster ? reader.read(6) : DEFAULT_ADJUSTER_BITS;
    this.limiterBandsIndex = adjusterBits >> 4;
    this.limiterGainIndex = (adjusterBits >> 2) & 3;
    this.interpolates = (adjusterBits & 2) != 0;
    this.smooths = (adjusterBits & 1) == 0;
    this.spectrumKey = (rangeBits << 5) | scaleBits;
  }
}
