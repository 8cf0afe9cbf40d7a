// The QMF banks, clause 4.6.18.4. Each transforms four slots at a time, a slot in each lane.
import { Lanes } from '../../lanes';
import { Dct4, turns } from './dct';
import { addressOf, BANDS, clear, Complex, CORE_BANDS, floats, FRAME_SLOTS, IMAGINARY, SLOT_BYTES } from './subbands';
import { QMF_WINDOW } from './tables.generated';

/** The standard's samples are 16-bit integers, and its envelopes are absolute. */
const FULL_SCALE: f32 = 32768;
/** A window spans ten slots. */
const PAST_SLOTS = 9;
const CORE_SLOT_BYTES = 4 * CORE_BANDS;
const OUTPUT_SLOT_BYTES = 4 * BANDS;
/** What the synthesis transform makes of a slot. */
const VECTOR_BYTES = 2 * OUTPUT_SLOT_BYTES;

const coreDct = new Dct4(CORE_BANDS);
const outputDct = new Dct4(BANDS);
/** The analysis bank's phase is three quarters of a sample from that of a DCT-IV. */
const ANALYSIS_TURNS = turns(CORE_BANDS, (-3 * Math.PI) / 256, (-3 * Math.PI) / 128);
const ANALYSIS_WINDOW = scaledWindow(320, 638, -2, 2 * FULL_SCALE);
const SYNTHESIS_WINDOW = scaledWindow(640, 0, 1, 1 / (64 * FULL_SCALE));

/** A bank's history, followed by what the frame adds to it. */
const timeline = memory.data((PAST_SLOTS + FRAME_SLOTS) * VECTOR_BYTES, 16);
const cosines = memory.data(16 * BANDS, 16);
const sines = memory.data(16 * BANDS, 16);

function scaledWindow(length: i32, first: i32, step: i32, gain: f32): StaticArray<f32> {
  const window = new StaticArray<f32>(length);
  for (let n = 0; n < length; n++) window[n] = gain * QMF_WINDOW[first + n * step];
  return window;
}

/** Splits the core's sound into 32 complex bands. */
export class QmfAnalysis {
  private readonly history: StaticArray<f32> = floats(PAST_SLOTS * CORE_SLOT_BYTES);

  reset(): void {
    clear(this.history);
  }

  /** Reads 1024 samples, and writes the low half of `FRAME_SLOTS` rows. */
  run(slots: usize, samples: usize): void {
    const historyBytes = PAST_SLOTS * CORE_SLOT_BYTES;
    memory.copy(timeline, addressOf(this.history), historyBytes);
    memory.copy(timeline + historyBytes, samples, FRAME_SLOTS * CORE_SLOT_BYTES);
    for (let slot = 0; slot < FRAME_SLOTS; slot += 4) {
      foldInput(timeline + slot * CORE_SLOT_BYTES);
      coreDct.cosine(cosines);
      coreDct.sine(sines);
      storeBands(slots + slot * SLOT_BYTES);
    }
    memory.copy(addressOf(this.history), timeline + FRAME_SLOTS * CORE_SLOT_BYTES, historyBytes);
  }
}

/** Joins 64 complex bands into sound at twice the core's rate. */
export class QmfSynthesis {
  private readonly history: StaticArray<f32> = floats(PAST_SLOTS * VECTOR_BYTES);

  reset(): void {
    clear(this.history);
  }

  continueFrom(other: QmfSynthesis): void {
    memory.copy(addressOf(this.history), addressOf(other.history), PAST_SLOTS * VECTOR_BYTES);
  }

