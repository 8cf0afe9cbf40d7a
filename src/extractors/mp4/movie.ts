// The moov box, ISO/IEC 14496-12 clauses 8.2 to 8.8, but for its sample tables.
import type { DrmInitData } from '../../model/drm-init-data.js';
import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import { type Format, isDense, SelectionFlag, type TrackType } from '../../model/format.js';
import { MAX_TRACKS, tooMany } from '../../model/limits.js';
import { US_PER_SECOND } from '../../model/time.js';
import { type Box, type FieldReader, unlessMalformed } from './box.js';
import { type GaplessInfo, parseItunesGapless } from './metadata/itunes-gapless.js';
import { parseLanguage } from './language.js';
import { MAX_EDITS } from './limits.js';
import type { FragmentedMp4Options } from './options.js';
import { parseKeySystems } from './protection.js';
import type { SampleDescription } from './sample-entries/sample-description.js';
import { parseSampleDescriptions } from './sample-entries/stsd.js';

/** By handler. Others, such as time codes and hints, are no media. */
const TRACK_TYPES = new Map<string, TrackType>([
  ['vide', 'video'],
  ['soun', 'audio'],
  ['text', 'text'],
  ['sbtl', 'text'],
  ['subt', 'text'],
  ['subp', 'text'],
  ['clcp', 'text'],
  ['meta', 'metadata'],
]);
const TRACK_ENABLED = 1;

export interface Edit {
  /** In the track's timescale, and not always whole. */
  readonly durationTicks: number;
  /** `undefined` for an empty edit, which only delays. */
  readonly mediaTicks: number | undefined;
}

export interface MovieTrack {
  readonly id: number;
  readonly type: TrackType;
  readonly timescale: number;
  /** One tick of the movie's timescale in the track's: how far an edit's duration may have been rounded. */
  readonly movieTickTicks: number;
  /** As the header states it. */
  readonly durationTicks: number;
  readonly edits: readonly Edit[];
  /** At least one. Their formats include what the track's headers say. */
  readonly descriptions: readonly SampleDescription[];
  readonly stbl: Box;
  /** From trex: the description's number, and a sample's duration, size and flags. */
  readonly fragmentDefaults: readonly [number, number, number, number];
}

export interface Movie {
  readonly tracks: readonly MovieTrack[];
  /** Its samples are the chapters' titles. It is not among `tracks`. */
  readonly chapterTrack?: MovieTrack;
  readonly isFragmented: boolean;
  /** With all fragments, where mehd states it. */
  readonly fragmentedDurationUs?: number;
  readonly gapless?: GaplessInfo;
}

/** A malformed track is left out, unless no other is left. */
export function parseMovie(moov: Box, { ignoreEditLists }: FragmentedMp4Options): Movie {
  if (moov.find('cmov')) throw unsupportedContainer('its moov box is compressed');
  const timescale = afterDates(moov.require('mvhd')).unsigned(4);
  const mvex = moov.find('mvex');
  const traks = moov.findAll('trak');
  if (traks.length > MAX_TRACKS) throw unsupportedContainer(tooMany('tracks', MAX_TRACKS));
  if (traks.reduce((sum, trak) => sum + editCountOf(trak), 0) > MAX_EDITS)
    throw unsupportedContainer(tooMany('edits', MAX_EDITS));
  const chapterIds = new Set(traks.flatMap(chapterTrackIds));
  const schemeDatas = parseKeySystems(moov);
  const tracks = traks
    .flatMap((trak) => unlessMalformed(() => parseTrack(trak, timescale, mvex)) ?? [])
    .map((track) => withKeySystems(ignoreEditLists ? { ...track, edits: [] } : track, schemeDatas));
  // Throws the first track's reason.
  if (!tracks.length) for (const trak of traks) parseTrack(trak, timescale, mvex);
  const fragmentedTicks = unlessMalformed(() => mvex?.find('mehd')?.versionedFields().duration());
  return {
    tracks: tracks.filter(({ id, type }) => type === 'audio' || !chapterIds.has(id)),
    chapterTrack: tracks.find(({ id, type }) => type === 'text' && chapterIds.has(id)),
    isFragmented: mvex !== undefined,
    fragmentedDurationUs: fragmentedTicks && timescale ? ticksToUs(fragmentedTicks, timescale) : undefined,
    gapless: unlessMalformed(() => parseItunesGapless(moov)),
  };
}

/** Puts `schemeDatas` in the formats of the track's encrypted descriptions. */
export function withKeySystems(track: MovieTrack, schemeDatas: DrmInitData['schemeDatas']): MovieTrack {
  const descriptions = track.descriptions.map((description) => {
    const { format } = description;
    if (!format.drmInitData) return description;
    return { ...description, format: { ...format, drmInitData: { ...format.drmInitData, schemeDatas } } };
  });
  return { ...track, descriptions };
}

