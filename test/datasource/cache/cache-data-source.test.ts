import { createCacheDataSourceFactory, MemoryCacheStore, openCache } from 'exowasm/cache';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { cachedSourceOf, memoryCache, readThrough, serveFiles } from '../../support/cache.js';
import { randomBytes, settle } from '../../support/data-sources.js';
import { seededRandom } from '../../support/random.js';

const BYTES = randomBytes(300_000);
const OTHER = randomBytes(300_000, 2);

async function setUp({ headers = {}, ...options } = {}) {
  const files = { a: BYTES };
  const server = await serveFiles(files, headers);
  const cache = await memoryCache(options);
  const read = (spec = {}, more = {}) => readThrough(server.urlOf('a'), { cache, ...more }, spec);
  return { ...server, files, cache, read };
}

it('fetches only the holes', async () => {
  const { read, log } = await setUp();
  await read({ position: 1000, lengthBytes: 1000 });
  await read({ position: 5000, lengthBytes: 500 });

  expect((await read()).bytes.equals(BYTES)).toBe(true);
  expect((await read()).bytes.equals(BYTES)).toBe(true);

  expect(log).toEqual(['a 1000-1999', 'a 5000-5499', 'a 0-999', 'a 2000-4999', 'a 5500-']);
});

it('gives the right bytes of any region, whatever is stored or evicted by readers at the same time', async () => {
  const random = seededRandom(3);
  const data = new FakeDataSet({ a: BYTES }, { access: 'remote', chunkBytes: () => Math.ceil(9000 * random()) });
  const cache = await memoryCache({ maxSizeBytes: 200_000 });
  const reader = async (blockOnCache) => {
    for (let i = 0; i < 40; i++) {
      const [position, lengthBytes] = [Math.floor(random() * BYTES.length), Math.floor(random() * 150_000)];
      const { bytes } = await readThrough(
        'a',
        { cache, blockOnCache, upstream: data.factory },
        { position, lengthBytes },
      );
      expect(bytes.equals(BYTES.subarray(position, position + lengthBytes))).toBe(true);
      expect((await cache.getUsage()).cachedBytes).toBeLessThanOrEqual(200_000);
    }
  };
  await Promise.all([true, true, false].map(reader));
});

it('answers at and past a known end without a request', async () => {
  const { read, log } = await setUp();
  await read({ position: 299_000 });

  expect(await read({ position: 300_000 })).toMatchObject({ sizeBytes: 300_000, bytes: { length: 0 } });
  await expect(read({ position: 300_001 })).rejects.toMatchObject({ errorCode: 2008 });
  expect((await read({ position: 299_500, lengthBytes: 9999 })).bytes).toHaveLength(500);
  expect(log).toHaveLength(1);
});

it('stores a redirect, and a length that only the end showed', async () => {
  const { read, files, urlOf, stop } = await setUp();
  files.a = (_, response) => response.writeHead(302, { location: 'b' }).end();
  files.b = (_, response) => response.writeHead(200, { etag: '"1"' }).end(BYTES);
  expect((await read()).sizeBytes).toBeUndefined();
  stop();

  expect(await read()).toMatchObject({ uri: urlOf('b'), sizeBytes: 300_000, access: 'remote' });
});

it('shares bytes between URIs with one key, and tells the listener', async () => {
  const { cache, urlOf, log } = await setUp();
  const events = [];
  const listener = { onCachedBytesRead: (event) => events.push(event) };
  const options = { cache, listener, keyFactory: ({ uri }) => uri.split('?')[0] };
  await readThrough(urlOf('a?token=1'), options);
  await readThrough(urlOf('a?token=2'), options);

  expect(log).toHaveLength(1);
  expect(events).toEqual([{ key: urlOf('a'), sizeBytes: 300_000 }]);
});

describe.each([
  ['ETag', { etag: '"1"' }, { etag: '"2"' }, OTHER],
  ['date', { 'last-modified': 'Mon' }, { 'last-modified': 'Tue' }, OTHER],
  ['size', {}, {}, OTHER.subarray(1)],
  ['size, now below the hole', {}, {}, OTHER.subarray(0, 100)],
])('a resource with another %s', (_, before, after, changed) => {
  async function changeAfter(spec) {
    const headers = { ...before };
    const rig = await setUp({ headers });
    await rig.read(spec);
    Object.assign(headers, after);
    rig.files.a = changed;
    return rig;
  }

  it('fails a reader that has old bytes, and then reads as new', async () => {
    const { read } = await changeAfter({ lengthBytes: 1000 });
    await expect(read()).rejects.toThrow('it changed while it was being read');
    expect((await read()).bytes.equals(changed)).toBe(true);
  });

  it('replaces the old bytes if none were given out', async () => {
    const { read } = await changeAfter({ position: 1000 });
    expect((await read()).bytes.equals(changed)).toBe(true);
    expect((await read()).bytes.equals(changed)).toBe(true);
  });
});

