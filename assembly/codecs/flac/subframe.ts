// RFC 9639 section 9.2.
import { ReversedBitReader } from '../../bits/reversed-bit-reader';
import {
  CONSTANT,
  FIRST_FIXED,
  FIRST_LINEAR,
  LAST_FIXED,
  LAST_LINEAR,
  VERBATIM,
} from '../../extractors/flac/subframe-types';
import { malformed } from '../audio-codec';
import { addPrediction, coefficients, setFixedCoefficients } from './prediction';
import { readPlainValues, readResidual } from './residual';

const FORBIDDEN_PRECISION_BITS = 16;

/** Decodes one channel into `values` of 64 bits. Precondition: they hold `blockFrames`, rounded up to an even count. */
export function readSubframe(bits: ReversedBitReader, values: usize, blockFrames: i32, sampleBits: i32): bool {
  const type = bits.read(7); // With the zero bit before it.
  const wastedBits = bits.read(1) ? bits.readUnary() + 1 : 0;
  const widthBits = sampleBits - wastedBits;
  if (widthBits <= 0) return malformed('a subframe wastes all of its bits');
  const end = values + (blockFrames << 3);
  if (type == CONSTANT) {
    const constants = i64x2.splat(bits.readSigned(widthBits));
    for (let at = values; at < end; at += 16) v128.store(at, constants);
  } else if (type == VERBATIM) {
    readPlainValues(bits, values, end, widthBits);
  } else if (!readPredicted(bits, values, blockFrames, widthBits, type)) {
    return false;
  }
  if (wastedBits) for (let at = values; at < end; at += 16) v128.store(at, i64x2.shl(v128.load(at), wastedBits));
  return true;
}

function readPredicted(bits: ReversedBitReader, values: usize, blockFrames: i32, widthBits: i32, type: i32): bool {
  const isLinear = type >= FIRST_LINEAR && type <= LAST_LINEAR;
  if (!isLinear && (type < FIRST_FIXED || type > LAST_FIXED)) return malformed('a subframe has a reserved type');
  const order = isLinear ? type - FIRST_LINEAR + 1 : type - FIRST_FIXED;
  if (order > blockFrames) return malformed('a predictor is longer than its block');
  const warmUpEnd = values + (order << 3);
  readPlainValues(bits, values, warmUpEnd, widthBits);
  let shift: i64 = 0;
  if (isLinear) {
    const precisionBits = bits.read(4) + 1;
    shift = bits.readSigned(5);
    if (precisionBits == FORBIDDEN_PRECISION_BITS || shift < 0) {
      return malformed('a predictor has a forbidden precision or shift');
    }
    readPlainValues(bits, coefficients, coefficients + (order << 3), precisionBits);
  } else {
    setFixedCoefficients(order);
  }
  if (!readResidual(bits, values, blockFrames, order)) return false;
  addPrediction(warmUpEnd, values + (blockFrames << 3), order, shift);
  return true;
}
