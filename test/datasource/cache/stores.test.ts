import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DirectoryCacheStore, download, listDownloads, MemoryCacheStore, openCache } from 'exowasm/cache';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readThrough, serveFiles, temporaryFolder } from '../../support/cache.js';
import { randomBytes } from '../../support/data-sources.js';
import { fixturePath } from '../../support/fixtures.js';

const BYTES = randomBytes(100_000);
const openFolder = (path, options = {}) => openCache({ store: new DirectoryCacheStore(path), ...options });
const filesIn = (path) =>
  readdirSync(path, { recursive: true })
    .map((name) => join(path, name))
    .filter((file) => statSync(file).isFile());

describe.each([
  ['memory', () => new MemoryCacheStore()],
  ['a directory', () => new DirectoryCacheStore(temporaryFolder())],
])('in %s', (_, createStore) => {
  it('evicts what was used least recently, but never a download', async () => {
    const { urlOf, log } = await serveFiles({ a: BYTES, b: BYTES, c: BYTES, d: BYTES, kept: BYTES });
    const cache = await openCache({ store: createStore(), maxSizeBytes: 350_000 });
    const read = async (names) => {
      log.length = 0;
      for (const name of names) await readThrough(urlOf(name), { cache }).then(() => cache.flush());
      return [...new Set(log.map((line) => line.split(' ')[0]))];
    };
    await download(urlOf('kept'), { cache });
    await read(['a', 'b', 'c', 'a', 'd']);

    expect((await cache.getUsage()).cachedBytes).toBeLessThanOrEqual(350_000);
    expect(await read(['kept', 'a', 'c', 'd', 'b'])).toEqual(['b']);
    await cache.clear();
    expect((await cache.getUsage()).cachedBytes).toBe(0);
    expect(await read(['kept'])).toEqual([]);
  });
});

it.each([
  ['a changed byte', (bytes) => bytes.fill(~bytes[20], 20, 21)],
  ['a lost end', (bytes) => bytes.subarray(0, 30)],
  ['zeros', (bytes) => bytes.fill(0)],
  ['no bytes', () => ''],
])('fetches again what a file with %s held', async (_, damage) => {
  const [path, { urlOf, log }] = [temporaryFolder(), await serveFiles({ a: BYTES })];
  const cache = await openFolder(path);
  await readThrough(urlOf('a'), { cache });
  for (const pattern of [/-0-100000$/, /entry$/]) {
    await cache.flush();
    const file = filesIn(path).find((name) => pattern.test(name));
    writeFileSync(file, damage(readFileSync(file)));
    expect((await readThrough(urlOf('a'), { cache })).bytes.equals(BYTES)).toBe(true);
  }
  await readThrough(urlOf('a'), { cache });
  expect(log).toHaveLength(3);
});

it('serves only right bytes after two processes have shared it and were killed while writing', async () => {
  const path = temporaryFolder();
  async function runAndKill(readCount) {
    const child = fork(new URL('writer-process.mjs', import.meta.url), [path], { execArgv: [] });
    onTestFinished(() => void child.kill('SIGKILL'));
    const exit = once(child, 'exit');
    child.on('message', () => --readCount === 0 && child.kill('SIGKILL'));
    expect(await exit).toEqual([null, 'SIGKILL']);
  }
  for (let round = 0; round < 3; round++) await Promise.all([runAndKill(15 + round), runAndKill(20)]);

  const contents = Object.fromEntries(
    [0, 1, 2, 3, 4].map((i) => [`song-${i}`, Buffer.alloc(200_000, `\0song-${i} is here`)]),
  );
  const upstream = new FakeDataSet(contents, { access: 'remote' }).factory;
  let cachedBytes = 0;
  const listener = { onCachedBytesRead: ({ sizeBytes }) => (cachedBytes += sizeBytes) };
  const cache = await openFolder(path);
  for (const [uri, bytes] of Object.entries(contents)) {
    expect((await readThrough(uri, { cache, upstream, listener })).bytes.equals(bytes)).toBe(true);
  }
  await cache.flush();
  expect(cachedBytes).toBeGreaterThan(100_000);
});

it('removes abandoned partial files, and none that are not its own', async () => {
  const [path, { urlOf }] = [temporaryFolder(), await serveFiles({ a: BYTES })];
  const files = ['exowasm-partial/old', 'exowasm-partial/new', 'photos/entry'].map((name) => join(path, name));
  for (const file of files) mkdirSync(join(file, '..'), { recursive: true });
  for (const file of files) writeFileSync(file, 'x');
  utimesSync(files[0], 1, 1);
  const cache = await openFolder(path);
  await readThrough(urlOf('a'), { cache });
  await cache.clear();

  expect(files.map((file) => existsSync(file))).toEqual([false, true, true]);
});

describe('a stored cache of version 1', () => {
  function copyOfFixture() {
    const path = temporaryFolder();
    cpSync(fixturePath('cache-v1'), path, { recursive: true });
    return path;
  }

  it('gives its download and its cached part', async () => {
    const options = { cache: await openFolder(copyOfFixture()), upstream: new FakeDataSet({}).factory };
    const song = Buffer.from(readFileSync(fixturePath('cache-v1/song.aac')));

    expect(await listDownloads(options.cache)).toEqual([{ uri: 'https://example.com/é.aac', isComplete: true }]);
    await options.cache.getUsage().then(({ downloadedBytes }) => expect(downloadedBytes).toBeGreaterThan(song.length));
    expect(await readThrough('https://example.com/é.aac', options)).toMatchObject({ bytes: song });
    expect(await readThrough('https://example.com/part.aac', options, { position: 100, lengthBytes: 900 })).toEqual({
      access: 'remote',
      sizeBytes: song.length,
      uri: 'https://cdn.example.com/song.aac',
      responseHeaders: { etag: '"1"' },
      bytes: song.subarray(100, 1000),
    });
  });

  it('is refused, and left as it is, once a later release has marked it', async () => {
    const path = copyOfFixture();
    writeFileSync(join(path, 'exowasm-cache/version-2'), '');
    const snapshot = () => filesIn(path).map((file) => [file, statSync(file).mtimeMs, readFileSync(file)]);
    const before = snapshot();

    await expect(openFolder(path, { maxSizeBytes: 0 })).rejects.toThrow('the cache has format 2');
    expect(snapshot()).toEqual(before);
  });
});
