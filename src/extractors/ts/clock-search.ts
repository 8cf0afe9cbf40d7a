import { US_PER_SECOND } from '../../model/time.js';
import type { ExtractorInput } from '../extractor.js';
import { indexAtOrBefore } from '../seek-points.js';
import { type ClockPoint, STREAM_START, type TsDemuxer } from './ts-demuxer.js';

const PROBE_WINDOW_BYTES = 8 * 1024;
/** A stretch without stamps is followed this far. */
const MAX_PROBE_BYTES = 4 * 1024 * 1024;
const MAX_TAIL_BYTES = 64 * 1024 * 1024;
/** Reading through this much costs less than looking closer. */
const NEAR_BYTES = 64 * 1024;
const NEAR_US = 2 * US_PER_SECOND;
/** Streams are muxed up to about this far apart, so times are out of order by as much. */
const MAX_SKEW_US = 1.5 * US_PER_SECOND;
/** A stamp is unwrapped to the nearest of its times: from here, that is between -1 and 25 hours. */
const UNKNOWN_TIME_US = 12 * 3600 * US_PER_SECOND;
/** Less than a packet in this time is a clock that has leapt ahead. */
const MAX_US_PER_BYTE = US_PER_SECOND / 188;
/** So is a stretch that passes this much faster than the usual one. */
const MAX_PACE_RATIO = 3;

/** Finds times by probing, which is right so long as the clock runs steadily. It notices where that is not so. */
export class ClockSearch {
  readonly #prober: TsDemuxer;
  readonly #sizeBytes: number;
  /** Stands in for both limits. */
  readonly #searchBytes: number | undefined;
  /** In order of both position and time. The last is the end. */
  readonly #points: ClockPoint[] = [];
  #offsetTicks: number | undefined;
  #isSteady = true;
  #tailUsPerByte = 0;

  constructor({ prober, sizeBytes, searchBytes }: { prober: TsDemuxer; sizeBytes: number; searchBytes?: number }) {
    this.#prober = prober;
    this.#sizeBytes = sizeBytes;
    this.#searchBytes = searchBytes;
  }

  /** Once this is false, no result can be trusted. */
  get isSteady(): boolean {
    return this.#isSteady && this.#prober.jumpCount === 0;
  }

  /** How long the whole would last at the bit rate of its tail. */
  get roughEndUs(): number | undefined {
    return this.#tailUsPerByte > 0 ? this.#tailUsPerByte * this.#sizeBytes : undefined;
  }

  /** Reads the first stamp and the tail. It comes before any other call. */
  async findEndUs(input: ExtractorInput, tailBytes: number): Promise<number | undefined> {
    this.#offsetTicks = (await this.#probe(input, STREAM_START, this.#sizeBytes))?.offsetTicks;
    if (this.#offsetTicks === undefined) return undefined;
    const prober = this.#prober;
    const maxBytes = Math.min(this.#searchBytes ?? MAX_TAIL_BYTES, this.#sizeBytes);
    for (let triedBytes = 0; triedBytes < maxBytes; tailBytes *= 4) {
      triedBytes = tailBytes = Math.min(tailBytes, maxBytes);
      const position = Math.max(0, this.#sizeBytes - tailBytes);
      prober.restart({ position, timeUs: UNKNOWN_TIME_US, offsetTicks: this.#offsetTicks });
      while (await prober.feed(input));
      const { startTimeUs, endTimeUs } = prober.streams;
      if (!prober.point) continue;
      this.#tailUsPerByte = (endTimeUs - startTimeUs) / tailBytes;
      this.#points.push(STREAM_START, { position: this.#sizeBytes, timeUs: endTimeUs });
      this.#isSteady = startTimeUs > 0 && endTimeUs <= this.#sizeBytes * MAX_US_PER_BYTE;
      return endTimeUs;
    }
    return undefined;
  }

  /** Looks for jumps with `probeCount` probes, evenly spread. */
  async survey(input: ExtractorInput, probeCount: number): Promise<void> {
    for (let index = 1; index < probeCount && this.isSteady; index++) {
      await this.#probeAfter(input, this.#points.length - 2, Math.floor((this.#sizeBytes * index) / probeCount));
    }
    const stretches = this.#points.slice(1).map(({ position, timeUs }, index) => ({
      sizeBytes: position - this.#points[index].position,
      durationUs: timeUs - this.#points[index].timeUs,
    }));
    const paces = stretches.map(({ sizeBytes, durationUs }) => durationUs / sizeBytes).sort((a, b) => a - b);
    const maxPace = MAX_PACE_RATIO * paces[paces.length >> 1];
    this.#isSteady &&= stretches.every(({ sizeBytes, durationUs }) => durationUs <= maxPace * sizeBytes + MAX_SKEW_US);
  }

  /** A point at most a little before `timeUs`. Each probe is kept, which makes later searches shorter. */
  async findPoint(input: ExtractorInput, timeUs: number): Promise<ClockPoint> {
    const points = this.#points;
    let endPosition = this.#sizeBytes;
    for (let attempt = 0; ; attempt++) {
      const index = Math.min(indexAtOrBefore(points, timeUs), points.length - 2);
      const [low, high] = [points[index], points[index + 1]];
      const spanBytes = Math.min(high.position, endPosition) - low.position;
      const aimUs = Math.min(timeUs, high.timeUs) - NEAR_US / 2;
      if (!this.isSteady || aimUs - low.timeUs <= NEAR_US / 2 || spanBytes <= NEAR_BYTES) return low;
      // Interpolation can creep where the bit rate is uneven, so halving takes turns with it after the first tries.
      const share = attempt > 2 && attempt % 2 ? 0.5 : (aimUs - low.timeUs) / (high.timeUs - low.timeUs);
      const position = low.position + Math.ceil(share * (spanBytes - NEAR_BYTES / 2));
      const point = await this.#probeAfter(input, index, position);
      if (!point || point.timeUs > timeUs) endPosition = position;
      else if (!points.includes(point)) return point;
    }
  }

  /** Probes between the point at `index` and the next, and keeps the result if it is in order. */
  async #probeAfter(input: ExtractorInput, index: number, position: number): Promise<ClockPoint | undefined> {
    const [low, high] = [this.#points[index], this.#points[index + 1]];
    const start = { position, timeUs: (low.timeUs + high.timeUs) / 2, offsetTicks: this.#offsetTicks };
    const point = await this.#probe(input, start, high.position);
    if (!point) return undefined;
    if (point.timeUs < low.timeUs - MAX_SKEW_US || point.timeUs > high.timeUs + MAX_SKEW_US) this.#isSteady = false;
    if (point.timeUs >= low.timeUs && point.timeUs <= high.timeUs) this.#points.splice(index + 1, 0, point);
    return point;
  }

  /** `start`, with the time of a stamp just after it. The bytes are kept, as reading may go on from there. */
  async #probe(input: ExtractorInput, start: ClockPoint, endPosition: number): Promise<ClockPoint | undefined> {
    const prober = this.#prober;
    const stopPosition = Math.min(endPosition, start.position + (this.#searchBytes ?? MAX_PROBE_BYTES));
    prober.restart(start);
    input.keepFrom(start.position);
    try {
      while ((await prober.feed(input, PROBE_WINDOW_BYTES)) && !prober.point && prober.position < stopPosition);
    } finally {
      input.keepFrom(undefined);
    }
    return prober.point && { ...prober.point, position: start.position };
  }
}
