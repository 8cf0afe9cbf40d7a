// Line spectral frequencies from their symbols, RFC 6716 sections 4.2.7.5.3 and 4.2.7.5.4.
import { Fixed } from './fixed-point';
import { Frame } from './frame';
import { Layout } from './layout';
import { LSF_MIN_GAPS_Q15, LSF_PREDICTIONS_Q8, LSF_STEPS_Q16, LSF_VECTORS_Q8 } from './tables.generated';

const ONE_Q15 = 1 << 15;
const RESIDUAL_SHRINK_Q10 = 102;
const MAX_NUDGES = 20;
const ROOT_TWO_Q15 = 46214;

const WEIGHTS_Q9: StaticArray<StaticArray<u16>> = [buildWeights(0, 10), buildWeights(1, 16)];

/** The result rises strictly, and lies between 0 and 1. */
export function decodeLsfs(frame: Frame, layout: Layout, lsfsQ15: StaticArray<i32>): void {
  const codebook = layout.codebook;
  const order = layout.order;
  let residualQ10 = 0;
  for (let k = order - 1; k >= 0; k--) {
    const at = frame.lsfVector * order + k;
    const symbol = frame.lsfResiduals[k];
    const levelQ10 = (symbol << 10) - (i32(symbol > 0) - i32(symbol < 0)) * RESIDUAL_SHRINK_Q10;
    residualQ10 =
      ((residualQ10 * LSF_PREDICTIONS_Q8[codebook][at]) >> 8) + ((levelQ10 * LSF_STEPS_Q16[codebook]) >> 16);
    const lsfQ15 = (i32(LSF_VECTORS_Q8[codebook][at]) << 7) + (residualQ10 << 14) / i32(WEIGHTS_Q9[codebook][at]);
    lsfsQ15[k] = Fixed.clamp(lsfQ15, 0, ONE_Q15 - 1);
  }

  const minGaps = LSF_MIN_GAPS_Q15[codebook];
  for (let nudge = 0; nudge < MAX_NUDGES; nudge++) {
    const gap = findTightestGap(lsfsQ15, minGaps, order);
    if (gap < 0) return;
    widenGap(lsfsQ15, minGaps, order, gap);
  }
  forceGaps(lsfsQ15, minGaps, order);
}

/** A residual counts for less where its neighbours in the vector are close. */
function buildWeights(codebook: i32, order: i32): StaticArray<u16> {
  const vectors = LSF_VECTORS_Q8[codebook];
  const weights = new StaticArray<u16>(vectors.length);
  for (let at = 0; at < vectors.length; at++) {
    const below: i32 = at % order == 0 ? 0 : vectors[at - 1];
    const above: i32 = at % order == order - 1 ? 256 : vectors[at + 1];
    const here: i32 = vectors[at];
    weights[at] = u16(roughSquareRoot((1024 / (here - below) + 1024 / (above - here)) << 16));
  }
  return weights;
}

function roughSquareRoot(value: i32): i32 {
  const bitCount = 32 - clz(value);
  const fractionQ7 = (value >> (bitCount - 8)) & 127;
  const root = (bitCount & 1 ? ONE_Q15 : ROOT_TWO_Q15) >> ((32 - bitCount) >> 1);
  return root + ((213 * fractionQ7 * root) >> 16);
}

/** The gap that is furthest under its minimum, or -1. Gap k lies below frequency k. */
function findTightestGap(lsfs: StaticArray<i32>, minGaps: StaticArray<i16>, order: i32): i32 {
  let tightest = -1;
  let leastSlack = 0;
  let below = 0;
  for (let gap = 0; gap <= order; gap++) {
    const above = gap < order ? lsfs[gap] : ONE_Q15;
    const slack = above - below - minGaps[gap];
    if (slack < leastSlack) {
      leastSlack = slack;
      tightest = gap;
    }
    below = above;
  }
  return tightest;
}

function widenGap(lsfs: StaticArray<i32>, minGaps: StaticArray<i16>, order: i32, gap: i32): void {
  const width: i32 = minGaps[gap];
  if (gap == 0) {
    lsfs[0] = width;
  } else if (gap == order) {
    lsfs[order - 1] = ONE_Q15 - width;
  } else {
    let lowest = width >> 1;
    let highest = ONE_Q15 - (width >> 1);
    for (let k = 0; k < gap; k++) lowest += minGaps[k];
    for (let k = gap + 1; k <= order; k++) highest -= minGaps[k];
    const centre = Fixed.clamp((lsfs[gap - 1] + lsfs[gap] + 1) >> 1, lowest, highest);
    lsfs[gap - 1] = centre - (width >> 1);
    lsfs[gap] = lsfs[gap - 1] + width;
  }
}

/** Sorts, then pushes up from the bottom and down from the top. */
function forceGaps(lsfs: StaticArray<i32>, minGaps: StaticArray<i16>, order: i32): void {
  for (let sorted = 1; sorted < order; sorted++) {
    const value = lsfs[sorted];
    let k = sorted;
    for (; k > 0 && lsfs[k - 1] > value; k--) lsfs[k] = lsfs[k - 1];
    lsfs[k] = value;
  }
  for (let k = 0, below = 0; k < order; k++) lsfs[k] = below = max(lsfs[k], below + minGaps[k]);
  for (let k = order - 1, above = ONE_Q15; k >= 0; k--) lsfs[k] = above = min(lsfs[k], above - minGaps[k + 1]);
}