export function ticksToUs(ticks: number, timescale: number): number {
  return Math.round(ticks * (US_PER_SECOND / timescale));
}

function parseTrack(trak: Box, movieTimescale: number, mvex: Box | undefined): MovieTrack | undefined {
  const mdia = trak.require('mdia');
  const type = TRACK_TYPES.get(mdia.require('hdlr').versionedFields().skip(4).fourLetters());
  if (!type) return undefined;
  const tkhd = afterDates(trak.require('tkhd'));
  const id = tkhd.unsigned(4);
  const mdhd = afterDates(mdia.require('mdhd'));
  const timescale = mdhd.unsigned(4);
  if (!timescale) throw malformedContainer(`track ${id} has a timescale of 0`);
  const durationTicks = mdhd.duration() ?? 0;
  const language = parseLanguage(mdhd.unsigned(2), mdia.find('elng'));
  const trackFields: Partial<Format> = {
    id: String(id),
    containerMimeType: isDense(type) ? `${type}/mp4` : 'application/mp4',
    selectionFlags: tkhd.flags & TRACK_ENABLED ? SelectionFlag.DEFAULT : 0,
    ...(language && { language }),
    ...(type === 'video' && { rotationDegrees: readRotationDegrees(tkhd) }),
  };
  const stbl = mdia.require('minf').require('stbl');
  const descriptions = parseSampleDescriptions(stbl.require('stsd'), type).map((description) => ({
    ...description,
    format: { ...trackFields, ...description.format, ...rateByTimescale(description.format, timescale) },
  }));
  const movieTickTicks = timescale / (movieTimescale || timescale);
  // Without the movie's timescale, the durations of edits mean nothing.
  const edits = unlessMalformed(() => parseEdits(trak.find('edts', 'elst'), movieTimescale && movieTickTicks)) ?? [];
  const fragmentDefaults = parseFragmentDefaults(mvex, id);
  return { id, type, timescale, movieTickTicks, durationTicks, edits, descriptions, stbl, fragmentDefaults };
}

/** An entry has no room for a rate from 65,536 up, and then holds 0 or its low bits. The timescale has it. */
function rateByTimescale({ pcmEncoding, sampleRate = 0 }: Format, timescale: number): Partial<Format> {
  return pcmEncoding && (!sampleRate || sampleRate === timescale % 2 ** 16) ? { sampleRate: timescale } : {};
}

/** The fields of mvhd, tkhd or mdhd after the times of creation and change. */
function afterDates(box: Box): FieldReader {
  const fields = box.versionedFields();
  return fields.skip(2 * fields.wideBytes);
}

/** From the matrix of a tkhd box that is read up to the track's id. A reflection is not reported. */
function readRotationDegrees(tkhd: FieldReader): number {
  tkhd.skip(4 + tkhd.wideBytes + 16); // duration, layer, alternate group and volume, with what is reserved
  const [a, b, , c, d] = Array.from({ length: 5 }, () => tkhd.signed(4));
  if (!a && !d && b && c) return b > 0 ? 90 : 270;
  return !b && !c && a && d < 0 ? 180 : 0;
}

function readEditCount(elst: FieldReader): number {
  return Math.min(elst.unsigned(4), Math.floor(elst.leftBytes / (2 * elst.wideBytes + 4)));
}

function editCountOf(trak: Box): number {
  const elst = trak.find('edts', 'elst');
  return (elst && unlessMalformed(() => readEditCount(elst.versionedFields()))) ?? 0;
}

function parseEdits(elst: Box | undefined, movieTickTicks: number): Edit[] {
  if (!elst) return [];
  const fields = elst.versionedFields();
  return Array.from({ length: readEditCount(fields) }, () => {
    const durationTicks = (fields.duration() ?? 0) * movieTickTicks;
    const mediaTicks = fields.signed(fields.wideBytes);
    fields.skip(4); // The rate is taken to be 1.
    return { durationTicks, mediaTicks: mediaTicks < 0 ? undefined : mediaTicks };
  });
}

function parseFragmentDefaults(mvex: Box | undefined, id: number): MovieTrack['fragmentDefaults'] {
  for (const trex of mvex?.findAll('trex') ?? []) {
    const fields = trex.versionedFields();
    if (fields.unsigned(4) === id)
      return [fields.unsigned(4), fields.unsigned(4), fields.unsigned(4), fields.unsigned(4)];
  }
  return [1, 0, 0, 0];
}

function chapterTrackIds(trak: Box): number[] {
  const fields = trak.find('tref', 'chap')?.fields();
  return fields ? Array.from({ length: fields.leftBytes >> 2 }, () => fields.unsigned(4)) : [];
}
