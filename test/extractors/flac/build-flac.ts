// FLAC streams of mono 8-bit sound, stored verbatim, so that a test chooses every byte.
import { join, packBits } from '../../support/stream-bytes.js';

export function crcOf(bytes, polynomial, widthBits) {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << (widthBits - 8);
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ ((crc >>> (widthBits - 1)) & 1 ? polynomial : 0);
  }
  return Uint8Array.from({ length: widthBits / 8 }, (_, index) => crc >>> (widthBits - 8 * (index + 1)));
}

export function frameHeader(number, blockFrames, { isVariable = false, kilohertz = 8 } = {}) {
  const fields = packBits([0xfff8 + +isVariable, 16], [7, 4], [12, 4], [0, 4], [1, 3], [0, 1]);
  const header = join(fields, codedNumber(number), packBits([blockFrames - 1, 16], [kilohertz, 8]));
  return join(header, crcOf(header, 0x07, 8));
}

export function frame(number, sound, options?) {
  const body = join(frameHeader(number, sound.length, options), [0b10], sound);
  return join(body, crcOf(body, 0x8005, 16));
}

/** `blocks` are `[type, body]`. */
export function flacHeader({ blockFrames = 1000, totalFrames = 0, blocks = [] } = {}) {
  const sizes = packBits([blockFrames, 16], [blockFrames, 16], [0, 48]);
  const info = join(sizes, packBits([8000, 20], [0, 3], [7, 5], [totalFrames, 36]), new Uint8Array(16));
  const framed = [[0, info], ...blocks].map(([type, body], index) =>
    join(packBits([+(index === blocks.length), 1], [type, 7], [body.length, 24]), body),
  );
  return join('fLaC', ...framed);
}

function codedNumber(number) {
  if (number < 0x80) return [number];
  const restCount = Math.ceil((Math.floor(Math.log2(number)) + 1 - 6) / 5);
  const digit = (index) => Math.floor(number / 64 ** (restCount - index)) % 64;
  return [
    ((0xff80 >> restCount) & 0xff) | digit(0),
    ...Array.from({ length: restCount }, (_, i) => 0x80 | digit(i + 1)),
  ];
}
