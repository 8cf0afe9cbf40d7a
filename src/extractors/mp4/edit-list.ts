// Turns an edit list (ISO/IEC 14496-12 clause 8.6.6) into the stretches of a sample table that are presented.
import { isDense } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { framesToUs, US_PER_SECOND } from '../../model/time.js';
import type { GaplessInfo } from './metadata/itunes-gapless.js';
import { type MovieTrack, ticksToUs } from './movie.js';

/** An edit that trims no more than this many samples at either end only hides an encoder's delay and padding. */
const MAX_GAPLESS_SAMPLES = 4;
const MAX_OVERHANG_TICKS = 2;
/** A longer wait for both sound and pictures is not meant, but the clock of the stream that they were copied from. */
const MAX_MEANT_DELAY_US = 10_000_000;

/** The moov box's samples of one track, in decode order. There is at least one. */
export interface SampleTimes {
  readonly count: number;
  /** From `count` on, the time at which the samples end. */
  ticksAt(index: number): number;
  /** The last sample that is presented at or before `ticks`, or -1. */
  lastSampleBy(ticks: number): number;
  /** The same for key frames, or 0. */
  lastKeyFrameBy(ticks: number): number;
}

/** The media time `mediaTicks` is presented at `startUs`. */
export interface Shift {
  readonly mediaTicks: number;
  readonly startUs: number;
}

export interface Span extends Shift {
  readonly first: number;
  readonly end: number;
  /** Decoded frames of the first and last sample that lie outside the edit. */
  readonly trimStartFrames?: number;
  readonly trimEndFrames?: number;
}

export interface Presentation {
  readonly spans: readonly Span[];
  readonly durationUs: number;
  readonly gapless?: GaplessInfo;
}

/** Each sample of these decodes to as much as the one before. */
const EVEN_MIME_TYPES: readonly string[] = [MimeType.AUDIO_MPEG, MimeType.AUDIO_AC3, MimeType.AUDIO_E_AC3];

const NO_SHIFT: Shift = { mediaTicks: 0, startUs: 0 };

/** For a file without fragments. `tagged` is what its iTunSMPB tag says. */
export function applyEdits(track: MovieTrack, times: SampleTimes, tagged: GaplessInfo | undefined): Presentation {
  const { edits } = track;
  const { sampleRate } = track.descriptions[0].format;
  if (track.type === 'audio' && sampleRate) {
    const usesTag = tagged && edits.length <= 1 && !edits[0]?.mediaTicks;
    const gapless = usesTag ? tagged : gaplessFromEdit(track, times, sampleRate);
    if (gapless) {
      const decodedUs = decodedEndTicks(track, times, times.count) * (US_PER_SECOND / track.timescale);
      const trimmedUs = framesToUs(gapless.encoderDelay + gapless.encoderPadding, sampleRate);
      const durationUs = Math.round(decodedUs - trimmedUs);
      if (durationUs > 0) return { ...shiftAll(track, times, NO_SHIFT), durationUs, gapless };
    }
  }
  const hasOpenEnd = edits.every(({ mediaTicks, durationTicks }) => mediaTicks === undefined || !durationTicks);
  if (hasOpenEnd) return shiftAll(track, times, fragmentShift(track));
  const presentation = cutByEdits(track, times);
  // Edits that select nothing are more likely wrong than meant.
  return presentation.spans.length ? presentation : shiftAll(track, times, NO_SHIFT);
}

/** With fragments only one edit counts, after any empty ones, and only if it does not end before the track does. */
export function fragmentShift({ edits, durationTicks, movieTickTicks, timescale }: MovieTrack): Shift {
  const last = edits.at(-1);
  const delays = edits.slice(0, -1);
  if (last?.mediaTicks === undefined || delays.some(({ mediaTicks }) => mediaTicks !== undefined)) return NO_SHIFT;
  if (last.durationTicks && last.mediaTicks + last.durationTicks + movieTickTicks < durationTicks) return NO_SHIFT;
  const delayTicks = delays.reduce((sum, edit) => sum + edit.durationTicks, 0);
  return { mediaTicks: last.mediaTicks, startUs: ticksToUs(delayTicks, timescale) };
}

/** The time from which positions count in a file without fragments, whose samples end at `endUs`. */
export function leadInUs(tracks: readonly MovieTrack[], endUs: number): number {
  const delaysUs = tracks
    .filter(({ type }) => isDense(type))
    .map(({ edits: [first], timescale }) =>
      first && first.mediaTicks === undefined ? ticksToUs(first.durationTicks, timescale) : 0,
    );
  const delayUs = Math.min(...delaysUs);
  return delayUs > MAX_MEANT_DELAY_US && delayUs < endUs ? delayUs : 0;
}

/** Keeps every sample. */
export function shiftAll({ timescale }: MovieTrack, times: SampleTimes, shift: Shift): Presentation {
  const durationUs = shift.startUs + ticksToUs(times.ticksAt(times.count) - shift.mediaTicks, timescale);
  return { spans: [{ ...shift, first: 0, end: times.count }], durationUs };
}

