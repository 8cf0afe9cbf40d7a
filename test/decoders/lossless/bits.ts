/** `value`, a number or a BigInt, as a string of `count` bits in two's complement. */
export const field = (count, value) =>
  count ? BigInt.asUintN(count, BigInt(value)).toString(2).padStart(count, '0') : '';

export const toBytes = (bits) => Uint8Array.from(bits.match(/.{1,8}/g), (byte) => parseInt(byte.padEnd(8, '0'), 2));
