import { createDataSourceFactory, openMedia } from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import { describe, expect, it, vi } from 'vitest';
import {
  answerRange,
  randomBytes,
  serve,
  settle,
  sourceOf,
  withRanges,
  withTimePassing,
} from '../support/data-sources.js';

const bytes = randomBytes(100_000);
const FAKE_URL = 'http://127.0.0.1/media';
const redirectTo = (location) => (_, response) => response.writeHead(302, { location }).end();

/** A body that gives `chunks`, and then breaks. */
function breaking(...chunks) {
  const pull = (stream) => (chunks.length ? stream.enqueue(chunks.shift()) : stream.error(new Error('reset')));
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

/** A `fetch` that gives these responses in turn. */
const answering = (...responses) => vi.fn(async () => responses.shift());

describe('requests', () => {
  it("sends the factory's headers, overridden by the media's", async () => {
    const { url, requests } = await serve(withRanges(bytes));
    await sourceOf(url, { headers: { 'X-A': '1', 'X-B': '1' } }).readRegion({ headers: { 'x-b': '2' } });
    expect(requests[0].headers).toMatchObject({ 'x-a': '1', 'x-b': '2', range: 'bytes=0-' });
  });

  it('keeps credentials through a redirect only within their origin', async () => {
    const other = await serve(withRanges(bytes));
    const first = await serve((request, response, n) => redirectTo(n === 1 ? '/moved' : other.url)(request, response));
    const headers = { 'X-Api-Key': 'secret', 'User-Agent': 'test' };
    const region = await sourceOf(first.url.replace('//', '//me:p%40ss@')).readRegion({ position: 9, headers });

    expect(region.uri).toBe(other.url);
    expect(region.bytes.equals(bytes.subarray(9))).toBe(true);
    expect(first.requests[1].headers).toMatchObject({
      'x-api-key': 'secret',
      authorization: `Basic ${btoa('me:p@ss')}`,
    });
    expect(other.requests[0].headers['user-agent']).toBe('test');
    expect(JSON.stringify(other.requests[0].headers)).not.toMatch(/secret|Basic/);
  });

  it.each([undefined, { 'x-a': '1' }])('stops a loop of redirects, with headers %o', async (headers) => {
    const { url, requests } = await serve(redirectTo('/media'));
    await expect(openMedia(url, { headers })).rejects.toThrow('limit of 20');
    expect(requests).toHaveLength(21);
  });

  it('follows no redirect out of HTTP', async () => {
    const { url } = await serve(redirectTo('data:,abc'));
    await expect(openMedia(url, { headers: { 'x-a': '1' } })).rejects.toThrow('redirects to a data: URL');
  });

  it('names a bad header without its value', async () => {
    const opening = sourceOf(FAKE_URL, { fetch: answering() }).open({ headers: { Authorization: 'a\nb' } });
    await expect(opening).rejects.toThrow(/^the header Authorization has a forbidden character$/);
  });

  it('reports a status at once, in the message and in the cause', async () => {
    const { url, requests } = await serve((_, response) => response.writeHead(404).end());
    const message = `${url}: the server answered with HTTP status 404 Not Found`;
    await expect(openMedia(url)).rejects.toMatchObject({ errorCode: 2004, message, cause: { status: 404 } });
    expect(requests).toHaveLength(1);
  });

  it('gives error 2001 with the reason for a failed connection', async () => {
    const clock = new FakeClock();
    const fetch = () => Promise.reject(new TypeError('fetch failed', { cause: new Error('connect ECONNREFUSED') }));
    const opening = withTimePassing(clock, sourceOf(FAKE_URL, { clock, fetch }).open());
    await expect(opening).rejects.toMatchObject({ errorCode: 2001, message: expect.stringContaining('ECONNREFUSED') });
  });

  it('hangs up when it is closed', async () => {
    const { url, requests } = await serve((_, response) => response.write('a'));
    const { source, open } = sourceOf(url);
    await open();
    source.close();
    await vi.waitFor(() => expect(requests[0].socket.destroyed).toBe(true));
  });

  it('checks its options', () => {
    expect(() => createDataSourceFactory({ readTimeoutMs: 0 })).toThrow(RangeError);
    expect(() => createDataSourceFactory({ fetch: 'no' })).toThrow(TypeError);
  });
});

describe('time-outs', () => {
  it.each([
    ['connecting', () => new Promise(() => {}), 4 * 2000 + 3000],
    ['reading', async () => new Response(new ReadableStream(), { headers: { 'content-length': 9 } }), 4 * 500 + 3000],
  ])('ends %s with error 2002', async (_, answer, totalMs) => {
    const [clock, fetch] = [new FakeClock(), vi.fn(answer)];
    const { readRegion } = sourceOf(FAKE_URL, { clock, fetch, connectTimeoutMs: 2000, readTimeoutMs: 500 });
    await expect(withTimePassing(clock, readRegion())).rejects.toMatchObject({ errorCode: 2002 });
    expect(clock.nowUs()).toBe(totalMs * 1000);
    expect(fetch.mock.calls.map(([, { signal }]) => signal.aborted)).toEqual([true, true, true, true]);
  });

  it('does not count a pause of the reader', async () => {
    const [clock, fetch] = [new FakeClock(), answering(new Response(bytes))];
    const { open, readRest } = sourceOf(FAKE_URL, { clock, fetch });
    await open();
    clock.advanceUs(3600e6);
    expect((await readRest()).equals(bytes)).toBe(true);
    expect(fetch).toHaveBeenCalledOnce();
  });

  it('leaves no timer when it is closed while connecting', async () => {
    const clock = new FakeClock();
    const { source, open } = sourceOf(FAKE_URL, { clock, fetch: () => new Promise(() => {}) });
    const opening = open();
    await settle();
    source.close();
    await expect(opening).rejects.toThrow('closed');
    await settle();
    expect(clock.pendingCount).toBe(0);
  });
});

describe('a dropped connection', () => {
  it.each([
    ['with ranges', { 'content-length': bytes.length }, withRanges(bytes)],
    ['without ranges', { 'content-length': bytes.length }, (_, response) => response.end(bytes)],
    ['without ranges or length', {}, (_, response) => response.writeHead(200).end(bytes)],
  ])('resumes from a server %s', async (_, headers, answerAgain) => {
    const { url, requests } = await serve((request, response, n) => {
      if (n > 1) answerAgain(request, response);
      else response.writeHead(200, headers).write(bytes.subarray(0, 1001));
    });
    const { source, open, readRest } = sourceOf(url);
    await open();
    const first = Buffer.from(await source.read());
    requests[0].socket.destroy();
    expect(Buffer.concat([first, await readRest()]).equals(bytes)).toBe(true);
    expect(requests[1].headers.range).toBe('bytes=1001-');
  });

  it('is noticed when the body ends politely but early', async () => {
    const init = { headers: { 'content-length': 4 } };
    const fetch = answering(new Response('ab', init), new Response('abcd', init));
    expect(String((await sourceOf(FAKE_URL, { fetch }).readRegion()).bytes)).toBe('abcd');
  });

  it.each([
    ['whose content has moved on', {}, 'HEAD-new'],
    ['of a radio that repeats itself', { 'icy-name': 'Silence' }, 'HEAD-old'],
  ])('goes on at the edge of a live stream %s', async (_, headers, later) => {
    const parts = (text) => [Buffer.from(text.slice(0, 4)), Buffer.from(text.slice(4))];
    const bodies = [breaking(...parts('HEAD-old')), ReadableStream.from(parts(later))];
    const fetch = answering(...bodies.map((body) => new Response(body, { headers })));
    expect(String((await sourceOf(FAKE_URL, { fetch }).readRegion()).bytes)).toBe(`HEAD-old${later}`);
  });

  it.each([
    ['size', {}, { 'content-length': 5 }, 'abcde'],
    ['ETag', { etag: '"1"' }, { etag: '"2"' }, 'abcd'],
    ['date', { 'last-modified': 'Monday' }, { 'last-modified': 'Tuesday' }, 'abcd'],
    ['content', {}, {}, 'xbcd'],
  ])('does not resume in a resource whose %s has changed', async (what, before, after, body) => {
    const fetch = answering(
      new Response(breaking(Buffer.from('ab')), { headers: { 'content-length': 4, ...before } }),
      new Response(body, { headers: { 'content-length': 4, ...after } }),
    );
    await expect(sourceOf(FAKE_URL, { fetch }).readRegion()).rejects.toThrow(`its ${what} differs`);
  });
});

describe('odd servers', () => {
  const underCors = (response) => Object.defineProperty(response, 'type', { value: 'cors' });

  it.each([
    [Infinity, bytes.length],
    [30_000, undefined],
  ])('reads ranges of up to %d bytes whose Content-Range is hidden', async (maxBytes, sizeBytes) => {
    const fetch = async (_, init) => {
      const { status, body } = answerRange(bytes, init.headers.range, maxBytes);
      return underCors(new Response(body, { status, headers: { 'content-length': body?.length ?? 0 } }));
    };
    const region = await sourceOf(FAKE_URL, { fetch }).readRegion({ position: 10 });
    expect([region.access, region.sizeBytes]).toEqual(['remote', sizeBytes]);
    expect(region.bytes.equals(bytes.subarray(10))).toBe(true);
  });

  it('does not believe a length that may be the compressed one', async () => {
    const fetch = answering(underCors(new Response(bytes, { headers: { 'content-length': 500 } })));
    expect((await sourceOf(FAKE_URL, { fetch }).readRegion()).bytes).toHaveLength(bytes.length);
  });

  it('asks again without a range when any range is refused', async () => {
    const fetch = answering(new Response(null, { status: 416 }), new Response('abc'));
    expect(String((await sourceOf(FAKE_URL, { fetch }).readRegion()).bytes)).toBe('abc');
    expect(fetch.mock.calls[1][1].headers).toEqual({});
  });

  it.each([
    ['every request for a range', (range) => range, 'sequential'],
    ['just the first request', (_, count) => count === 1, 'remote'],
  ])('reads on when a browser fails %s', async (_, fails, access) => {
    const fetch = vi.fn(async (_, { headers: { range } }) => {
      if (fails(range, fetch.mock.calls.length)) throw new TypeError('Failed to fetch');
      const answer = answerRange(Buffer.from('abc'), range);
      return new Response(answer.body, answer);
    });
    expect(await sourceOf(FAKE_URL, { fetch }).readRegion()).toMatchObject({ access, bytes: Buffer.from('abc') });
  });

  it('mends a range that starts early, and refuses one that starts late', async () => {
    const fetch = async () => new Response('cdef', { status: 206, headers: { 'content-range': 'bytes 2-5/6' } });
    expect(String((await sourceOf(FAKE_URL, { fetch }).readRegion({ position: 3 })).bytes)).toBe('def');
    await expect(sourceOf(FAKE_URL, { fetch }).open({ position: 1 })).rejects.toThrow('from byte 2, not 1');
  });
});
