import { addressOf, clear } from '../sbr/subbands';
import { MAX_BANDS, sourcesOf, StereoParameters } from './parameters';
import { COHERENCES, IID_DB } from './tables.generated';

/** A matrix is h11, h12, h21 and h22: the mono sound's gains to left and right, then the decorrelated sound's. */
const MATRIX_BYTES = 16;
/** The real parts, then the imaginary parts. */
const COMPLEX_MATRIX_BYTES = 2 * MATRIX_BYTES;
/** Where an IID of zero is in `IID_DB`. */
const COARSE_ZERO = 7;
const FINE_ZERO = 30;
const MIN_ROTATION_COHERENCE = 0.05;
const PHASE_COSINES: StaticArray<f32> = [1, 0.70710678, 0, -0.70710678, -1, -0.70710678, 0, 0.70710678];

const remapped = memory.data(MAX_BANDS * COMPLEX_MATRIX_BYTES, 16);

/** The mixing matrix of each parameter band, clauses 8.6.4.6.2 and 8.6.4.6.3. */
export class Matrices {
  private readonly values: StaticArray<f32> = new StaticArray<f32>((MAX_BANDS * COMPLEX_MATRIX_BYTES) / 4);
  /** By mixing procedure, IID and ICC. */
  private readonly table: StaticArray<f32> = new StaticArray<f32>(2 * IID_DB.length * COHERENCES.length * 4);
  /** By band: the last three indices, three bits each, the newest lowest. */
  private readonly ipds: StaticArray<i32> = new StaticArray<i32>(MAX_BANDS);
  private readonly opds: StaticArray<i32> = new StaticArray<i32>(MAX_BANDS);

  constructor() {
    for (let iid = 0; iid < IID_DB.length; iid++) {
      const ratio = Math.pow(10, f64(IID_DB[iid]) / 20);
      for (let icc = 0; icc < COHERENCES.length; icc++) {
        v128.store(this.entry(false, iid, icc), scaledMatrix(ratio, COHERENCES[icc]));
        v128.store(this.entry(true, iid, icc), rotatedMatrix(ratio, max(COHERENCES[icc], MIN_ROTATION_COHERENCE)));
      }
    }
  }

  @inline at(band: i32): usize {
    return addressOf(this.values) + band * COMPLEX_MATRIX_BYTES;
  }

  /** Both outputs get the mono sound at this gain. */
  reset(gain: f32): void {
    clear(this.values);
    for (let band = 0; band < MAX_BANDS; band++) v128.store(this.at(band), f32x4(gain, gain, 0, 0));
    clear(this.ipds);
    clear(this.opds);
  }

  /** Carries the matrices over from the other resolution. */
  remap(bandCount: i32): void {
    for (let band = 0; band < bandCount; band++) {
      const sources = sourcesOf(band, bandCount);
      for (let part = 0; part < COMPLEX_MATRIX_BYTES; part += MATRIX_BYTES) {
        let sum = f32x4.splat(0);
        for (let i = 0; i < sources.length; i++) sum = f32x4.add(sum, v128.load(this.at(sources[i]) + part));
        v128.store(remapped + band * COMPLEX_MATRIX_BYTES + part, f32x4.div(sum, f32x4.splat(f32(sources.length))));
      }
    }
    memory.copy(this.at(0), remapped, bandCount * COMPLEX_MATRIX_BYTES);
    clear(this.ipds);
    clear(this.opds);
  }

  /** Sets the matrices to those at the end of an envelope. */
  update(parameters: StereoParameters, envelope: i32, bandCount: i32): void {
    const phaseBands = !parameters.hasPhases ? 0 : bandCount == MAX_BANDS ? 17 : 11;
    for (let band = 0; band < bandCount; band++) {
      const iid = parameters.iid.at(envelope, band, bandCount);
      // A value that is held may date from a header with finer steps.
      const row = parameters.hasFineIid ? FINE_ZERO + iid : COARSE_ZERO + max(-COARSE_ZERO, min(iid, COARSE_ZERO));
      const icc = parameters.icc.at(envelope, band, bandCount);
      v128.store(this.at(band), v128.load(this.entry(parameters.mixesByRotation, row, icc)));
      v128.store(this.at(band), f32x4.splat(0), MATRIX_BYTES);
      if (band >= phaseBands) continue;
      this.ipds[band] = (this.ipds[band] << 3) | parameters.ipd.at(envelope, band, bandCount);
      this.opds[band] = (this.opds[band] << 3) | parameters.opd.at(envelope, band, bandCount);
      turn(this.at(band), this.ipds[band], this.opds[band]);
    }
  }

  private entry(isRotation: bool, iid: i32, icc: i32): usize {
    return addressOf(this.table) + ((i32(isRotation) * IID_DB.length + iid) * COHERENCES.length + icc) * MATRIX_BYTES;
  }
}

/** Procedure Ra. `ratio` is that of the left amplitude to the right. */
function scaledMatrix(ratio: f64, coherence: f64): v128 {
  const right = Math.sqrt(2 / (1 + ratio * ratio));
  const left = ratio * right;
  const alpha = Math.acos(coherence) / 2;
  const beta = (alpha * (right - left)) / Math.SQRT2;
  return f32x4(
    f32(left * Math.cos(beta + alpha)),
    f32(right * Math.cos(beta - alpha)),
    f32(left * Math.sin(beta + alpha)),
    f32(right * Math.sin(beta - alpha)),
  );
}

/** Procedure Rb. Precondition: `coherence` is positive. */
function rotatedMatrix(ratio: f64, coherence: f64): v128 {
  const alpha = Math.atan2(2 * ratio * coherence, ratio * ratio - 1) / 2;
  const spread = ratio + 1 / ratio;
  const mu = Math.sqrt(1 + (4 * coherence * coherence - 4) / (spread * spread));
  // These are the cosine and sine of the standard's gamma, times the root of 2.
  const direct = Math.sqrt(1 + mu);
  const diffuse = Math.sqrt(1 - mu);
  const cos = Math.cos(alpha);
  const sin = Math.sin(alpha);
  return f32x4(f32(cos * direct), f32(sin * direct), f32(-sin * diffuse), f32(cos * diffuse));
}

/** Turns the left output by the smoothed OPD, and the right by that less the smoothed IPD. */
function turn(matrix: usize, ipds: i32, opds: i32): void {
  const leftRe = smoothedCosine(opds, 0);
  const leftIm = smoothedCosine(opds, 2);
  const ipdRe = smoothedCosine(ipds, 0);
  const ipdIm = smoothedCosine(ipds, 2);
  const rightRe = leftRe * ipdRe + leftIm * ipdIm;
  const rightIm = leftIm * ipdRe - leftRe * ipdIm;
  const re = f32x4(leftRe, rightRe, leftRe, rightRe);
  const im = f32x4(leftIm, rightIm, leftIm, rightIm);
  const gains = f32x4.div(v128.load(matrix), f32x4.sqrt(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im))));
  v128.store(matrix, f32x4.mul(gains, re));
  v128.store(matrix, f32x4.mul(gains, im), MATRIX_BYTES);
}

/** Over the last three phases, each less `eighths` of a turn. The newest outweighs the others, so they never cancel. */
function smoothedCosine(phases: i32, eighths: i32): f32 {
  const older = PHASE_COSINES[((phases >> 3) - eighths) & 7] + PHASE_COSINES[((phases >> 6) - eighths) & 7] / 2;
  return PHASE_COSINES[(phases - eighths) & 7] + older / 2;
}
