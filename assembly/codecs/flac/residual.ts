// RFC 9639 section 9.2.7.
import { ReversedBitReader, WINDOW_BITS } from '../../bits/reversed-bit-reader';
import { malformed } from '../audio-codec';

/** Up to these parameters, four codes or two nearly always fit in one window. */
const MAX_PARAMETER_FOR_FOUR = 10;
const MAX_PARAMETER_FOR_TWO = 24;

/** Fills the 64-bit `values` from index `order` on. Precondition: they hold `blockFrames`. */
export function readResidual(bits: ReversedBitReader, values: usize, blockFrames: i32, order: i32): bool {
  const parameterBits = 4 + bits.read(2);
  if (parameterBits > 5) return malformed('a residual has a reserved coding method');
  const partitionOrder = bits.read(4);
  const partitionFrames = blockFrames >> partitionOrder;
  if (partitionFrames << partitionOrder != blockFrames || partitionFrames < order) {
    return malformed('the partitions of a residual do not fit its block');
  }
  const escape = (1 << parameterBits) - 1;
  let at = values + (order << 3);
  for (let partition = 1; partition <= 1 << partitionOrder; partition++) {
    const end = values + ((partition * partitionFrames) << 3);
    const parameter = bits.read(parameterBits);
    if (parameter == escape) readPlainValues(bits, at, end, bits.read(5));
    else readRiceCodes(bits, at, end, parameter);
    if (bits.isOverrun) return malformed('it is cut short');
    at = end;
  }
  return true;
}

export function readPlainValues(bits: ReversedBitReader, at: usize, end: usize, widthBits: i32): void {
  if (widthBits == 0) memory.fill(at, 0, end - at);
  else for (; at < end; at += 8) store<i64>(at, bits.readSigned(widthBits));
}

function readRiceCodes(bits: ReversedBitReader, at: usize, end: usize, parameter: i32): void {
  while (at < end && !bits.isOverrun) {
    if (parameter <= MAX_PARAMETER_FOR_FOUR) at = readFours(bits, at, end, parameter);
    else if (parameter <= MAX_PARAMETER_FOR_TWO) at = readTwos(bits, at, end, parameter);
    if (at == end) return;
    const quotient = bits.readUnary();
    store<i64>(at, Rice.unfold((quotient << parameter) | bits.read(parameter)));
    at += 8;
  }
}

function readFours(bits: ReversedBitReader, at: usize, end: usize, parameter: i32): usize {
  return Rice.readGroups(bits, at, end, parameter, 4);
}

function readTwos(bits: ReversedBitReader, at: usize, end: usize, parameter: i32): usize {
  return Rice.readGroups(bits, at, end, parameter, 2);
}

class Rice {
  /**
   * Takes `groupSize` codes from each window with no branch between them, and only then asks whether they fitted.
   * Returns where it stopped: at a group that did not, or that would pass `end`.
   */
  @inline static readGroups(bits: ReversedBitReader, at: usize, end: usize, parameter: i32, groupSize: i32): usize {
    const origin = bits.origin;
    const endBits = bits.sizeBytes << 3;
    const tailBits = u64(parameter + 1);
    const divisor = 1 << parameter;
    let positionBits = bits.positionBits;
    for (const last = end - (groupSize << 3); at <= last && positionBits <= endBits; at += groupSize << 3) {
      let window = ReversedBitReader.windowAt(origin, positionBits);
      let zeros = clz(window);
      let allZeros = zeros;
      window = Rice.take(at, window, zeros, tailBits, divisor);
      allZeros += zeros = clz(window);
      window = Rice.take(at + 8, window, zeros, tailBits, divisor);
      if (groupSize == 4) {
        allZeros += zeros = clz(window);
        window = Rice.take(at + 16, window, zeros, tailBits, divisor);
        allZeros += zeros = clz(window);
        Rice.take(at + 24, window, zeros, tailBits, divisor);
      }
      const usedBits = i32(allZeros) + groupSize * i32(tailBits);
      if (usedBits > WINDOW_BITS) break;
      positionBits += usedBits;
    }
    bits.positionBits = positionBits;
    return at;
  }

  /** One rotation brings the code's remainder to the bottom, and the next code to the top. */
  @inline static take(target: usize, window: u64, zeros: u64, tailBits: u64, divisor: i32): u64 {
    const rotated = rotl<u64>(window, zeros + tailBits);
    store<i64>(target, Rice.unfold(i32(zeros) * divisor + (i32(rotated) & (divisor - 1))));
    return rotated;
  }

  @inline static unfold(folded: i32): i32 {
    return (folded >>> 1) ^ -(folded & 1);
  }
}
