import { ErrorCode } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { Cancellation } from '../../../src/model/cancellation.js';
import { loadManifest } from '../../../src/source/manifest/manifest-loader.js';
import { resolveUri } from '../../../src/source/manifest/resolve-uri.js';

describe('resolveUri', () => {
  const references = 'g ./g g/ /g //g/h ?y g?y#s #s . .. ../g ../../../g /./g g/../h g?y/../x ..g https://o/p'.split(
    ' ',
  );
  it.each(['http://a/b/c/d;p?q/r', 'http://a', 'file:///b/c/d'])('agrees with URL on %s', (base) => {
    const resolved = references.map((reference) => new URL(resolveUri(base, reference)).href);
    expect(resolved).toEqual(references.map((reference) => new URL(reference, base).href));
  });

  it('removes dot segments itself', () => {
    expect(resolveUri('http://a/b/c/d', '../../../e/./f/..')).toBe('http://a/e/');
  });

  it.each([
    ['show.m3u8', 'a.ts', 'a.ts'],
    ['/my #1?/show.m3u8', '../a%20b.ts?token=1', '/my #1?/../a b.ts'],
    ['media/show.m3u8', '100%.ts', 'media/100%.ts'],
    ['C:\\media\\show.mpd', 'v/1.m4s', 'C:\\media\\v/1.m4s'],
    ['media/show.m3u8', '/other/a.ts', '/other/a.ts'],
    ['media/show.m3u8', 'http://a/b.ts', 'http://a/b.ts'],
  ])('resolves from the path %s', (base, reference, expected) => {
    expect(resolveUri(base, reference)).toBe(expected);
  });

  it.each(['http://a/show.m3u8', 'data:,#EXTM3U', 'blob:null/1'])('never leads from %s to a file', (base) => {
    for (const reference of ['file:///media/a.ts', ' FILE:a.ts']) {
      expect(() => resolveUri(base, reference)).toThrow(/may not lead to/);
    }
    for (const reference of ['/media/a.ts', 'C:\\a.ts', '../../../a.ts', 'take:1.ts', 'ab:/../a.ts']) {
      if (base.startsWith('http')) expect(resolveUri(base, reference)).toMatch(/^http:\/\/a\//);
      else expect(() => resolveUri(base, reference)).toThrow(/needs absolute URLs/);
    }
  });
});

describe('loadManifest', () => {
  function load(bytes, options = {}, dataOptions = {}) {
    const clock = new FakeClock();
    const data = new FakeDataSet({ show: bytes }, { chunkBytes: () => 3, clock, ...dataOptions });
    const context = { clock, dataSourceFactory: data.factory, report() {} };
    const cancellation = new Cancellation();
    const loading = loadManifest(context, { uri: 'show', position: 0 }, { cancellation, ...options });
    return { data, cancellation, loading };
  }

  it.each(['utf8', 'utf16le'])('reads %s with a byte order mark', async (encoding) => {
    const { loading } = load(Buffer.from('\ufeff#EXTM3U café', encoding));
    expect(await loading).toMatchObject({ uri: 'show', text: '#EXTM3U café' });
  });

  it('stops at its limit', async () => {
    const { loading, data } = load(new Uint8Array(100), { maxBytes: 10 });
    await expect(loading).rejects.toMatchObject({ errorCode: ErrorCode.PARSING_MANIFEST_UNSUPPORTED });
    expect([data.bytesRead, data.openCount]).toEqual([12, 0]);
  });

  it('gives up a stalled load when cancelled', async () => {
    const { loading, data, cancellation } = load(new Uint8Array(100), {}, { delayUs: () => 1e9 });
    cancellation.cancel();
    await expect(loading).rejects.toThrow(/closed/);
    expect(data.openCount).toBe(0);
  });
});
