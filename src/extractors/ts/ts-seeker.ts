import type { ExtractorInput } from '../extractor.js';
import { ClockScan } from './clock-scan.js';
import { ClockSearch } from './clock-search.js';
import type { ClockPoint, TsDemuxer } from './ts-demuxer.js';

/** The end is read from the tail. An input up to `scanBytes` is read whole instead. */
const EFFORT = {
  local: { tailBytes: 512 * 1024, scanBytes: 4 * 1024 * 1024, probeCount: 32 },
  remote: { tailBytes: 128 * 1024, scanBytes: 384 * 1024, probeCount: 0 },
};
/** A point's time is that of one stream, and the others are muxed somewhat before or after it. */
const LEAD_US = 1_000_000;

/** The duration of a stream, and where its times lie: by search while its clock is steady, and else by a scan. */
export class TsSeeker {
  readonly #scanner: TsDemuxer;
  readonly #searchBytes: number | undefined;
  #finder: ClockSearch | ClockScan | undefined;
  #endTimeUs: number | undefined;

  constructor({ scanner, searchBytes }: { scanner: TsDemuxer; searchBytes?: number }) {
    this.#scanner = scanner;
    this.#searchBytes = searchBytes;
  }

  /** An estimate where the clock of a remote input jumps. */
  get endTimeUs(): number | undefined {
    return this.#endTimeUs;
  }

  async open(input: ExtractorInput, sizeBytes: number): Promise<void> {
    const { tailBytes, scanBytes, probeCount } = EFFORT[input.access === 'local' ? 'local' : 'remote'];
    if (sizeBytes > scanBytes) {
      const search = new ClockSearch({ prober: this.#scanner, sizeBytes, searchBytes: this.#searchBytes });
      const endUs = await search.findEndUs(input, tailBytes);
      if (endUs !== undefined && probeCount) await search.survey(input, probeCount);
      const isSteady = endUs !== undefined && search.isSteady;
      if (isSteady) this.#finder = search;
      this.#endTimeUs = isSteady ? endUs : search.roughEndUs;
      if (isSteady || input.access !== 'local') return;
    }
    input.keepFrom(0);
    const endUs = await this.#scan().findEndUs(input);
    input.keepFrom(undefined);
    this.#endTimeUs = endUs > -Infinity ? endUs : undefined;
  }

  /** Reading has met a jump, so a search would give wrong times. */
  noteJump(): void {
    this.#scan();
  }

  /** A point from which all streams have their samples at `timeUs`. */
  async findPoint(input: ExtractorInput, timeUs: number): Promise<ClockPoint> {
    const finder = this.#finder;
    if (finder instanceof ClockSearch) {
      const point = await finder.findPoint(input, timeUs - LEAD_US);
      if (finder.isSteady) return point;
    }
    return this.#scan().findPoint(input, timeUs - LEAD_US);
  }

  #scan(): ClockScan {
    if (!(this.#finder instanceof ClockScan)) this.#finder = new ClockScan(this.#scanner);
    return this.#finder;
  }
}
