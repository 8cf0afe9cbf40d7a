import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { DataSource, DataSpec, ResourceInfo } from '../data-source.js';
import { closedError, pastTheEnd, resourceChanged } from '../errors.js';
import { Waits } from '../waits.js';
import type { CacheDataSourceSettings } from './cache-options.js';
import { cacheError } from './cache.js';
import { type ByteRange, CachedResource, regionOf } from './cached-resource.js';
import { entryFor, isSameVersion } from './entries.js';
import type { HoleLock } from './hole-locks.js';
import { HoleWriter } from './hole-writer.js';
import { mayStoreResponse } from './playback-rules.js';
import type { Entry } from './stored-format.js';

/** How much is read past another source's lock before the next look at the cache, as in Media3. */
const RECHECK_BYTES = 100 * 1024;
/** The holder of a lock may be a paused player. */
const MAX_BLOCK_US = 8_000_000;

interface Region {
  readonly spec: DataSpec;
  readonly key: string;
  readonly waits: Waits;
  position: number;
  end: number;
  usesCache: boolean;
  mayBlock: boolean;
  cached: CachedResource;
  cachedBytesRead: number;
  /** The bytes at `position` come from one of these two. */
  spanBytes?: Uint8Array;
  fetch?: Fetch;
}

/** The transfer of one hole. */
interface Fetch {
  readonly hole: ByteRange;
  readonly lock: HoleLock | undefined;
  info?: ResourceInfo;
  writer?: HoleWriter;
  recheckPosition: number;
}

/** Reads what the cache has, and fetches and stores the holes. */
export class CacheDataSource implements DataSource {
  readonly #settings: CacheDataSourceSettings;
  #upstream: DataSource | undefined;
  #region: Region | undefined;
  /** The version that the caller has seen, to which it must keep from region to region. */
  #seen: Entry | undefined;
  /** Of a resource that turned out not to be for storing. A retry from its middle would not show that. */
  #unstoredKey: string | undefined;
  #hasReadFailed = false;

  constructor(settings: CacheDataSourceSettings) {
    this.#settings = settings;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    this.close();
    const { position, lengthBytes = Infinity } = spec;
    const key = this.#settings.keyFactory(spec);
    if (this.#seen?.key !== key) this.#seen = undefined;
    const region: Region = (this.#region = {
      spec,
      key,
      waits: new Waits(),
      position,
      end: position + lengthBytes,
      usesCache: !this.#ignoresCache(spec, key) && key !== this.#unstoredKey,
      mayBlock: this.#settings.blockOnCache,
      cached: new CachedResource(),
      cachedBytesRead: 0,
    });
    if (region.usesCache) await this.#lookUp(region);
    const { sizeBytes = Infinity } = region.cached;
    if (position > sizeBytes) throw pastTheEnd(position, sizeBytes);
    if (!region.cached.entry || !isAtEnd(region)) await this.#openPart(region);
    const { entry, isWhole } = region.cached;
    const info = region.fetch?.info;
    if (info) return { ...info, sizeBytes: info.sizeBytes ?? entry?.sizeBytes };
    const { hasRanges, uri, headers } = (this.#seen = entry!);
    const access = hasRanges || isWhole ? 'remote' : 'sequential';
    return { access, sizeBytes: entry!.sizeBytes, uri, responseHeaders: headers };
  }

  async read(): Promise<Uint8Array | undefined> {
    const region = this.#region;
    if (!region) throw closedError();
    while (!isAtEnd(region)) {
      if (!region.spanBytes && !region.fetch) await this.#openPart(region);
      const chunk = region.fetch ? await this.#readFetch(region, region.fetch) : this.#readSpan(region);
      if (chunk) return chunk;
    }
    this.#endFetch(region);
    return undefined;
  }

  close(): void {
    const region = this.#region;
    this.#region = undefined;
    if (!region) return;
    region.waits.cancel();
    this.#endFetch(region);
    const { key, cachedBytesRead: sizeBytes } = region;
    if (sizeBytes > 0) this.#settings.listener.onCachedBytesRead?.({ key, sizeBytes });
  }

  release(): void {
    this.close();
    this.#upstream?.release?.();
  }

  #ignoresCache({ lengthBytes }: DataSpec, key: string): boolean {
    const { ignoreCacheOnError, ignoreCacheForUnsetLengthRequests, listener } = this.#settings;
    const isForError = ignoreCacheOnError && this.#hasReadFailed;
    if (!isForError && !(ignoreCacheForUnsetLengthRequests && lengthBytes === undefined)) return false;
    listener.onCacheIgnored?.({ key, reason: isForError ? 'error' : 'unset-length' });
    return true;
  }

