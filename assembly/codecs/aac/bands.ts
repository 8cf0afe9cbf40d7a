import { BitReader } from '../../bits/bit-reader';
import { HuffmanTable } from '../../bits/huffman';
import { malformed } from '../audio-codec';
import { IcsInfo } from './ics-info';
import { Codebook, MAX_BANDS } from './syntax';
import { SCALE_FACTOR_CODES } from './tables.generated';

const ZERO_DIFFERENCE = 60;
/** The scale factor whose gain is 1. */
const UNITY_SCALE_FACTOR = 100;
const MAX_SCALE_FACTOR = 255;
const NOISE_OFFSET = 90;
const FIRST_NOISE_BITS = 9;
/** Noise energies and intensity positions have no range of their own. This one keeps their gains finite. */
const MAX_QUARTER_STEPS = 155;
/** 2^(n/4) */
const QUARTER_STEPS = memory.data<f32>([1, 1.189207115002721, 1.4142135623730951, 1.681792830507429]);

const differences = HuffmanTable.fromPacked(SCALE_FACTOR_CODES);

/** hcod_sf */
export function readDifference(reader: BitReader): i32 {
  return differences.read(reader) - ZERO_DIFFERENCE;
}

/** The codebook and the gain of each band of a channel, clauses 4.5.2.3.2 and 4.6.2. */
export class Bands {
  private readonly codebooks: StaticArray<u8> = new StaticArray<u8>(MAX_BANDS);
  private readonly gains: StaticArray<f32> = new StaticArray<f32>(MAX_BANDS);

  @inline codebook(band: i32): Codebook {
    return unchecked(this.codebooks[band]);
  }

  @inline hasCodedLines(band: i32): bool {
    return u32(this.codebook(band) - 1) < u32(Codebook.ESCAPE);
  }

  /** For noise, the root of the band's energy. For intensity, the ratio to the left channel. Not set for `ZERO`. */
  @inline gain(band: i32): f32 {
    return unchecked(this.gains[band]);
  }

  /** section_data */
  readSections(reader: BitReader, info: IcsInfo): bool {
    const lengthBits = info.isShort ? 3 : 5;
    const lengthEscape = (1 << lengthBits) - 1;
    for (let band = 0; band < info.bandCount;) {
      for (const groupEnd = band + info.bandsPerGroup; band < groupEnd;) {
        const codebook = reader.read(4);
        if (codebook == Codebook.RESERVED) return malformed('a section has the reserved codebook');
        let end = band;
        for (let step = lengthEscape; step == lengthEscape && end <= groupEnd; end += step) {
          step = reader.read(lengthBits);
        }
        if (reader.isOverrun) return malformed('it is cut short');
        if (end > groupEnd) return malformed('a section runs past the last band');
        for (; band < end; band++) unchecked((this.codebooks[band] = u8(codebook)));
      }
    }
    return true;
  }

  /** scale_factor_data. Scale factors, noise energies and intensity positions each have a running sum. */
  readGains(reader: BitReader, bandCount: i32, globalGain: i32): bool {
    let scaleFactor = globalGain;
    let noiseEnergy = globalGain - NOISE_OFFSET;
    let position = 0;
    let hasNoise = false;
    for (let band = 0; band < bandCount; band++) {
      const codebook = this.codebook(band);
      if (codebook == Codebook.ZERO) continue;
      let steps: i32;
      if (codebook <= Codebook.ESCAPE) {
        scaleFactor += differences.read(reader) - ZERO_DIFFERENCE;
        if (u32(scaleFactor) > u32(MAX_SCALE_FACTOR)) return malformed('a scale factor is out of range');
        steps = scaleFactor - UNITY_SCALE_FACTOR;
      } else if (codebook == Codebook.NOISE) {
        noiseEnergy += hasNoise
          ? readDifference(reader)
          : reader.read(FIRST_NOISE_BITS) - (1 << (FIRST_NOISE_BITS - 1));
        hasNoise = true;
        steps = clampSteps(noiseEnergy);
      } else {
        position += readDifference(reader);
        steps = clampSteps(-position);
      }
      const gain = load<i32>(QUARTER_STEPS + ((steps & 3) << 2)) + ((steps >> 2) << 23); // Adds to the exponent.
      unchecked((this.gains[band] = reinterpret<f32>(gain)));
    }
    return true;
  }
}

function clampSteps(steps: i32): i32 {
  return max(-MAX_QUARTER_STEPS, min(steps, MAX_QUARTER_STEPS));
}
