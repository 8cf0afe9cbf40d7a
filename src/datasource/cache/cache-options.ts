import { checkBoolean, checkObject } from '../../model/arguments.js';
import type { Clock } from '../../model/clock.js';
import type { PlaybackError } from '../../model/errors.js';
import { withoutLogin } from '../../model/media-input.js';
import type { DataSourceFactory, DataSpec } from '../data-source.js';
import { type Cache, checkCache } from './cache.js';

/** Names the resource of a spec. Specs with one key share their bytes. */
export type CacheKeyFactory = (spec: DataSpec) => string;

export interface CacheEventListener {
  /** When a region is closed that took `sizeBytes` from the cache. */
  onCachedBytesRead?(event: { key: string; sizeBytes: number }): void;
  /** When a region bypasses the cache because of one of the `ignoreCache` options. */
  onCacheIgnored?(event: { key: string; reason: 'error' | 'unset-length' }): void;
  /** When the store fails. */
  onCacheError?(event: { key: string; error: PlaybackError }): void;
}

/** What playback and downloads have in common. */
export interface CacheAccessOptions {
  readonly cache: Cache;
  /** Fetches what the cache lacks. Default: `createDataSourceFactory()`. */
  readonly upstream?: DataSourceFactory;
  /** Default: the URI without its fragment, name and password. */
  readonly keyFactory?: CacheKeyFactory;
  readonly clock?: Clock;
}

export interface CacheDataSourceOptions extends CacheAccessOptions {
  /** Wait for bytes that another source is fetching, in place of fetching them too. Default: off. */
  readonly blockOnCache?: boolean;
  /** Once reading the store has failed, later regions bypass it. Default: on. */
  readonly ignoreCacheOnError?: boolean;
  /** Regions without `lengthBytes` bypass the cache. Default: off. */
  readonly ignoreCacheForUnsetLengthRequests?: boolean;
  readonly listener?: CacheEventListener;
}

export type CacheAccess = Required<CacheAccessOptions>;
export type CacheDataSourceSettings = Required<CacheDataSourceOptions>;
export type HostDefaults = (clock?: Clock) => { clock: Clock; dataSourceFactory: DataSourceFactory };

export function completeAccess(options: CacheAccessOptions, createHostParts: HostDefaults): CacheAccess {
  const { clock, dataSourceFactory } = createHostParts(checkObject('options', options).clock);
  const { cache, upstream = dataSourceFactory, keyFactory = defaultKeyOf } = options;
  if (typeof upstream !== 'function') throw new TypeError('upstream must be a function');
  if (typeof keyFactory !== 'function') throw new TypeError('keyFactory must be a function');
  const checkedKeyOf = (spec: DataSpec): string => {
    const key = keyFactory(spec);
    if (typeof key !== 'string') throw new TypeError(`keyFactory must return a string, got ${typeof key}`);
    return key;
  };
  return { cache: checkCache(cache), upstream, keyFactory: checkedKeyOf, clock };
}

export function completeSettings(
  options: CacheDataSourceOptions,
  createHostParts: HostDefaults,
): CacheDataSourceSettings {
  const access = completeAccess(options, createHostParts);
  const { blockOnCache = false, ignoreCacheOnError = true, ignoreCacheForUnsetLengthRequests = false } = options;
  const flags = { blockOnCache, ignoreCacheOnError, ignoreCacheForUnsetLengthRequests };
  for (const [name, value] of Object.entries(flags)) checkBoolean(name, value);
  return { ...access, ...flags, listener: checkObject('listener', options.listener ?? {}) };
}

function defaultKeyOf({ uri }: DataSpec): string {
  return /^https?:/i.test(uri) ? withoutLogin(uri).split('#', 1)[0] : uri;
}
