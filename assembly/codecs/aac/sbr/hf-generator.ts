import { ChannelData } from './channel-data';
import { FrequencyBands, MAX_NOISE_BANDS } from './frequency-bands';
import { clear, Complex, FRAME_SLOTS, HISTORY_SLOTS, IMAGINARY, OVERHANG_SLOTS, SLOT_BYTES } from './subbands';
import { CHIRP_TARGETS } from './tables.generated';

const MIN_CHIRP: f32 = 0.015625;
/** A predictor with a coefficient of magnitude 4 or more is dropped. */
const MAX_COEFFICIENT_POWER: f32 = 16;
const RELAXATION: f32 = 1.000001;

/** Two rows, by source band: the coefficients for one slot back, and for two. */
const predictors = memory.data(2 * SLOT_BYTES, 16);
/** By target band. */
const bandChirps = memory.data(IMAGINARY, 16);

/** Fills the high band with whitened copies of the low band, clause 4.6.18.6. */
export class HfGenerator {
  private readonly chirps: StaticArray<f32> = new StaticArray<f32>(MAX_NOISE_BANDS);
  private lastWhitening: i32 = 0;

  reset(): void {
    clear(this.chirps);
    this.lastWhitening = 0;
  }

  /** `low` has `HISTORY_SLOTS` more rows at its start than `slots`. */
  run(slots: usize, low: usize, data: ChannelData, bands: FrequencyBands): void {
    this.updateChirps(data.whitening, bands);
    for (let band = 0; band < bands.master.first; band += 4) findPredictors(predictors + 4 * band, low + 4 * band);
    const patches = bands.patches;
    const startBytes = data.grid.envelopes.first * SLOT_BYTES;
    const endBytes = data.grid.envelopes.last * SLOT_BYTES;
    for (let patch = 0; patch < patches.count; patch++) {
      let source = bands.patchSources[patch];
      for (let band = patches.at(patch); band < patches.at(patch + 1); band += 4, source += 4) {
        copyWhitened(slots + startBytes, low + startBytes, endBytes - startBytes, band, source);
      }
    }
    // What a patch overshoots, the next one overwrites. That leaves the last.
    for (let at = slots + startBytes + 4 * patches.last; at < slots + endBytes; at += SLOT_BYTES) {
      v128.store(at, f32x4.splat(0));
      v128.store(at, f32x4.splat(0), IMAGINARY);
    }
  }

  private updateChirps(whitening: i32, bands: FrequencyBands): void {
    for (let band = 0; band < bands.noise.count; band++) {
      const target = CHIRP_TARGETS[(this.lastWhitening >> (2 * band)) & 3][(whitening >> (2 * band)) & 3];
      const inertia: f32 = target < this.chirps[band] ? 0.25 : 0.09375;
      let chirp = target + inertia * (this.chirps[band] - target);
      if (chirp < MIN_CHIRP) chirp = 0;
      this.chirps[band] = chirp;
      for (let k = bands.noise.at(band); k < bands.noise.at(band + 1); k++) store<f32>(bandChirps + 4 * k, chirp);
    }
    this.lastWhitening = whitening;
  }
}

