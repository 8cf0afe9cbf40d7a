import { PRE_EMPHASIS } from '../tables.generated';
import { BandLayout, GRANULE_LINES, WINDOW_COUNT } from './bands';
import { readLines } from './huffman-lines';
import { Reservoir } from './reservoir';
import { ScaleFactors } from './scale-factors';
import { Granule } from './side-info';

/** Gains are in steps of 2^(1/4). This global gain stands for 1. */
const UNIT_GAIN_STEPS = 210;
const STEPS_PER_WINDOW_GAIN = 8;

const QUARTER_POWERS = memory.data(16, 16);
for (let i = 0; i < 4; i++) store<f32>(QUARTER_POWERS + 4 * i, f32(Math.pow(2, f64(i) / 4)));

const reordered = memory.data(4 * GRANULE_LINES, 16);

/** 2^(steps / 4). Precondition: that is a normal float. */
export function gainOf(steps: i32): f32 {
  return reinterpret<f32>(load<i32>((steps & 3) << 2, QUARTER_POWERS) + ((steps >> 2) << 23));
}

/** The lines of one channel in the current granule. */
export class Spectrum {
  readonly scaleFactors: ScaleFactors = new ScaleFactors();
  /** The lines from here on are zero. */
  lineCount: i32 = 0;

  /** Precondition: `lines` has room for `GRANULE_LINES` floats. */
  constructor(readonly lines: usize) {}

  read(reservoir: Reservoir, granule: Granule, endBits: i32): void {
    this.lineCount = granule.sizeBits ? readLines(this.lines, reservoir, granule, endBits) : 0;
    memory.fill(this.lines + 4 * this.lineCount, 0, 4 * (GRANULE_LINES - this.lineCount));
  }

  /** The gains of clause 2.4.3.4.7.1, and `extraSteps` more. */
  applyGains(granule: Granule, extraSteps: i32): void {
    const bands = granule.bands;
    const values = this.scaleFactors.values;
    const globalSteps = granule.globalGain - UNIT_GAIN_STEPS + extraSteps;
    const scaleShift = granule.hasCoarseScale ? 2 : 1;
    for (let band = 0; bands.firstLine(band) < this.lineCount; band++) {
      let steps = globalSteps - (i32(unchecked(values[band])) << scaleShift);
      if (band >= bands.longCount) steps -= STEPS_PER_WINDOW_GAIN * granule.windowGains[bands.windowOf(band)];
      else if (granule.hasPreEmphasis) steps -= i32(PRE_EMPHASIS[band]) << scaleShift;
      scaleBand(this.lines + 4 * bands.firstLine(band), this.lines + 4 * bands.firstLine(band + 1), gainOf(steps));
    }
  }

  /** Clause 2.4.3.4.8: puts the three windows' values for each short line side by side. */
  reorder(bands: BandLayout): void {
    const start = bands.firstLine(bands.longCount);
    let end = start;
    for (let band = bands.longCount; end < this.lineCount; band += WINDOW_COUNT) {
      const widthBytes = 4 * (bands.firstLine(band + 1) - end);
      let source = this.lines + 4 * end;
      let target = reordered + 4 * end;
      for (const sourceEnd = source + widthBytes; source < sourceEnd; source += 4, target += 4 * WINDOW_COUNT) {
        store<f32>(target, load<f32>(source));
        store<f32>(target, load<f32>(source + widthBytes), 4);
        store<f32>(target, load<f32>(source + 2 * widthBytes), 8);
      }
      end = bands.firstLine(band + WINDOW_COUNT);
    }
    if (end == start) return;
    memory.copy(this.lines + 4 * start, reordered + 4 * start, 4 * (end - start));
    this.lineCount = end;
  }
}

/** Precondition: the band has an even number of lines, as all do. */
function scaleBand(at: usize, end: usize, gain: f32): void {
  const gains = f32x4.splat(gain);
  for (; at + 16 <= end; at += 16) v128.store(at, f32x4.mul(v128.load(at), gains));
  if (at < end) v128.store64_lane(at, f32x4.mul(v128.load64_zero(at), gains), 0);
}
