import { inspect } from 'node:util';
import { createDataSourceFactory } from 'exowasm';
import { download, MemoryCacheStore, openCache } from 'exowasm/cache';
import { describe, expect, it } from 'vitest';
import { MANIFESTS, MEDIA, outcomeOf, site, WHOLE } from '../support/sites.js';

const SECRET = 'hunter2';
const headers = { Authorization: `Bearer ${SECRET}`, Cookie: `id=${SECRET}`, 'X-Key': SECRET };
const secretCountsOf = ({ requests }) => [
  ...new Set(
    requests.map((request) => ['authorization', 'cookie', 'x-key'].filter((name) => request.headers[name]).length),
  ),
];
const withLogin = (origin, password = SECRET) => origin.replace('//', `//me:${password}@`);
const redirectTo = (location) => (_, response) => response.writeHead(302, { location }).end();

describe.each(Object.entries(MANIFESTS))('%s', (name, manifestOf) => {
  /** The last segment lies on another origin. */
  async function twoSites() {
    const other = await site(MEDIA);
    const home = await site({ ...MEDIA, [name]: manifestOf((file) => (file === 'n1' ? `${other.origin}/n1` : file)) });
    return { home, other, uri: `${home.origin}/${name}` };
  }

  it.each(['item', 'factory'])("keeps the %s's headers from another origin that it names", async (owner) => {
    const { home, other, uri } = await twoSites();
    const dataSourceFactory = createDataSourceFactory(owner === 'factory' ? { headers } : {});

    expect(await outcomeOf(owner === 'item' ? { uri, headers } : uri, { dataSourceFactory })).toBe(WHOLE);
    expect([home, other].map(secretCountsOf)).toEqual([[3], [0]]);
  });

  it('keeps them from it in a download', async () => {
    const { home, other, uri } = await twoSites();

    await download({ uri, headers }, { cache: await openCache({ store: new MemoryCacheStore() }) });

    expect([home, other].map(secretCountsOf)).toEqual([[3], [0]]);
  });

  it('sends them to a trusted origin', async () => {
    const { other, uri } = await twoSites();
    const dataSourceFactory = createDataSourceFactory({ trustedOrigins: [other.origin] });

    expect(await outcomeOf({ uri, headers }, { dataSourceFactory })).toBe(WHOLE);
    expect(secretCountsOf(other)).toEqual([3]);
  });

  it('keeps them from the origin that it was redirected to', async () => {
    const other = await site({ ...MEDIA, [name]: manifestOf() });
    const home = await site({ [name]: redirectTo(`${other.origin}/${name}`) });

    expect(await outcomeOf({ uri: `${withLogin(home.origin)}/${name}`, headers })).toBe(WHOLE);
    expect(secretCountsOf(other)).toEqual([0]);
  });

  it("logs in to its own origin's segments with the name and password of its URL", async () => {
    const { home, other } = await twoSites();
    const dataSourceFactory = createDataSourceFactory({ trustedOrigins: ['*'] });

    expect(await outcomeOf(`${withLogin(home.origin)}/${name}`, { dataSourceFactory })).toBe(WHOLE);
    expect([home, other].map(secretCountsOf)).toEqual([[1], [0]]);
  });

  it('is refused a local file', async () => {
    const home = await site({ [name]: manifestOf(() => import.meta.url) });

    for (const item of [`${home.origin}/${name}`, Buffer.from(manifestOf(() => import.meta.url))]) {
      expect(await outcomeOf(item)).toMatchObject({ errorCode: 2006 });
    }
  });
});

it('shows no credential in an error, its causes or an event', async () => {
  const files = {};
  const { origin } = await site(files);
  files['a.m3u8'] = MANIFESTS['a.m3u8']((file) => `${withLogin(origin)}/${file}`);
  files['b.m3u8'] = `#EXTM3U\n#EXT-X-MAP:URI=${withLogin(origin)}/init"\n`;
  const uris = ['a.mp3', 'a.m3u8', 'b.m3u8', 'a.mpd'].map((name) => `${withLogin(origin)}/${name}`);
  const events = [];

  for (const uri of [...uris, `${withLogin(origin, `${SECRET}#1`)}/a.mp3`]) {
    const error = await outcomeOf({ uri, headers }, { onEvent: (event) => events.push(event) });
    expect(error.message).toContain(origin);
    expect(inspect(error, { depth: null })).not.toContain(SECRET);
  }

  expect(JSON.stringify(events)).toContain(`${origin}/a.mp3`);
  expect(JSON.stringify(events)).not.toContain(SECRET);
});

it('makes what a message quotes harmless to a terminal', async () => {
  const { origin } = await site({
    'a.m3u8': MANIFESTS['a.m3u8'](() => 'x\x1b[2J\x9b\u202e\u061c.mp4').replace(/#EXT-X-MAP.*/, ''),
  });

  expect((await outcomeOf(`${origin}/a.m3u8`)).message).toContain('x\\u001b[2J\\u009b\\u202e\\u061c.mp4');
});

it.each([['cdn.example.com'], ['https://*.example.com'], ['https://example.com/path']])(
  'refuses to trust %s',
  (origin) => {
    expect(() => createDataSourceFactory({ trustedOrigins: [origin] })).toThrow(/trustedOrigins/);
  },
);
