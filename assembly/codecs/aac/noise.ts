// Perceptual noise substitution, clause 4.6.13.
import { scale } from '../vectors';
import { Bands } from './bands';
import { IcsInfo } from './ics-info';
import { Codebook, SHORT_BYTES } from './syntax';

/** The 32-bit golden ratio, which spreads bits well as a multiplier. */
const MIXER: u32 = 0x9e3779b1;

/**
 * The standard leaves the generator open. This one is seeded from each sample's bytes, so that a frame sounds the same
 * after a seek as in an unbroken decode.
 */
export class NoiseSource {
  private lastHash: u32 = 0;
  private sample: usize = 0;
  private sizeBytes: i32 = 0;
  private isSeeded: bool = false;
  /** Four xorshift generators. */
  private readonly state: StaticArray<u32> = new StaticArray<u32>(4);

  reset(): void {
    this.lastHash = 0;
  }

  startSample(sample: usize, sizeBytes: i32): void {
    // Only a repeat of the sample just before goes on with its noise.
    if (!this.isSeeded) this.lastHash = 0;
    this.sample = sample;
    this.sizeBytes = sizeBytes;
    this.isSeeded = false;
  }

  fillBands(info: IcsInfo, bands: Bands, spectrum: usize): void {
    for (let band = 0; band < info.bandCount; band++) {
      if (bands.codebook(band) != Codebook.NOISE) continue;
      if (!this.isSeeded) this.seed();
      for (let at = info.startByte(band); at < info.endByte(band); at += SHORT_BYTES) {
        this.fill(spectrum + at, info.sizeBytes(band), bands.gain(band));
      }
    }
  }

  private seed(): void {
    let hash: u32 = 0;
    let at = 0;
    for (; at + 4 <= this.sizeBytes; at += 4) hash = mix(hash, load<u32>(this.sample + at));
    for (; at < this.sizeBytes; at++) hash = mix(hash, load<u8>(this.sample + at));
    hash |= 1;
    this.isSeeded = true;
    // The same noise in each of a run of equal samples would be heard as a buzz.
    if (hash == this.lastHash) return;
    this.lastHash = hash;
    for (let lane = 0; lane < 4; lane++) {
      hash = mix(hash, lane + 1);
      this.state[lane] = hash | 1;
    }
  }

  /** Writes noise whose energy is the square of `gain`. */
  private fill(target: usize, sizeBytes: usize, gain: f32): void {
    let state = v128.load(changetype<usize>(this.state));
    let energies = f32x4.splat(0);
    for (let at: usize = 0; at < sizeBytes; at += 16) {
      state = v128.xor(state, i32x4.shl(state, 13));
      state = v128.xor(state, i32x4.shr_u(state, 17));
      state = v128.xor(state, i32x4.shl(state, 5));
      const noise = f32x4.convert_i32x4_s(state); // Never 0.
      energies = f32x4.add(energies, f32x4.mul(noise, noise));
      v128.store(target + at, noise);
    }
    v128.store(changetype<usize>(this.state), state);
    const halves = f32x4.add(energies, v128.shuffle<f32>(energies, energies, 2, 3, 0, 1));
    scale(target, target, sizeBytes, gain / sqrt(f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1)));
  }
}

function mix(hash: u32, value: u32): u32 {
  return rotl<u32>((hash ^ value) * MIXER, 15);
}
