import { indexAtOrBefore, type SeekPoint } from '../seek-points.js';
import type { FrameForecast } from './file-guide.js';
import type { FrameStream } from './frame-stream.js';

const POINT_SPACING_BYTES = 32 * 1024;
/** Reading on this far from the index keeps a seek exact, and costs about as much as a request. */
const MAX_EXACT_DISTANCE_BYTES = 256 * 1024;
/** An estimate stays this far from the end, so that frames follow it. */
const END_MARGIN_BYTES = 16 * 1024;

/** Where the times of a file of frames lie: exactly as far as it has been read from its start, and estimated beyond. */
export class FrameIndex {
  forecast: FrameForecast | undefined;
  readonly #points: SeekPoint[];
  /** `undefined` where the input cannot seek. */
  readonly #endPosition: number | undefined;
  #exactDurationUs: number | undefined;
  #bytesPerUs = 0;
  #measuredBytes = 0;

  constructor({ start, endPosition }: { start: SeekPoint; endPosition: number | undefined }) {
    this.#points = [start];
    this.#endPosition = endPosition;
  }

  get isComplete(): boolean {
    return this.#exactDurationUs !== undefined;
  }

  get durationUs(): number | undefined {
    const knownUs = this.#exactDurationUs ?? this.forecast?.durationUs;
    if (knownUs !== undefined || !this.#bytesPerUs || this.#endPosition === undefined) return knownUs;
    const { position, timeUs } = this.#last;
    return timeUs + (this.#endPosition - position) / this.#bytesPerUs;
  }

  /** Takes note of where a stream with exact times stands. */
  learnFrom(stream: FrameStream, hasMore: boolean): void {
    if (!hasMore) this.#exactDurationUs = stream.timeUs;
    if (!hasMore || this.#endPosition === undefined) return;
    const { point, run } = stream;
    if (point && point.position >= this.#last.position + POINT_SPACING_BYTES) this.#points.push(point);
    if (run.frameBytes <= this.#measuredBytes || run.durationUs <= 0) return;
    this.#measuredBytes = run.frameBytes;
    this.#bytesPerUs = run.frameBytes / run.durationUs;
  }

  /** Where to read from for `timeUs`. Only at an exact point is a frame known to be due. */
  find(timeUs: number): { point: SeekPoint; isExact: boolean } {
    const known = this.#points[timeUs > 0 ? indexAtOrBefore(this.#points, timeUs) : 0];
    const guess = timeUs > 0 && !this.isComplete && known === this.#last ? this.#estimate(timeUs) : known;
    const isExact = guess.position - known.position <= MAX_EXACT_DISTANCE_BYTES;
    return { point: isExact ? known : guess, isExact };
  }

  get #last(): SeekPoint {
    return this.#points[this.#points.length - 1];
  }

  #estimate(timeUs: number): SeekPoint {
    const { position, timeUs: knownUs } = this.#last;
    if (!this.#bytesPerUs || this.#endPosition === undefined) return this.#last;
    const leftBytes = this.#endPosition - position;
    const leftUs = (this.durationUs ?? 0) - knownUs;
    const bytesPerUs = leftUs > 0 ? leftBytes / leftUs : this.#bytesPerUs;
    const aheadUs = Math.min(timeUs - knownUs, (leftBytes - END_MARGIN_BYTES) / bytesPerUs);
    if (!(aheadUs > 0)) return this.#last;
    const byRate = { position: position + Math.floor(aheadUs * bytesPerUs), timeUs: knownUs + aheadUs };
    return this.forecast?.pointAt?.(byRate.timeUs) ?? byRate;
  }
}
