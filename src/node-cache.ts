// The entry `exowasm/cache` in Node.
import { CacheDataSource } from './datasource/cache/cache-data-source.js';
import {
  type CacheAccessOptions,
  type CacheDataSourceOptions,
  completeAccess,
  completeSettings,
} from './datasource/cache/cache-options.js';
import type { DataSourceFactory } from './datasource/data-source.js';
import type { MediaItemInput } from './model/media-item.js';
import { completeDownloadOptions, type DownloadOptions, specOfItem } from './source/offline/download-options.js';
import { deleteDownload, runDownload } from './source/offline/download.js';
import { createNodeParts } from './node/node-parts.js';

export * from './source/offline/index.js';
export { DirectoryCacheStore } from './node/directory-cache-store.js';
// So that a page's code can be imported in server-side rendering.
export { IndexedDbCacheStore } from './web/indexed-db-cache-store.js';

/** A `dataSourceFactory` whose sources read what the cache has, and fetch and store the rest. */
export function createCacheDataSourceFactory(options: CacheDataSourceOptions): DataSourceFactory {
  const settings = completeSettings(options, createNodeParts);
  return () => new CacheDataSource(settings);
}

/** Stores an item's chosen tracks, so that it plays from the cache alone. It fetches only what is missing. */
export function download(item: MediaItemInput, options: DownloadOptions): Promise<void> {
  return runDownload(specOfItem(item), completeDownloadOptions(options, createNodeParts));
}

/** Removes a download, whole or not, and resolves with whether there was one. */
export function removeDownload(item: MediaItemInput, options: CacheAccessOptions): Promise<boolean> {
  return deleteDownload(specOfItem(item), completeAccess(options, createNodeParts));
}
