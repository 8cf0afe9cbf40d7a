// Writes FLAC frames that use the whole syntax, in exact arithmetic.
import { field, toBytes } from './bits.js';

const FIXED = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

export function flacFormat({ sampleBits, channelCount }) {
  const layout = field(20, 44100) + field(3, channelCount - 1) + field(5, sampleBits - 1);
  const info =
    field(32, 0x664c6143) + field(32, 0x80000022) + field(16, 64).repeat(2) + field(48, 0) + layout + field(164, 0);
  return { sampleMimeType: 'audio/flac', initializationData: [toBytes(info)] };
}

/** `channels` are arrays of BigInts. `stereo` is a channel code from 8 to 10. `pick(n)` gives a number below n. */
export function flacFrame(channels, { sampleBits, stereo = undefined, pick }) {
  const [left, right] = channels;
  const side = stereo && left.map((value, i) => value - right[i]);
  const mid = stereo && left.map((value, i) => (value + right[i]) >> 1n);
  const coded = { 8: [left, side], 9: [side, right], 10: [mid, side] }[stereo] ?? channels;
  let bits = field(24, 0xfff870) + field(4, stereo ?? channels.length - 1) + field(12, 0) + field(16, left.length - 1);
  bits += field(8, crc(bits, 8, 0x07));
  for (const values of coded) bits += subframe(values, sampleBits + Number(values === side), pick);
  bits += field(-bits.length & 7, 0);
  return toBytes(bits + field(16, crc(bits, 16, 0x8005)));
}

function crc(bits, width, polynomial) {
  let sum = 0;
  for (const bit of bits) sum = ((sum << 1) ^ (sum >> (width - 1) === Number(bit) ? 0 : polynomial)) & (2 ** width - 1);
  return sum;
}

function subframe(whole, sampleBits, pick) {
  let wasted = 0;
  while (wasted < sampleBits - 1 && whole.every((value) => !((value >> BigInt(wasted)) & 1n))) wasted++;
  const values = whole.map((value) => value >> BigInt(wasted));
  const start = (type, count) =>
    field(7, type) + (wasted ? `1${field(wasted, 1)}` : '0') + plain(values.slice(0, count), sampleBits - wasted);
  if (values.every((value) => value === values[0])) return start(0, 1);

  const isLinear = pick(4) > 0;
  const order = Math.min(isLinear ? 1 + pick(32) : pick(5), values.length);
  const shift = isLinear ? 12 + pick(4) : 0;
  const precision = 1 + pick(15);
  const taps = isLinear
    ? Array.from({ length: order }, () => pick(2 ** precision) - 2 ** (precision - 1))
    : FIXED[order];
  const residual = values.map((value, i) =>
    i < order ? 0n : value - (taps.reduce((sum, tap, j) => sum + BigInt(tap) * values[i - 1 - j], 0n) >> BigInt(shift)),
  );
  if (widthOf(residual) > 32) return start(1, values.length);
  const predictor = isLinear ? field(4, precision - 1) + field(5, shift) + plain(taps, precision) : '';
  return start(isLinear ? 31 + order : 8 + order, order) + predictor + partitions(residual, order, pick);
}

function partitions(residual, order, pick) {
  let partitionOrder = pick(6);
  while (residual.length % 2 ** partitionOrder || residual.length >> partitionOrder < order) partitionOrder--;
  const parameterBits = widthOf(residual) > 14 ? 5 : 4 + pick(2);
  const size = residual.length >> partitionOrder;
  let bits = field(2, parameterBits - 4) + field(4, partitionOrder);
  for (let at = 0; at < residual.length; at += size) {
    const part = residual.slice(Math.max(at, order), at + size);
    const width = widthOf(part);
    if (width < 32 && pick(5) === 0) {
      bits += field(parameterBits, -1) + field(5, width) + plain(part, width);
      continue;
    }
    // A parameter that is too small makes codes of up to 256 zeros.
    const parameter = Math.min(30, Math.max(0, width - pick(9)));
    bits += field(parameterBits, parameter);
    for (const folded of part.map(fold))
      bits += `${'0'.repeat(Number(folded >> BigInt(parameter)))}1${field(parameter, folded)}`;
  }
  return bits;
}

const plain = (values, width) => values.map((value) => field(width, value)).join('');
const fold = (value) => (value < 0n ? ~(2n * value) : 2n * value);
const widthOf = (values) =>
  values.reduce((width, value) => Math.max(width, value ? fold(value).toString(2).length : 0), 0);
