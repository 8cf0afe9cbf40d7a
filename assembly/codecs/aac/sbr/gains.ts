// What turns the generated high band into an envelope's energies, clauses 4.6.18.7.2 to 4.6.18.7.5. All rows are by
// QMF band, and hold powers until the last step.
import { Borders } from './borders';
import { ChannelData } from './channel-data';
import { FrequencyBands, MAX_NOISE_BANDS } from './frequency-bands';
import { SbrHeader } from './header';
import { BANDS, Complex, IMAGINARY, SLOT_BYTES } from './subbands';
import { LIMITER_GAINS } from './tables.generated';

const EPSILON: f32 = 1e-12;
const MAX_POWER_GAIN: f32 = 1e10;
/** 4 dB. */
const MAX_POWER_BOOST: f32 = 2.51188643;

/** The results: three rows of amplitudes, which are zero outside the range of SBR. */
export const amplitudes = memory.data(3 * IMAGINARY, 16);
export const NOISE = IMAGINARY;
export const SINE = 2 * IMAGINARY;

const wanted = memory.data(IMAGINARY, 16);
const found = memory.data(IMAGINARY, 16);

/** Fills `amplitudes`. `sines` has a bit for each QMF band that has a sinusoid in this envelope. */
export function findGains(
  slots: usize,
  data: ChannelData,
  envelope: i32,
  header: SbrHeader,
  bands: FrequencyBands,
  sines: u64,
  isTransient: bool,
): void {
  const table = data.grid.isHighResolution(envelope) ? bands.high : bands.low;
  const times = data.grid.envelopes;
  measure(slots + times.at(envelope) * SLOT_BYTES, times.at(envelope + 1) - times.at(envelope), table);
  if (!header.interpolates) averageOverBands(table);
  memory.fill(amplitudes, 0, 3 * IMAGINARY);
  aim(data, envelope, table, bands.noise, sines, isTransient);
  const limiter = bands.limiter;
  const headroom = LIMITER_GAINS[header.limiterGainIndex];
  for (let band = 0; band < limiter.count; band++) {
    limit(4 * limiter.at(band), 4 * limiter.at(band + 1), headroom * headroom, isTransient);
  }
  for (let at = amplitudes + 4 * table.first; at < amplitudes + 4 * table.last; at += 16) {
    v128.store(at, f32x4.sqrt(v128.load(at)));
    v128.store(at, f32x4.sqrt(v128.load(at, NOISE)), NOISE);
    v128.store(at, f32x4.sqrt(v128.load(at, SINE)), SINE);
  }
}

function measure(slots: usize, slotCount: i32, table: Borders): void {
  const end = slots + slotCount * SLOT_BYTES;
  for (let band = table.first; band < table.last; band += 4) {
    let sum = f32x4.splat(0);
    for (let at = slots + 4 * band; at < end; at += SLOT_BYTES) {
      sum = f32x4.add(sum, Complex.power(v128.load(at), v128.load(at, IMAGINARY)));
    }
    v128.store(found + 4 * band, f32x4.div(sum, f32x4.splat(f32(slotCount))));
  }
}

function averageOverBands(table: Borders): void {
  for (let band = 0; band < table.count; band++) {
    const start = table.at(band);
    const end = table.at(band + 1);
    let sum: f32 = 0;
    for (let k = start; k < end; k++) sum += load<f32>(found + 4 * k);
    for (let k = start; k < end; k++) store<f32>(found + 4 * k, sum / f32(end - start));
  }
}

/** Shares each band's energy between the copy, noise and a sinusoid. */
function aim(data: ChannelData, envelope: i32, table: Borders, noise: Borders, sines: u64, isTransient: bool): void {
  const floor = data.grid.noiseCount > 1 && envelope >= data.grid.noiseSplit ? MAX_NOISE_BANDS : 0;
  for (let band = 0, noiseBand = 0; band < table.count; band++) {
    const start = table.at(band);
    const end = table.at(band + 1);
    while (start >= noise.at(noiseBand + 1)) noiseBand++;
    const energy = data.energies[envelope * BANDS + band];
    const noiseRatio = data.noiseRatios[floor + noiseBand];
    const tonal = energy / (1 + noiseRatio);
    const hasSine = (sines >> u64(start)) << u64(BANDS - (end - start)) != 0;
    const copied = hasSine ? tonal * noiseRatio : isTransient ? energy : tonal;
    for (let k = start; k < end; k++) {
      store<f32>(wanted + 4 * k, energy);
      store<f32>(amplitudes + 4 * k, copied / (1 + load<f32>(found + 4 * k)));
      store<f32>(amplitudes + 4 * k, tonal * noiseRatio, NOISE);
      if ((sines >> u64(k)) & 1) store<f32>(amplitudes + 4 * k, tonal, SINE);
    }
  }
}

/** Caps the gains of a limiter band near their mean, and then makes up for the energy that this loses. */
function limit(startBytes: i32, endBytes: i32, headroom: f32, isTransient: bool): void {
  let wantedSum = EPSILON;
  let foundSum = EPSILON;
  for (let at = startBytes; at < endBytes; at += 4) {
    wantedSum += load<f32>(wanted + at);
    foundSum += load<f32>(found + at);
  }
  const cap = min((headroom * wantedSum) / foundSum, MAX_POWER_GAIN);
  let total = EPSILON;
  for (let at = startBytes; at < endBytes; at += 4) {
    const row = amplitudes + at;
    if (load<f32>(row) > cap) {
      store<f32>(row, load<f32>(row, NOISE) * (cap / load<f32>(row)), NOISE);
      store<f32>(row, cap);
    }
    const sine = load<f32>(row, SINE);
    total += load<f32>(found + at) * load<f32>(row) + (sine != 0 || isTransient ? sine : load<f32>(row, NOISE));
  }
  const boost = min(wantedSum / total, MAX_POWER_BOOST);
  for (let row = amplitudes + startBytes; row < amplitudes + endBytes; row += 4) {
    store<f32>(row, boost * load<f32>(row));
    store<f32>(row, boost * load<f32>(row, NOISE), NOISE);
    store<f32>(row, boost * load<f32>(row, SINE), SINE);
  }
}