it.each([
  ['a playlist', '#EXTM3U\n#EXT-X-TARGETDURATION:2\n'],
  ['a playlist in UTF-16', Buffer.from('\ufeff#EXTM3U\n#EXT-X-TARGETDURATION:2\n', 'utf16le')],
  ['a playlist padded with zeros', '#EXTM3U\n#EXT-X-TARGETDURATION:2\n\0\0'],
  ['a manifest', '\ufeff\n<?xml version="1.0"?><MPD type="dynamic"/>'],
  ['a time of day', '2026-01-02T03:04:05Z'],
  ['a key', BYTES.subarray(0, 16)],
  ['radio', (_, response) => response.writeHead(200, { 'icy-name': 'x' }).end(BYTES)],
  [
    'a no-store response',
    (_, response) => response.writeHead(200, { etag: 'a', 'cache-control': 'no-store' }).end(BYTES),
  ],
])('does not store %s', async (_, file) => {
  const { read, files, cache } = await setUp();
  files.a = file;
  expect((await read()).bytes.length).toBeGreaterThan(0);
  expect((await cache.getUsage()).cachedBytes).toBe(0);
});

it('does not store the rest of a playlist that is opened again in its middle', async () => {
  const { files, cache, urlOf } = await setUp();
  files.a = '#EXTM3U\n#EXT-X-TARGETDURATION:2\nsegment.ts\n';
  const { readRegion } = cachedSourceOf(urlOf('a'), { cache });
  await readRegion({ lengthBytes: 3 });
  await readRegion({ position: 3 });
  expect((await cache.getUsage()).cachedBytes).toBe(0);
});

it('bypasses the cache for a region without a length, if asked to', async () => {
  const { read, log } = await setUp();
  const reasons = [];
  const listener = { onCacheIgnored: ({ reason }) => reasons.push(reason) };
  const options = { ignoreCacheForUnsetLengthRequests: true, listener };
  for (const spec of [{}, { lengthBytes: 99 }, { lengthBytes: 99 }, {}]) await read(spec, options);

  expect(log).toEqual(['a 0-', 'a 0-98', 'a 0-']);
  expect(reasons).toEqual(['unset-length', 'unset-length']);
});

describe('a hole that another source is filling', () => {
  async function withHolder(options) {
    const { cache, urlOf, log } = await setUp();
    const holder = cachedSourceOf(urlOf('a'), { cache });
    await holder.open();
    return { holder, log, second: readThrough(urlOf('a'), { cache, ...options }) };
  }

  it('is fetched again by default', async () => {
    const { second, log } = await withHolder({});
    expect((await second).bytes.equals(BYTES)).toBe(true);
    expect(log).toEqual(['a 0-', 'a 0-']);
  });

  it('is waited for with blockOnCache', async () => {
    const { holder, second, log } = await withHolder({ blockOnCache: true });
    await holder.readRest();
    expect((await second).bytes.equals(BYTES)).toBe(true);
    expect(log).toEqual(['a 0-']);
  });

  it('is not waited for without end', async () => {
    const clock = new FakeClock();
    const { second } = await withHolder({ blockOnCache: true, clock });
    await settle();
    clock.advanceUs(8_000_000);
    expect((await second).bytes.equals(BYTES)).toBe(true);
  });

  it('is read from the cache within 100 KiB of getting there', async () => {
    const upstream = new FakeDataSet({ a: BYTES }, { access: 'remote', chunkBytes: () => 1024 }).factory;
    const sizes = [];
    const listener = { onCachedBytesRead: ({ sizeBytes }) => sizes.push(sizeBytes) };
    const options = { cache: await memoryCache(), upstream, listener };
    const [holder, second] = [cachedSourceOf('a', options), cachedSourceOf('a', options)];
    await holder.open();
    await second.open();
    await holder.readRest();

    expect((await second.readRest()).equals(BYTES)).toBe(true);
    second.source.close();
    expect(sizes).toEqual([300_000 - 102_400]);
  });
});

describe('a failing store', () => {
  const fail = () => Promise.reject(new Error('no space left on device'));

  it('does not stop a read when it is full, and still gives what it has', async () => {
    const store = new MemoryCacheStore();
    const { read, log, cache } = await setUp({ store, maxSizeBytes: 400_000 });
    await read({ lengthBytes: 1000 });
    await cache.flush();
    store.write = fail;
    const errors = [];
    const listener = { onCacheError: ({ error }) => errors.push(error.message) };

    expect((await read({}, { listener })).bytes.equals(BYTES)).toBe(true);
    expect(log.at(-1)).toBe('a 1000-');
    expect(errors).toEqual(["the cache's store failed (no space left on device)"]);
  });

  it.each([true, false])('that cannot be read is bypassed with ignoreCacheOnError: %s', async (ignoreCacheOnError) => {
    const store = new MemoryCacheStore();
    const { cache, urlOf } = await setUp({ store });
    store.read = fail;
    const source = createCacheDataSourceFactory({ cache, ignoreCacheOnError })();
    const open = () =>
      source.open({ uri: urlOf('a'), position: 0 }).then(
        () => 'open',
        (error) => error.errorCode,
      );

    expect([await open(), await open()]).toEqual([2000, ignoreCacheOnError ? 'open' : 2000]);
    source.release();
  });
});

it('refuses wrong arguments by name', async () => {
  const cache = await memoryCache();
  await expect(openCache({ store: '/tmp' })).rejects.toThrow('store must be a CacheStore');
  await expect(memoryCache({ maxSizeBytes: -1 })).rejects.toThrow(RangeError);
  expect(() => createCacheDataSourceFactory({ cache: memoryCache() })).toThrow('what openCache resolves with');
  expect(() => createCacheDataSourceFactory({ cache, blockOnCache: 1 })).toThrow('blockOnCache');
});
