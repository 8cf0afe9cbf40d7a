import { BitReader } from '../../../bits/bit-reader';
import { DeltaCode } from './delta-code';
import { FrequencyBands, MAX_NOISE_BANDS } from './frequency-bands';
import { MAX_ENVELOPES, TimeGrid } from './grid';
import { BANDS } from './subbands';
import { FREQUENCY_CODES, TIME_CODES } from './tables.generated';

const timeCodes = DeltaCode.fromRows(TIME_CODES);
const frequencyCodes = DeltaCode.fromRows(FREQUENCY_CODES);
const FIRST_NOISE_CODE = 4;

const MAX_LEVEL = 127;
const MAX_NOISE_LEVEL = 30;
/** The balance of a sound in the middle, in steps of 3 dB. As a noise level, it is a moderate one. */
const CENTRE = 12;
const ENERGY_OFFSET = 6;
const NOISE_OFFSET = 6;
/** In steps of 1.5 dB: far over full scale, and far from overflow. */
const MAX_HALF_OCTAVES = 132;

/** One channel's part of sbr_data, clauses 4.4.2.8 and 4.6.18.3.4 to 4.6.18.3.5. */
export class ChannelData {
  readonly ownGrid: TimeGrid = new TimeGrid();
  /** The first channel's, in a coupled pair. */
  grid: TimeGrid = this.ownGrid;
  /** bs_invf_mode: two bits for each noise band. */
  whitening: i32 = 0;
  /** A bit for each band of the high table that has a sinusoid added. */
  harmonics: u64 = 0;
  /** By envelope, `BANDS` apart, and by band of the envelope's table. */
  readonly energies: StaticArray<f32> = new StaticArray<f32>(MAX_ENVELOPES * BANDS);
  /** Of noise to signal. By noise floor, `MAX_NOISE_BANDS` apart, and by noise band. */
  readonly noiseRatios: StaticArray<f32> = new StaticArray<f32>(2 * MAX_NOISE_BANDS);

  private readonly levels: StaticArray<i32> = new StaticArray<i32>(MAX_ENVELOPES * BANDS);
  private readonly noiseLevels: StaticArray<i32> = new StaticArray<i32>(2 * MAX_NOISE_BANDS);
  /** By QMF band, so that it serves an envelope of either resolution. */
  private readonly lastLevels: StaticArray<i32> = new StaticArray<i32>(BANDS);
  private readonly lastNoiseLevels: StaticArray<i32> = new StaticArray<i32>(MAX_NOISE_BANDS);
  private isCoarse: bool = false;
  /** A bit for each envelope, and then for each noise floor, that is coded against the one before. */
  private timeCoded: i32 = 0;
  /** Envelopes before this one build on a frame that was not decoded, and stay silent. */
  private firstKnown: i32 = MAX_ENVELOPES;

  /** The next frame does not follow the last. */
  forget(): void {
    this.firstKnown = MAX_ENVELOPES;
    this.lastNoiseLevels.fill(CENTRE);
  }

  readDirections(reader: BitReader): void {
    this.timeCoded = 0;
    for (let i = 0; i < this.grid.envelopes.count + this.grid.noiseCount; i++) this.timeCoded |= reader.read(1) << i;
  }

  readWhitening(reader: BitReader, bands: FrequencyBands): void {
    this.whitening = 0;
    for (let band = 0; band < bands.noise.count; band++) this.whitening |= reader.read(2) << (2 * band);
  }

