import { framesToUs } from '../../model/time.js';
import type { ExtractorInput } from '../extractor.js';
import { searchPoint } from '../point-search.js';
import { indexAtOrBefore, type SeekPoint } from '../seek-points.js';
import type { FlacFrames } from './flac-frames.js';
import type { FlacHeader } from './flac-header.js';

const FIRST_TAIL_BYTES = 64 * 1024;
const PROBE_COUNT = 8;
/** Frames are hardly larger than their sound uncompressed, so a file of this many times that size has a wrong total. */
const MAX_EXPANSION = 1.25;

export interface FlacSeekerOptions {
  frames: FlacFrames;
  header: FlacHeader;
  /** The first frame. */
  start: SeekPoint;
  sizeBytes: number;
}

/** The end of a file, and where its times lie. It ends whatever pass `frames` is on. */
export class FlacSeeker {
  readonly #options: FlacSeekerOptions;
  /** Of a file whose frame numbers may not tell the time. */
  #index: readonly SeekPoint[] | undefined;

  constructor(options: FlacSeekerOptions) {
    this.#options = options;
  }

  /** Over a network a likely total is believed, since a look at the end would delay the start. */
  async findEndUs(input: ExtractorInput): Promise<number> {
    const { header, start, sizeBytes } = this.#options;
    const { totalFrames = 0, sampleRate, channelCount, bitsPerSample } = header.info;
    const statedUs = framesToUs(totalFrames, sampleRate);
    const rawBytes = (totalFrames * channelCount * bitsPerSample) / 8;
    const isLikely = start.timeUs === 0 && sizeBytes - start.position <= MAX_EXPANSION * rawBytes;
    if (input.access !== 'local') return isLikely ? statedUs : this.#readTail(input);
    const isAsStated = (await this.#readTail(input)) === statedUs && (await this.#doNumbersRise(input));
    return isAsStated ? statedUs : this.#scan(input);
  }

  /** Takes the points of a pass over the whole file, which hold whatever its frames' numbers say. */
  useIndex(index: readonly SeekPoint[]): void {
    this.#index = index;
  }

  async findPoint(input: ExtractorInput, timeUs: number, endUs: number): Promise<SeekPoint> {
    const { frames, header, start, sizeBytes } = this.#options;
    if (this.#index) return this.#index[indexAtOrBefore(this.#index, timeUs)];
    return searchPoint(input, {
      timeUs,
      low: start,
      high: { position: sizeBytes, timeUs: endUs },
      hints: header.points,
      probe: (position, endPosition) => frames.probe(input, position, endPosition),
    });
  }

  async #readTail(input: ExtractorInput): Promise<number> {
    const { frames, start, sizeBytes } = this.#options;
    for (let tailBytes = FIRST_TAIL_BYTES; ; tailBytes *= 4) {
      const position = Math.max(start.position, sizeBytes - tailBytes);
      frames.startScan(position);
      while (await frames.feed(input));
      if (frames.point || position === start.position) return frames.endTimeUs;
    }
  }

  /** They start again where files are joined, and the last may be as long as the first. */
  async #doNumbersRise(input: ExtractorInput): Promise<boolean> {
    const { frames, start, sizeBytes } = this.#options;
    let last = start;
    for (let index = 1; index < PROBE_COUNT; index++) {
      const position = start.position + Math.floor(((sizeBytes - start.position) * index) / PROBE_COUNT);
      if (position <= last.position) continue;
      const point = await frames.probe(input, position);
      if (!point) break;
      if (point.timeUs <= last.timeUs) return false;
      last = point;
    }
    return true;
  }

  async #scan(input: ExtractorInput): Promise<number> {
    const { frames, start } = this.#options;
    const index = [start];
    frames.startScan(start.position);
    while (await frames.feed(input)) if (frames.point) index.push(frames.point);
    this.#index = index;
    return frames.endTimeUs;
  }
}
