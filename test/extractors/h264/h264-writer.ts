// H.264 headers, built by hand.
import { join, packBits, payload } from '../../support/stream-bytes.js';

const ue = (value) => [value + 1, 2 * Math.floor(Math.log2(value + 1)) + 1];
const se = (value) => ue(value > 0 ? 2 * value - 1 : -2 * value);
const flag = (value) => [Number(value), 1];

function unit(header, ...fields) {
  const bytes = [];
  for (const byte of packBits(...fields, flag(1))) {
    if (byte <= 3 && bytes.at(-1) === 0 && bytes.at(-2) === 0) bytes.push(3);
    bytes.push(byte);
  }
  return join([0, 0, 0, 1, header], bytes);
}

/** With `hasCycle`, order counts are of type 1: 4 for each reference frame, and 2 less for the others. */
export function sps({ hasFields = false, hasCycle = false, ticksPerSecond = 50 } = {}) {
  const order = hasCycle ? [ue(1), flag(1), se(-2), se(0), ue(1), se(4)] : [ue(0), ue(0)];
  const size = [ue(0), ue(0), hasFields ? [0b001, 3] : [0b11, 2], flag(0)];
  const vui = [[0b100001, 6], [1, 32], [ticksPerSecond, 32], [0, 5]]; // prettier-ignore
  return unit(0x67, [0x4d001e, 24], ue(0), ue(0), ...order, ue(2), flag(0), ...size, ...vui);
}

export const PPS = join([0, 0, 0, 1, 0x68, 0xce, 0x38, 0x80]);

/** An intra slice. */
export function slice({ isIdr = false, isReference = true, frameNumber = 0, field, order, resetsOrder = false }) {
  const fields = [ue(0), ue(7), ue(0), [frameNumber, 4]];
  if (field) fields.push(flag(1), flag(field === 'bottom'));
  if (isIdr) fields.push(ue(0));
  if (order !== undefined) fields.push([order % 16, 4]);
  fields.push(...(resetsOrder ? [flag(1), ue(1), ue(0), ue(5), ue(0)] : [flag(0)]));
  return join(unit(isIdr ? 0x65 : isReference ? 0x41 : 0x01, ...fields), payload(9));
}
