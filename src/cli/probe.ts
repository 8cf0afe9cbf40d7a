import type { Format } from '../model/format.js';
import { nameOfInput } from '../model/media-input.js';
import { US_PER_MS } from '../model/time.js';
import type { MediaReader } from '../reader/media-reader.js';
import { inputFactory } from './inputs.js';
import type { Library } from './library.js';
import { formatChannels, formatTable, formatTime, printableLines } from './text.js';

export async function probe({ openMedia }: Library, uri: string, { json }: { json?: boolean }): Promise<void> {
  const media = await openMedia(uri, { dataSourceFactory: inputFactory() });
  try {
    console.log((json ? describeAsJson : describeAsTable)(nameOfInput(uri), media));
  } finally {
    media.close();
  }
}

function describeAsJson(input: string, media: MediaReader): string {
  const { containerName, durationUs, isSeekable, metadata, tracks } = media;
  const bytesAsHex = (_key: string, value: unknown): unknown =>
    value instanceof Uint8Array ? Buffer.from(value).toString('hex') : value;
  const description = { input, containerName, durationUs, isSeekable, metadata, tracks };
  return printableLines(JSON.stringify(description, bytesAsHex, 2));
}

function describeAsTable(input: string, media: MediaReader): string {
  const { containerName, durationUs, isSeekable, metadata, tracks } = media;
  const facts = [
    ['Input', input],
    ['Container', containerName],
    ['Duration', durationUs === undefined ? 'unknown' : formatTime(durationUs / US_PER_MS, 3)],
    ['Seekable', isSeekable ? 'yes' : 'no'],
    ['Title', metadata.title],
    ['Artist', metadata.artist],
    ['Album', metadata.albumTitle],
  ].filter((row): row is string[] => row[1] !== undefined);
  const rows = tracks.map(({ index, type, format }) => [
    String(index),
    type,
    format.sampleMimeType,
    format.codecs ?? format.pcmEncoding ?? '-',
    detailsOf(format),
  ]);
  return `${formatTable(facts)}\n\n${formatTable([['#', 'Type', 'Format', 'Codec', 'Details'], ...rows])}`;
}

function detailsOf(format: Format): string {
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
  return details.filter(Boolean).join(', ');
}
