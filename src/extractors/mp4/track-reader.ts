import { unsupportedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { type CoreInstance, passBytes } from '../../wasm/core.js';
import type { SeekMap, TrackOutput } from '../extractor.js';
import { applyEdits, fragmentShift, type SampleTimes, shiftAll } from './edit-list.js';
import type { GaplessInfo } from './itunes-gapless.js';
import { MAX_MOVIE_SAMPLES } from './limits.js';
import { type MovieTrack, ticksToUs } from './movie.js';

/** The host's side of a `Track` in the core instance (assembly/extractors/mp4/track.ts). */
export class TrackReader {
  readonly handle: number;
  readonly track: MovieTrack;
  /** Of the moov box. */
  readonly sampleCount: number;
  readonly #exports: CoreInstance['exports'];
  /** What the fragments now follow, which a later moov box may replace. */
  #current: MovieTrack;
  #output: TrackOutput | undefined;
  /** What the sample table adds to each description's format. */
  #tableFields: Partial<Format> = {};

  constructor({ core, track, maxSampleCount }: { core: CoreInstance; track: MovieTrack; maxSampleCount: number }) {
    const { exports } = core;
    const { areAllKeyFrames = false, packet } = track.descriptions[0];
    const { body } = track.stbl;
    this.#exports = exports;
    this.track = this.#current = track;
    this.handle = exports.mp4TrackCreate(track.id, Number(areAllKeyFrames));
    const packetFrames = track.type === 'audio' ? packet?.frames || 1 : 0;
    const stbl = passBytes(core, body);
    const packetBytes = packet?.sizeBytes ?? 0;
    this.sampleCount = exports.mp4TrackReadTable(
      this.handle,
      stbl,
      body.length,
      maxSampleCount,
      packetFrames,
      packetBytes,
    );
    if (this.sampleCount < 0) throw unsupportedContainer(`it has more than the limit of ${MAX_MOVIE_SAMPLES} samples`);
    this.follow(track);
  }

  /** From now on, fragments are read by the headers of `track`. */
  follow(track: MovieTrack): void {
    const { mediaTicks, startUs } = fragmentShift(track);
    this.#current = track;
    this.#exports.mp4TrackSetTiming(this.handle, track.timescale, mediaTicks, startUs);
    this.#exports.mp4TrackSetDefaults(this.handle, ...track.fragmentDefaults);
  }

  connect(parser: number, output: TrackOutput): void {
    this.#output = output;
    this.#exports.mp4AddTrack(parser, this.handle, output.handle);
  }

  /** Places the moov box's samples on the timeline, sets the first format, and returns the time at which they end. */
  present({ hasFragments, gapless }: { hasFragments: boolean; gapless: GaplessInfo | undefined }): number {
    const durationUs = this.sampleCount ? this.#addSpans(hasFragments, gapless) : 0;
    this.describe(0);
    return durationUs;
  }

  /** Sets the format of a description, and returns the size of its NAL length prefix. */
  describe(index: number): number {
    const { descriptions } = this.#current;
    const { format, nalLengthBytes = 0 } = descriptions[index] ?? descriptions[0];
    this.#output?.setFormat({ ...format, ...this.#tableFields });
    return nalLengthBytes;
  }

  /** What the edit list adds to the media times of fragments. */
  get fragmentShiftUs(): number {
    const { mediaTicks, startUs } = fragmentShift(this.track);
    return startUs - ticksToUs(mediaTicks, this.track.timescale);
  }

  /** Among the moov box's samples. Precondition: it has some, and they are presented. */
  readonly keyFramesAround: NonNullable<SeekMap['keyFramesAround']> = (timeUs) => {
    const beforeUs = this.#exports.mp4TrackKeyFrameUsBy(this.handle, timeUs);
    const afterUs = this.#exports.mp4TrackKeyFrameUsFrom(this.handle, timeUs);
    return { beforeUs, afterUs: Number.isNaN(afterUs) ? beforeUs : afterUs };
  };

  #addSpans(hasFragments: boolean, tagged: GaplessInfo | undefined): number {
    const { handle, track } = this;
    const exports = this.#exports;
    const times: SampleTimes = {
      count: this.sampleCount,
      ticksAt: (index) => exports.mp4TrackSampleTicks(handle, index),
      lastSampleBy: (ticks) => exports.mp4TrackLastSampleBy(handle, ticks),
      lastKeyFrameBy: (ticks) => exports.mp4TrackLastKeyFrameBy(handle, ticks),
    };
    const { spans, durationUs, gapless } = hasFragments
      ? shiftAll(track, times, fragmentShift(track))
      : applyEdits(track, times, tagged);
    for (const { first, end, mediaTicks, startUs, trimStartFrames = 0, trimEndFrames = 0 } of spans) {
      exports.mp4TrackAddSpan(handle, first, end, mediaTicks, startUs, trimStartFrames, trimEndFrames);
    }
    const spanTicks = times.ticksAt(times.count) - times.ticksAt(0);
    const hasFrameRate = track.type === 'video' && spanTicks > 0;
    this.#tableFields = { ...gapless, ...(hasFrameRate && { frameRate: (times.count * track.timescale) / spanTicks }) };
    return durationUs;
  }
}
