import { ReversedBitReader } from '../../bits/reversed-bit-reader';

/** This order stands for plain differences. */
const DIFFERENCES_ORDER = 31;

/** A channel's linear predictor, whose coefficients adapt after each value by the sign of its error. */
export class Predictor {
  /** Scales the rate of the residual's running mean. */
  rateQuarters: i32 = 0;
  private hasSecondStage: bool = false;
  private shift: i32 = 0;
  private order: i32 = 0;
  /** The first is for the oldest value. */
  private readonly coefficients: StaticArray<i16> = new StaticArray<i16>(DIFFERENCES_ORDER);

  read(bits: ReversedBitReader): void {
    this.hasSecondStage = bits.read(4) != 0;
    this.shift = bits.read(4);
    this.rateQuarters = bits.read(3);
    this.order = bits.read(5);
    for (let tap = this.order - 1; tap >= 0; tap--) this.coefficients[tap] = i16(bits.read(16));
  }

  /** Turns the 32-bit residuals in `[start, end)` into values, which wrap at `widthBits`. */
  restore(start: usize, end: usize, widthBits: i32): void {
    const spareBits = 32 - widthBits;
    if (this.hasSecondStage) accumulate(start, end, spareBits);
    if (this.order == 0) return;
    const warmUpEnd = this.order == DIFFERENCES_ORDER ? end : min(end, start + ((this.order + 1) << 2));
    accumulate(start, warmUpEnd, spareBits);
    this.predict(warmUpEnd, end, spareBits);
  }

  /** The taps weigh the last `order` values, each less the base: the value before them all. */
  private predict(at: usize, end: usize, spareBits: i32): void {
    const coefficients = changetype<usize>(this.coefficients);
    const order = this.order;
    const shift = this.shift;
    for (; at < end; at += 4) {
      const past = at - (order << 2);
      const base = load<i32>(past - 4);
      let sum = (1 << shift) >> 1;
      for (let tap = 0; tap < order; tap++) {
        sum += i32(load<i16>(coefficients + (tap << 1))) * (load<i32>(past + (tap << 2)) - base);
      }
      let error = load<i32>(at);
      store<i32>(at, ((base + (sum >> shift) + error) << spareBits) >> spareBits);

      // From the oldest on, each tap takes one step against the error, until the steps account for it.
      const direction = signOf(error);
      for (let tap = 0; tap < order && error * direction > 0; tap++) {
        const difference = load<i32>(past + (tap << 2)) - base;
        const step = signOf(difference) * direction;
        const coefficient = coefficients + (tap << 1);
        store<i16>(coefficient, i32(load<i16>(coefficient)) + step);
        error -= (tap + 1) * ((step * difference) >> shift);
      }
    }
  }
}

function accumulate(start: usize, end: usize, spareBits: i32): void {
  let value = load<i32>(start);
  for (let at = start + 4; at < end; at += 4) {
    value = ((value + load<i32>(at)) << spareBits) >> spareBits;
    store<i32>(at, value);
  }
}

function signOf(value: i32): i32 {
  return (value >> 31) | (-value >>> 31);
}
