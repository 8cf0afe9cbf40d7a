import { checkNumber, checkObject } from '../../model/arguments.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { CacheFiles } from './cache-files.js';
import type { CacheStore } from './cache-store.js';
import type { CachedResource } from './cached-resource.js';
import { Evictor, sizeOfFolders } from './evictor.js';
import { HoleLocks } from './hole-locks.js';
import type { Piece } from './span-buffer.js';
import { type Entry, MAX_SPAN_BYTES, sealRecord } from './stored-format.js';

const DEFAULT_MAX_SIZE_BYTES = 256 * 1024 * 1024;
const MIN_SPAN_BYTES = 4096;
/** A small cache has small spans, so that one eviction does not empty it. */
const MIN_SPAN_COUNT = 16;
/** For a span's checksum, and a size that its entry may learn. */
const SLACK_BYTES = 32;

export interface CacheOptions {
  readonly store: CacheStore;
  /** The limit on what playback stores. Downloads do not count. Default: 256 MiB. */
  readonly maxSizeBytes?: number;
}

/** Opens the cache in a store, which may be empty. It rejects one that a later release wrote, and leaves that as it is. */
export async function openCache(options: CacheOptions): Promise<Cache> {
  const { store, maxSizeBytes = DEFAULT_MAX_SIZE_BYTES } = checkObject('options', options);
  if (typeof store?.listFolders !== 'function') throw new TypeError('store must be a CacheStore');
  const cache = new Cache(store, checkNumber('maxSizeBytes', maxSizeBytes, 0, Infinity));
  await cache.files.checkFormat().catch(throwCacheError);
  return cache;
}

/** The one error of a failing store. It counts as a failure of input. */
export function cacheError(cause: unknown): PlaybackError {
  if (cause instanceof PlaybackError) return cause;
  const reason = cause instanceof Error ? cause.message || cause.name : String(cause);
  return new PlaybackError(ErrorCode.IO_UNSPECIFIED, `the cache's store failed (${reason})`, { cause });
}

function throwCacheError(cause: unknown): never {
  throw cacheError(cause);
}

export function checkCache(cache: unknown): Cache {
  if (!(cache instanceof Cache)) throw new TypeError('cache must be what openCache resolves with');
  return cache;
}

/** Holds parts of resources, for any number of players and downloads. */
export class Cache {
  /** @internal */
  readonly files: CacheFiles;
  /** @internal */
  readonly locks = new HoleLocks();
  /** @internal */
  readonly spanBytes: number;
  readonly #evictor: Evictor;
  /** Changes are made one at a time. This is the last, and it never rejects. */
  #lastChange: Promise<unknown> = Promise.resolve();
  readonly #lastChangeByKey = new Map<string, Promise<unknown>>();

  /** @internal */
  constructor(store: CacheStore, maxSizeBytes: number) {
    this.files = new CacheFiles(store);
    this.#evictor = new Evictor(this.files, maxSizeBytes);
    this.spanBytes = Math.min(Math.max(Math.floor(maxSizeBytes / MIN_SPAN_COUNT), MIN_SPAN_BYTES), MAX_SPAN_BYTES);
  }

  /** What the store holds for playback, and for downloads. */
  getUsage(): Promise<{ cachedBytes: number; downloadedBytes: number }> {
    return this.change(async () => ({
      cachedBytes: sizeOfFolders(await this.files.listResources({ downloaded: false })),
      downloadedBytes: sizeOfFolders(await this.files.listResources({ downloaded: true })),
    }));
  }

  /** Removes all but the downloads. */
  clear(): Promise<void> {
    return this.change(() => this.#evictor.clear());
  }

  /** Resolves once all that closed sources have fetched is in the store, or has failed to get there. */
  async flush(): Promise<void> {
    await this.#lastChange;
  }

  /** @internal */
  async lookUp(key: string): Promise<CachedResource> {
    await this.#lastChangeByKey.get(key);
    return this.files.readResource(key).catch(throwCacheError);
  }

  /** @internal */
  put(entry: Entry, { start, bytes }: Piece, { isDownload = false } = {}): Promise<void> {
    return this.change(async () => {
      const mayWrite =
        isDownload || (await this.#evictor.makeRoom(bytes.length + sealRecord(entry).length + SLACK_BYTES));
      if (mayWrite) await this.files.writeSpan(entry, start, bytes);
    }, entry.key);
  }

  /** @internal */
  remove(key: string): Promise<void> {
    return this.change(() => this.files.removeResource(key), key);
  }

  /** @internal Runs `work` after all earlier changes. Look-ups of `key` wait for it. */
  change<T>(work: () => Promise<T>, key?: string): Promise<T> {
    const result = this.#lastChange.then(work).catch(throwCacheError);
    const done = (this.#lastChange = result.catch(() => {}));
    if (key !== undefined) {
      this.#lastChangeByKey.set(key, done);
      void done.then(() => this.#lastChangeByKey.get(key) === done && this.#lastChangeByKey.delete(key));
    }
    return result;
  }
}
