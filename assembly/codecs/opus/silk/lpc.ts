// A stable prediction filter from line spectral frequencies, RFC 6716 sections 4.2.7.5.6 to 4.2.7.5.8.
import { Fixed } from './fixed-point';
import { Layout, MAX_ORDER } from './layout';
import { COSINES_Q12, LSF_ORDERINGS } from './tables.generated';

/** A filter's taps are followed by zeros up to this length, so that kernels need not know its order. */
export const PADDED_ORDER = MAX_ORDER + 1;

const ONE_Q16 = 1 << 16;
const MAX_RANGE_ROUNDS = 10;
const MAX_GAIN_ROUNDS = 16;
const MAX_PEAK_Q12 = 163838;
/** 0.999 */
const MILDEST_CHIRP_Q16 = 65470;
/** 0.99975 */
const MAX_REFLECTION_Q24 = 16773022;
/** 1 / 10,000 */
const MIN_INVERSE_GAIN_Q30 = 107374;

const cosinesQ17 = new StaticArray<i32>(MAX_ORDER);
const symmetricQ16 = new StaticArray<i32>(MAX_ORDER / 2 + 1);
const antisymmetricQ16 = new StaticArray<i32>(MAX_ORDER / 2 + 1);
const tapsQ17 = new StaticArray<i32>(MAX_ORDER);
const steppedQ24 = new StaticArray<i32>(MAX_ORDER);

/** Precondition: each frequency is from 0 to 32767. */
export function lsfsToFilter(lsfsQ15: StaticArray<i32>, layout: Layout, tapsQ12: StaticArray<i16>): void {
  const order = layout.order;
  buildTaps(lsfsQ15, LSF_ORDERINGS[layout.codebook], order);
  limitRange(order);
  for (let k = order; k < PADDED_ORDER; k++) tapsQ12[k] = 0;
  for (let round = 0; ; round++) {
    for (let k = 0; k < order; k++) tapsQ12[k] = i16(Fixed.shiftRounded(tapsQ17[k], 5));
    if (round == MAX_GAIN_ROUNDS || isStable(tapsQ12, order)) return;
    widenResonances(order, ONE_Q16 - (2 << round));
  }
}

function buildTaps(lsfsQ15: StaticArray<i32>, ordering: StaticArray<u8>, order: i32): void {
  for (let k = 0; k < order; k++) {
    const step = lsfsQ15[k] >> 8;
    const cosine: i32 = COSINES_Q12[step];
    const slope = i32(COSINES_Q12[step + 1]) - cosine;
    cosinesQ17[ordering[k]] = ((cosine << 8) + slope * (lsfsQ15[k] & 255) + 4) >> 3;
  }
  const half = order >> 1;
  multiplyRoots(symmetricQ16, 0, half);
  multiplyRoots(antisymmetricQ16, 1, half);
  for (let k = 0; k < half; k++) {
    const sum = symmetricQ16[k + 1] + symmetricQ16[k];
    const difference = antisymmetricQ16[k + 1] - antisymmetricQ16[k];
    tapsQ17[k] = -difference - sum;
    tapsQ17[order - 1 - k] = difference - sum;
  }
}

/** The first half of the product of 1 - 2 cos(w) z + z^2 over every second frequency. The rest mirrors it. */
function multiplyRoots(product: StaticArray<i32>, first: i32, count: i32): void {
  product[0] = ONE_Q16;
  product[1] = -cosinesQ17[first];
  for (let k = 1; k < count; k++) {
    const cosine = cosinesQ17[first + 2 * k];
    product[k + 1] = product[k - 1];
    for (let j = k + 1; j > 1; j--)
      unchecked((product[j] += product[j - 2] - i32(Fixed.mulRounded(cosine, product[j - 1], 16))));
    product[1] -= cosine;
  }
}

/** Makes the taps fit 16 bits in Q12. */
function limitRange(order: i32): void {
  for (let round = 0; round < MAX_RANGE_ROUNDS; round++) {
    let largest = 0;
    for (let k = 1; k < order; k++) if (abs(tapsQ17[k]) > abs(tapsQ17[largest])) largest = k;
    const peakQ12 = min(Fixed.shiftRounded(abs(tapsQ17[largest]), 5), MAX_PEAK_Q12);
    const excess = peakQ12 - i32(i16.MAX_VALUE);
    if (excess <= 0) return;
    widenResonances(order, MILDEST_CHIRP_Q16 - (excess << 14) / ((peakQ12 * (largest + 1)) >> 2));
  }
  for (let k = 0; k < order; k++) tapsQ17[k] = Fixed.saturate16(Fixed.shiftRounded(tapsQ17[k], 5)) << 5;
}

function widenResonances(order: i32, chirpQ16: i32): void {
  for (let k = 0, factorQ16 = chirpQ16; k < order; k++) {
    tapsQ17[k] = Fixed.mulQ16(tapsQ17[k], factorQ16);
    factorQ16 = i32(Fixed.mulRounded(factorQ16, chirpQ16, 16));
  }
}

/** Runs the Levinson recursion backwards, and checks each reflection coefficient and the prediction gain. */
function isStable(tapsQ12: StaticArray<i16>, order: i32): bool {
  let responseAtZeroQ12 = 0;
  for (let k = 0; k < order; k++) {
    responseAtZeroQ12 += tapsQ12[k];
    steppedQ24[k] = i32(tapsQ12[k]) << 12;
  }
  if (responseAtZeroQ12 >= 1 << 12) return false;

  let inverseGainQ30 = 1 << 30;
  for (let k = order - 1; k >= 0; k--) {
    if (u32(abs(steppedQ24[k])) > u32(MAX_REFLECTION_Q24)) return false;
    const reflectionQ31 = -steppedQ24[k] << 7;
    const remainderQ30 = (1 << 30) - i32((i64(reflectionQ31) * reflectionQ31) >> 32);
    inverseGainQ30 = i32((i64(inverseGainQ30) * remainderQ30) >> 32) << 2;
    if (inverseGainQ30 < MIN_INVERSE_GAIN_Q30 || !stepDown(k, reflectionQ31, remainderQ30)) return false;
  }
  return true;
}

/** Lowers the filter to `order` taps. False if one overflows, which RFC 8251 section 6 counts as unstable. */
function stepDown(order: i32, reflectionQ31: i32, remainderQ30: i32): bool {
  const taps = steppedQ24;
  const bits = 32 - clz(remainderQ30);
  const gain = Fixed.reciprocal(remainderQ30, bits + 30);
  for (let low = 0, high = order - 1; low <= high; low++, high--) {
    const lowTap = unchecked(taps[low]);
    const highTap = unchecked(taps[high]);
    const first = i64(lowTap) - Fixed.mulRounded(highTap, reflectionQ31, 31);
    const second = i64(highTap) - Fixed.mulRounded(lowTap, reflectionQ31, 31);
    const scaledFirst = Fixed.mulRounded(i32(first), gain, bits);
    const scaledSecond = Fixed.mulRounded(i32(second), gain, bits);
    if ((abs(first) | abs(second) | abs(scaledFirst) | abs(scaledSecond)) >> 31) return false;
    unchecked((taps[low] = i32(scaledFirst)));
    unchecked((taps[high] = i32(scaledSecond)));
  }
  return true;
}
