import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { MAX_BANDS, SHORT_BYTES, SHORT_WINDOWS, WindowSequence } from './syntax';
import { LONG_BAND_EDGES, LONG_TNS_BANDS, SHORT_BAND_EDGES, SHORT_TNS_BANDS } from './tables.generated';

/**
 * ics_info, clause 4.5.2.3: the windows of a frame and their bands.
 *
 * Bands are numbered through all groups of windows, in the order of the bitstream. In a spectrum, band b has a run of
 * `sizeBytes(b)` for each window of its group: from `startByte(b)` up to `endByte(b)`, in steps of `SHORT_BYTES`.
 */
export class IcsInfo {
  sequence: WindowSequence = WindowSequence.ONLY_LONG;
  /** 0 for the sine window, 1 for the Kaiser-Bessel derived one. */
  shape: i32 = 0;
  /** max_sfb */
  bandsPerGroup: i32 = 0;
  bandCount: i32 = 0;
  /** The first line of each band that one window can have, and the window's length. */
  edges: StaticArray<u16> = LONG_BAND_EDGES[0];
  maxTnsBands: i32 = 0;
  private readonly spans: StaticArray<u16> = new StaticArray<u16>(4 * MAX_BANDS);

  @inline get isShort(): bool {
    return this.sequence == WindowSequence.EIGHT_SHORT;
  }

  @inline startByte(band: i32): usize {
    return load<u16>(this.span(band));
  }

  @inline endByte(band: i32): usize {
    return load<u16>(this.span(band), 2);
  }

  /** A multiple of 16. */
  @inline sizeBytes(band: i32): usize {
    return load<u16>(this.span(band), 4);
  }

  read(reader: BitReader, rateIndex: i32): bool {
    reader.skip(1); // ics_reserved_bit
    this.sequence = reader.read(2);
    this.shape = reader.read(1);
    const isShort = this.isShort;
    this.edges = (isShort ? SHORT_BAND_EDGES : LONG_BAND_EDGES)[rateIndex];
    this.maxTnsBands = (isShort ? SHORT_TNS_BANDS : LONG_TNS_BANDS)[rateIndex];
    this.bandsPerGroup = reader.read(isShort ? 4 : 6);
    this.bandCount = 0;
    if (this.bandsPerGroup >= this.edges.length) return malformed('it has more bands than its sample rate allows');
    if (!isShort) {
      this.addGroup(0, 1);
      return !reader.readFlag() || malformed('it uses prediction, which AAC-LC lacks');
    }
    for (let first = 0, window = 1; window <= SHORT_WINDOWS; window++) {
      if (window < SHORT_WINDOWS && reader.readFlag()) continue; // scale_factor_grouping
      this.addGroup(first, window - first);
      first = window;
    }
    return true;
  }

  private addGroup(firstWindow: i32, windowCount: i32): void {
    const edges = this.edges;
    let span = this.span(this.bandCount);
    for (let band = 0, count = this.bandsPerGroup; band < count; band++, span += 8) {
      const line = i32(unchecked(edges[band]));
      const startByte = firstWindow * SHORT_BYTES + 4 * line;
      store<u16>(span, startByte);
      store<u16>(span, startByte + windowCount * SHORT_BYTES, 2);
      store<u16>(span, 4 * (unchecked(edges[band + 1]) - line), 4);
    }
    this.bandCount += this.bandsPerGroup;
  }

  @inline private span(band: i32): usize {
    return changetype<usize>(this.spans) + (band << 3);
  }
}
