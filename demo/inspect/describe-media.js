// What a container says of itself: its tracks, tags and chapters.
import { toArtworkUrl } from '../page/artwork-url.js';
import { create } from '../page/dom.js';
import {
  formatBitrate,
  formatRounded,
  formatSize,
  formatTime,
  joinFacts,
  nameOfCodec,
  UNKNOWN,
} from '../page/format.js';
import { createCard, createFacts, createTable } from './parts.js';

const MAX_ROWS = 500;
const MAX_VALUE_LENGTH = 300;

export function describeMedia(file, media, signal) {
  const { entries = [], chapters = [] } = media.metadata;
  const details = [
    createList('Tracks', ['Track', 'Type', 'Codec', 'Format'], media.tracks, describeTrack, true),
    createList('Tags', ['Scheme', 'Key', 'Value'], entries, describeTag, !chapters.length),
    createList('Chapters', ['Start', 'End', 'Title'], chapters, describeChapter, !entries.length),
  ];
  return { summary: createSummary(file, media, signal), details: details.filter(Boolean) };
}

function createSummary(file, { containerName, durationUs, isSeekable, metadata }, signal) {
  const facts = createFacts({
    Container: containerName,
    Duration: formatTime(durationUs / 1000, 3),
    Size: formatSize(file.size),
    Bitrate: formatBitrate(durationUs ? (file.size * 8e6) / durationUs : undefined),
    Seekable: isSeekable ? 'Yes' : 'No',
  });
  const byline = joinFacts(metadata.title, metadata.artist, metadata.albumTitle);
  const names = create('div', { className: 'names' }, create('h2', {}, file.name), create('p', {}, byline));
  const artwork = metadata.artwork && createArtwork(metadata.artwork, signal);
  return create('section', { className: 'card wide summary' }, artwork, names, facts);
}

function createArtwork(artwork, signal) {
  const src = toArtworkUrl(artwork);
  signal.addEventListener('abort', () => URL.revokeObjectURL(src));
  return create('img', { src, alt: 'Artwork' });
}

function createList(title, headings, values, describe, isWide) {
  if (!values.length) return undefined;
  const actions = values.length > MAX_ROWS ? [create('small', {}, `The first ${MAX_ROWS} of ${values.length}`)] : [];
  return createCard(title, { actions, isWide }, createTable(title, headings, values.slice(0, MAX_ROWS).map(describe)));
}

function describeTrack({ index, type, format }) {
  const { codecs, width, height, frameRate, sampleRate, channelCount, bitrate, language, label } = format;
  const facts = joinFacts(
    width && `${width}×${height}`,
    frameRate && `${formatRounded(frameRate)} fps`,
    sampleRate && `${sampleRate / 1000} kHz`,
    channelCount && `${channelCount} ch`,
    bitrate && formatBitrate(bitrate),
    language,
    label,
  );
  return [index, type, joinFacts(nameOfCodec(format), codecs), facts || UNKNOWN];
}

function describeTag({ scheme, key, description, values, data }) {
  const value = values?.join('; ') ?? formatSize(data?.length);
  const shortened = value.length > MAX_VALUE_LENGTH ? `${value.slice(0, MAX_VALUE_LENGTH)}…` : value;
  return [scheme, joinFacts(key, description), shortened];
}

function describeChapter({ startUs, endUs, title = UNKNOWN }) {
  return [formatTime(startUs / 1000, 3), formatTime(endUs / 1000, 3), title];
}
