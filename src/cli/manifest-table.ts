import type { ManifestDescription, ManifestPeriod, ManifestTrack } from './manifest-description.js';
import { detailsOf, listOf, shorten, timeOf } from './probe-table.js';
import { formatTable, printable } from './text.js';

const TRACK_HEADINGS = ['Type', 'Format', 'Codec', 'Details'];

export function formatManifest(description: ManifestDescription): string {
  const { variants = [], renditions = [], tracks = [], periods = [] } = description;
  const variantRows = variants.map((variant, index) => [
    String(index),
    variant.codecs ?? '-',
    listOf([
      detailsOf({ ...variant, bitrate: variant.peakBitrate ?? variant.averageBitrate }),
      variant.audioGroupId && `audio "${variant.audioGroupId}"`,
    ]),
    shorten(variant.uri),
  ]);
  const renditionRows = renditions.map((rendition) => [
    rendition.type.toLowerCase(),
    shorten(rendition.groupId),
    listOf([
      detailsOf({ ...rendition, label: rendition.name }),
      rendition.isDefault && 'default',
      rendition.isForced && 'forced',
    ]),
    shorten(rendition.uri ?? rendition.instreamId ?? '-'),
  ]);
  const tables = [
    factRows(description),
    [['Variant', 'Codecs', 'Details', 'URI'], ...variantRows],
    [['Rendition', 'Group', 'Details', 'URI'], ...renditionRows],
    [['#', ...TRACK_HEADINGS], ...tracks.map((track, index) => [String(index), ...trackCells(track)])],
  ];
  const filled = tables.filter((rows) => rows.length > 1).map((rows) => formatTable(rows));
  return [...filled, ...periods.map(formatPeriod)].join('\n\n');
}

function factRows(description: ManifestDescription): string[][] {
  const { title, isLive, durationUs, liveWindowUs, segmentCount, targetDurationUs } = description;
  const facts = {
    Input: description.input,
    Container: description.containerName,
    Title: title && shorten(title),
    Duration: isLive ? undefined : durationUs === undefined ? 'unknown' : timeOf(durationUs),
    Live: isLive === undefined ? 'unknown' : isLive ? 'yes' : 'no',
    Window: liveWindowUs && timeOf(liveWindowUs),
    Segments: segmentCount && listOf([segmentCount, targetDurationUs && `target ${timeOf(targetDurationUs)}`]),
  };
  return Object.entries(facts).flatMap(([name, value]) => (value ? [[name, value]] : []));
}

function formatPeriod({ id, startUs, durationUs, representations }: ManifestPeriod, index: number): string {
  const heading = listOf([
    `Period ${index + 1}${id === undefined ? '' : ` "${shorten(id)}"`}`,
    `from ${timeOf(startUs)}`,
    durationUs !== undefined && `for ${timeOf(durationUs)}`,
  ]);
  const rows = representations.map((it) => [
    shorten(it.adaptationSetId),
    shorten(it.format.id ?? '-'),
    ...trackCells(it),
  ]);
  return `${printable(heading)}\n${formatTable([['Set', 'ID', ...TRACK_HEADINGS], ...rows])}`;
}

function trackCells({ type, format }: ManifestTrack): string[] {
  return [type, format.sampleMimeType, format.codecs ?? '-', detailsOf(format)];
}
