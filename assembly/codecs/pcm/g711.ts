// ITU-T G.711, tables 1 and 2, on a scale of 16 bits. A code is a sign, a segment of 3 bits and a step of 4.

const A_LAW_INVERTED_BITS = 0x55;
const MU_LAW_BIAS = 132;
const SIGN = 0x80;

export function expandALaw(byte: i32): i32 {
  const code = byte ^ A_LAW_INVERTED_BITS;
  const segment = (code >> 4) & 7;
  const middle = ((code & 15) << 4) + 8;
  const magnitude = segment ? (middle + 256) << (segment - 1) : middle;
  return code & SIGN ? magnitude : -magnitude;
}

export function expandMuLaw(byte: i32): i32 {
  const code = ~byte;
  const magnitude = ((((code & 15) << 3) + MU_LAW_BIAS) << ((code >> 4) & 7)) - MU_LAW_BIAS;
  return code & SIGN ? -magnitude : magnitude;
}
