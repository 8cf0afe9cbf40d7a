// RFC 9639 sections 9.2.5 and 9.2.6. A 64-bit product costs no more than a 32-bit one, so one path serves every width.

export const MAX_ORDER = 32;
/** The streamable subset's limit at up to 48 kHz. */
const MAX_UNROLLED_ORDER = 12;

/** Of 64 bits each, the first for the latest value. */
export const coefficients = memory.data(MAX_ORDER * 8, 16);

/** The fixed predictors are the rows of Pascal's triangle, with alternating signs. */
export function setFixedCoefficients(order: i32): void {
  let coefficient = -1;
  for (let tap = 0; tap < order; tap++) {
    coefficient = (-coefficient * (order - tap)) / (tap + 1);
    store<i64>(coefficients + (tap << 3), coefficient);
  }
}

/** Adds the prediction to each 64-bit residual in `[at, end)`. Precondition: `order` values come before `at`. */
export function addPrediction(at: usize, end: usize, order: i32, shift: i64): void {
  if (order == 0) return;
  if (order == 1) Predictor.run(at, end, shift, 1, 1);
  else if (order == 2) Predictor.run(at, end, shift, 2, 2);
  else if (order == 3) Predictor.run(at, end, shift, 3, 3);
  else if (order == 4) Predictor.run(at, end, shift, 4, 4);
  else if (order == 5) Predictor.run(at, end, shift, 5, 5);
  else if (order == 6) Predictor.run(at, end, shift, 6, 6);
  else if (order == 7) Predictor.run(at, end, shift, 7, 7);
  else if (order == 8) Predictor.run(at, end, shift, 8, 8);
  else if (order == 9) Predictor.run(at, end, shift, 9, 9);
  else if (order == 10) Predictor.run(at, end, shift, 10, 10);
  else if (order == 11) Predictor.run(at, end, shift, 11, 11);
  else if (order == 12) Predictor.run(at, end, shift, 12, 12);
  else Predictor.run(at, end, shift, MAX_UNROLLED_ORDER, order);
}

class Predictor {
  /** `unrolled` is a constant at each call, so the tests of it vanish. Taps beyond it take a loop. */
  @inline static run(at: usize, end: usize, shift: i64, unrolled: i32, order: i32): void {
    const c1 = load<i64>(coefficients, 0);
    const c2 = load<i64>(coefficients, 8);
    const c3 = load<i64>(coefficients, 16);
    const c4 = load<i64>(coefficients, 24);
    const c5 = load<i64>(coefficients, 32);
    const c6 = load<i64>(coefficients, 40);
    const c7 = load<i64>(coefficients, 48);
    const c8 = load<i64>(coefficients, 56);
    const c9 = load<i64>(coefficients, 64);
    const c10 = load<i64>(coefficients, 72);
    const c11 = load<i64>(coefficients, 80);
    const c12 = load<i64>(coefficients, 88);
    let latest = load<i64>(at - 8);
    // The pointer trails, since the offset of a load cannot be negative.
    const lagBytes = MAX_UNROLLED_ORDER * 8;
    for (let past = at - lagBytes, last = end - lagBytes; past < last; past += 8) {
      let sum: i64 = 0;
      if (order > unrolled) {
        for (let tap = unrolled; tap < order; tap++) {
          sum += load<i64>(coefficients + (tap << 3)) * load<i64>(past + lagBytes - 8 - (tap << 3));
        }
      }
      if (unrolled >= 12) sum += c12 * load<i64>(past);
      if (unrolled >= 11) sum += c11 * load<i64>(past, 8);
      if (unrolled >= 10) sum += c10 * load<i64>(past, 16);
      if (unrolled >= 9) sum += c9 * load<i64>(past, 24);
      if (unrolled >= 8) sum += c8 * load<i64>(past, 32);
      if (unrolled >= 7) sum += c7 * load<i64>(past, 40);
      if (unrolled >= 6) sum += c6 * load<i64>(past, 48);
      if (unrolled >= 5) sum += c5 * load<i64>(past, 56);
      if (unrolled >= 4) sum += c4 * load<i64>(past, 64);
      if (unrolled >= 3) sum += c3 * load<i64>(past, 72);
      if (unrolled >= 2) sum += c2 * load<i64>(past, 80);
      // Only this last product waits for the value before.
      latest = load<i64>(past, lagBytes) + ((sum + c1 * latest) >> shift);
      store<i64>(past, latest, lagBytes);
    }
  }
}