  readEnvelopes(reader: BitReader, bands: FrequencyBands, isCoarse: bool, isBalance: bool): void {
    const grid = this.grid;
    this.isCoarse = isCoarse && !grid.isSingleFixed;
    const kind = 2 * i32(isBalance) + i32(this.isCoarse);
    const step = isBalance ? 2 : 1;
    if (this.firstKnown < MAX_ENVELOPES) this.firstKnown = 0;
    for (let envelope = 0; envelope < grid.envelopes.count; envelope++) {
      const table = grid.isHighResolution(envelope) ? bands.high : bands.low;
      const isTimeCoded = (this.timeCoded & (1 << envelope)) != 0;
      if (!isTimeCoded) this.firstKnown = min(this.firstKnown, envelope);
      for (let band = 0, level = 0; band < table.count; band++) {
        if (isTimeCoded) level = this.lastLevels[table.at(band)] + step * timeCodes[kind].read(reader);
        else if (band > 0) level += step * frequencyCodes[kind].read(reader);
        else level = step * reader.read(7 - i32(isBalance) - i32(this.isCoarse));
        level = max(0, min(level, MAX_LEVEL));
        this.levels[envelope * BANDS + band] = level;
        for (let k = table.at(band), end = table.at(band + 1); k < end; k++) this.lastLevels[k] = level;
      }
    }
  }

  readNoise(reader: BitReader, bands: FrequencyBands, isBalance: bool): void {
    const timeCode = timeCodes[FIRST_NOISE_CODE + i32(isBalance)];
    const frequencyCode = frequencyCodes[2 * i32(isBalance) + 1];
    const step = isBalance ? 2 : 1;
    for (let floor = 0; floor < this.grid.noiseCount; floor++) {
      const isTimeCoded = (this.timeCoded & (1 << (this.grid.envelopes.count + floor))) != 0;
      for (let band = 0, level = 0; band < bands.noise.count; band++) {
        if (isTimeCoded) level = this.lastNoiseLevels[band] + step * timeCode.read(reader);
        else level += step * (band > 0 ? frequencyCode.read(reader) : reader.read(5));
        this.lastNoiseLevels[band] = level = max(0, min(level, MAX_LEVEL));
        this.noiseLevels[floor * MAX_NOISE_BANDS + band] = min(level, MAX_NOISE_LEVEL);
      }
    }
  }

  readHarmonics(reader: BitReader, bands: FrequencyBands): void {
    this.harmonics = 0;
    if (!reader.readFlag()) return;
    for (let band = 0; band < bands.high.count; band++) this.harmonics |= u64(reader.read(1)) << u64(band);
  }

  /** Finds `energies` and `noiseRatios`. In a coupled pair, it finds those of `balance` too. */
  dequantise(bands: FrequencyBands, balance: ChannelData | null): void {
    const shift = i32(this.isCoarse);
    const firstKnown = balance ? max(this.firstKnown, balance.firstKnown) : this.firstKnown;
    for (let envelope = 0; envelope < this.grid.envelopes.count; envelope++) {
      const count = (this.grid.isHighResolution(envelope) ? bands.high : bands.low).count;
      for (let i = envelope * BANDS, end = i + count; i < end; i++) {
        this.energies[i] = envelope < firstKnown ? 0 : halfOctaves((this.levels[i] << shift) + 2 * ENERGY_OFFSET);
        if (balance) share(this.energies, balance.energies, i, (balance.levels[i] << shift) - 2 * CENTRE);
      }
    }
    for (let i = 0; i < this.grid.noiseCount * MAX_NOISE_BANDS; i++) {
      this.noiseRatios[i] = halfOctaves(2 * (NOISE_OFFSET - this.noiseLevels[i]));
      if (balance) share(this.noiseRatios, balance.noiseRatios, i, 2 * (balance.noiseLevels[i] - CENTRE));
    }
  }
}

/** 2^(count / 2). Precondition: `count` is over -250. */
function halfOctaves(count: i32): f32 {
  count = min(count, MAX_HALF_OCTAVES);
  return reinterpret<f32>((127 + (count >> 1)) << 23) * (count & 1 ? Mathf.SQRT2 : 1);
}

/** Turns the mean in `left` into two values whose ratio is 2^(`balance` / 2). */
function share(left: StaticArray<f32>, right: StaticArray<f32>, index: i32, balance: i32): void {
  const ratio = halfOctaves(balance);
  right[index] = (2 * left[index]) / (1 + ratio);
  left[index] = right[index] * ratio;
}
