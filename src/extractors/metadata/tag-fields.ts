import { definedFields } from '../../model/defined-fields.js';
import type { Chapter, MediaMetadata, MetadataEntry, ReplayGain } from '../../model/media-metadata.js';
import { parseClockTimeUs, parseDate, parseDecimal, parsePosition } from './tag-values.js';

/** R128 gains aim at -23 LUFS in steps of 1/256 dB (RFC 7845, 5.2.1), and ReplayGain at -18 LUFS. */
const R128 = { stepsPerDb: 256, toReplayGainDb: 5 };
const VALUE_SEPARATOR = '; ';

/** Values by name, in capitals and without spaces, hyphens and underscores, on which taggers disagree. */
type Tags = ReadonlyMap<string, readonly string[]>;

/**
 * Fills the fields from tags that are named as in Vorbis comments, and keeps the entries beside them. A container with
 * other keys passes `nameOf`, which gives an entry's Vorbis name, or `undefined` if it fills no field.
 */
export function metadataFromTags(
  entries: readonly MetadataEntry[],
  nameOf: (entry: MetadataEntry) => string | undefined = ({ key }) => key,
): MediaMetadata {
  if (!entries.length) return {};
  return { ...fieldsFromTags(entries.map((entry) => [nameOf(entry), entry.values])), entries };
}

/** The fields alone, from pairs of a Vorbis name and its values. */
export function fieldsFromTags(
  pairs: readonly (readonly [name: string | undefined, values: readonly string[] | undefined])[],
): MediaMetadata {
  const tags = new Map<string, string[]>();
  for (const [name, values = []] of pairs) {
    if (name === undefined) continue;
    const key = name.toUpperCase().replace(/[ _-]/g, '');
    const known = tags.get(key) ?? [];
    for (const value of values) if (value.trim()) known.push(value.trim());
    if (known.length) tags.set(key, known);
  }
  const all = (...names: string[]): string | undefined => {
    const values = names.map((name) => tags.get(name)).find(Boolean);
    return values && [...new Set(values)].join(VALUE_SEPARATOR);
  };
  const [track, disc] = [all('TRACKNUMBER', 'TRACK'), all('DISCNUMBER', 'DISC')].map(parsePosition);
  return definedFields({
    title: all('TITLE'),
    artist: all('ARTIST'),
    albumTitle: all('ALBUM'),
    albumArtist: all('ALBUMARTIST'),
    composer: all('COMPOSER'),
    genre: all('GENRE'),
    description: all('DESCRIPTION', 'COMMENT'),
    trackNumber: track.number,
    totalTrackCount: track.total ?? parsePosition(all('TRACKTOTAL', 'TOTALTRACKS')).number,
    discNumber: disc.number,
    totalDiscCount: disc.total ?? parsePosition(all('DISCTOTAL', 'TOTALDISCS')).number,
    date: parseDate(all('DATE')) ?? parseDate(all('YEAR')),
    chapters: chaptersOf(tags),
    replayGain: replayGainOf(tags),
  });
}

/** Sorts chapters, and ends each that states no possible end where the next starts. `undefined` if there are none. */
export function orderChapters(chapters: readonly Chapter[]): Chapter[] | undefined {
  if (!chapters.length) return undefined;
  const sorted = [...chapters].sort((a, b) => a.startUs - b.startUs);
  return sorted.map(({ startUs, endUs, title }, i) => ({
    startUs,
    ...definedFields({ endUs: endUs !== undefined && endUs > startUs ? endUs : sorted.at(i + 1)?.startUs }),
    ...(title && { title }),
  }));
}

function chaptersOf(tags: Tags): Chapter[] | undefined {
  const chapters = [...tags].flatMap(([name, [value]]) => {
    const startUs = /^CHAPTER\d+$/.test(name) ? parseClockTimeUs(value) : undefined;
    return startUs === undefined ? [] : [{ startUs, title: tags.get(`${name}NAME`)?.[0] }];
  });
  return orderChapters(chapters);
}

function replayGainOf(tags: Tags): ReplayGain | undefined {
  const numberOf = (name: string): number | undefined => parseDecimal(tags.get(name)?.[0]);
  const gainDbOf = (scope: string): number | undefined => {
    const steps = numberOf(`R128${scope}GAIN`);
    return steps === undefined ? numberOf(`REPLAYGAIN${scope}GAIN`) : steps / R128.stepsPerDb + R128.toReplayGainDb;
  };
  const peakOf = (scope: string): number | undefined => {
    const peak = numberOf(`REPLAYGAIN${scope}PEAK`);
    return peak !== undefined && peak > 0 ? peak : undefined;
  };
  const gain = definedFields({
    trackGainDb: gainDbOf('TRACK'),
    trackPeak: peakOf('TRACK'),
    albumGainDb: gainDbOf('ALBUM'),
    albumPeak: peakOf('ALBUM'),
  });
  return Object.keys(gain).length ? gain : undefined;
}
