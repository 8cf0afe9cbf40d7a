import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { nodeClock } from '../../src/node/node-clock.js';
import { answerRange, randomBytes, serve, sourceOf, withRanges } from '../support/data-sources.js';

const BYTES = Buffer.concat([randomBytes(1000), Buffer.alloc(9000)]);

it('takes a part for one although its status is 200', async () => {
  const { url } = await serve((request, response) => {
    const { headers, body } = answerRange(BYTES, request.headers.range);
    response.writeHead(200, headers).end(body);
  });

  const { bytes } = await sourceOf(url).readRegion({ position: 100, lengthBytes: 500 });

  expect(bytes).toEqual(BYTES.subarray(100, 600));
});

it('reads a region that lies past the end of the compressed bytes', async () => {
  const { url } = await serve(withRanges(gzipSync(BYTES), { headers: { 'content-encoding': 'gzip' } }));

  expect((await sourceOf(url).readRegion({ position: 9000 })).bytes).toEqual(BYTES.subarray(9000));
});

it('splices in no web page that answers a request for the middle', async () => {
  const { url } = await serve((request, response, count) => {
    if (count > 1) return withRanges(BYTES)(request, response);
    response.writeHead(200, { 'content-type': 'text/html' }).end(`<html>${'Please log in. '.repeat(99)}`);
  });
  const { readRegion } = sourceOf(url, { clock: nodeClock });

  expect((await readRegion({ position: 100 })).bytes).toEqual(BYTES.subarray(100));
});
