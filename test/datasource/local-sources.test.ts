import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { openMedia } from 'exowasm';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { randomBytes, settle, sourceOf } from '../support/data-sources.js';

const folder = mkdtempSync(join(tmpdir(), 'exowasm-'));
afterAll(() => rmSync(folder, { recursive: true }));
const isWindows = process.platform === 'win32';

describe('files and URIs', () => {
  it.each([
    [join(folder, 'missing.mp4'), 2005, 'no such file'],
    [folder, 2005, 'a folder'],
    ['rtsp://127.0.0.1/camera', 2000, 'rtsp: URLs are not supported'],
    ['blob:nodedata:unknown', 2005, 'revoked'],
    ['data:audio/wav;base64', 2000, 'comma'],
    ['data:;base64,a*b', 2000, 'not base64'],
  ])('explains %s', async (input, errorCode, reason) => {
    await expect(openMedia(input)).rejects.toMatchObject({ errorCode, message: expect.stringContaining(reason) });
  });

  it.skipIf(isWindows || process.getuid() === 0)('gives error 2006 without permission', async () => {
    writeFileSync(join(folder, 'private'), 'a', { mode: 0 });
    await expect(openMedia(join(folder, 'private'))).rejects.toMatchObject({ errorCode: 2006 });
  });

  it('reports a file that shrinks under the reader', async () => {
    const path = join(folder, 'shrinking');
    writeFileSync(path, randomBytes(1000));
    const { open, readRest } = sourceOf(path);
    await open();
    truncateSync(path, 500);
    await expect(readRest()).rejects.toThrow('changed while it was being read');
  });

  it.skipIf(isWindows)('reads a named pipe whose writer comes later', async () => {
    const [path, bytes] = [join(folder, 'pipe'), randomBytes(200_000)];
    execFileSync('mkfifo', [path]);
    const { open, readRest } = sourceOf(path);
    expect(await open()).toEqual({ access: 'sequential' });
    const [read] = await Promise.all([readRest(), settle().then(() => writeFile(path, bytes))]);
    expect(read.equals(bytes)).toBe(true);
  });

  it.skipIf(isWindows)('reads a device in sequence', async () => {
    const region = await sourceOf('/dev/zero').readRegion({ lengthBytes: 3 });
    expect(region).toEqual({ access: 'sequential', bytes: Buffer.alloc(3) });
  });
});

describe('streams', () => {
  it('loses no bytes to a read that was abandoned', async () => {
    const stream = new PassThrough();
    const { source, open, readRegion } = sourceOf(stream);
    await open();
    const abandoned = source.read();
    source.close();
    await expect(abandoned).rejects.toThrow('closed');
    stream.end('abc');
    expect(String((await readRegion()).bytes)).toBe('abc');
  });

  it('is cancelled on release, and refused when it is wanted again', async () => {
    const cancel = vi.fn();
    const stream = new ReadableStream({ cancel });
    const { source, open } = sourceOf(stream);
    await open();
    source.release();
    expect(cancel).toHaveBeenCalledOnce();
    await expect(openMedia(stream)).rejects.toThrow('can be read only once');
  });

  it('destroys a Readable that is silent', async () => {
    const stream = new PassThrough();
    const { source, open } = sourceOf(stream);
    await open();
    source.read().catch(() => {});
    source.release();
    expect(stream.destroyed).toBe(true);
  });

  it('cannot go back', async () => {
    const { readRegion } = sourceOf(Readable.from([Buffer.from('ab'), Buffer.from('cd')]));
    await readRegion();
    await expect(readRegion()).rejects.toThrow('cannot go back to byte 0');
  });

  it("passes on the stream's error, and refuses text", async () => {
    const failing = new ReadableStream({ pull: (controller) => controller.error(new Error('unplugged')) });
    await expect(openMedia(failing)).rejects.toMatchObject({ errorCode: 2000, message: 'the stream: unplugged' });
    await expect(openMedia(Readable.from(['text']))).rejects.toThrow('must give bytes');
  });
});
