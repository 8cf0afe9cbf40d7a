import type { Chapter } from '../../../model/media-metadata.js';
import type { CoreInstance } from '../../../wasm/core.js';
import type { ExtractorInput } from '../../extractor.js';
import { peekAtMost } from '../../input/peek-at-most.js';
import { orderChapters } from '../../metadata/tag-fields.js';
import { type Box, unlessMalformed } from '../box.js';
import { unsignedAt } from '../box-header.js';
import { type MovieTrack, ticksToUs } from '../movie.js';
import { TrackReader } from '../track-reader.js';
import { decodeQuickTimeText } from './tags.js';

const MAX_CHAPTERS = 65_536;
const MAX_TITLE_BYTES = 1024;
const NERO_TICKS_PER_US = 10;
/** Titles that are further apart than this cost a remote input a request each. */
const NEAR_BYTES = 64 * 1024;
const MAX_REMOTE_JUMPS = 8;

export interface ChapterSources {
  core: CoreInstance;
  moov: Box;
  chapterTrack: MovieTrack | undefined;
  /** Whether the input can go to the chapter track's samples, and come back. */
  canSeek: boolean;
}

/** From Nero's chpl box, which costs no reading but holds at most 255, or else from QuickTime's chapter track. */
export async function readChapters(input: ExtractorInput, sources: ChapterSources): Promise<Chapter[] | undefined> {
  const { core, moov, chapterTrack: track, canSeek } = sources;
  const listed = unlessMalformed(() => parseNeroChapters(moov.find('udta', 'chpl'))) ?? [];
  const samples = track ? chapterSamples(core, track) : [];
  if (samples.length <= listed.length) return orderChapters(listed);
  const jumps = samples.filter(({ position }, i) => i && Math.abs(position - samples[i - 1].position) > NEAR_BYTES);
  const readsTitles = canSeek && (input.access !== 'remote' || jumps.length < MAX_REMOTE_JUMPS);
  const chapters: Chapter[] = [];
  for (const { position, sizeBytes, ...times } of samples) {
    chapters.push({ ...times, title: readsTitles ? await readTitle(input, position, sizeBytes) : undefined });
  }
  return orderChapters(chapters);
}

function parseNeroChapters(chpl: Box | undefined): Chapter[] {
  if (!chpl) return [];
  const fields = chpl.versionedFields();
  return Array.from({ length: fields.skip(fields.version ? 4 : 0).unsigned(1) }, () => ({
    startUs: Math.round(fields.unsigned(8) / NERO_TICKS_PER_US),
    title: decodeQuickTimeText(fields.bytes(fields.unsigned(1))),
  }));
}

function chapterSamples(core: CoreInstance, track: MovieTrack): (Chapter & { position: number; sizeBytes: number })[] {
  const { exports } = core;
  const { handle, sampleCount, fragmentShiftUs } = new TrackReader({
    core,
    track,
    maxSampleCount: MAX_CHAPTERS,
  });
  const timeUsAt = (index: number): number =>
    Math.max(0, fragmentShiftUs + ticksToUs(exports.mp4TrackSampleTicks(handle, index), track.timescale));
  return Array.from({ length: sampleCount }, (_, index) => ({
    startUs: timeUsAt(index),
    endUs: timeUsAt(index + 1),
    position: exports.mp4TrackSamplePosition(handle, index),
    sizeBytes: Math.min(exports.mp4TrackSampleBytes(handle, index), MAX_TITLE_BYTES),
  }));
}

/** A text sample starts with the size of its text. */
async function readTitle(input: ExtractorInput, position: number, sizeBytes: number): Promise<string | undefined> {
  if (position + sizeBytes > (input.sizeBytes ?? Infinity)) return undefined;
  input.seek(position);
  const sample = await peekAtMost(input, sizeBytes);
  return sample.length > 2 ? decodeQuickTimeText(sample.subarray(2, 2 + unsignedAt(sample, 0, 2))) : undefined;
}
