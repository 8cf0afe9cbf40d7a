// RFC 9639 section 9.3.
import { crc16 } from '../../extractors/flac/checksums';

const VECTOR_BYTES = 16;
const DEGREE = 16;

/**
 * Whether the bytes end with their own CRC-16. They are overwritten.
 *
 * Over GF(2), P(x)^128 = P(x^128). So long division by x^16 + x^15 + x^2 + 1 with whole vectors in place of bits keeps
 * the remainder, and leaves only the last 16 vectors to the table.
 */
export function passesCrc16(at: usize, end: usize): bool {
  let quotient = i8x16.splat(0);
  for (; at + (DEGREE + 1) * VECTOR_BYTES <= end; at += VECTOR_BYTES) {
    quotient = v128.xor(quotient, v128.load(at)); // The term x^15 falls on the very next vector.
    subtract(at + (DEGREE - 2) * VECTOR_BYTES, quotient);
    subtract(at + DEGREE * VECTOR_BYTES, quotient);
  }
  subtract(at, quotient);
  return crc16(at, end) == 0;
}

function subtract(at: usize, bits: v128): void {
  v128.store(at, v128.xor(v128.load(at), bits));
}
