import { malformedContainer } from '../../model/errors.js';
import { framesToUs } from '../../model/time.js';
import { betweenTags } from '../edges/between-tags.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import type { SeekPoint } from '../seek-points.js';
import { FlacFrames } from './flac-frames.js';
import { readFlacHeader } from './flac-header.js';
import { FlacSeeker } from './flac-seeker.js';

const POINT_SPACING_BYTES = 32 * 1024;

export function createFlacExtractor(output: ExtractorOutput): Extractor {
  return betweenTags(new FlacExtractor(output), output);
}

/** A sample is a frame, at the time that its number gives. */
class FlacExtractor implements Extractor {
  readonly #output: ExtractorOutput;
  #frames: FlacFrames | undefined;
  #seeker: FlacSeeker | undefined;
  #start: SeekPoint = { position: 0, timeUs: 0 };
  #endUs: number | undefined;
  /** Points of the pass so far, if it began at the start of an input that can seek. */
  #passed: SeekPoint[] | undefined;

  constructor(output: ExtractorOutput) {
    this.#output = output;
  }

  async read(input: ExtractorInput): Promise<boolean> {
    const frames = (this.#frames ??= await this.#open(input));
    const hasMore = await frames.feed(input);
    const { point } = frames;
    if (point && point.position > (this.#passed?.at(-1)?.position ?? Infinity) + POINT_SPACING_BYTES) {
      this.#passed?.push(point);
    }
    if (!hasMore && point) {
      const isSurprise = Math.round(frames.endTimeUs) !== Math.round(this.#endUs ?? 0);
      if (isSurprise && this.#passed) this.#seeker?.useIndex(this.#passed);
      this.#reportEnd(frames.endTimeUs);
    }
    return hasMore;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    const isLater = timeUs > Math.round(this.#start.timeUs);
    const found = isLater ? await this.#seeker?.findPoint(input, timeUs, this.#endUs ?? Infinity) : undefined;
    const point = found ?? this.#start;
    this.#passed = this.#seeker && !found ? [point] : undefined;
    this.#frames?.startReading(point.position, point.timeUs);
  }

  async #open(input: ExtractorInput): Promise<FlacFrames> {
    const output = this.#output;
    const header = await readFlacHeader(input);
    const { info, soundPosition } = header;
    const frames = new FlacFrames({ core: output.core, info, track: output.addTrack('audio') });
    input.keepFrom(soundPosition);
    const start = await frames.probe(input, soundPosition);
    if (!start) throw malformedContainer('this FLAC has no whole frame');
    this.#start = start;
    const { access, sizeBytes } = input;
    if (access !== 'sequential' && sizeBytes) this.#seeker = new FlacSeeker({ frames, header, start, sizeBytes });
    const statedUs = info.totalFrames && framesToUs(info.totalFrames, info.sampleRate);
    this.#reportEnd((await this.#seeker?.findEndUs(input)) ?? statedUs);
    input.keepFrom(undefined);
    frames.startReading(start.position, start.timeUs);
    this.#passed = this.#seeker && [start];
    output.addMetadata(header.metadata);
    output.endTracks();
    return frames;
  }

  #reportEnd(endUs: number | undefined): void {
    const { timeUs } = this.#start;
    this.#endUs = endUs;
    this.#output.setSeekMap({
      isSeekable: this.#seeker !== undefined,
      startTimeUs: Math.round(timeUs),
      durationUs: endUs !== undefined && endUs > timeUs ? Math.round(endUs - timeUs) : undefined,
    });
  }
}
