import { malformedContainer } from '../../model/errors.js';

/** Longer Exp-Golomb codes would pass 32 bits, which no syntax element does. */
const MAX_LEADING_ZEROS = 32;

/** Reads a header, most significant bit first. Reading past its end is a `PlaybackError` that names it. */
export class BitReader {
  readonly #bytes: Uint8Array;
  readonly #name: string;
  #positionBits = 0;

  /** `name` is for errors, such as `the AAC configuration`. */
  constructor(bytes: Uint8Array, name = 'a header') {
    this.#bytes = bytes;
    this.#name = name;
  }

  get positionBits(): number {
    return this.#positionBits;
  }

  get bitsLeft(): number {
    return 8 * this.#bytes.length - this.#positionBits;
  }

  /** An unsigned number, exact up to 53 bits. */
  read(countBits: number): number {
    const start = this.#positionBits;
    this.skip(countBits);
    let value = 0;
    for (let at = start; at < this.#positionBits; at++) {
      value = 2 * value + ((this.#bytes[at >> 3] >> (7 - (at & 7))) & 1);
    }
    return value;
  }

  readFlag(): boolean {
    return this.read(1) === 1;
  }

  /** ue(v), ITU-T H.264 clause 9.1. */
  readUnsignedExpGolomb(): number {
    let zeros = 0;
    while (!this.readFlag()) {
      if (++zeros > MAX_LEADING_ZEROS) throw malformedContainer(`${this.#name} holds a number that is too long`);
    }
    return 2 ** zeros - 1 + this.read(zeros);
  }

  /** se(v), ITU-T H.264 clause 9.1.1. */
  readSignedExpGolomb(): number {
    const code = this.readUnsignedExpGolomb();
    return code % 2 ? (code + 1) / 2 : 0 - code / 2;
  }

  skip(countBits: number): void {
    if (countBits > this.bitsLeft) throw malformedContainer(`${this.#name} ends too soon`);
    this.#positionBits += countBits;
  }

  /** Moves on to a whole number of bytes from `originBits`. */
  alignToByte(originBits = 0): void {
    this.skip((originBits - this.#positionBits) & 7);
  }

  /** A copy of the bits from `startBits` up to here, moved to a byte boundary and filled up with zeros. */
  copySince(startBits: number): Uint8Array {
    const countBits = this.#positionBits - startBits;
    const first = startBits >> 3;
    const copy = Uint8Array.from({ length: Math.ceil(countBits / 8) }, (_, index) => {
      const pair = (this.#bytes[first + index] << 8) | (this.#bytes[first + index + 1] ?? 0);
      return pair >> (8 - (startBits & 7));
    });
    if (countBits & 7) copy[copy.length - 1] &= 0xff00 >> (countBits & 7);
    return copy;
  }
}
