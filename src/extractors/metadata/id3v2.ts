import { definedFields } from '../../model/defined-fields.js';
import { type Chapter, type MediaMetadata, mergeMetadata, type MetadataEntry } from '../../model/media-metadata.js';
import { metadataFromPicture } from './artwork.js';
import { ID3V1_GENRES } from './id3v1-genres.js';
import { laterIdOf, readFrame } from './id3v2-frames.js';
import { framesOfTag } from './id3v2-framing.js';
import { fieldsFromTags, orderChapters } from './tag-fields.js';

const VORBIS_NAMES: Readonly<Partial<Record<string, string>>> = {
  TIT2: 'TITLE',
  TPE1: 'ARTIST',
  TPE2: 'ALBUMARTIST',
  TALB: 'ALBUM',
  TCOM: 'COMPOSER',
  TCON: 'GENRE',
  TRCK: 'TRACKNUMBER',
  TPOS: 'DISCNUMBER',
  TDRC: 'DATE',
  TDRL: 'YEAR',
  TDES: 'DESCRIPTION',
  COMM: 'COMMENT',
};
const NAMED_GENRES: Readonly<Partial<Record<string, string>>> = { RX: 'Remix', CR: 'Cover' };

/**
 * A tag of version 2.2 to 2.4, from `ID3` on. Entries have the frame ids of the tag's own version, and hold copies.
 * The frames before any damage are kept.
 */
export function parseId3v2(tagBytes: Uint8Array): MediaMetadata {
  const entries: MetadataEntry[] = [];
  const chapters: Chapter[] = [];
  let pictures: MediaMetadata = {};
  for (const frame of framesOfTag(tagBytes)) {
    const { picture, chapter, ...content } = readFrame(frame);
    entries.push({ scheme: 'id3v2', key: frame.id, ...content });
    if (chapter) chapters.push(chapter);
    if (picture) pictures = mergeMetadata(pictures, metadataFromPicture(picture));
  }
  if (!entries.length) return {};
  const ofOwnFrames = fieldsFromTags([...entries.map(toVorbisTag), ['DATE', splitDateOf(entries)]]);
  const ofUserFrames = fieldsFromTags(
    entries.filter(({ key }) => laterIdOf(key) === 'TXXX').map(({ description, values }) => [description, values]),
  );
  return {
    ...ofUserFrames,
    ...ofOwnFrames,
    ...pictures,
    ...definedFields({ chapters: orderChapters(chapters) }),
    entries,
  };
}

function toVorbisTag({ key, description, values }: MetadataEntry): [string | undefined, readonly string[] | undefined] {
  // Comments with a description are programs' notes to themselves, such as `iTunNORM`.
  const name = description ? undefined : VORBIS_NAMES[laterIdOf(key)];
  return [name, name === 'GENRE' ? values?.flatMap(genresOf) : values];
}

/** Before 2.4, the year has one frame, and the day another as DDMM. */
function splitDateOf(entries: readonly MetadataEntry[]): string[] {
  const [year, day] = ['TYER', 'TDAT'].map((id) => entries.find(({ key }) => laterIdOf(key) === id)?.values?.[0]);
  if (!year) return [];
  return [day?.length === 4 ? `${year}-${day.slice(2)}-${day.slice(0, 2)}` : year];
}

/** From `17`, `(17)`, `(17)(RX)` or `(4)Eurodisco`, where the text refines the numbers. `((` stands for a bracket. */
function genresOf(value: string): string[] {
  const [, references = '', text = ''] = /^((?:\((?:\d{1,3}|RX|CR)\)){0,16})(.*)$/s.exec(value.trim()) ?? [];
  const isReference = /^(\d{1,3}|RX|CR)$/.test(text);
  if (text && !isReference) return [text.replace(/^\(\(/, '(')];
  const codes = `${references} ${text}`.match(/\w+/g) ?? [];
  return codes.flatMap((code) => NAMED_GENRES[code] ?? ID3V1_GENRES.at(Number(code)) ?? []);
}
