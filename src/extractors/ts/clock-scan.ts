import type { ExtractorInput } from '../extractor.js';
import { indexAtOrBefore } from '../seek-points.js';
import { type ClockPoint, STREAM_START, type TsDemuxer } from './ts-demuxer.js';

/** A pass must start this far from a jump to join it as an unbroken read does, with every stream's pace known. */
const JUMP_MARGIN_US = 1_500_000;
const POINT_SPACING_US = 500_000;

/** Finds times by reading from the start, once and only as far as asked. That is exact however the clock jumps. */
export class ClockScan {
  readonly #scanner: TsDemuxer;
  readonly #points: ClockPoint[] = [STREAM_START];
  #nowUs = 0;
  #nextPointUs = POINT_SPACING_US;
  #isEnded = false;

  /** Takes `scanner` for its own. */
  constructor(scanner: TsDemuxer) {
    this.#scanner = scanner;
    scanner.restart(STREAM_START);
  }

  /** Reads to the end. `-Infinity` if there is no stamp. */
  async findEndUs(input: ExtractorInput): Promise<number> {
    while (!this.#isEnded) await this.#advance(input);
    return this.#scanner.streams.endTimeUs;
  }

  async findPoint(input: ExtractorInput, timeUs: number): Promise<ClockPoint> {
    while (!this.#isEnded && this.#nowUs < timeUs + JUMP_MARGIN_US) await this.#advance(input);
    return this.#points[indexAtOrBefore(this.#points, timeUs)];
  }

  async #advance(input: ExtractorInput): Promise<void> {
    const scanner = this.#scanner;
    const { jumpCount } = scanner;
    this.#isEnded = !(await scanner.feed(input));
    const { point } = scanner;
    if (!point) return;
    if (scanner.jumpCount !== jumpCount) {
      this.#points.length = indexAtOrBefore(this.#points, this.#nowUs - JUMP_MARGIN_US) + 1;
      this.#nextPointUs = Math.max(this.#nextPointUs, point.timeUs + JUMP_MARGIN_US);
    }
    this.#nowUs = point.timeUs;
    if (this.#isEnded || point.timeUs < this.#nextPointUs) return;
    this.#points.push(point);
    this.#nextPointUs = point.timeUs + POINT_SPACING_US;
  }
}
