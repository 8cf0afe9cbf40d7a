import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { answerRange, randomBytes, serve, sourceOf, withRanges } from '../support/data-sources.js';

const bytes = randomBytes(200_000);
const folder = mkdtempSync(join(tmpdir(), 'exowasm-'));
const path = join(folder, 'Café #1 (100%) %41.bin');
writeFileSync(path, bytes);
afterAll(() => rmSync(folder, { recursive: true }));

const pieces = () => [bytes.subarray(0, 7), Buffer.alloc(0), bytes.subarray(7, 90_000), bytes.subarray(90_000)];
const served = (handle) => async () => (await serve(handle)).url;

function compressing(request, response) {
  const { status, headers, body } = answerRange(gzipSync(bytes), request.headers.range);
  response.writeHead(status, { ...headers, 'content-encoding': 'gzip' }).end(body);
}

describe.each([
  ['bytes', 'local', () => bytes],
  ['an ArrayBuffer', 'local', () => new Uint8Array(bytes).buffer],
  ['a view of wider elements', 'local', () => new Int16Array(new Uint8Array([1, 2, ...bytes]).buffer, 2)],
  ['a Blob', 'local', () => new Blob(pieces())],
  ['a blob: URL', 'local', () => URL.createObjectURL(new Blob([bytes]))],
  ['a base64 data: URI', 'local', () => `data:audio/wav;base64,${encodeURIComponent(bytes.toString('base64'))}`],
  ['an escaped data: URI', 'local', () => `data:,${bytes.toString('hex').replace(/../g, '%$&')}`],
  ['a path with odd characters', 'local', () => path],
  ['a file: URL', 'local', () => pathToFileURL(path)],
  ['a ReadableStream', 'sequential', () => Readable.toWeb(Readable.from(pieces()))],
  ["Node's Readable", 'sequential', () => Readable.from(pieces())],
  ['a server with ranges', 'remote', served(withRanges(bytes))],
  ['a server that cuts ranges short', 'remote', served(withRanges(bytes, { maxBytes: 30_000 }))],
  ['a server that ignores ranges', 'sequential', served((_, response) => response.end(bytes))],
  ['a server that omits the length', 'sequential', served((_, response) => response.writeHead(200).end(bytes))],
  ['a server that compresses', 'sequential', served(compressing)],
])('%s', (name, access, makeInput) => {
  const read = async (spec) => sourceOf(await makeInput()).readRegion(spec);

  it('gives the whole, and tells what a move costs', async () => {
    const result = await read({});
    expect(result.bytes.equals(bytes)).toBe(true);
    expect(result.access).toBe(access);
    expect(result.sizeBytes).toBe(access !== 'sequential' || name.includes('ignores') ? bytes.length : undefined);
  });

  it('gives one region after another', async () => {
    const { readRegion } = sourceOf(await makeInput());
    for (const [position, lengthBytes] of [
      [3, 0],
      [5, 70_000],
      [150_000, 1],
      [199_000, 5000],
    ]) {
      const region = await readRegion({ position, lengthBytes });
      expect(region.bytes.equals(bytes.subarray(position, position + lengthBytes))).toBe(true);
    }
  });

  it('has an empty region at the end, and error 2008 past it', async () => {
    expect((await read({ position: bytes.length })).bytes).toHaveLength(0);
    await expect(read({ position: bytes.length + 1 })).rejects.toMatchObject({ errorCode: 2008 });
  });
});
