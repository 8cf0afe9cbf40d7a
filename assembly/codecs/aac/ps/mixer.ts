// Mixes mono and decorrelated sound by matrices that glide from one envelope to the next, clause 8.6.4.6.4.
import { Lanes } from '../../lanes';
import { Complex } from '../sbr/subbands';
import { HybridLayout, PART_BYTES } from './hybrid';
import { Matrices } from './matrices';

/** For four channels: a vector for the real part of each entry of the matrix, then one for each imaginary part. */
const GROUP_BYTES = 128;
const IMAGINARY_ENTRIES = 64;
/** From an entry for the mono sound to that for the decorrelated sound. */
const DIFFUSE = 32;
const MAX_GROUPS = 23;
const STEPS = MAX_GROUPS * GROUP_BYTES;

/** The present matrices, and `STEPS` on, what each slot adds to them. */
const glides = memory.data(2 * STEPS, 16);

/** The glide will start from these matrices. */
export function startGlide(matrices: Matrices, layout: HybridLayout): void {
  spread(glides, matrices, layout);
}

/** Returns whether any entry has an imaginary part on the way. */
export function aimGlide(matrices: Matrices, layout: HybridLayout, slotCount: i32): bool {
  spread(glides + STEPS, matrices, layout);
  const rate = f32x4.splat(1 / f32(slotCount));
  let isComplex = false;
  for (let at = 0, end = ((layout.channelCount + 3) >> 2) * GROUP_BYTES; at < end; at += 16) {
    const start = v128.load(glides + at);
    const target = v128.load(glides + at, STEPS);
    v128.store(glides + at, f32x4.mul(f32x4.sub(target, start), rate), STEPS);
    if (at & IMAGINARY_ENTRIES && v128.any_true(f32x4.abs(v128.or(start, target)))) isComplex = true;
  }
  return isComplex;
}

/** Takes one step of the glide, and writes the row of one side. `gains` scale the `diffuse` row. */
export function mix(
  target: usize,
  side: i32,
  mono: usize,
  diffuse: usize,
  gains: usize,
  count: i32,
  isComplex: bool,
): void {
  for (let at = 0, entries = glides + 16 * side; at < 4 * count; at += 16, entries += GROUP_BYTES) {
    const gain = v128.load(gains + at);
    const monoRe = v128.load(mono + at);
    const monoIm = v128.load(mono + at, PART_BYTES);
    const diffuseRe = v128.load(diffuse + at);
    const diffuseIm = v128.load(diffuse + at, PART_BYTES);
    const direct = Glide.step(entries);
    const ambient = f32x4.mul(Glide.step(entries + DIFFUSE), gain);
    let re = Complex.dot(monoRe, diffuseRe, direct, ambient);
    let im = Complex.dot(monoIm, diffuseIm, direct, ambient);
    if (isComplex) {
      const directIm = Glide.step(entries + IMAGINARY_ENTRIES);
      const ambientIm = f32x4.mul(Glide.step(entries + IMAGINARY_ENTRIES + DIFFUSE), gain);
      re = f32x4.sub(re, Complex.dot(monoIm, diffuseIm, directIm, ambientIm));
      im = f32x4.add(im, Complex.dot(monoRe, diffuseRe, directIm, ambientIm));
    }
    v128.store(target + at, re);
    v128.store(target + at, im, PART_BYTES);
  }
}

class Glide {
  @inline static step(entry: usize): v128 {
    const value = f32x4.add(v128.load(entry), v128.load(entry, STEPS));
    v128.store(entry, value);
    return value;
  }
}

/** Gives each channel the matrix of its band. At a negative frequency, phases turn the other way. */
function spread(target: usize, matrices: Matrices, layout: HybridLayout): void {
  const bands = layout.channelBands;
  for (let channel = 0; channel < bands.length; channel += 4) {
    const a = matrices.at(bands[channel]);
    const b = matrices.at(bands[channel + 1]);
    const c = matrices.at(bands[channel + 2]);
    const d = matrices.at(bands[min(channel + 3, bands.length - 1)]);
    const group = target + (channel >> 2) * GROUP_BYTES;
    Lanes.storeTransposed(group, 16, v128.load(a), v128.load(b), v128.load(c), v128.load(d));
    Lanes.storeTransposed(
      group + IMAGINARY_ENTRIES,
      16,
      v128.load(a, 16),
      v128.load(b, 16),
      v128.load(c, 16),
      v128.load(d, 16),
    );
  }
  for (let channel = 0; channel < layout.splits[0]; channel++) {
    if (layout.centreOf(channel) > 0) continue;
    const first = target + (channel >> 2) * GROUP_BYTES + IMAGINARY_ENTRIES + 4 * (channel & 3);
    for (let at = first; at < first + IMAGINARY_ENTRIES; at += 16) store<f32>(at, -load<f32>(at));
  }
}
