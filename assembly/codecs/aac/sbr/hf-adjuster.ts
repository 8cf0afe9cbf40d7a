import { addScaled, scale } from '../../vectors';
import { Borders } from './borders';
import { ChannelData } from './channel-data';
import { FrequencyBands } from './frequency-bands';
import { amplitudes, findGains, NOISE, SINE } from './gains';
import { SbrHeader } from './header';
import { addressOf, Complex, floats, IMAGINARY, SLOT_BYTES } from './subbands';
import { NOISE_IMAGINARY, NOISE_REAL, SMOOTHING_TAPS } from './tables.generated';

const NOISE_MASK = 511;
const SMOOTHED_SLOTS = 4;
/** The gains and noise amplitudes, which are smoothed. Those of sinusoids are not. */
const SMOOTHED_BYTES = SINE;

const smoothed = memory.data(SMOOTHED_BYTES, 16);

/** Shapes the generated high band, and adds noise and sinusoids to it. Clause 4.6.18.7. */
export class HfAdjuster {
  /** A ring of the amplitudes of the last slots. */
  private readonly history: StaticArray<f32> = floats(SMOOTHED_SLOTS * SMOOTHED_BYTES);
  private newest: i32 = 0;
  private hasHistory: bool = false;
  private noiseIndex: i32 = 0;
  private sinePhase: i32 = 0;
  /** A bit for each QMF band in which the last frame ended with a sinusoid. */
  private lastSines: u64 = 0;
  private startsWithTransient: bool = false;

  reset(): void {
    this.restart();
    this.sinePhase = 0;
    this.lastSines = 0;
    this.startsWithTransient = false;
  }

  /** For a header that changes the bands. */
  restart(): void {
    this.hasHistory = false;
    this.noiseIndex = 0;
  }

  run(slots: usize, data: ChannelData, header: SbrHeader, bands: FrequencyBands): void {
    const grid = data.grid;
    const allSines = placeSines(data.harmonics, bands.high);
    let sines = allSines & this.lastSines;
    for (let envelope = 0; envelope < grid.envelopes.count; envelope++) {
      if (envelope >= grid.transient) sines = allSines;
      const isTransient = envelope == grid.transient || (envelope == 0 && this.startsWithTransient);
      findGains(slots, data, envelope, header, bands, sines, isTransient);
      for (let i = 0; !this.hasHistory && i < SMOOTHED_SLOTS; i++) this.remember();
      this.hasHistory = true;
      const start = grid.envelopes.at(envelope);
      for (let slot = start, end = grid.envelopes.at(envelope + 1); slot < end; slot++) {
        const isSettling = slot < start + SMOOTHED_SLOTS;
        const gains = isSettling && header.smooths && !isTransient ? this.smooth() : amplitudes;
        this.assemble(slots + slot * SLOT_BYTES, gains, bands.high.first, bands.high.last, !isTransient);
        if (isSettling) this.remember();
      }
    }
    this.lastSines = sines;
    this.startsWithTransient = grid.transient == grid.envelopes.count;
  }

  private remember(): void {
    this.newest++;
    memory.copy(this.past(1), amplitudes, SMOOTHED_BYTES);
  }

  private past(age: i32): usize {
    return addressOf(this.history) + ((this.newest + 1 - age) & (SMOOTHED_SLOTS - 1)) * SMOOTHED_BYTES;
  }

  private smooth(): usize {
    scale(smoothed, amplitudes, SMOOTHED_BYTES, SMOOTHING_TAPS[0]);
    for (let age = 1; age <= SMOOTHED_SLOTS; age++)
      addScaled(smoothed, this.past(age), SMOOTHED_BYTES, SMOOTHING_TAPS[age]);
    return smoothed;
  }

  private assemble(slot: usize, gains: usize, startBand: i32, endBand: i32, hasNoise: bool): void {
    const noiseOffset = 4 * (((this.noiseIndex + 1) & NOISE_MASK) - startBand);
    const noiseRe = addressOf(NOISE_REAL) + noiseOffset;
    const noiseIm = addressOf(NOISE_IMAGINARY) + noiseOffset;
    const noiseMask = i32x4.splat(-i32(hasNoise));
    // A sinusoid turns by a quarter in each slot, backwards in odd bands.
    const phase = this.sinePhase;
    const sign: f32 = phase & 2 ? -1 : 1;
    const turn: f32 = phase & 1 ? (startBand & 1 ? -sign : sign) : 0;
    const sineRe = f32x4.splat(phase & 1 ? 0 : sign);
    const sineIm = f32x4.mul(f32x4.splat(turn), f32x4(1, -1, 1, -1));
    for (let at = 4 * startBand; at < 4 * endBand; at += 16) {
      const gain = v128.load(gains + at);
      const sine = v128.load(amplitudes + at, SINE);
      const noise = v128.and(v128.load(gains + at, NOISE), v128.and(noiseMask, f32x4.eq(sine, f32x4.splat(0))));
      const re = Complex.dot(v128.load(slot + at), v128.load(noiseRe + at), gain, noise);
      const im = Complex.dot(v128.load(slot + at, IMAGINARY), v128.load(noiseIm + at), gain, noise);
      v128.store(slot + at, f32x4.add(re, f32x4.mul(sine, sineRe)));
      v128.store(slot + at, f32x4.add(im, f32x4.mul(sine, sineIm)), IMAGINARY);
    }
    this.noiseIndex = (this.noiseIndex + endBand - startBand) & NOISE_MASK;
    this.sinePhase = (phase + 1) & 3;
  }
}

/** Each sinusoid lies in the middle of its band. */
function placeSines(harmonics: u64, high: Borders): u64 {
  let sines: u64 = 0;
  for (; harmonics; harmonics &= harmonics - 1) {
    const band = i32(ctz(harmonics));
    sines |= u64(1) << u64((high.at(band) + high.at(band + 1)) >> 1);
  }
  return sines;
}
