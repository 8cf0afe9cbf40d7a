import type { CacheAccess } from '../../datasource/cache/cache-options.js';
import { type ByteRange, type CachedResource, regionOf } from '../../datasource/cache/cached-resource.js';
import { entryFor } from '../../datasource/cache/entries.js';
import { type Piece, SpanBuffer } from '../../datasource/cache/span-buffer.js';
import type { Entry } from '../../datasource/cache/stored-format.js';
import type { DataSource, DataSpec, ResourceInfo } from '../../datasource/data-source.js';
import { closedError, resourceChanged } from '../../datasource/errors.js';
import { RetryingDataSource } from '../../datasource/retrying-data-source.js';
import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';

/** Fetches that leave the first hole where it was, as when a server gives a new version each time. */
const MAX_SETBACKS = 2;

/** What a download needs of one resource. */
export interface WantedResource {
  readonly key: string;
  readonly spec: DataSpec;
  /** In order, and apart from each other. */
  readonly ranges: readonly ByteRange[];
}

export interface ResourceProgress {
  readonly storedBytes: number;
  readonly totalBytes: number | undefined;
}

function holesOf({ ranges }: WantedResource, cached: CachedResource): ByteRange[] {
  return ranges.flatMap((range) => cached.holesIn(range));
}

export function progressOf({ ranges }: WantedResource, cached: CachedResource): ResourceProgress {
  const storedBytes = ranges.reduce((sum, range) => sum + cached.storedBytesIn(range), 0);
  return { storedBytes, totalBytes: totalBytesOf(ranges, cached.sizeBytes) };
}

function totalBytesOf(ranges: readonly ByteRange[], sizeBytes = Infinity): number | undefined {
  const totalBytes = ranges.reduce((sum, { start, end }) => sum + Math.max(0, Math.min(end, sizeBytes) - start), 0);
  return totalBytes < Infinity ? totalBytes : undefined;
}

export interface ResourceDownloadOptions extends CacheAccess {
  readonly cancellation: Cancellation;
  readonly onProgress: (progress: ResourceProgress) => void;
}

/** Fills the holes of one resource. A new version on the server takes the place of what was stored. */
export async function downloadResource(wanted: WantedResource, options: ResourceDownloadOptions): Promise<void> {
  for (let lastStart = -1, setbacks = 0; ;) {
    const cached = await options.cache.lookUp(wanted.key);
    const progress = progressOf(wanted, cached);
    options.onProgress(progress);
    const [hole] = holesOf(wanted, cached);
    if (!hole) return;
    if (hole.start <= lastStart && ++setbacks > MAX_SETBACKS) throw resourceChanged('version');
    lastStart = hole.start;
    await fetchHole(wanted, hole, progress.storedBytes, options);
  }
}

async function fetchHole(
  { key, spec, ranges }: WantedResource,
  hole: ByteRange,
  storedBytes: number,
  { cache, clock, upstream, cancellation, onProgress }: ResourceDownloadOptions,
): Promise<void> {
  if (cancellation.isCancelled) throw closedError();
  const source = new RetryingDataSource({ source: upstream(), clock });
  const stopListening = cancellation.onCancel(() => source.close());
  try {
    const { entry, range } = await openHole(source, key, spec, hole);
    const totalBytes = totalBytesOf(ranges, entry.sizeBytes);
    const put = (piece: Piece, version = entry): Promise<void> => cache.put(version, piece, { isDownload: true });
    const buffer = new SpanBuffer(range.start, cache.spanBytes);
    let [position, { sizeBytes }] = [range.start, entry];
    try {
      for (let chunk = await source.read(); chunk; chunk = await source.read()) {
        position += chunk.length;
        for (const piece of buffer.add(chunk)) await put(piece);
        onProgress({ storedBytes: Math.min(storedBytes + position - range.start, totalBytes ?? Infinity), totalBytes });
      }
      if (position < range.end) sizeBytes ??= position;
    } finally {
      await put(buffer.take(), { ...entry, sizeBytes });
    }
  } finally {
    stopListening();
    source.release();
  }
}

/** A one-off cannot be joined to anything, so it is fetched whole. */
async function openHole(
  source: DataSource,
  key: string,
  spec: DataSpec,
  range: ByteRange,
): Promise<{ entry: Entry; range: ByteRange }> {
  const info = await source.open({ ...spec, ...regionOf(range) });
  const entry = entryFor(key, info);
  if (!entry.isOneOff) return { entry, range };
  refuseRadio(info);
  if (range.start === 0 && range.end === Infinity) return { entry, range };
  source.close();
  return openHole(source, key, spec, { start: 0, end: Infinity });
}

function refuseRadio({ responseHeaders = {} }: ResourceInfo): void {
  if (!Object.keys(responseHeaders).some((name) => name.startsWith('icy-'))) return;
  throw new PlaybackError(ErrorCode.PARSING_CONTAINER_UNSUPPORTED, 'a live stream cannot be downloaded');
}
