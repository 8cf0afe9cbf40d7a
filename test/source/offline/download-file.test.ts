import { download, listDownloads, MemoryCacheStore, removeDownload } from 'exowasm/cache';
import { expect, it } from 'vitest';
import { memoryCache, readThrough, serveFiles } from '../../support/cache.js';
import { randomBytes } from '../../support/data-sources.js';

const BYTES = randomBytes(300_000);

async function setUp(options = {}) {
  const [files, headers] = [{ a: BYTES }, { etag: '"1"' }];
  const { urlOf, ...server } = await serveFiles(files, headers);
  return { ...server, files, headers, uri: urlOf('a'), cache: await memoryCache(options) };
}

/** Aborts a download once it has the 100,000 bytes that the server sends. */
async function downloadPart({ files, uri, cache }) {
  const head = { etag: '"1"', 'content-length': BYTES.length, 'content-range': `bytes 0-299999/300000` };
  files.a = (_, response) => response.writeHead(206, head).write(BYTES.subarray(0, 100_000));
  const controller = new AbortController();
  const onProgress = ({ downloadedBytes }) => downloadedBytes === 100_000 && controller.abort();
  const stopped = download(uri, { cache, onProgress, signal: controller.signal });
  await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
}

it('stores a file that is larger than the limit, with progress, and removes it', async () => {
  const { uri, cache, stop } = await setUp({ maxSizeBytes: 1000 });
  const reports = [];
  await download(uri, { cache, onProgress: (progress) => reports.push(progress) });
  stop();

  expect(reports.at(-1)).toEqual({ downloadedBytes: 300_000, totalBytes: 300_000, fraction: 1 });
  expect(reports.some(({ fraction }) => fraction > 0 && fraction < 1)).toBe(true);
  expect(reports).toEqual(reports.toSorted((a, b) => a.fraction - b.fraction));
  expect((await readThrough(uri, { cache })).bytes.equals(BYTES)).toBe(true);
  expect([await removeDownload(uri, { cache }), await removeDownload(uri, { cache })]).toEqual([true, false]);
  expect(await cache.getUsage()).toEqual({ cachedBytes: 0, downloadedBytes: 0 });
});

it('resumes where it was aborted', async () => {
  const rig = await setUp();
  const { uri, cache, log } = rig;
  await downloadPart(rig);
  expect(await listDownloads(cache)).toEqual([{ uri, isComplete: false }]);
  rig.files.a = BYTES;
  log.length = 0;
  await download(uri, { cache });

  expect((await readThrough(uri, { cache })).bytes.equals(BYTES)).toBe(true);
  expect(log).toEqual(['a 100000-']);
  expect(await listDownloads(cache)).toEqual([{ uri, isComplete: true }]);
});

it('starts again if the file has changed since', async () => {
  const rig = await setUp();
  await downloadPart(rig);
  rig.files.a = randomBytes(300_000, 2);
  rig.headers.etag = '"2"';
  await download(rig.uri, rig);
  rig.stop();

  expect((await readThrough(rig.uri, { cache: rig.cache })).bytes.equals(rig.files.a)).toBe(true);
});

it('stores a response of unknown size', async () => {
  const { uri, cache, files, stop } = await setUp({ maxSizeBytes: 1000 });
  files.a = (_, response) => response.writeHead(200).end(BYTES);
  await download(uri, { cache });
  stop();

  expect((await readThrough(uri, { cache }, { position: 5 })).bytes.equals(BYTES.subarray(5))).toBe(true);
});

it.each([
  ['radio', (_, response) => response.writeHead(200, { 'icy-name': 'x' }).write(BYTES), 3003],
  ['a web page', '<!doctype html><title>Log in</title>', 3003],
  ['a missing file', undefined, 2004],
])('refuses %s, and names the item', async (_, file, errorCode) => {
  const { uri, cache, files } = await setUp();
  files.a = file;
  await expect(download(uri, { cache })).rejects.toMatchObject({ errorCode, itemName: uri });
});

it('fails when the store is full, and can then be removed', async () => {
  const store = new MemoryCacheStore();
  const rig = await setUp({ store });
  await downloadPart(rig);
  rig.files.a = BYTES;
  store.write = () => Promise.reject(new Error('no space left'));

  await expect(download(rig.uri, rig)).rejects.toThrow('no space left');
  await removeDownload(rig.uri, rig);
  expect(await store.listFolders()).toEqual(['exowasm-cache']);
});

it('refuses wrong arguments at the call', async () => {
  const cache = await memoryCache();
  expect(() => download(BYTES, { cache })).toThrow('needs an item with a URI');
  expect(() => download('a', { cache, parallelLoads: 0 })).toThrow(RangeError);
  expect(() => download('a', {})).toThrow(TypeError);
});
