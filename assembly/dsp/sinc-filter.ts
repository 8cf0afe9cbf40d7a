import { SAMPLE_BYTES, SoundBlock, VECTOR_BYTES } from './sound-block';

/** The filter's length, in frames at the lower of the two rates. */
const SPAN_FRAMES: f64 = 128;
const STOPBAND_DB: f64 = 96;
/** Kaiser's formulas for the window's shape, and for the transition band in cycles a frame. */
const KAISER_BETA: f64 = 0.1102 * (STOPBAND_DB - 8.7);
const TRANSITION_WIDTH: f64 = (STOPBAND_DB - 7.95) / (14.36 * SPAN_FRAMES);
/** The stopband starts at the lower Nyquist frequency, so nothing aliases. The passband ends at 90% of it. */
const CUTOFF: f64 = 0.5 - TRANSITION_WIDTH / 2;

/** Up to this size, every phase has a row of its own. That covers all pairs of the usual rates. */
const MAX_EXACT_COEFFICIENTS: i64 = 128 * 1024;
/** Otherwise rows are this many to a frame at the lower rate, and a blend of two errs by less than -94 dB. */
const BLENDED_ROWS_PER_FRAME: f64 = 256;
/** What one turn of the loop in `convolve` takes. */
const TAPS_PER_TURN = 16;

/** A Kaiser-windowed sinc low-pass, tabulated for output frames that fall between two input frames. */
export class SincFilter {
  readonly tapCount: i32;
  private readonly phaseCount: i32;
  private readonly rowsPerFrame: i32;
  /** One row more than `rowsPerFrame`, so that the last phase has a neighbour to blend with. */
  private readonly rows: SoundBlock;
  private readonly blended: SoundBlock;

  /** `bandwidth` is the output's rate over the input's, and at most 1. */
  constructor(phaseCount: i32, bandwidth: f64) {
    const tapCount = <i32>Math.ceil(SPAN_FRAMES / bandwidth / TAPS_PER_TURN) * TAPS_PER_TURN;
    const isExact = <i64>phaseCount * tapCount <= MAX_EXACT_COEFFICIENTS;
    const rowsPerFrame = isExact ? phaseCount : <i32>Math.ceil(BLENDED_ROWS_PER_FRAME * bandwidth);
    this.tapCount = tapCount;
    this.phaseCount = phaseCount;
    this.rowsPerFrame = rowsPerFrame;
    this.rows = new SoundBlock(rowsPerFrame + 1, tapCount);
    this.blended = new SoundBlock(1, tapCount);
    for (let row = 0; row <= rowsPerFrame; row++) {
      tabulate(this.rows.at(row), tapCount, <f64>row / rowsPerFrame, bandwidth);
    }
  }

  /** The taps before the input frame at, or just before, the output frame. */
  @inline get leadingTaps(): i32 {
    return this.tapCount / 2 - 1;
  }

  /** The taps for an output frame `phase / phaseCount` past an input frame. They last until the next call. */
  @inline tapsAt(phase: i32): usize {
    return this.rowsPerFrame == this.phaseCount ? this.rows.at(phase) : this.blend(phase);
  }

  private blend(phase: i32): usize {
    const position = (<f64>phase * this.rowsPerFrame) / this.phaseCount;
    const row = <i32>position;
    const weight = f32x4.splat(<f32>(position - row));
    const before = this.rows.at(row);
    const after = this.rows.at(row + 1);
    const target = this.blended.at(0);
    for (let at: usize = 0, end = this.rows.strideBytes; at < end; at += VECTOR_BYTES) {
      const taps = v128.load(before + at);
      v128.store(target + at, f32x4.add(taps, f32x4.mul(f32x4.sub(v128.load(after + at), taps), weight)));
    }
    return target;
  }
}

/** Precondition: both spans hold `tapCount` floats, which is a filter's own count. */
export function convolve(samples: usize, taps: usize, tapCount: i32): f32 {
  // Four sums, so that no addition waits for the one before.
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const end = taps + <usize>tapCount * SAMPLE_BYTES;
  do {
    a = f32x4.add(a, f32x4.mul(v128.load(samples), v128.load(taps)));
    b = f32x4.add(b, f32x4.mul(v128.load(samples, 16), v128.load(taps, 16)));
    c = f32x4.add(c, f32x4.mul(v128.load(samples, 32), v128.load(taps, 32)));
    d = f32x4.add(d, f32x4.mul(v128.load(samples, 48), v128.load(taps, 48)));
    samples += <usize>TAPS_PER_TURN * SAMPLE_BYTES;
    taps += <usize>TAPS_PER_TURN * SAMPLE_BYTES;
  } while (taps < end);
  const sums = f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
  const pairs = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

function tabulate(row: usize, tapCount: i32, offsetFrames: f64, bandwidth: f64): void {
  const halfFrames = <f64>(tapCount / 2);
  const cutoff = CUTOFF * bandwidth;
  const windowPeak = besselI0(KAISER_BETA);
  for (let tap = 0; tap < tapCount; tap++) {
    const distance = tap - (halfFrames - 1) - offsetFrames;
    const sinc = distance == 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * distance) / (Math.PI * distance);
    const reach = distance / halfFrames;
    const window = besselI0(KAISER_BETA * Math.sqrt(1 - reach * reach)) / windowPeak;
    store<f32>(row + <usize>tap * SAMPLE_BYTES, <f32>(sinc * window));
  }
}

/** The modified Bessel function of order zero, by its power series. */
function besselI0(x: f64): f64 {
  let sum: f64 = 1;
  for (let k: f64 = 1, term: f64 = 1; term > sum * 1e-10; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}
