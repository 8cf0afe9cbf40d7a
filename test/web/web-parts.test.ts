import { afterEach, expect, it, vi } from 'vitest';
import { createDataSourceFactory } from '../../src/index.js';
import { sourceOf } from '../support/data-sources.js';

afterEach(() => vi.unstubAllGlobals());

it.each([
  ['document', { baseURI: 'http://127.0.0.1/app/page.html' }],
  ['location', { href: 'http://127.0.0.1/app/worker.js' }],
])('resolves a relative URL against the %s', async (name, value) => {
  vi.stubGlobal(name, value);
  const dataSourceFactory = createDataSourceFactory({ fetch: async (url) => new Response(url) });
  const { bytes } = await sourceOf('../sounds/a b.wav', { dataSourceFactory }).readRegion();
  expect(String(bytes)).toBe('http://127.0.0.1/sounds/a%20b.wav');
});

it('refuses a relative URL where there is no base', async () => {
  const { open } = sourceOf('a.wav', { dataSourceFactory: createDataSourceFactory() });
  await expect(open()).rejects.toThrow('not a valid URL');
});
