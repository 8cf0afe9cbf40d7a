import { usToFrames } from '../../../model/time.js';
import type { ExtractorInput, SeekMap } from '../../extractor.js';
import { FragmentScanner, type FragmentScannerOptions, type Scan } from './fragment-scanner.js';
import { scanTail, searchFragment } from './fragment-search.js';
import { readRandomAccessPoints, readSegmentIndex, type SegmentIndex } from './index-boxes.js';
import { lastPointBy, type FragmentPoint } from './fragment-point.js';

/** Media that starts later than this was cut from a longer stream. An earlier start is only its pictures' reordering. */
const MAX_START_NEAR_ZERO_US = 500_000;
/** What an mfra box may take after the fragments that a sidx box covers. */
const TRAILER_BYTES = { fixed: 256, perPointAndTrack: 28 };
const MAX_INDEX_DEPTH = 1024;

/** Knows where a file's fragments start and end in time, and where to go for a seek. */
export class FragmentIndex {
  /** Where the boxes after the moov box start. */
  readonly firstPosition: number;
  /** The earliest time in the first fragment, unless the moov box has samples. */
  firstSampleUs = 0;
  readonly #options: FragmentScannerOptions;
  readonly #scanner: FragmentScanner;
  #points: FragmentPoint[] = [];
  /** From the times in an index to sample times. */
  #indexShiftUs: number;
  #startTimeUs = 0;
  #endUs: number | undefined;
  #isSeekable = false;
  /** Whether only a few points are known, between which a seek must search. */
  #isSparse = false;

  private constructor(firstPosition: number, options: FragmentScannerOptions) {
    this.firstPosition = firstPosition;
    this.#options = options;
    this.#scanner = new FragmentScanner(options);
    this.#indexShiftUs = options.leadingTrack.fragmentShiftUs;
  }

