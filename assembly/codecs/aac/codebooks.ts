// The spectral codebooks, clause 4.6.3, laid out so that one load gives a codeword's lines, signed and dequantised.
import { HuffmanTable } from '../../bits/huffman';
import { Codebook } from './syntax';
import { SPECTRAL_CODES } from './tables.generated';

/** A symbol is `ESCAPE_FLAG | offset << OFFSET_SHIFT | signBitCount`, where `offset` leads into `LINE_VALUES`. */
export const OFFSET_SHIFT = 6;
export const ESCAPE_FLAG = 1 << 22;
/** The magnitude that stands for an escape sequence. */
export const ESCAPE_MAGNITUDE = 16;

/**
 * The lines of each codeword, as floats. An unsigned codebook has them once for each value of the 4 or 2 bits after
 * the codeword, so that its sign bits are part of the address.
 */
export const LINE_VALUES = memory.data(81 * 16 + 81 * 16 * 16 + 81 * 8 + 289 * 4 * 8, 64);

/** |quantised|^(4/3), with the sign. */
export function dequantise(quantised: i32): f32 {
  return f32(f64(quantised) * Math.cbrt(f64(abs(quantised))));
}

/** The lines that the codewords of some codebooks share. */
class ValueTable {
  private static usedBytes: i32 = 0;
  readonly isSigned: bool;
  private readonly offset: i32;
  private readonly variantCount: i32;

  constructor(
    readonly lineCount: i32,
    private readonly lowest: i32,
    private readonly highest: i32,
  ) {
    this.isSigned = lowest < 0;
    this.variantCount = lowest < 0 ? 1 : 1 << lineCount;
    this.offset = ValueTable.usedBytes;
    ValueTable.usedBytes += (highest - lowest + 1) ** lineCount * this.variantCount * lineCount * 4;
  }

  /** Writes the lines of a codeword, whose index has them as its digits, and returns its symbol. */
  add(index: i32, base: i32): i32 {
    const lineCount = this.lineCount;
    let row = 0;
    for (let line = 0; line < lineCount; line++) {
      row = row * (this.highest - this.lowest + 1) + this.digit(index, base, line);
    }
    const offset = this.offset + row * this.variantCount * lineCount * 4;
    let signBitCount = 0;
    let escapeFlag = 0;
    for (let line = 0; line < lineCount; line++) {
      const quantised = this.digit(index, base, line) + this.lowest;
      const value = dequantise(quantised);
      const signBit = this.isSigned || quantised == 0 ? 0 : 1 << (lineCount - ++signBitCount);
      if (quantised == ESCAPE_MAGNITUDE) escapeFlag = ESCAPE_FLAG;
      for (let variant = 0; variant < this.variantCount; variant++) {
        store<f32>(LINE_VALUES + offset + 4 * (variant * lineCount + line), variant & signBit ? -value : value);
      }
    }
    return escapeFlag | (offset << OFFSET_SHIFT) | signBitCount;
  }

  private digit(index: i32, base: i32, line: i32): i32 {
    return (index / base ** (this.lineCount - 1 - line)) % base;
  }
}

export class SpectralCodebook {
  readonly table: HuffmanTable;
  /** Which bits of a byte offset the bits after a codeword may set. */
  readonly signMask: usize;

  constructor(codes: StaticArray<u32>, values: ValueTable, base: i32) {
    const symbols = new StaticArray<i32>(codes.length);
    for (let index = 0; index < codes.length; index++) symbols[index] = values.add(index, base);
    this.table = HuffmanTable.fromPacked(codes, symbols);
    this.signMask = values.isSigned ? 0 : ((1 << values.lineCount) - 1) * values.lineCount * 4;
  }
}

function buildCodebooks(): StaticArray<SpectralCodebook> {
  const signedQuads = new ValueTable(4, -1, 1);
  const quads = new ValueTable(4, 0, 2);
  const signedPairs = new ValueTable(2, -4, 4);
  const pairs = new ValueTable(2, 0, ESCAPE_MAGNITUDE);
  // Each entry serves two codebooks.
  const values: StaticArray<ValueTable> = [signedQuads, quads, signedPairs, pairs, pairs, pairs];
  const bases: StaticArray<i32> = [3, 3, 9, 8, 13, 17];
  const codebooks = new StaticArray<SpectralCodebook>(Codebook.ESCAPE);
  for (let i = 0; i < codebooks.length; i++) {
    codebooks[i] = new SpectralCodebook(SPECTRAL_CODES[i], values[i >> 1], bases[i >> 1]);
  }
  return codebooks;
}

/** Codebook n is at n - 1. */
export const CODEBOOKS = buildCodebooks();
