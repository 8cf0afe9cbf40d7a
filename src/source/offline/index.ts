// What both entries of `exowasm/cache` export.
export type {
  CacheAccessOptions,
  CacheDataSourceOptions,
  CacheEventListener,
  CacheKeyFactory,
} from '../../datasource/cache/cache-options.js';
export type { CacheStore, StoredFile } from '../../datasource/cache/cache-store.js';
export { type Cache, type CacheOptions, openCache } from '../../datasource/cache/cache.js';
export { MemoryCacheStore } from '../../datasource/cache/memory-cache-store.js';
export type { DownloadOptions, DownloadProgress } from './download-options.js';
export { type Download, listDownloads } from './download.js';