  /** `input` stands just after the moov box. Resolves with `undefined` if that box holds all the samples after all. */
  static async open(input: ExtractorInput, options: FragmentScannerOptions): Promise<FragmentIndex | undefined> {
    const index = new FragmentIndex(input.position, options);
    const hasMovieSamples = options.tracks.some(({ sampleCount }) => sampleCount > 0);
    // A stream would have to hold all those samples before the first could play.
    if (hasMovieSamples && input.access === 'sequential') return index;
    const head = await index.#scanner.scan(input, {
      position: input.position,
      isBoxStart: true,
      followsChain: true,
      maxFragments: 1,
    });
    if (head.startUs === undefined) return hasMovieSamples && !head.isRefused ? undefined : index;
    if (!hasMovieSamples) index.firstSampleUs = head.startUs;
    if (!hasMovieSamples && head.startUs > MAX_START_NEAR_ZERO_US) await index.#findStart(input);
    await index.#build(input, head);
    return index;
  }

  get startTimeUs(): number {
    return this.#startTimeUs;
  }

  /** `movieEndUs` is where the moov box's own samples end. */
  seekMap({ movieEndUs, statedDurationUs }: { movieEndUs: number; statedDurationUs: number | undefined }): SeekMap {
    const startTimeUs = this.#startTimeUs;
    const durationUs = this.#endUs === undefined ? statedDurationUs : Math.max(this.#endUs, movieEndUs) - startTimeUs;
    const hasKeyFrames = this.#isSeekable && !this.#isSparse && this.#points.length > 0;
    return {
      isSeekable: this.#isSeekable,
      durationUs,
      startTimeUs,
      ...(hasKeyFrames && { keyFramesAround: this.#keyFramesAround }),
    };
  }

  /** Starts the parser at a fragment at or before `timeUs`. Resolves with `false` if that lies before them all. */
  async seek(input: ExtractorInput, timeUs: number): Promise<boolean> {
    const point = this.#isSparse ? await this.#search(input, timeUs) : await this.#lookUp(input, timeUs);
    if (!point) return false;
    const { core, parser, tracks, chain } = this.#options;
    chain.moveTo(point.position);
    core.exports.mp4StartAtBox(parser, point.position);
    tracks.forEach((reader, index) => {
      // Only fragments that do not state their time use this.
      const ticks =
        point.decodeTicks?.[index] ?? usToFrames(point.timeUs - reader.fragmentShiftUs, reader.track.timescale);
      core.exports.mp4TrackSetDecodeTicks(reader.handle, ticks);
    });
    return true;
  }

  /** Each track may have fragments of its own, and the first need not be the earliest. */
  async #findStart(input: ExtractorInput): Promise<void> {
    const scanOptions = { position: this.firstPosition, isBoxStart: true, maxFragments: this.#options.tracks.length };
    const { startUs = 0 } = await this.#scanner.scan(input, scanOptions);
    if (startUs > MAX_START_NEAR_ZERO_US) this.#startTimeUs = startUs;
  }

  async #build(input: ExtractorInput, head: Scan): Promise<void> {
    const { access, sizeBytes } = input;
    const { leadingTrack } = this.#options;
    const sidx = head.segmentIndexes.find(({ trackId }) => trackId === leadingTrack.track.id) ?? head.segmentIndexes[0];
    const isCovered = sidx !== undefined && this.#covers(sidx, sizeBytes);
    if (isCovered) {
      // Muxers disagree on whether these times are before or after reordering and edits. The first fragment tells.
      if (head.points.length) this.#indexShiftUs = head.points[0].timeUs - sidx.points[0].timeUs;
      this.#points = this.#toSampleTimes(sidx.points);
      const otherEndsUs = head.segmentIndexes
        .filter((other) => other !== sidx)
        .map(({ endUs }) => endUs + leadingTrack.fragmentShiftUs);
      this.#endUs = otherEndsUs.reduce((a, b) => Math.max(a, b), sidx.endUs + this.#indexShiftUs);
    }
    this.#isSeekable = isCovered && access !== 'sequential';
    if (access === 'sequential' || sizeBytes === undefined || (isCovered && access === 'remote')) return;

    // Without times in the fragments, only a scan from the start gives each track its exact time.
    if (access === 'local' && !head.hasDecodeTimes) this.#points = [];
    else if (!isCovered)
      this.#points = this.#toSampleTimes(await readRandomAccessPoints(input, sizeBytes, leadingTrack.track));
    this.#points = this.#points.filter(({ position }) => position >= this.firstPosition && position < sizeBytes);

    if (head.hasDecodeTimes || access === 'local') await this.#scanRest(input, head, { sizeBytes, isCovered });
    else this.#isSeekable = this.#points.length > 0;
  }

  /** A stream's sidx box is believed if it has several references, since that of one segment has only one. */
  #covers({ points, endPosition }: SegmentIndex, sizeBytes: number | undefined): boolean {
    if (sizeBytes === undefined) return points.length > 1;
    const { fixed, perPointAndTrack } = TRAILER_BYTES;
    return sizeBytes - endPosition <= fixed + perPointAndTrack * points.length * this.#options.tracks.length;
  }

  /** Finds the exact end, and the points after the last that is known. */
  async #scanRest(
    input: ExtractorInput,
    head: Scan,
    { sizeBytes, isCovered }: { sizeBytes: number; isCovered: boolean },
  ): Promise<void> {
    const { firstPosition } = this;
    const last = this.#points.pop();
    let rest = last && (await this.#scanner.scan(input, { position: last.position, isBoxStart: true }));
    // Where files were joined, the mfra box at the end is that of the last, and leads astray.
    const isAstray = rest?.hasPassedLink || (!isCovered && rest?.firstPosition !== last?.position);
    if (rest?.endUs === undefined || isAstray) {
      this.#isSparse = input.access === 'remote';
      this.#points = this.#isSparse ? head.points : [];
      rest = await (this.#isSparse
        ? scanTail(input, this.#scanner, { firstPosition, sizeBytes })
        : this.#scanner.scan(input, { position: firstPosition, isBoxStart: true, followsChain: true }));
    }
    this.#points = this.#points.concat(rest.points);
    this.#endUs = Math.max(head.endUs ?? 0, rest.endUs ?? 0);
    this.#isSeekable = true;
  }

  async #lookUp(input: ExtractorInput, timeUs: number): Promise<FragmentPoint | undefined> {
    for (let depth = 0; ; depth++) {
      const points = this.#points;
      const at = lastPointBy(points, timeUs);
      const point = points[at];
      if (!point?.isIndex || depth === MAX_INDEX_DEPTH) return point;
      const finer = await readSegmentIndex(input, point.position);
      if (!finer) return point;
      this.#points = points.slice(0, at).concat(this.#toSampleTimes(finer.points), points.slice(at + 1));
    }
  }

  async #search(input: ExtractorInput, timeUs: number): Promise<FragmentPoint | undefined> {
    const points = this.#points;
    const at = lastPointBy(points, timeUs);
    const before = points[at] ?? { position: this.firstPosition, timeUs: this.#startTimeUs };
    const after = points[at + 1] ?? { position: input.sizeBytes ?? 0, timeUs: this.#endUs ?? 0 };
    const found = await searchFragment(input, this.#scanner, { before, after, timeUs });
    if (found === before) return points[at];
    points.splice(at + 1, 0, found);
    return found;
  }

  #toSampleTimes(points: readonly FragmentPoint[]): FragmentPoint[] {
    const shiftUs = this.#indexShiftUs;
    return shiftUs ? points.map((point) => ({ ...point, timeUs: point.timeUs + shiftUs })) : [...points];
  }

  readonly #keyFramesAround: NonNullable<SeekMap['keyFramesAround']> = (timeUs) => {
    const { leadingTrack } = this.#options;
    const at = lastPointBy(this.#points, timeUs);
    const next = this.#points[at + 1];
    if (at < 0 && leadingTrack.sampleCount) {
      const { beforeUs, afterUs } = leadingTrack.keyFramesAround(timeUs);
      return { beforeUs, afterUs: afterUs < timeUs ? next.timeUs : afterUs };
    }
    const beforeUs = (this.#points[at] ?? next).timeUs;
    return { beforeUs, afterUs: beforeUs === timeUs || !next ? beforeUs : next.timeUs };
  };
}