function gaplessFromEdit(track: MovieTrack, times: SampleTimes, sampleRate: number): GaplessInfo | undefined {
  const { edits, timescale } = track;
  const { count } = times;
  if (edits.length !== 1 || edits[0].mediaTicks === undefined) return undefined;
  const startTicks = edits[0].mediaTicks;
  const endTicks = startTicks + Math.floor(edits[0].durationTicks);
  const mediaEndTicks = times.ticksAt(count);
  const fits =
    times.ticksAt(0) === 0 &&
    startTicks < times.ticksAt(MAX_GAPLESS_SAMPLES) &&
    endTicks > Math.max(startTicks, times.ticksAt(Math.max(0, count - MAX_GAPLESS_SAMPLES))) &&
    endTicks <= mediaEndTicks + MAX_OVERHANG_TICKS;
  if (!fits) return undefined;
  const paddingTicks = decodedEndTicks(track, times, count) - soundEndTicks(track, endTicks, mediaEndTicks);
  const encoderDelay = Math.round((startTicks * sampleRate) / timescale);
  const encoderPadding = Math.round((paddingTicks * sampleRate) / timescale);
  return encoderDelay || encoderPadding ? { encoderDelay, encoderPadding } : undefined;
}

function cutByEdits(track: MovieTrack, times: SampleTimes): Presentation {
  const mediaEndTicks = times.ticksAt(times.count);
  const spans: Span[] = [];
  let elapsedTicks = 0;
  let durationUs = 0;
  for (const { mediaTicks, durationTicks } of track.edits) {
    if (mediaTicks !== undefined && mediaTicks < mediaEndTicks && durationTicks > 0) {
      const shift = { mediaTicks, startUs: ticksToUs(elapsedTicks, track.timescale) };
      const statedEndTicks = Math.min(mediaTicks + Math.floor(durationTicks), mediaEndTicks);
      const endTicks = track.type === 'audio' ? soundEndTicks(track, statedEndTicks, mediaEndTicks) : statedEndTicks;
      const span =
        track.type === 'audio' ? cutSound(track, times, shift, endTicks) : cut(track, times, shift, endTicks);
      if (span.first < span.end) {
        spans.push(span);
        durationUs = ticksToUs(elapsedTicks + endTicks - mediaTicks, track.timescale);
      }
    }
    elapsedTicks += durationTicks;
  }
  return { spans, durationUs };
}

/**
 * Starts at a key frame, so the first samples may lie before the edit. Video keeps a picture exactly on the end, and
 * text its last sample if that is there, as it clears the last cue.
 */
function cut({ type }: MovieTrack, times: SampleTimes, shift: Shift, endTicks: number): Span {
  const keepsEnd = type === 'video' || (type === 'text' && endTicks === times.ticksAt(times.count - 1));
  const end = times.lastSampleBy(keepsEnd ? endTicks : endTicks - 1) + 1;
  return { ...shift, first: times.lastKeyFrameBy(shift.mediaTicks), end };
}

function cutSound(track: MovieTrack, times: SampleTimes, shift: Shift, endTicks: number): Span {
  const { format, decodedSampleUs } = track.descriptions[0];
  const span = cut(track, times, shift, endTicks);
  if (span.first >= span.end) return span;
  // The first frame that is heard overlaps the encoder's priming, and cannot be decoded without it.
  const first = decodedSampleUs && span.first < MAX_GAPLESS_SAMPLES ? 0 : span.first;
  const toFrames = (ticks: number): number =>
    Math.max(0, Math.round((ticks * (format.sampleRate ?? 0)) / track.timescale));
  const trimStartFrames = toFrames(shift.mediaTicks - times.ticksAt(first));
  return {
    ...span,
    first,
    trimStartFrames,
    trimEndFrames: toFrames(decodedEndTicks(track, times, span.end) - endTicks),
  };
}

/** An edit's duration is rounded to the movie's timescale. One that ends within that of the media means its end. */
function soundEndTicks({ movieTickTicks }: MovieTrack, endTicks: number, mediaEndTicks: number): number {
  return mediaEndTicks - Math.ceil(movieTickTicks) < endTicks ? mediaEndTicks : endTicks;
}

/** Where the decoded sound of the samples before `end` stops. Muxers hide padding by shortening the last duration. */
function decodedEndTicks({ descriptions, timescale }: MovieTrack, times: SampleTimes, end: number): number {
  const { decodedSampleUs = 0, format } = descriptions[0];
  const isEven = end > 1 && EVEN_MIME_TYPES.includes(format.sampleMimeType);
  const decodedTicks = isEven
    ? times.ticksAt(end - 1) - times.ticksAt(end - 2)
    : (decodedSampleUs * timescale) / US_PER_SECOND;
  return Math.max(times.ticksAt(end), times.ticksAt(end - 1) + decodedTicks);
}