  /**
   * Reads `FRAME_SLOTS` rows and writes 2048 samples. The downsampled bank of clause 4.6.18.4.3 equals every other
   * sample of the low bands alone: it leaves those in the first half of the same space.
   */
  run(samples: usize, slots: usize, isDownsampled: bool): void {
    const historyBytes = PAST_SLOTS * VECTOR_BYTES;
    memory.copy(timeline, addressOf(this.history), historyBytes);
    for (let slot = 0; slot < FRAME_SLOTS; slot += 4) {
      loadBands(slots + slot * SLOT_BYTES, isDownsampled ? CORE_BANDS : BANDS);
      outputDct.cosine(cosines);
      outputDct.sine(sines);
      unfoldOutput(timeline + historyBytes + slot * VECTOR_BYTES);
    }
    windowOutput(samples);
    memory.copy(addressOf(this.history), timeline + FRAME_SLOTS * VECTOR_BYTES, historyBytes);
    if (!isDownsampled) return;
    for (let at = 0; at < FRAME_SLOTS * CORE_SLOT_BYTES; at += 16) {
      v128.store(samples + at, Lanes.evens(v128.load(samples + 2 * at), v128.load(samples + 2 * at, 16)));
    }
  }
}

class Taps {
  /** Five products, 64 input samples apart. */
  @inline static ofInput(samples: usize, window: usize): v128 {
    let sum = Complex.dot(v128.load(samples), v128.load(samples, 256), v128.load(window), v128.load(window, 256));
    sum = f32x4.add(sum, f32x4.mul(v128.load(samples, 512), v128.load(window, 512)));
    sum = f32x4.add(sum, f32x4.mul(v128.load(samples, 768), v128.load(window, 768)));
    return f32x4.add(sum, f32x4.mul(v128.load(samples, 1024), v128.load(window, 1024)));
  }

  /** The second half of one slot's vector, and the first half of the next, lie side by side. */
  @inline static ofSlotPair(older: usize, olderTaps: v128, newerTaps: v128): v128 {
    return Complex.dot(v128.load(older), v128.load(older, OUTPUT_SLOT_BYTES), olderTaps, newerTaps);
  }

  @inline static transpose(target: usize, targetStrideBytes: i32, source: usize, strideBytes: i32): void {
    const third = source + 2 * strideBytes;
    const a = v128.load(source);
    const b = v128.load(source + strideBytes);
    Lanes.storeTransposed(target, targetStrideBytes, a, b, v128.load(third), v128.load(third + strideBytes));
  }
}

/** Windows four slots down to 64 values each, and splits those into their odd and even parts. */
function foldInput(samples: usize): void {
  const window = addressOf(ANALYSIS_WINDOW);
  for (let at = 0; at < 2 * CORE_SLOT_BYTES; at += 16) {
    const first = Taps.ofInput(samples + at, window + at);
    const second = Taps.ofInput(samples + at + CORE_SLOT_BYTES, window + at);
    const third = Taps.ofInput(samples + at + 2 * CORE_SLOT_BYTES, window + at);
    const fourth = Taps.ofInput(samples + at + 3 * CORE_SLOT_BYTES, window + at);
    Lanes.storeTransposed(sines + 4 * at, 16, first, second, third, fourth);
  }
  for (let at = 0; at < 16 * CORE_BANDS; at += 16) {
    const older = v128.load(sines + at);
    const newer = v128.load(sines + 16 * (BANDS - 1) - at);
    v128.store(cosines + at, f32x4.sub(newer, older));
    v128.store(sines + at, f32x4.add(newer, older));
  }
}

function storeBands(slots: usize): void {
  for (let at = 0, turn = addressOf(ANALYSIS_TURNS); at < 16 * CORE_BANDS; at += 16, turn += 32) {
    const re = v128.load(cosines + at);
    const im = v128.load(sines + at);
    v128.store(cosines + at, Complex.real(re, im, v128.load(turn), v128.load(turn, 16)));
    v128.store(sines + at, Complex.imaginary(re, im, v128.load(turn), v128.load(turn, 16)));
  }
  for (let at = 0; at < CORE_SLOT_BYTES; at += 16) {
    Taps.transpose(slots + at, SLOT_BYTES, cosines + 4 * at, 16);
    Taps.transpose(slots + at + IMAGINARY, SLOT_BYTES, sines + 4 * at, 16);
  }
}

