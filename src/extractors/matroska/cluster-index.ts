import type { ExtractorInput, SeekMap } from '../extractor.js';
import { indexAtOrBefore, type SeekPoint } from '../seek-points.js';
import type { ClusterReader } from './cluster-reader.js';
import { keyFramesAround } from './cues.js';
import { MAX_SEEK_POINTS } from './limits.js';

/** A stated duration that is further than this from the end of the last block is wrong. */
export const MAX_DURATION_ERROR_US = 2_000_000;
/** Local input of up to this size is indexed when it is opened, and larger input as far as seeks need. */
const MAX_EAGER_SCAN_BYTES = 64 * 1024 * 1024;
/** How much of a remote input's end is tried, in turn, for its last cluster. */
const TAIL_BYTES = [256 * 1024, 4 * 1024 * 1024, 16 * 1024 * 1024];
const MAX_PROBES = 6;
/** Reading on through this much costs about as much as another request. */
const NEAR_BYTES = 256 * 1024;
/** A probe aims this far ahead of the target, since it finds the cluster that follows. */
const PROBE_LEAD_US = 5_000_000;

/** Remote input of up to this size is loaded whole where only that tells its times. */
const MAX_REMOTE_SCAN_BYTES = 4 * 1024 * 1024;
/** A stated end is doubted if it is earlier than `minUs`, or this far from the start and twice as far as the last cue. */
const LIKELY_END = { minUs: 1_000_000, uncuedUs: 60_000_000 };

export function canScan({ access, sizeBytes = Infinity }: ExtractorInput): boolean {
  return access === 'local' || (access === 'remote' && sizeBytes <= MAX_REMOTE_SCAN_BYTES);
}

export interface ClusterIndexOptions {
  clusters: ClusterReader;
  /** The first cluster. */
  first: SeekPoint;
  /** Empty if there are none. */
  cuePoints: readonly SeekPoint[];
  /** The sample time at which the media ends, as far as it is stated. */
  endUs: number | undefined;
}

/** Finds the cluster to start from: by cues, or else by a scan of local input and a search of remote input. */
export class ClusterIndex {
  readonly #clusters: ClusterReader;
  readonly #first: SeekPoint;
  readonly #endUs: number | undefined;
  /** Key frames of the leading track, in order of time. */
  readonly #points: SeekPoint[];
  #isComplete: boolean;
  /** The clusters that probes have found. */
  readonly #probed: SeekPoint[] = [];

  constructor({ clusters, first, cuePoints, endUs }: ClusterIndexOptions) {
    this.#clusters = clusters;
    this.#first = first;
    this.#endUs = endUs;
    this.#points = cuePoints.filter(({ position }) => position >= first.position);
    this.#isComplete = this.#points.length > 0;
  }

  get keyFramesAround(): SeekMap['keyFramesAround'] {
    return this.#isComplete && this.#points.length ? (timeUs) => keyFramesAround(this.#points, timeUs) : undefined;
  }

