import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { scale, sumAndDifference } from '../vectors';
import { ChannelStream } from './channel-stream';
import { Codebook, MAX_BANDS, SHORT_BYTES } from './syntax';

/** ms_mask_present */
enum MaskKind {
  NONE = 0,
  BY_BAND = 1,
  ALL = 2,
}

/** The joint coding of a pair with a common window: M/S (clause 4.6.8.1), intensity (4.6.8.2) and shared noise. */
export class JointStereo {
  private readonly mask: StaticArray<bool> = new StaticArray<bool>(MAX_BANDS);

  readMask(reader: BitReader, bandCount: i32): bool {
    const kind = reader.read(2);
    if (kind > MaskKind.ALL) return malformed('its M/S mask is of the reserved kind');
    const mask = this.mask;
    for (let band = 0; band < bandCount; band++) {
      unchecked((mask[band] = kind == MaskKind.BY_BAND ? reader.readFlag() : kind == MaskKind.ALL));
    }
    return true;
  }

  /** Precondition: the channels share their `info`, and the mask was read for it. */
  apply(left: ChannelStream, right: ChannelStream): void {
    for (let band = 0, bandCount = left.info.bandCount; band < bandCount; band++) {
      const isMasked = unchecked(this.mask[band]);
      const leftCodebook = left.bands.codebook(band);
      const rightCodebook = right.bands.codebook(band);
      if (rightCodebook >= Codebook.INVERTED_INTENSITY) {
        const isInverted = isMasked != (rightCodebook == Codebook.INVERTED_INTENSITY);
        copyBand(left, right, band, isInverted ? -right.bands.gain(band) : right.bands.gain(band));
      } else if (!isMasked) {
        continue;
      } else if (leftCodebook < Codebook.NOISE && rightCodebook < Codebook.NOISE) {
        unmixBand(left, right, band);
      } else if (leftCodebook == Codebook.NOISE && rightCodebook == Codebook.NOISE) {
        copyBand(left, right, band, right.bands.gain(band) / left.bands.gain(band));
      }
    }
  }
}

function copyBand(left: ChannelStream, right: ChannelStream, band: i32, gain: f32): void {
  const info = left.info;
  for (let at = info.startByte(band); at < info.endByte(band); at += SHORT_BYTES) {
    scale(right.spectrum + at, left.spectrum + at, info.sizeBytes(band), gain);
  }
}

function unmixBand(mid: ChannelStream, side: ChannelStream, band: i32): void {
  const info = mid.info;
  for (let at = info.startByte(band); at < info.endByte(band); at += SHORT_BYTES) {
    sumAndDifference(mid.spectrum + at, side.spectrum + at, info.sizeBytes(band));
  }
}
