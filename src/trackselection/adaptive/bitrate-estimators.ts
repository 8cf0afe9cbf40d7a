export interface BitrateEstimator {
  /** Precondition: `durationUs` is positive. */
  add(sizeBytes: number, durationUs: number): void;
  /** In bits a second, once enough is measured. */
  readonly bitrate: number | undefined;
}

const RECENT_HALF_LIFE_US = 2_000_000;
const USUAL_HALF_LIFE_US = 30_000_000;
/** How far, on a log scale, the estimate is drawn from the recent rate to the usual one, to which links tend to return. */
const USUAL_WEIGHT = 0.15;
/** A rate this many times the present one was that of another link, or of a cache that we cannot see. */
const MAX_FALL = 8;
/** A transfer this long shows the present rate, however few its bytes. */
const TELLING_US = 1_000_000;
/** Less fits in TCP's first flight, and says little of the link. */
const TELLING_BYTES = 16 * 1024;

export function bitrateOf(sizeBytes: number, durationUs: number): number {
  return (8e6 * sizeBytes) / durationUs;
}

/** A mean over time, in which the past fades. */
class FadingMean {
  readonly #halfLifeUs: number;
  #weight = 0;
  value = 0;

  constructor(halfLifeUs: number) {
    this.#halfLifeUs = halfLifeUs;
  }

  add(value: number, durationUs: number): void {
    const kept = 0.5 ** (durationUs / this.#halfLifeUs);
    this.#weight = this.#weight * kept + (1 - kept);
    this.value += ((value - this.value) * (1 - kept)) / this.#weight;
  }
}

/** Follows the last seconds of transfer. Caution is left to the selection, which knows the buffer. */
export class RecentBitrate implements BitrateEstimator {
  readonly #recent = new FadingMean(RECENT_HALF_LIFE_US);
  readonly #usual = new FadingMean(USUAL_HALF_LIFE_US);
  #totalBytes = 0;
  #totalUs = 0;

  add(sizeBytes: number, durationUs: number): void {
    const bitrate = bitrateOf(sizeBytes, durationUs);
    if (durationUs >= TELLING_US) this.#recent.value = Math.min(this.#recent.value, MAX_FALL * bitrate);
    this.#recent.add(bitrate, durationUs);
    this.#usual.add(bitrate, durationUs);
    this.#totalBytes += sizeBytes;
    this.#totalUs += durationUs;
  }

  get bitrate(): number | undefined {
    if (this.#totalBytes < TELLING_BYTES && this.#totalUs < TELLING_US) return undefined;
    const recent = this.#recent.value;
    return recent ** (1 - USUAL_WEIGHT) * Math.min(this.#usual.value, MAX_FALL * recent) ** USUAL_WEIGHT;
  }
}

// Media3's DefaultBandwidthMeter.
const MEDIAN_WINDOW_WEIGHT = 2000;
const MEDIAN_MIN_US = 2_000_000;
const MEDIAN_MIN_BYTES = 512 * 1024;

/** ExoPlayer's estimate: the median of the newest samples, each weighted by the root of its size. */
export class SlidingMedianBitrate implements BitrateEstimator {
  /** The newest first. */
  #samples: { bitrate: number; weight: number }[] = [];
  #totalBytes = 0;
  #totalUs = 0;

  add(sizeBytes: number, durationUs: number): void {
    this.#samples.unshift({ bitrate: bitrateOf(sizeBytes, durationUs), weight: Math.sqrt(sizeBytes) });
    let room = MEDIAN_WINDOW_WEIGHT;
    for (const sample of this.#samples) room -= sample.weight = Math.min(sample.weight, room);
    this.#samples = this.#samples.filter(({ weight }) => weight > 0);
    this.#totalBytes += sizeBytes;
    this.#totalUs += durationUs;
  }

  get bitrate(): number | undefined {
    if (this.#totalBytes < MEDIAN_MIN_BYTES && this.#totalUs < MEDIAN_MIN_US) return undefined;
    let weightLeft = this.#samples.reduce((sum, { weight }) => sum + weight, 0) / 2;
    const rising = [...this.#samples].sort((a, b) => a.bitrate - b.bitrate);
    return rising.find(({ weight }) => (weightLeft -= weight) <= 0)?.bitrate;
  }
}
