// Writes H.264 whose pictures are flat: a shade in I_PCM, or a copy of the first picture in the reference list.

const u = (count, value) => value.toString(2).padStart(count, '0');
export const ue = (value) => u(2 * Math.floor(Math.log2(value + 1)) + 1, value + 1);
export const se = (value) => ue(value > 0 ? 2 * value - 1 : -2 * value);
const aligned = (bits) => bits.padEnd(8 * Math.ceil(bits.length / 8), '0');

function unit(header, bits) {
  const bytes = [0, 0, 1, header];
  for (const digits of aligned(`${bits}1`).match(/.{8}/g)) {
    const byte = parseInt(digits, 2);
    if (byte <= 3 && bytes.at(-1) === 0 && bytes.at(-2) === 0) bytes.push(3);
    bytes.push(byte);
  }
  return bytes;
}

/** `order` is the syntax from pic_order_cnt_type on. Pictures are one macroblock high. */
export function parameterSets({ profile = 66, order = ue(2), references = 2, gaps = 0, width = 1, groups = 1 } = {}) {
  const sps = [
    u(8, profile),
    u(8, 0),
    u(8, 10),
    ue(0),
    ue(0),
    order,
    ue(references),
    gaps,
    ue(width - 1),
    ue(0),
    '1100',
  ];
  const pps = [ue(0), ue(0), '00', ue(groups - 1), ue(0), ue(0), '000', se(0), se(0), se(0), '100'];
  return [...unit(0x67, sps.join('')), ...unit(0x68, pps.join(''))];
}

const commands = (values, end) => (values ? `1${[...values, end].map(ue).join('')}` : '0');

/** A slice of one macroblock. Without `shade` it is a skipped one. `moves` and `marking` are lists of ue(v). */
export function slice({ frame = 0, shade, isIdr, isReference = true, first = 0, order = '', moves, marking, type }) {
  const isIntra = shade !== undefined;
  const header = [
    ...[ue(first), ue(isIntra ? 2 : 0), ue(0), u(4, frame), isIdr ? ue(0) : '', order],
    isIntra ? '' : `0${commands(moves, 3)}`,
    isIdr ? '00' : isReference ? commands(marking, 0) : '',
    ...[se(0), ue(1)],
  ].join('');
  const bits = isIntra ? aligned(header + ue(25)) + u(8, shade).repeat(384) : header + ue(1);
  return unit((isReference ? 0x60 : 0) | (type ?? (isIdr ? 5 : 1)), bits);
}

/** Each argument is the bytes of a sample. */
export const track = (...samples) => ({
  samples: samples.map((bytes, timeUs) => ({ timeUs, data: Uint8Array.from(bytes) })),
});
