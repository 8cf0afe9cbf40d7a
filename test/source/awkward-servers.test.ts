import { brotliCompressSync, gzipSync } from 'node:zlib';
import { createDataSourceFactory } from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { answerRange, serve, withRanges } from '../support/data-sources.js';
import { MANIFESTS, MEDIA, outcomeOf, site, WHOLE } from '../support/sites.js';

const [INIT_END, N0_END, N1_END] = [1, 2, 3].map((count) => Buffer.concat(Object.values(MEDIA).slice(0, count)).length);
const FILES = {
  ...MEDIA,
  'a.mp4': Buffer.concat(Object.values(MEDIA)),
  'a.m3u8': MANIFESTS['a.m3u8'](),
  'a.mpd': MANIFESTS['a.mpd'](),
  'ranges.m3u8': MANIFESTS['a.m3u8'](() => 'a.mp4')
    .replace('"\n', `",BYTERANGE="${INIT_END}@0"\n`)
    .replace(',\na', `,\n#EXT-X-BYTERANGE:${N0_END - INIT_END}@${INIT_END}\na`)
    .replace(',\na', `,\n#EXT-X-BYTERANGE:${N1_END - N0_END}\na`),
  'ranges.mpd': MANIFESTS['a.mpd'](() => 'a.mp4')
    .replace('sourceURL', `range="0-${INIT_END - 1}" $&`)
    .replace('URL media=', `URL mediaRange="${INIT_END}-${N0_END - 1}" media=`)
    .replace('URL media=', `URL mediaRange="${N0_END}-${N1_END - 1}" media=`),
};

const whole = (body, headers = {}) => ({ status: 200, headers, body });
const gzipped = (body) => whole(gzipSync(body), { 'content-encoding': 'gzip' });
const send = (response, { status, headers, body }) => response.writeHead(status, headers).end(body);
const sendHalf = (response, { status, headers, body }, then) =>
  response.writeHead(status, headers).write(body.subarray(0, body.length >> 1), then);
const dropsOnce =
  (answerOf) =>
  (response, bytes, { range, isFirst }) =>
    isFirst
      ? sendHalf(response, answerOf(bytes, range), () => response.socket.end())
      : send(response, answerOf(bytes, range));

const SERVERS = {
  'ignores ranges': (response, bytes) => response.end(bytes),
  'ignores ranges and omits the length': (response, bytes) => send(response, whole(bytes)),
  'sends short ranges': (response, bytes, { range }) => send(response, answerRange(bytes, range, 1500)),
  'omits the size from a range': (response, bytes, { range }) => {
    const { headers, ...answer } = answerRange(bytes, range);
    send(response, { ...answer, headers: { 'content-range': headers['content-range'].replace(/(?<=\d\/)\d+/, '*') } });
  },
  'compresses the whole': (response, bytes) => send(response, gzipped(bytes)),
  'sends ranges of what it has compressed': (response, bytes) =>
    withRanges(brotliCompressSync(bytes), { headers: { 'content-encoding': 'br' } })(response.req, response),
  'redirects into a folder': (response, bytes, { range }) =>
    response.req.url.startsWith('/moved/')
      ? send(response, answerRange(bytes, range))
      : response.writeHead(302, { location: `moved${response.req.url}?at=1` }).end(),
  'hangs up before it answers': (response, bytes, { range, isFirst }) =>
    isFirst ? response.destroy() : send(response, answerRange(bytes, range)),
  'drops the connection': dropsOnce(answerRange),
  'drops the connection, and has no ranges or length': dropsOnce((bytes) => whole(bytes)),
  'drops the connection in a compressed body': dropsOnce(gzipped),
};

/** `isFirst` is set for the first request for each file. */
async function siteThat(answer) {
  const asked = new Set();
  const { url } = await serve((request, response) => {
    const name = /[^/?]+(?=\?|$)/.exec(request.url)[0];
    const isFirst = asked.size < asked.add(name).size;
    answer(response, Buffer.from(FILES[name]), { range: request.headers.range, isFirst });
  });
  return new URL(url).origin;
}

describe.each(Object.keys(FILES).filter((name) => name.includes('.')))('%s', (name) => {
  it.each(Object.keys(SERVERS))('plays from a server that %s', async (kind) => {
    expect(await outcomeOf(`${await siteThat(SERVERS[kind])}/${name}`)).toBe(WHOLE);
  });

  it.each(['head', 'body'])('plays from a server that stalls in the %s', async (part) => {
    // A clock for each source, so that waiting out one stall times out no other request.
    const [clocks, timers] = [[], new Map()];
    const dataSourceFactory = () => {
      const clock = new FakeClock();
      return createDataSourceFactory({ clock, headers: { 'x-clock': String(clocks.push(clock) - 1) } })();
    };
    const origin = await siteThat((response, bytes, { range, isFirst }) => {
      const clock = clocks[response.req.headers['x-clock']];
      clearInterval(timers.get(clock));
      if (!isFirst) return send(response, answerRange(bytes, range));
      if (part === 'body') sendHalf(response, answerRange(bytes, range));
      const timer = setInterval(() => clock.advanceUs(8e6), 30);
      timers.set(clock, timer);
      response.on('close', () => clearInterval(timer));
    });

    expect(await outcomeOf(`${origin}/${name}`, { dataSourceFactory })).toBe(WHOLE);
  });
});

describe.each(Object.entries(MANIFESTS))('%s', (name, manifestOf) => {
  it.each([
    ['the same length', 'b'],
    ['another length', 'bbbbb'],
  ])('is loaded anew after a drop, since the server may write another of %s', async (_, token) => {
    let count = 0;
    const manifest = (request, response) => {
      const isFirst = count++ === 0;
      const text = manifestOf((file) => `${file}?${isFirst ? 'a' : token}`);
      const answer = answerRange(Buffer.from(text), request.headers.range);
      if (!isFirst) return send(response, answer);
      response
        .writeHead(answer.status, answer.headers)
        .write(text.slice(0, text.indexOf('n1')), () => response.socket.end());
    };
    const { origin, requests } = await site({ ...MEDIA, [name]: manifest });

    expect(await outcomeOf(`${origin}/${name}`)).toBe(WHOLE);
    expect(requests.map(({ url }) => url)).toContain(`/n0?${token}`);
  });

  it('is put together if the server always breaks off', async () => {
    const manifest = (request, response) => {
      const answer = answerRange(Buffer.from(manifestOf()), request.headers.range);
      if (answer.body.length < 40) send(response, answer);
      else sendHalf(response, answer, () => response.socket.end());
    };

    expect(await outcomeOf(`${(await site({ ...MEDIA, [name]: manifest })).origin}/${name}`)).toBe(WHOLE);
  });

  it.each([undefined, { 'x-key': '1' }])(
    'follows a redirect that is written in UTF-8, with headers %o',
    async (headers) => {
      const files = Object.entries({ ...MEDIA, [name]: manifestOf() }).map(([file, bytes]) => [`é 1/${file}`, bytes]);
      const location = Buffer.from(`/é 1/${name}`).toString('latin1');
      const { origin } = await site({
        ...Object.fromEntries(files),
        [name]: (_, response) => response.writeHead(302, { location }).end(),
      });

      expect(await outcomeOf({ uri: `${origin}/${name}`, headers })).toBe(WHOLE);
    },
  );
});
