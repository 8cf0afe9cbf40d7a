import type { ByteRange } from '../../datasource/cache/cached-resource.js';
import { SNIFFED_BYTES, startsAsDocument } from '../../datasource/cache/playback-rules.js';
import type { DataSource, DataSpec } from '../../datasource/data-source.js';
import { encodeUtf8 } from '../../datasource/percent-encoding.js';
import { schemeOf } from '../../datasource/uri-schemes.js';
import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, PlaybackError, unsupportedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { TrackGroup } from '../../model/tracks.js';
import { typeOfContent } from '../detecting/content-type.js';
import { contextForItem, specForItem } from '../manifest/item-access.js';
import { loadManifest } from '../manifest/manifest-loader.js';
import type { DownloadSettings } from './download-options.js';
import { type LoadedDocument, RecordingDataSource } from './recording-data-source.js';
import type { WantedResource } from './resource-download.js';
import type { SegmentLister } from './segment-lister.js';
import { chooseFormats } from './track-choice.js';

export interface DownloadPlan {
  readonly resources: readonly WantedResource[];
  /**
   * By key, with the manifest last. They are stored as they were when the segments were listed, since a server may
   * sign the segments' URIs anew for each request.
   */
  readonly documents: ReadonlyMap<string, LoadedDocument>;
}

/** Finds out what playing the item at `spec` needs. Its content tells a manifest from a file. */
export async function planDownload(
  spec: DataSpec,
  settings: DownloadSettings,
  cancellation: Cancellation,
): Promise<DownloadPlan> {
  const { cache, clock, upstream, keyFactory } = settings;
  const key = keyFactory(spec);
  const documents = new Map<string, LoadedDocument>();
  const asFile = { resources: groupByResource([spec], settings), documents };
  // Manifests are only ever stored as one-offs.
  if ((await cache.lookUp(key)).entry?.isOneOff === false) return asFile;
  const host = { clock, dataSourceFactory: upstream };
  const { uri, text, bytes } = await loadManifest(host, spec, { cancellation, wrap: stoppingAtMedia });
  if (!startsAsDocument(bytes)) return asFile;
  const lister = await listerFor(bytes);

  const dataSourceFactory = (): DataSource =>
    new RecordingDataSource(upstream(), (loaded, document) => documents.set(keyFactory(loaded), document));
  let hasChoice: boolean | undefined;
  const choose = (groups: readonly TrackGroup[]): Set<Format> => {
    const formats = chooseFormats(groups, settings);
    hasChoice ||= formats.size > 0;
    return formats;
  };
  const list = await lister(
    contextForItem({ clock, dataSourceFactory }, spec),
    { uri, text, headers: spec.headers, choose },
    cancellation,
  );
  if (hasChoice === false) throw new PlaybackError(ErrorCode.FAILED_RUNTIME_CHECK, 'none of its tracks was chosen');
  const resources = groupByResource(
    list.specs.map((listed) => specForItem(listed, spec.uri)),
    settings,
  );
  const listedKeys = new Set(resources.map((resource) => resource.key));
  for (const loadedKey of documents.keys())
    if (!listedKeys.has(loadedKey) || loadedKey === key) documents.delete(loadedKey);
  documents.set(key, { uri, bytes: encodeUtf8(list.text) });
  return { resources: resources.filter((resource) => !documents.has(resource.key)), documents };
}

async function listerFor(manifest: Uint8Array): Promise<SegmentLister> {
  const type = typeOfContent(manifest);
  if (type === 'hls') return (await import('../hls/hls-segment-lister.js')).listHlsSegments;
  if (type === 'dash') return (await import('../dash/dash-segment-lister.js')).listDashSegments;
  throw unsupportedContainer('it is text, but no HLS playlist or DASH manifest');
}

/** Ends the region as soon as its first bytes show that it is no manifest. */
function stoppingAtMedia(source: DataSource): DataSource {
  const head: number[] = [];
  return {
    open: (spec) => source.open(spec),
    close: () => source.close(),
    async read() {
      if (!startsAsDocument(Uint8Array.from(head))) return undefined;
      const chunk = await source.read();
      head.push(...(chunk?.subarray(0, SNIFFED_BYTES - head.length) ?? []));
      return chunk;
    },
  };
}

function groupByResource(specs: readonly DataSpec[], { keyFactory }: DownloadSettings): WantedResource[] {
  const resources = new Map<string, WantedResource & { ranges: ByteRange[] }>();
  for (const spec of specs.filter(({ uri }) => schemeOf(uri) !== 'data')) {
    const key = keyFactory(spec);
    if (!resources.has(key)) resources.set(key, { key, spec, ranges: [] });
    resources.get(key)!.ranges.push({ start: spec.position, end: spec.position + (spec.lengthBytes ?? Infinity) });
  }
  return Array.from(resources.values(), (resource) => ({ ...resource, ranges: merged(resource.ranges) }));
}

/** Segments that lie side by side in one file take one request. */
function merged(ranges: readonly ByteRange[]): ByteRange[] {
  const result: { start: number; end: number }[] = [];
  for (const { start, end } of [...ranges].sort((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}