function loadBands(slots: usize, bandCount: i32): void {
  for (let at = 0; at < 4 * bandCount; at += 16) {
    Taps.transpose(cosines + 4 * at, 16, slots + at, SLOT_BYTES);
    Taps.transpose(sines + 4 * at, 16, slots + at + IMAGINARY, SLOT_BYTES);
  }
  if (bandCount == BANDS) return;
  memory.fill(cosines + 16 * bandCount, 0, 16 * (BANDS - bandCount));
  memory.fill(sines + 16 * bandCount, 0, 16 * (BANDS - bandCount));
}

/** v[n] = sine[n] - cosine[n] and v[127 - n] = sine[n] + cosine[n], for four slots. */
function unfoldOutput(vectors: usize): void {
  for (let at = 0; at < OUTPUT_SLOT_BYTES; at += 16) {
    const s0 = v128.load(sines + 4 * at);
    const s1 = v128.load(sines + 4 * at, 16);
    const s2 = v128.load(sines + 4 * at, 32);
    const s3 = v128.load(sines + 4 * at, 48);
    const c0 = v128.load(cosines + 4 * at);
    const c1 = v128.load(cosines + 4 * at, 16);
    const c2 = v128.load(cosines + 4 * at, 32);
    const c3 = v128.load(cosines + 4 * at, 48);
    const front = vectors + at;
    const back = vectors + VECTOR_BYTES - 16 - at;
    Lanes.storeTransposed(
      front,
      VECTOR_BYTES,
      f32x4.sub(s0, c0),
      f32x4.sub(s1, c1),
      f32x4.sub(s2, c2),
      f32x4.sub(s3, c3),
    );
    Lanes.storeTransposed(
      back,
      VECTOR_BYTES,
      f32x4.add(s3, c3),
      f32x4.add(s2, c2),
      f32x4.add(s1, c1),
      f32x4.add(s0, c0),
    );
  }
}

/** Goes down the slots for each four samples, so that their ten taps stay in registers. */
function windowOutput(samples: usize): void {
  for (let at = 0; at < OUTPUT_SLOT_BYTES; at += 16) {
    const window = addressOf(SYNTHESIS_WINDOW) + at;
    const tap0 = v128.load(window);
    const tap1 = v128.load(window, OUTPUT_SLOT_BYTES);
    const tap2 = v128.load(window, 2 * OUTPUT_SLOT_BYTES);
    const tap3 = v128.load(window, 3 * OUTPUT_SLOT_BYTES);
    const tap4 = v128.load(window, 4 * OUTPUT_SLOT_BYTES);
    const tap5 = v128.load(window, 5 * OUTPUT_SLOT_BYTES);
    const tap6 = v128.load(window, 6 * OUTPUT_SLOT_BYTES);
    const tap7 = v128.load(window, 7 * OUTPUT_SLOT_BYTES);
    const tap8 = v128.load(window, 8 * OUTPUT_SLOT_BYTES);
    const tap9 = v128.load(window, 9 * OUTPUT_SLOT_BYTES);
    let oldest = timeline + OUTPUT_SLOT_BYTES + at;
    for (let slot = 0; slot < FRAME_SLOTS; slot++, oldest += VECTOR_BYTES) {
      let sum = f32x4.add(Taps.ofSlotPair(oldest, tap9, tap8), Taps.ofSlotPair(oldest + 2 * VECTOR_BYTES, tap7, tap6));
      sum = f32x4.add(sum, Taps.ofSlotPair(oldest + 4 * VECTOR_BYTES, tap5, tap4));
      sum = f32x4.add(sum, Taps.ofSlotPair(oldest + 6 * VECTOR_BYTES, tap3, tap2));
      sum = f32x4.add(sum, Taps.ofSlotPair(oldest + 8 * VECTOR_BYTES, tap1, tap0));
      v128.store(samples + at + slot * OUTPUT_SLOT_BYTES, sum);
    }
  }
}
