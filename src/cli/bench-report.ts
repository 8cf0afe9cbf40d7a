import { PlaybackError } from '../model/errors.js';
import type { Measurement, MediaMeasurements } from '../reader/measure-media.js';
import type { MediaTrack } from '../reader/media-reader.js';
import { formatTable, formatTime, printable, printableLines } from './text.js';

const HEADINGS = ['Work', 'Track', 'Time', 'Spread', 'MB/s', 'Samples/s', '× real time'];
const FIRST_NUMBER_COLUMN = HEADINGS.indexOf('Time');

export interface Method {
  readonly node: string;
  readonly cpu: string | undefined;
  readonly runs: number;
}

type MeasuredInput = MediaMeasurements & { readonly input: string; readonly sizeBytes: number };
export type InputResult = MeasuredInput | { readonly input: string; readonly error: PlaybackError };

export function formatInput({ input, containerName, sizeBytes, durationUs, measurements }: MeasuredInput): string {
  const facts = [containerName, `${formatNumber(sizeBytes / 1e6)} MB`];
  if (durationUs !== undefined) facts.push(formatTime(durationUs / 1000, 1));
  const table = measurements.length
    ? formatTable([HEADINGS, ...measurements.map(rowOf)], FIRST_NUMBER_COLUMN)
    : 'It has no audio or video track.';
  return [printable(`${input}: ${facts.join(', ')}`), table, ...measurements.flatMap(notesOf)].join('\n');
}

export function formatMethod({ node, cpu, runs }: Method): string {
  const statistics = runs > 1 ? `Median of ${runs} runs; the spread is half the interquartile range.` : 'One run.';
  return `${statistics}\nNode ${node}${cpu ? ` on ${cpu}` : ''}, one thread.`;
}

export function formatJson(method: Method, inputs: readonly InputResult[]): string {
  const simplify = (key: string, value: unknown): unknown => {
    if (value instanceof PlaybackError) return { message: value.message, errorCode: value.errorCode };
    if (key !== 'track') return value;
    const { index, type, format } = value as MediaTrack;
    return { index, type, sampleMimeType: format.sampleMimeType, codecs: format.codecs };
  };
  return printableLines(JSON.stringify({ ...method, inputs }, simplify, 2));
}

function rowOf(measurement: Measurement): string[] {
  const { work, track } = measurement;
  const job = [work, track ? `${track.index} ${track.format.sampleMimeType}` : 'all'];
  if ('error' in measurement) return [...job, 'failed', '', '', '', ''];
  const { medianUs, spread, megabytesPerSecond, samplesPerSecond, timesRealTime } = measurement;
  return [
    ...job,
    `${formatNumber(medianUs / 1000)} ms`,
    spread === undefined ? '-' : `±${(100 * spread).toFixed(1)}%`,
    ...[megabytesPerSecond, samplesPerSecond, timesRealTime].map(formatNumber),
  ];
}

function notesOf(measurement: Measurement): string[] {
  if ('error' in measurement || !measurement.corruptSampleCount) return [];
  const { track, corruptSampleCount, sampleCount } = measurement;
  return [`Corrupt samples in track ${track?.index}: ${corruptSampleCount} of ${sampleCount}.`];
}

function formatNumber(value: number | undefined): string {
  return value?.toLocaleString('en', { maximumSignificantDigits: 3 }) ?? '-';
}
