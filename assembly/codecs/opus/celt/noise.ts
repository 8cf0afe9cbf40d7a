const MULTIPLIER: u32 = 1664525;
const INCREMENT: u32 = 1013904223;
/** About 48 dB below the lines that are folded. */
const DITHER: f32 = 1.0 / 256;

/** The generator that fills bands without pulses. Each frame seeds the next, so all decoders have the same noise. */
export class Noise {
  seed: u32 = 0;

  fill(lines: usize, count: i32): void {
    let seed = this.seed;
    for (let at = 0; at < count << 2; at += 4) {
      seed = seed * MULTIPLIER + INCREMENT;
      store<f32>(lines + at, f32(i32(seed) >> 20));
    }
    this.seed = seed;
  }

  copyWithDither(lines: usize, source: usize, count: i32): void {
    let seed = this.seed;
    for (let at = 0; at < count << 2; at += 4) {
      seed = seed * MULTIPLIER + INCREMENT;
      store<f32>(lines + at, load<f32>(source + at) + withRandomSign(DITHER, seed));
    }
    this.seed = seed;
  }

  fillWithSigns(lines: usize, count: i32, strideBytes: i32, magnitude: f32): void {
    for (; count > 0; count--, lines += strideBytes) {
      this.seed = this.seed * MULTIPLIER + INCREMENT;
      store<f32>(lines, withRandomSign(magnitude, this.seed));
    }
  }
}

/** Bit 15 of the seed makes it positive. */
function withRandomSign(magnitude: f32, seed: u32): f32 {
  return reinterpret<f32>(reinterpret<u32>(magnitude) | ((~seed & 0x8000) << 16));
}
