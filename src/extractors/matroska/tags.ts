// RFC 9559 section 5.1.8, and the names of the Matroska tag specification.
import { definedFields } from '../../model/defined-fields.js';
import { normalizeLanguage } from '../../model/language.js';
import type { MediaMetadata, MetadataEntry } from '../../model/media-metadata.js';
import { MAX_TAG_ENTRIES } from '../metadata/limits.js';
import { fieldsFromTags } from '../metadata/tag-fields.js';
import type { Element } from './element.js';
import { MAX_NESTING } from './limits.js';

const Id = {
  TAG: 0x7373,
  TARGETS: 0x63c0,
  TARGET_TYPE_VALUE: 0x68ca,
  TRACK_UID: 0x63c5,
  CHAPTER_UID: 0x63c4,
  ATTACHMENT_UID: 0x63c6,
  SIMPLE_TAG: 0x67c8,
  NAME: 0x45a3,
  LANGUAGE: 0x447a,
  LANGUAGE_BCP47: 0x447b,
  STRING: 0x4487,
  BINARY: 0x4485,
} as const;

/** Each child repeats it. */
const MAX_PARENT_NAME_LENGTH = 64;
const Level = { SONG: 30, ALBUM: 50, COLLECTION: 60 } as const;
const PARTS = { track: Id.TRACK_UID, chapter: Id.CHAPTER_UID, attachment: Id.ATTACHMENT_UID };

/** Matroska's names, as Vorbis comments have them. */
const NAMES = new Map([
  ['PART_NUMBER', 'TRACKNUMBER'],
  ['TOTAL_PARTS', 'TRACKTOTAL'],
  ['DATE_RELEASED', 'DATE'],
  ['DATE_RECORDED', 'YEAR'],
  ['SUMMARY', 'COMMENT'],
  ['REPLAYGAIN_GAIN', 'REPLAYGAIN_TRACK_GAIN'],
  ['REPLAYGAIN_PEAK', 'REPLAYGAIN_TRACK_PEAK'],
]);
/** What differs for the level above a song's. */
const ALBUM_NAMES = new Map([
  ['TITLE', 'ALBUM'],
  ['ARTIST', 'ALBUMARTIST'],
  ['PART_NUMBER', 'DISCNUMBER'],
  ['REPLAYGAIN_GAIN', 'REPLAYGAIN_ALBUM_GAIN'],
  ['REPLAYGAIN_PEAK', 'REPLAYGAIN_ALBUM_PEAK'],
]);

interface Tag {
  readonly entry: MetadataEntry;
  readonly level: number;
  /** What it is about, if not the whole media. */
  readonly part: string | undefined;
}

/** Tags of a track describe the media only where that is its sole track. */
export function parseTags(element: Element, { hasOneTrack }: { hasOneTrack: boolean }): MediaMetadata {
  const tags: Tag[] = [];
  for (const tag of element.all(Id.TAG)) {
    const targets = tag.find(Id.TARGETS);
    const level = targets?.unsigned(Id.TARGET_TYPE_VALUE) ?? Level.ALBUM;
    const part = Object.entries(PARTS).find(([, id]) => targets?.unsigned(id))?.[0];
    for (const entry of entriesOf(tag, [])) {
      if (tags.length === MAX_TAG_ENTRIES) break;
      tags.push({ entry: part ? { ...entry, description: part } : entry, level, part });
    }
  }
  if (!tags.length) return {};
  const own = tags.filter(
    ({ part, level }) => (!part || (part === 'track' && hasOneTrack)) && level < Level.COLLECTION,
  );
  // A film's tags, and all that ffmpeg writes, have the album's level with nothing beneath it.
  const hasSong = own.some(({ level }) => level <= Level.SONG);
  const fields = fieldsFromTags(
    own.map(({ entry: { key, values }, level }) => {
      const name = key.toUpperCase();
      const albumName = hasSong && level > Level.SONG ? ALBUM_NAMES.get(name) : undefined;
      return [albumName ?? NAMES.get(name) ?? name, values] as const;
    }),
  );
  return {
    ...fields,
    ...(hasSong && { artist: fields.artist ?? fields.albumArtist }),
    entries: tags.map(({ entry }) => entry),
  };
}

/** A nested tag's key is its path, such as `ARTIST/URL`. */
function* entriesOf(parent: Element, path: readonly string[]): Generator<MetadataEntry> {
  for (const tag of path.length < MAX_NESTING ? parent.all(Id.SIMPLE_TAG) : []) {
    const name = tag.text(Id.NAME);
    if (!name) continue;
    const [text, data] = [tag.text(Id.STRING), tag.bytes(Id.BINARY)?.slice()];
    const language = normalizeLanguage(tag.text(Id.LANGUAGE_BCP47) ?? tag.text(Id.LANGUAGE));
    const details = definedFields({ values: text ? [text] : undefined, data, language });
    if (text ?? data) yield { scheme: 'matroska', key: [...path, name].join('/'), ...details };
    yield* entriesOf(tag, [...path, name.slice(0, MAX_PARENT_NAME_LENGTH)]);
  }
}
