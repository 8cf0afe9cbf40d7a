import type { DrmInitData } from '../../model/drm-init-data.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { usToFrames } from '../../model/time.js';
import { Framing } from '../../wasm/bindings/mp4.js';
import { type CoreInstance, passBytes } from '../../wasm/core.js';
import type { SeekMap, TrackOutput } from '../extractor.js';
import { applyEdits, fragmentShift, type SampleTimes, shiftAll } from './edit-list.js';
import type { GaplessInfo } from './metadata/itunes-gapless.js';
import { type MovieTrack, ticksToUs, withKeySystems } from './movie.js';
import { findKeyGroups } from './protection.js';
import { refinerOf } from './sample-entries/first-sample.js';

export interface TrackReaderOptions {
  core: CoreInstance;
  track: MovieTrack;
  maxSampleCount: number;
  doubtsKeyFrames?: boolean;
}

/** The host's side of a `Track` in the core instance (assembly/extractors/mp4/track.ts). */
export class TrackReader {
  readonly handle: number;
  readonly track: MovieTrack;
  /** Of the moov box. */
  readonly sampleCount: number;
  /** Whether it has more samples than `maxSampleCount`, and so counts as empty. */
  readonly isOverLimit: boolean;
  readonly #core: CoreInstance;
  readonly #exports: CoreInstance['exports'];
  /** What the fragments now follow, which a later moov box may replace. */
  #current: MovieTrack;
  #output: TrackOutput | undefined;
  #hasFormat = false;
  /** What the sample table and the edits add to each description's format. */
  #tableFields: Partial<Format> = {};
  /** What its first sample adds to a format. */
  readonly #sampleFields = new WeakMap<Format, Partial<Format>>();

  constructor({ core, track, maxSampleCount, doubtsKeyFrames = false }: TrackReaderOptions) {
    const { exports } = core;
    const { areAllKeyFrames = false, packet } = track.descriptions[0];
    const { body } = track.stbl;
    this.#core = core;
    this.#exports = exports;
    this.track = this.#current = track;
    this.handle = exports.mp4TrackCreate(track.id, Number(areAllKeyFrames), Number(doubtsKeyFrames));
    this.follow(track);
    const packetFrames = track.type === 'audio' ? packet?.frames || 1 : 0;
    const stbl = passBytes(core, body);
    const packetBytes = packet?.sizeBytes ?? 0;
    const count = exports.mp4TrackReadTable(this.handle, stbl, body.length, maxSampleCount, packetFrames, packetBytes);
    this.isOverLimit = count < 0;
    this.sampleCount = Math.max(0, count);
  }

  /** From now on, fragments are read by the headers of `track`. */
  follow(track: MovieTrack): void {
    this.#current = track;
    this.shiftFragments(0);
    this.#exports.mp4TrackSetDefaults(this.handle, ...track.fragmentDefaults);
    this.#exports.mp4TrackResetKeys(this.handle, this.#passKeys(findKeyGroups(track.stbl)?.body));
    for (const { defaultKey } of track.descriptions)
      this.#exports.mp4TrackAddKey(this.handle, this.#passKeys(defaultKey));
  }

  /** Places fragments `offsetUs` later than their headers say. */
  shiftFragments(offsetUs: number): void {
    const { mediaTicks, startUs } = fragmentShift(this.#current);
    this.#exports.mp4TrackSetTiming(this.handle, this.#current.timescale, mediaTicks, startUs + offsetUs);
  }

  /** Where keys rotate, a fragment brings pssh boxes of its own. */
  followKeySystems(schemeDatas: DrmInitData['schemeDatas']): void {
    this.#current = withKeySystems(this.#current, schemeDatas);
    this.#exports.mp4TrackSetDefaults(this.handle, ...this.#current.fragmentDefaults);
  }

  get output(): TrackOutput | undefined {
    return this.#output;
  }

  connect(parser: number, output: TrackOutput): void {
    this.#output = output;
    this.#exports.mp4AddTrack(parser, this.handle, output.handle);
  }

  /**
   * Places the moov box's samples on the timeline, and returns the time at which they end. It sets the first format,
   * unless that depends on the first sample.
   */
  present({ hasFragments, gapless }: { hasFragments: boolean; gapless: GaplessInfo | undefined }): number {
    const durationUs = this.sampleCount ? this.#addSpans(hasFragments, gapless) : 0;
    const skippedUs = this.#addPreSkip();
    if (!refinerOf(this.track.descriptions[0].format)) this.describe(0);
    return Math.max(0, durationUs - skippedUs);
  }

  /** Whether its first sample comes within `maxUs` of media, in time and in the file's order. Precondition: all are presented. */
  startsWithin(maxUs: number, tracks: readonly TrackReader[], readsInOrder: boolean): boolean {
    if (!this.sampleCount) return true;
    const exports = this.#exports;
    const position = exports.mp4TrackSamplePosition(this.handle, 0);
    const followsAllOf = ({ handle, sampleCount, track }: TrackReader): boolean => {
      const later = exports.mp4TrackLastSampleBy(handle, usToFrames(maxUs, track.timescale)) + 1;
      return later < sampleCount && exports.mp4TrackSamplePosition(handle, later) < position;
    };
    return this.keyFramesAround(-Infinity).beforeUs <= maxUs && !(readsInOrder && tracks.some(followsAllOf));
  }

  /** TTML states times of the track, so it must know by how much its samples are moved. */
  noteOffsetUs(subsampleOffsetUs: number): void {
    if (this.track.descriptions[0].format.sampleMimeType !== MimeType.APPLICATION_TTML) return;
    this.#tableFields = { ...this.#tableFields, subsampleOffsetUs };
    this.describe(0);
  }

  settleFormat(): void {
    if (!this.#hasFormat) this.describe(0);
  }

  /** Sets the format of a description, and returns the `Framing` of its samples. `sample` is borrowed. */
  describe(index: number, sample?: Uint8Array): number {
    const { descriptions } = this.#current;
    const { format, nalLengthBytes, framing = Framing.AS_STORED } = descriptions[index] ?? descriptions[0];
    if (sample && !this.#sampleFields.has(format)) this.#sampleFields.set(format, refinerOf(format)?.(sample) ?? {});
    this.#output?.setFormat({ ...format, ...this.#tableFields, ...this.#sampleFields.get(format) });
    this.#hasFormat = true;
    return nalLengthBytes ?? framing;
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

  /** Returns their size. */
  #passKeys(bytes: Uint8Array | undefined): number {
    if (!bytes) return 0;
    const pointer = this.#exports.mp4KeyBuffer(bytes.length);
    this.#core.memory.u8.set(bytes, pointer);
    return bytes.length;
  }

  /** Opus's pre-skip becomes the encoder delay, unless an edit or a tag skips the start. Returns how long it lasts. */
  #addPreSkip(): number {
    const { edits, descriptions } = this.track;
    const { preSkipFrames, format } = descriptions[0];
    if (!preSkipFrames || this.#tableFields.encoderDelay || edits.some(({ mediaTicks }) => mediaTicks)) return 0;
    this.#tableFields = { ...this.#tableFields, encoderDelay: preSkipFrames };
    return ticksToUs(preSkipFrames, format.sampleRate ?? this.track.timescale);
  }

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
