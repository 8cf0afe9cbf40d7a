import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCacheDataSourceFactory, DirectoryCacheStore, download, openCache } from 'exowasm/cache';
import { expect, it, vi } from 'vitest';
import { folderWith } from '../../support/command.js';
import { randomBytes, serve, sourceOf, withRanges } from '../../support/data-sources.js';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

it('makes no path of a key', async () => {
  const outer = folderWith();
  const folder = join(outer, 'a', 'cache');
  const cache = await openCache({ store: new DirectoryCacheStore(folder) });
  const { url } = await serve(withRanges(randomBytes(100)));

  for (const key of ['../up', '..\\up', join(outer, 'up'), '..', 'up\0'])
    await download(url, { cache, keyFactory: () => key });

  expect(filesIn(outer).length).toBeGreaterThan(5);
  for (const path of filesIn(outer)) expect(path.replace(folder, '')).toMatch(/^[/\\][\w-]+[/\\](?!up)\w[\w.-]*$/);
});

it('stores no password of a URL that plays', async () => {
  const folder = folderWith();
  const cache = await openCache({ store: new DirectoryCacheStore(folder) });
  const { url } = await serve(withRanges(randomBytes(100)));
  const stored = () =>
    filesIn(folder)
      .map((path) => readFileSync(path, 'latin1'))
      .join();

  await sourceOf(url.replace('//', '//me:hunter2@'), {
    dataSourceFactory: createCacheDataSourceFactory({ cache }),
  }).readRegion();

  await vi.waitFor(() => expect(stored()).toContain('/media'));
  expect(stored()).not.toContain('hunter2');
});
