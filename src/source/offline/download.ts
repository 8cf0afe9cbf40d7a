import type { CacheAccess } from '../../datasource/cache/cache-options.js';
import { type Cache, checkCache } from '../../datasource/cache/cache.js';
import { entryFor } from '../../datasource/cache/entries.js';
import { SpanBuffer } from '../../datasource/cache/span-buffer.js';
import type { DataSpec } from '../../datasource/data-source.js';
import { Cancellation } from '../../model/cancellation.js';
import { blameItem } from '../../model/errors.js';
import { nameOfItem } from '../../model/media-item.js';
import type { DownloadSettings } from './download-options.js';
import { planDownload } from './download-plan.js';
import { ProgressSum } from './progress-sum.js';
import type { LoadedDocument } from './recording-data-source.js';
import { downloadResource, progressOf, type ResourceProgress, type WantedResource } from './resource-download.js';

/** An entry of `listDownloads`. */
export interface Download {
  readonly uri: string;
  /** Otherwise it is running, or was stopped and can be resumed. */
  readonly isComplete: boolean;
}

export async function runDownload(spec: DataSpec, settings: DownloadSettings): Promise<void> {
  const { signal } = settings;
  const cancellation = new Cancellation();
  const cancel = (): void => cancellation.cancel();
  signal?.throwIfAborted();
  signal?.addEventListener('abort', cancel);
  try {
    await storeItem(spec, settings, cancellation);
  } catch (error) {
    signal?.throwIfAborted();
    throw error instanceof TypeError ? error : blameItem(nameOfItem({ uri: spec.uri }), error);
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}

/** Returns whether there was one. Its record goes last, so that a removal that is cut short can be repeated. */
export function deleteDownload(spec: DataSpec, { cache, keyFactory }: CacheAccess): Promise<boolean> {
  const key = keyFactory(spec);
  return cache.change(async () => {
    const record = await cache.files.readDownload(key);
    if (!record) return false;
    // This must not fail on a full disk, which is when downloads are removed.
    await cache.files.writeDownload(key, { ...record, isComplete: false }).catch(() => {});
    await removeUnshared(cache, record.uri, record.keys);
    await cache.files.removeDownload(key);
    return true;
  });
}

/** The downloads in a cache, in no particular order. */
export async function listDownloads(cache: Cache): Promise<Download[]> {
  const records = await checkCache(cache).change(() => cache.files.readDownloads());
  return records.map(({ uri, isComplete }) => ({ uri, isComplete }));
}

async function storeItem(spec: DataSpec, settings: DownloadSettings, cancellation: Cancellation): Promise<void> {
  const { cache, keyFactory } = settings;
  const [{ uri }, key] = [spec, keyFactory(spec)];
  const { resources, documents } = await planDownload(spec, settings, cancellation);
  const keys = new Set([...documents.keys(), ...resources.map((resource) => resource.key)]);
  // An earlier choice of tracks stays playable until this one is.
  const earlierKeys = await cache.change(async () => {
    const { keys: earlier = [], isComplete = false } = (await cache.files.readDownload(key)) ?? {};
    await cache.files.writeDownload(key, { uri, isComplete, keys: [...new Set([...earlier, ...keys])] });
    return earlier;
  });
  await storeResources(resources, settings, cancellation);
  for (const [documentKey, document] of documents) await storeDocument(cache, documentKey, document);
  await cache.change(async () => {
    const unusedKeys = earlierKeys.filter((earlier) => !keys.has(earlier));
    await removeUnshared(cache, uri, unusedKeys);
    await cache.files.writeDownload(key, { uri, isComplete: true, keys: [...keys] });
  });
}

async function storeResources(
  resources: readonly WantedResource[],
  settings: DownloadSettings,
  cancellation: Cancellation,
): Promise<void> {
  const sum = new ProgressSum(resources.length);
  for (const wanted of resources) sum.set(wanted.key, progressOf(wanted, await settings.cache.lookUp(wanted.key)));
  const store = (wanted: WantedResource): Promise<void> => {
    const onProgress = (progress: ResourceProgress): void => {
      sum.set(wanted.key, progress);
      if (!cancellation.isCancelled) settings.onProgress?.(sum.progress);
    };
    return downloadResource(wanted, { ...settings, cancellation, onProgress });
  };
  const failures: unknown[] = [];
  const queue = resources.values();
  const work = async (): Promise<void> => {
    try {
      for (const wanted of queue) await store(wanted);
    } catch (error) {
      failures.push(error);
      cancellation.cancel();
    }
  };
  await Promise.all(Array.from({ length: Math.min(settings.parallelLoads, resources.length) }, work));
  if (failures.length) throw failures[0];
  // Another process may have been evicting by a list from before our record.
  for (const wanted of resources) await store(wanted);
}

async function storeDocument(cache: Cache, key: string, { uri, bytes }: LoadedDocument): Promise<void> {
  const entry = entryFor(key, { access: 'sequential', uri });
  const buffer = new SpanBuffer(0, cache.spanBytes);
  for (const piece of buffer.add(bytes)) await cache.put(entry, piece, { isDownload: true });
  await cache.put({ ...entry, sizeBytes: bytes.length }, buffer.take(), { isDownload: true });
}

/** Removes those resources of the download of `uri` that no other download has. */
async function removeUnshared({ files }: Cache, uri: string, keys: readonly string[]): Promise<void> {
  if (!keys.length) return;
  const others = (await files.readDownloads()).filter((record) => record.uri !== uri);
  const shared = new Set(others.flatMap((record) => record.keys));
  for (const key of keys) if (!shared.has(key)) await files.removeResource(key);
}