/** The covariance method for four bands. Its sums differ only in their first and last terms, so they share one loop. */
function findPredictors(target: usize, low: usize): void {
  const firstRe = v128.load(low);
  const firstIm = v128.load(low, IMAGINARY);
  const secondRe = v128.load(low, SLOT_BYTES);
  const secondIm = v128.load(low, SLOT_BYTES + IMAGINARY);
  let olderRe = firstRe,
    olderIm = firstIm,
    oldRe = secondRe,
    oldIm = secondIm;
  let power = f32x4.splat(0),
    lag1Re = power,
    lag1Im = power,
    lag2Re = power,
    lag2Im = power;
  const last = low + (HISTORY_SLOTS + FRAME_SLOTS + OVERHANG_SLOTS - 1) * SLOT_BYTES;
  for (let at = low + HISTORY_SLOTS * SLOT_BYTES; ; at += SLOT_BYTES) {
    const re = v128.load(at);
    const im = v128.load(at, IMAGINARY);
    lag2Re = f32x4.add(lag2Re, Complex.dot(re, im, olderRe, olderIm));
    lag2Im = f32x4.add(lag2Im, Complex.cross(re, im, olderRe, olderIm));
    if (at == last) break;
    power = f32x4.add(power, Complex.power(oldRe, oldIm));
    lag1Re = f32x4.add(lag1Re, Complex.dot(re, im, oldRe, oldIm));
    lag1Im = f32x4.add(lag1Im, Complex.cross(re, im, oldRe, oldIm));
    olderRe = oldRe;
    olderIm = oldIm;
    oldRe = re;
    oldIm = im;
  }
  const phi11 = f32x4.add(power, Complex.power(oldRe, oldIm));
  const phi22 = f32x4.add(power, Complex.power(firstRe, firstIm));
  const phi01Re = f32x4.add(lag1Re, Complex.dot(v128.load(last), v128.load(last, IMAGINARY), oldRe, oldIm));
  const phi01Im = f32x4.add(lag1Im, Complex.cross(v128.load(last), v128.load(last, IMAGINARY), oldRe, oldIm));
  const phi12Re = f32x4.add(lag1Re, Complex.dot(secondRe, secondIm, firstRe, firstIm));
  const phi12Im = f32x4.add(lag1Im, Complex.cross(secondRe, secondIm, firstRe, firstIm));

  const relaxed = f32x4.div(Complex.power(phi12Re, phi12Im), f32x4.splat(RELAXATION));
  const determinant = f32x4.sub(f32x4.mul(phi22, phi11), relaxed);
  const farRe = ratio(
    f32x4.sub(Complex.real(phi01Re, phi01Im, phi12Re, phi12Im), f32x4.mul(lag2Re, phi11)),
    determinant,
  );
  const farIm = ratio(
    f32x4.sub(Complex.imaginary(phi01Re, phi01Im, phi12Re, phi12Im), f32x4.mul(lag2Im, phi11)),
    determinant,
  );
  const nearRe = ratio(f32x4.add(phi01Re, Complex.dot(farRe, farIm, phi12Re, phi12Im)), f32x4.neg(phi11));
  const nearIm = ratio(f32x4.add(phi01Im, Complex.cross(farRe, farIm, phi12Re, phi12Im)), f32x4.neg(phi11));
  const limit = f32x4.splat(MAX_COEFFICIENT_POWER);
  const isStable = v128.and(
    f32x4.lt(Complex.power(nearRe, nearIm), limit),
    f32x4.lt(Complex.power(farRe, farIm), limit),
  );
  v128.store(target, v128.and(nearRe, isStable));
  v128.store(target, v128.and(nearIm, isStable), IMAGINARY);
  v128.store(target, v128.and(farRe, isStable), SLOT_BYTES);
  v128.store(target, v128.and(farIm, isStable), SLOT_BYTES + IMAGINARY);
}

/** 0 where the divisor is. */
function ratio(dividend: v128, divisor: v128): v128 {
  return v128.and(f32x4.div(dividend, divisor), f32x4.ne(divisor, f32x4.splat(0)));
}

/** Filters four bands from `sourceBand` into those from `band`, over `sizeBytes` of rows. */
function copyWhitened(slots: usize, low: usize, sizeBytes: i32, band: i32, sourceBand: i32): void {
  const chirp = v128.load(bandChirps + 4 * band);
  const predictor = predictors + 4 * sourceBand;
  const nearRe = f32x4.mul(v128.load(predictor), chirp);
  const nearIm = f32x4.mul(v128.load(predictor, IMAGINARY), chirp);
  const farRe = f32x4.mul(v128.load(predictor, SLOT_BYTES), f32x4.mul(chirp, chirp));
  const farIm = f32x4.mul(v128.load(predictor, SLOT_BYTES + IMAGINARY), f32x4.mul(chirp, chirp));
  let source = low + 4 * sourceBand;
  for (let target = slots + 4 * band; target < slots + sizeBytes; target += SLOT_BYTES, source += SLOT_BYTES) {
    const olderRe = v128.load(source);
    const olderIm = v128.load(source, IMAGINARY);
    const oldRe = v128.load(source, SLOT_BYTES);
    const oldIm = v128.load(source, SLOT_BYTES + IMAGINARY);
    const re = f32x4.add(Complex.real(olderRe, olderIm, farRe, farIm), Complex.real(oldRe, oldIm, nearRe, nearIm));
    const im = f32x4.add(
      Complex.imaginary(olderRe, olderIm, farRe, farIm),
      Complex.imaginary(oldRe, oldIm, nearRe, nearIm),
    );
    v128.store(target, f32x4.add(re, v128.load(source, 2 * SLOT_BYTES)));
    v128.store(target, f32x4.add(im, v128.load(source, 2 * SLOT_BYTES + IMAGINARY)), IMAGINARY);
  }
}
