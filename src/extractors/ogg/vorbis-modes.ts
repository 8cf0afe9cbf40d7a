// Vorbis I section 4.2.4. The modes end the setup header, and nothing before them states its size.
import { malformedContainer } from '../../model/errors.js';
import { VORBIS_PREFIX_BYTES } from '../codecs/vorbis-headers.js';

const CODEBOOK_SYNC = 0x564342;

/** For each mode, whether its blocks are long. There are at most 64. */
export function readLongBlockFlags(setup: Uint8Array, channelCount: number): boolean[] {
  const bits = new LowFirstBits(setup.subarray(VORBIS_PREFIX_BYTES));
  repeat(bits.read(8) + 1, () => skipCodebook(bits));
  bits.skip(16 * (bits.read(6) + 1)); // Placeholders for transforms in time.
  repeat(bits.read(6) + 1, () => skipFloor(bits));
  repeat(bits.read(6) + 1, () => skipResidue(bits));
  repeat(bits.read(6) + 1, () => skipMapping(bits, channelCount));
  const flags = Array.from({ length: bits.read(6) + 1 }, () => {
    const isLong = bits.read(1) === 1;
    bits.skip(16 + 16 + 8);
    return isLong;
  });
  expect(bits.read(1) === 1);
  return flags;
}

/** Section 3.2.1. */
function skipCodebook(bits: LowFirstBits): void {
  expect(bits.read(24) === CODEBOOK_SYNC);
  const [dimensions, entryCount] = [bits.read(16), bits.read(24)];
  const isOrdered = bits.read(1);
  if (isOrdered) {
    bits.skip(5);
    for (let left = entryCount; left > 0;) left -= bits.read(widthOf(left));
  } else if (bits.read(1)) repeat(entryCount, () => bits.skip(5 * bits.read(1)));
  else bits.skip(5 * entryCount);

  const lookupType = bits.read(4);
  if (!lookupType) return;
  expect(lookupType <= 2 && dimensions > 0);
  bits.skip(32 + 32);
  const valueBits = bits.read(4) + 1;
  bits.skip(1 + valueBits * (lookupType === 1 ? wholeRoot(entryCount, dimensions) : entryCount * dimensions));
}

/** Sections 6.2.1 and 7.2.2. */
function skipFloor(bits: LowFirstBits): void {
  if (bits.read(16) === 0) {
    bits.skip(8 + 16 + 16 + 6 + 8);
    return bits.skip(8 * (bits.read(4) + 1));
  }
  const partitionClasses = Array.from({ length: bits.read(5) }, () => bits.read(4));
  const classDimensions = Array.from({ length: Math.max(-1, ...partitionClasses) + 1 }, () => {
    const [dimensions, subclassBits] = [bits.read(3) + 1, bits.read(2)];
    bits.skip((subclassBits ? 8 : 0) + (8 << subclassBits));
    return dimensions;
  });
  bits.skip(2);
  const rangeBits = bits.read(4);
  for (const index of partitionClasses) bits.skip(rangeBits * classDimensions[index]);
}

/** Section 8.6.1. */
function skipResidue(bits: LowFirstBits): void {
  bits.skip(16 + 3 * 24);
  const classCount = bits.read(6) + 1;
  bits.skip(8);
  let bookCount = 0;
  repeat(classCount, () => {
    repeat(3, () => (bookCount += bits.read(1)));
    if (bits.read(1)) repeat(5, () => (bookCount += bits.read(1)));
  });
  bits.skip(8 * bookCount);
}

function skipMapping(bits: LowFirstBits, channelCount: number): void {
  bits.skip(16);
  const submapCount = bits.read(1) ? bits.read(4) + 1 : 1;
  const couplingCount = bits.read(1) ? bits.read(8) + 1 : 0;
  bits.skip(2 * couplingCount * widthOf(channelCount - 1) + 2);
  bits.skip((submapCount > 1 ? 4 * channelCount : 0) + 24 * submapCount);
}

function wholeRoot(value: number, degree: number): number {
  const nearest = Math.round(value ** (1 / degree));
  return nearest ** degree > value ? nearest - 1 : nearest;
}

function widthOf(value: number): number {
  return 32 - Math.clz32(value);
}

function repeat(count: number, action: () => unknown): void {
  for (let index = 0; index < count; index++) action();
}

function expect(condition: boolean): void {
  if (!condition) throw malformedContainer('the Vorbis setup header is damaged');
}

/** Vorbis packs its fields from the least significant bit up. */
class LowFirstBits {
  readonly #bytes: Uint8Array;
  #positionBits = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** Up to 24 bits. */
  read(countBits: number): number {
    const start = this.#positionBits;
    this.skip(countBits);
    let value = 0;
    for (let bit = 0; bit < countBits; bit++) {
      value |= ((this.#bytes[(start + bit) >> 3] >> ((start + bit) & 7)) & 1) << bit;
    }
    return value;
  }

  skip(countBits: number): void {
    this.#positionBits += countBits;
    expect(this.#positionBits <= 8 * this.#bytes.length);
  }
}
