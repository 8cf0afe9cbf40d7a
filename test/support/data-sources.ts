import { createServer } from 'node:http';
import { createDataSourceFactory } from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import { onTestFinished } from 'vitest';
import { dataSourceFor } from '../../src/datasource/input-data-source.js';
import { seededRandom } from './random.js';

export function randomBytes(sizeBytes, seed = 1) {
  const random = seededRandom(seed);
  return Buffer.from(Uint8Array.from({ length: sizeBytes }, () => random() * 256));
}

/** The source that the player would use for `input`, bound to its URI, and released after the test. */
export function sourceOf(input, { clock = new FakeClock(), dataSourceFactory, ...http } = {}) {
  dataSourceFactory ??= createDataSourceFactory({ clock, ...http });
  const { source, uri } = dataSourceFor(input, { clock, dataSourceFactory });
  onTestFinished(() => source.release?.());
  const open = (spec = {}) => source.open({ uri, position: 0, ...spec });
  async function readRest() {
    const chunks = [];
    for (let chunk; (chunk = await source.read());) chunks.push(Buffer.from(chunk));
    return Buffer.concat(chunks);
  }
  async function readRegion(spec = {}) {
    try {
      return { ...(await open(spec)), bytes: await readRest() };
    } finally {
      source.close();
    }
  }
  return { source, open, readRest, readRegion };
}

/** Lets all that is ready run. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** Moves the clock to each next call until `promise` settles, but not to the far ones that look for a stuck wait. */
export async function withTimePassing(clock, promise) {
  let isSettled = false;
  promise.finally(() => (isSettled = true)).catch(() => {});
  for (await settle(); !isSettled; await settle())
    if (clock.nextDelayUs <= 60_000_000) clock.advanceUs(clock.nextDelayUs);
  return promise;
}

/** A server on loopback that lasts for one test. */
export async function serve(handle) {
  const requests = [];
  const server = createServer((request, response) => handle(request, response, requests.push(request)));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/media`, requests };
}

/** How a well-behaved server answers a Range header, with ranges of at most `maxBytes`. */
export function answerRange(bytes, range, maxBytes = Infinity) {
  const [, first, last] = /(\d+)-(\d*)/.exec(range ?? '') ?? [];
  if (!first) return { status: 200, headers: { 'content-length': bytes.length }, body: bytes };
  if (first >= bytes.length) return { status: 416, headers: { 'content-range': `bytes */${bytes.length}` } };
  const body = bytes.subarray(+first, Math.min(last ? +last + 1 : Infinity, +first + maxBytes));
  const contentRange = `bytes ${first}-${+first + body.length - 1}/${bytes.length}`;
  return { status: 206, headers: { 'content-range': contentRange, 'content-length': body.length }, body };
}

export const withRanges =
  (bytes, { maxBytes, headers } = {}) =>
  (request, response) => {
    const answer = answerRange(bytes, request.headers.range, maxBytes);
    response.writeHead(answer.status, { ...answer.headers, ...headers }).end(answer.body);
  };