  /** Does what is worth doing before the first seek. Resolves with the time at which the media ends, if it saw that. */
  async prepare(
    input: ExtractorInput,
    { needsEnd, isChained }: { needsEnd: boolean; isChained: boolean },
  ): Promise<number | undefined> {
    const { access, sizeBytes } = input;
    if (access === 'sequential' || sizeBytes === undefined) return undefined;
    if (access !== 'local' && !isChained) {
      return needsEnd || this.#isEndUnlikely() ? this.#surveyTail(input, sizeBytes, TAIL_BYTES) : undefined;
    }
    const isSmall = sizeBytes <= MAX_EAGER_SCAN_BYTES;
    if (!this.#isComplete && (needsEnd || isSmall)) {
      await this.#scan(input, Infinity);
      return this.#clusters.endUs;
    }
    const endUs = await this.#surveyTail(input, sizeBytes, needsEnd ? [...TAIL_BYTES, Infinity] : TAIL_BYTES);
    if (endUs === undefined || endUs >= (this.#endUs ?? 0) - MAX_DURATION_ERROR_US) return endUs;
    // A longer track may be stored before the one that the file ends with.
    if (!isSmall) return needsEnd ? endUs : undefined;
    await this.#clusters.survey(input, { from: this.#first.position });
    return this.#clusters.endUs;
  }

  /** The position of a cluster that starts at or before `timeUs`. `undefined` stands for the first. */
  async find(input: ExtractorInput, timeUs: number): Promise<number | undefined> {
    const position = await this.#locate(input, timeUs);
    return position > this.#first.position ? position : undefined;
  }

  /** Whether the stated end is worth the request that checks it. */
  #isEndUnlikely(): boolean {
    const lengthUs = (this.#endUs ?? 0) - this.#first.timeUs;
    const cuedUs = (this.#points.at(-1)?.timeUs ?? NaN) - this.#first.timeUs;
    return lengthUs < LIKELY_END.minUs || lengthUs < cuedUs || lengthUs > Math.max(2 * cuedUs, LIKELY_END.uncuedUs);
  }

  async #surveyTail(input: ExtractorInput, sizeBytes: number, tailsBytes: number[]): Promise<number | undefined> {
    for (const tailBytes of tailsBytes) {
      const from = Math.max(this.#first.position, sizeBytes - tailBytes);
      const onCluster = (cluster: SeekPoint): undefined => void this.#probed.push(cluster);
      await this.#clusters.survey(input, { from, onCluster, followsChain: from === this.#first.position });
      if (this.#probed.length) return this.#clusters.endUs;
    }
    return undefined;
  }

  async #locate(input: ExtractorInput, timeUs: number): Promise<number> {
    if (!this.#isComplete && input.access !== 'local') return this.#search(input, timeUs);
    const isCovered = this.#isComplete || timeUs < (this.#points.at(-1)?.timeUs ?? -Infinity);
    if (!isCovered) await this.#scan(input, timeUs);
    const point = this.#points.at(indexAtOrBefore(this.#points, timeUs));
    return (point && point.timeUs <= timeUs ? point : this.#first).position;
  }

  /** Adds key frames until one is later than `untilUs`. */
  async #scan(input: ExtractorInput, untilUs: number): Promise<void> {
    const points = this.#points;
    const onKeyFrame = (point: SeekPoint): boolean => {
      if (point.timeUs > (points.at(-1)?.timeUs ?? -Infinity) && points.length < MAX_SEEK_POINTS) points.push(point);
      return point.timeUs > untilUs;
    };
    this.#isComplete = await this.#clusters.survey(input, {
      from: (points.at(-1) ?? this.#first).position,
      followsChain: true,
      onKeyFrame,
    });
  }

  /** Interpolates between the nearest clusters that are known. Whatever it has come to, reading on is correct. */
  async #search(input: ExtractorInput, timeUs: number): Promise<number> {
    let low = this.#first;
    let high = { position: input.sizeBytes ?? low.position, timeUs: this.#endUs ?? Infinity };
    for (const cluster of this.#probed) {
      if (cluster.timeUs <= timeUs && cluster.position > low.position) low = cluster;
      if (cluster.timeUs > timeUs && cluster.position < high.position) high = cluster;
    }
    for (let count = 0; count < MAX_PROBES; count++) {
      const spanBytes = high.position - low.position;
      if (spanBytes <= NEAR_BYTES || timeUs - low.timeUs <= 2 * PROBE_LEAD_US) break;
      const isTimed = high.timeUs > timeUs && high.timeUs < Infinity;
      const guess = isTimed ? (timeUs - PROBE_LEAD_US - low.timeUs) / (high.timeUs - low.timeUs) : 0.5;
      // Where the bit rate is very uneven, interpolation only creeps, so later probes keep away from the bounds.
      const share = count < 2 ? guess : Math.min(Math.max(guess, 0.25), 0.75);
      const from = low.position + Math.ceil(share * spanBytes);
      const found = await this.#probe(input, from, high.position);
      if (found && found.timeUs <= timeUs) low = found;
      else high = { position: from, timeUs: found?.timeUs ?? high.timeUs };
    }
    return low.position;
  }

  async #probe(input: ExtractorInput, from: number, to: number): Promise<SeekPoint | undefined> {
    const knownCount = this.#probed.length;
    const onCluster = (cluster: SeekPoint): boolean => {
      this.#probed.push(cluster);
      return true;
    };
    await this.#clusters.survey(input, { from, to, onCluster });
    return this.#probed.at(knownCount);
  }
}