  async #lookUp(region: Region): Promise<void> {
    const cached = await this.#fromStore(region, this.#settings.cache.lookUp(region.key));
    const isOtherVersion = cached.entry && this.#seen && !isSameVersion(cached.entry, this.#seen);
    region.cached = isOtherVersion ? new CachedResource() : cached;
  }

  #fromStore<T>({ key, waits }: Region, work: Promise<T>): Promise<T> {
    return waits.for(
      work.catch((cause: unknown) => {
        const error = cacheError(cause);
        this.#hasReadFailed = true;
        this.#settings.listener.onCacheError?.({ key, error });
        throw error;
      }),
    );
  }

  /** Gives the region a span or a fetch, unless it learns that the resource ends here. */
  async #openPart(region: Region): Promise<void> {
    const { files, locks } = this.#settings.cache;
    const { key, position } = region;
    do {
      region.waits.throwIfCancelled();
      const span = region.cached.spanAt(position);
      if (span) {
        const bytes = await this.#fromStore(region, files.readSpan(key, span));
        region.spanBytes = bytes?.subarray(position - span.start, region.end - span.start);
        if (bytes) return;
        region.cached.forget(span);
      } else if (region.usesCache && region.mayBlock && locks.isLocked(key, position)) {
        await this.#waitForHolder(region);
        await this.#lookUp(region);
      } else {
        return this.#openFetch(region);
      }
    } while (!region.cached.entry || !isAtEnd(region));
  }

  async #waitForHolder(region: Region): Promise<void> {
    const { cache, clock } = this.#settings;
    const stops: (() => void)[] = [];
    const hasProgress = new Promise<boolean>((resolve) => {
      stops.push(cache.locks.onProgress(region.key, region.position, () => resolve(true)));
      stops.push(clock.schedule(MAX_BLOCK_US, () => resolve(false)));
    });
    region.mayBlock = await region.waits.for(hasProgress).finally(() => stops.forEach((stop) => stop()));
  }

  async #openFetch(region: Region): Promise<void> {
    const { cache, upstream, listener } = this.#settings;
    const { key, position } = region;
    const rest = { start: position, end: region.end };
    const [hole = rest] = region.cached.holesIn(rest);
    const lock = region.usesCache && !cache.locks.isLocked(key, position) ? cache.locks.lock(key, hole) : undefined;
    const fetch: Fetch = (region.fetch = { hole, lock, recheckPosition: Infinity });
    try {
      fetch.info = await region.waits.for((this.#upstream ??= upstream()).open({ ...region.spec, ...regionOf(hole) }));
    } catch (error) {
      this.#endFetch(region);
      const isPastTheEnd = (error as PlaybackError).errorCode === ErrorCode.IO_READ_POSITION_OUT_OF_RANGE;
      throw isPastTheEnd && region.cached.sizeBytes !== undefined ? this.#dropOldVersion(region) : error;
    }
    region.waits.throwIfCancelled();
    const entry = entryFor(key, fetch.info);
    if (this.#seen && !isSameVersion(this.#seen, entry)) throw this.#dropOldVersion(region);
    if (region.cached.entry && !isSameVersion(region.cached.entry, entry)) region.cached = new CachedResource();

    if (!mayStoreResponse(fetch.info, entry)) {
      if (!region.cached.entry) this.#unstoredKey = key;
      return lock?.release();
    }
    this.#seen ??= entry;
    if (lock) {
      const onPerishable = (): void => void ([this.#unstoredKey, this.#seen] = [key, undefined]);
      const onError = (error: PlaybackError): void => listener.onCacheError?.({ key, error });
      fetch.writer = new HoleWriter({ cache, entry, start: position, lock, onPerishable, onError });
    } else if (region.usesCache && entry.hasRanges) {
      fetch.recheckPosition = position + RECHECK_BYTES;
    }
  }

  /** The caller has bytes that the server no longer has. Its next source must not be given them again. */
  #dropOldVersion(region: Region): PlaybackError {
    const { cache, listener } = this.#settings;
    const { key } = region;
    this.#endFetch(region);
    if (region.cached.entry) cache.remove(key).catch((error: PlaybackError) => listener.onCacheError?.({ key, error }));
    return resourceChanged('cached copy');
  }

  #readSpan(region: Region): Uint8Array | undefined {
    const chunk = region.spanBytes;
    region.spanBytes = undefined;
    region.position += chunk?.length ?? 0;
    region.cachedBytesRead += chunk?.length ?? 0;
    return chunk;
  }

  /** Gives `undefined` once the fetch has ended. */
  async #readFetch(region: Region, fetch: Fetch): Promise<Uint8Array | undefined> {
    const { waits, position } = region;
    if (position >= fetch.hole.end || (position >= fetch.recheckPosition && (await this.#canRejoin(region, fetch)))) {
      return void this.#endFetch(region);
    }
    if (fetch.writer) await waits.for(fetch.writer.catchUp());
    waits.throwIfCancelled();
    const chunk = await waits.for(this.#upstream!.read());
    if (chunk) {
      region.position += chunk.length;
      fetch.writer?.add(chunk);
      return chunk;
    }
    const sizeBytes = fetch.info?.sizeBytes ?? region.cached.sizeBytes;
    if (position < (sizeBytes ?? 0) || fetch.hole.end < region.end) {
      throw new PlaybackError(ErrorCode.IO_UNSPECIFIED, `the transfer ended early, at byte ${position}`);
    }
    region.end = position;
    // An empty answer may be for a position past the end.
    this.#endFetch(region, sizeBytes === undefined && position > fetch.hole.start ? position : undefined);
    return undefined;
  }

  /** Whether the source that had the lock has since stored our position, or has let go. */
  async #canRejoin(region: Region, fetch: Fetch): Promise<boolean> {
    fetch.recheckPosition = region.position + RECHECK_BYTES;
    if (this.#settings.cache.locks.isLocked(region.key, region.position)) return false;
    await this.#lookUp(region);
    return true;
  }

  #endFetch(region: Region, learnedSizeBytes?: number): void {
    const { fetch } = region;
    region.fetch = undefined;
    if (!fetch) return;
    fetch.writer?.finish(learnedSizeBytes);
    fetch.lock?.release();
    this.#upstream?.close();
  }
}

function isAtEnd({ position, end, cached }: Region): boolean {
  return position >= Math.min(end, cached.sizeBytes ?? Infinity);
}
