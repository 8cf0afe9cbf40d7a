import type { Format } from '../model/format.js';
import type { Chapter, MediaMetadata, MetadataEntry } from '../model/media-metadata.js';
import { SampleFlag } from '../model/sample.js';
import { US_PER_MS } from '../model/time.js';
import type { Description, Report } from './probe-report.js';
import { formatChannels, formatTable, formatTime } from './text.js';

/** Lyrics and the like are cut here. `--json` has them whole. */
const MAX_TEXT_LENGTH = 100;
/** Fixed, since samples are printed as they come. */
const SAMPLE_COLUMN_WIDTHS = [5, 14, 10];

export const tableReport: Report = {
  describe,
  startSamples: (description) => `${describe(description)}\n\n${sampleLine(['Track', 'Time (µs)', 'Bytes'], 'Flags')}`,
  sample({ trackIndex, timeUs, data, isKeyFrame, flags }) {
    const names = [isKeyFrame && 'key', flags & SampleFlag.ENCRYPTED && 'encrypted'];
    return sampleLine([trackIndex, timeUs, data.length], listOf(names));
  },
  endOfSamples: '',
};

function describe({ input, containerName, durationUs, isSeekable, metadata, tracks }: Description): string {
  const facts = [
    ['Input', input],
    ['Container', containerName],
    ['Duration', durationUs === undefined ? 'unknown' : timeOf(durationUs)],
    ['Seekable', isSeekable ? 'yes' : 'no'],
    ...Object.entries(fieldsOf(metadata)).flatMap(([name, value]) => (value ? [[name, shorten(value)]] : [])),
  ];
  const trackRows = tracks.map(({ index, type, format, isSupported }) => [
    String(index),
    type,
    format.sampleMimeType,
    format.pcmEncoding ?? format.codecs ?? '-',
    listOf([detailsOf(format), !isSupported && 'unsupported']),
  ]);
  const { chapters = [], entries = [] } = metadata;
  const tables = [
    [['#', 'Type', 'Format', 'Codec', 'Details'], ...trackRows],
    [['Chapter', 'Start', 'End', 'Title'], ...chapters.map(chapterRow)],
    [['Tag', 'Key', 'Value'], ...entries.map(entryRow)],
  ];
  return [facts, ...tables.filter((rows) => rows.length > 1)].map((rows) => formatTable(rows)).join('\n\n');
}

function fieldsOf(metadata: MediaMetadata): Record<string, string | undefined> {
  const { artwork, replayGain = {} } = metadata;
  return {
    Station: metadata.station,
    Title: metadata.title,
    Artist: metadata.artist,
    Album: metadata.albumTitle,
    'Album artist': metadata.albumArtist,
    Composer: metadata.composer,
    Track: positionOf(metadata.trackNumber, metadata.totalTrackCount),
    Disc: positionOf(metadata.discNumber, metadata.totalDiscCount),
    Date: metadata.date,
    Genre: metadata.genre,
    Description: metadata.description,
    Artwork: artwork ? listOf([artwork.mimeType, `${artwork.data.length} bytes`]) : metadata.artworkUri,
    'Track gain': gainOf(replayGain.trackGainDb, replayGain.trackPeak),
    'Album gain': gainOf(replayGain.albumGainDb, replayGain.albumPeak),
  };
}

function chapterRow({ startUs, endUs, title = '' }: Chapter, index: number): string[] {
  return [String(index + 1), timeOf(startUs), endUs === undefined ? '-' : timeOf(endUs), shorten(title)];
}

function entryRow({ scheme, key, description, values, mimeType, fileName, data }: MetadataEntry): string[] {
  const value = listOf([values?.join('; '), fileName, mimeType, data && `${data.length} bytes`]);
  return [scheme, shorten(description ? `${key}:${description}` : key, MAX_TEXT_LENGTH / 2), shorten(value)];
}

export function detailsOf(format: Partial<Format>): string {
  const { width, height, frameRate, rotationDegrees, sampleRate, channelCount, bitrate, language, label } = format;
  const details = [
    width && height && `${width}x${height}`,
    frameRate && `${Number(frameRate.toFixed(3))} fps`,
    rotationDegrees && `rotated ${rotationDegrees}°`,
    sampleRate && `${sampleRate} Hz`,
    channelCount && formatChannels(channelCount),
    bitrate && `${Math.round(bitrate / 1000)} kb/s`,
    language !== 'und' && language,
    label && `"${label}"`,
  ];
  return listOf(details);
}

function sampleLine(cells: readonly (string | number)[], flags: string): string {
  const padded = cells.map((cell, column) => String(cell).padStart(SAMPLE_COLUMN_WIDTHS[column]));
  return `${[...padded, flags].join('  ').trimEnd()}\n`;
}

function positionOf(number: number | undefined, total: number | undefined): string | undefined {
  return number === undefined ? undefined : `${number}${total ? ` of ${total}` : ''}`;
}

function gainOf(gainDb: number | undefined, peak: number | undefined): string {
  return listOf([gainDb !== undefined && `${gainDb.toFixed(2)} dB`, peak && `peak ${Number(peak.toFixed(6))}`]);
}

export function timeOf(timeUs: number): string {
  return formatTime(timeUs / US_PER_MS, 3);
}

export function listOf(parts: readonly unknown[]): string {
  return parts.filter(Boolean).join(', ');
}

export function shorten(text: string, maxLength = MAX_TEXT_LENGTH): string {
  return text.length > maxLength ? `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
}
