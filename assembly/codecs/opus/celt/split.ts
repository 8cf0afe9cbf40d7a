// The angle that divides a vector's energy between its halves, or between mid and side: RFC 6716 section 4.3.4.4.
// It steers the allocation, so all of this is integer arithmetic that every decoder must match.
import { RangeDecoder } from '../range-decoder';
import { ONE_BIT } from './layout';
import { COSINE_TERMS, EXP2_EIGHTHS, LOG2_TERMS, LOG_WIDTHS } from './tables.generated';

/** At 0 the first part has all the energy, and at this angle the second. */
export const RIGHT_ANGLE = 16384;
const RESOLUTION_OFFSET = 4;
const PAIR_RESOLUTION_OFFSET = 16;
/** Parts keep this much of what they are given and do not use. The rest passes to their sibling. */
const KEPT_SAVINGS = 3 * ONE_BIT;

/** The number of steps in a right angle. With 1, no angle is coded. `lineCount` is that of one part. */
export function angleSteps(band: i32, sizeShift: i32, lineCount: i32, eighths: i32, isStereo: bool): i32 {
  const logLength = i32(unchecked(LOG_WIDTHS[band])) + sizeShift * ONE_BIT;
  const isPair = isStereo && lineCount == 2;
  const offset = (logLength >> 1) - (isPair ? PAIR_RESOLUTION_OFFSET : RESOLUTION_OFFSET);
  const degrees = 2 * lineCount - 1 - i32(isPair);
  const share = min(min((eighths + degrees * offset) / degrees, eighths - logLength - 4 * ONE_BIT), 8 * ONE_BIT);
  if (share < ONE_BIT / 2) return 1;
  return ((i32(unchecked(EXP2_EIGHTHS[share & 7])) >> (14 - (share >> 3))) + 1) & ~1;
}

export function readUniformAngle(range: RangeDecoder, steps: i32): i32 {
  return (range.readUniform(steps + 1) * RIGHT_ANGLE) / steps;
}

/** Angles up to half a right angle, where mid is the stronger, are three times as likely as the others. */
export function readStereoAngle(range: RangeDecoder, steps: i32): i32 {
  const likelySteps = (steps >> 1) + 1;
  const total = 4 * likelySteps - 1;
  const position = i32(range.decode(total));
  const isLikely = position < 3 * likelySteps;
  const step = isLikely ? position / 3 : position - 2 * likelySteps;
  const low = isLikely ? 3 * step : position;
  range.update(low, low + (isLikely ? 3 : 1), total);
  return (step * RIGHT_ANGLE) / steps;
}

/** The counts rise by one with each step towards an even split, and fall again. */
export function readTriangularAngle(range: RangeDecoder, steps: i32): i32 {
  const half = steps >> 1;
  const total = (half + 1) * (half + 1);
  const position = i32(range.decode(total));
  const isRising = position < (half * (half + 1)) >> 1;
  const fromEdge = select(position, total - 1 - position, isRising);
  const edgeSteps = (i32(sqrt<f32>(f32(fromEdge * 8 + 1))) - 1) >> 1;
  const outerCount = (edgeSteps * (edgeSteps + 1)) >> 1;
  const low = select(outerCount, total - outerCount - edgeSteps - 1, isRising);
  range.update(low, low + edgeSteps + 1, total);
  return (select(edgeSteps, steps - edgeSteps, isRising) * RIGHT_ANGLE) / steps;
}

export function cosineQ15(angle: i32): i32 {
  if (angle == 0) return 32767;
  if (angle == RIGHT_ANGLE) return 0;
  const square = (4096 + angle * angle) >> 13;
  const inner = i32(unchecked(COSINE_TERMS[1])) + multiplyQ15(square, unchecked(COSINE_TERMS[2]));
  return 32768 - square + multiplyQ15(square, i32(unchecked(COSINE_TERMS[0])) + multiplyQ15(square, inner));
}

/** How many more eighths the second part needs than the first, for equal error. */
export function imbalance(lineCount: i32, cosQ15: i32, sinQ15: i32): i32 {
  if (sinQ15 == 0) return -RIGHT_ANGLE;
  if (cosQ15 == 0) return RIGHT_ANGLE;
  return multiplyQ15((lineCount - 1) << 7, log2Q11(sinQ15) - log2Q11(cosQ15));
}

export function firstShare(eighths: i32, imbalance: i32): i32 {
  return max(min((eighths - imbalance) / 2, eighths), 0);
}

/** What the later part inherits from one that was given `eighths` and used `spent`. */
export function savings(eighths: i32, spent: i32): i32 {
  return max(eighths - spent - KEPT_SAVINGS, 0);
}

/** But for a constant. */
function log2Q11(value: i32): i32 {
  const length = 32 - clz(value);
  const mantissa = value << (15 - length);
  const inner = multiplyQ15(mantissa, unchecked(LOG2_TERMS[0])) + i32(unchecked(LOG2_TERMS[1]));
  return (length << 11) + multiplyQ15(mantissa, inner);
}

function multiplyQ15(a: i32, b: i32): i32 {
  return (16384 + a * b) >> 15;
}
