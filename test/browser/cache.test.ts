import { expect, it } from 'vitest';
import { serveFiles } from '../support/cache.js';
import { randomBytes } from '../support/data-sources.js';
import { offlineStreams } from '../support/offline-streams.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');
const CORS = { 'access-control-allow-origin': '*' };

const call = (page, name, ...args) => page.evaluate(([name, args]) => window.caching[name](...args), [name, args]);

it.each(['song.m4a', 'show.m3u8', 'show.mpd'])(
  'plays a download of %s after a reload, with the server gone',
  async (name) => {
    const { urlOf, stop } = await serveFiles(offlineStreams(), { ...CORS, 'cache-control': 'no-store' });
    const { page } = await open('cache.html');
    const online = await call(page, 'play', urlOf(name));
    await call(page, 'store', urlOf(name));
    stop();
    await page.reload();

    expect(online.frameCount).toBeGreaterThan(3.9 * 16_000);
    expect(online.energy).toBeGreaterThan(1);
    expect(await call(page, 'play', urlOf(name))).toEqual(online);
    expect(await call(page, 'remove', urlOf(name))).toEqual({ cachedBytes: 0, downloadedBytes: 0 });
  },
);

it('evicts within the limit while two caches share a database', async () => {
  const bytes = randomBytes(100_000);
  const { urlOf } = await serveFiles({ a: bytes }, CORS);
  const { page } = await open('cache.html');
  const uris = [0, 1, 2, 3, 0, 4, 1].map((i) => urlOf(`a?${i}`));
  const results = await Promise.all([0, 1].map(() => call(page, 'readAll', uris, 300_000)));

  const sum = bytes.reduce((total, byte, i) => total + byte * i, 0);
  for (const { sums, cachedBytes } of results) {
    expect(sums).toEqual(uris.map(() => sum));
    expect(cachedBytes).toBeGreaterThan(100_000);
    expect(cachedBytes).toBeLessThanOrEqual(330_000);
  }
});

it('reads on when the quota is used up', async () => {
  const bytes = randomBytes(3_000_000);
  const { urlOf } = await serveFiles({ a: bytes }, CORS);
  const { page } = await open('cache.html');
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(page.url()).origin, quotaSize: 100_000 });

  const { sums, causes } = await call(page, 'readAll', [urlOf('a')], 100e6);
  expect(sums).toEqual([bytes.reduce((total, byte, i) => total + byte * i, 0)]);
  expect(causes).toEqual(['QuotaExceededError']);
});
