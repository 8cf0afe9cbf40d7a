import { linkSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, it, vi } from 'vitest';
import { folderWith, runCommand, startCommand } from '../support/command.js';
import { audioOf } from '../support/reading.js';
import { tone } from './tone.js';

const mono = tone({ frameCount: 22050 });

it("joins its inputs, in the first one's format", async () => {
  const { bytes, planes } = tone({ frameCount: 16_000, sampleRate: 32000, channelCount: 6 });
  const cwd = folderWith({ 'a.wav': bytes, 'out.wav': 'older' });
  const result = await runCommand(['render', 'a.wav', 'a.wav', '-o', 'out.wav'], { cwd });

  expect(result).toMatchObject({ status: 0, stdout: 'Wrote out.wav: 0:01.000, 32000 Hz, 6 channels\n', stderr: '' });
  const twice = planes.map((plane) => new Float32Array([...plane, ...plane]));
  const written = await audioOf(join(cwd, 'out.wav'));
  expect(written.sampleRate).toBe(32000);
  expect(isDeepStrictEqual(written.planes, twice)).toBe(true);
  expect(readdirSync(cwd).sort()).toEqual(['a.wav', 'out.wav']);
});

it('converts from standard input to standard output', async () => {
  const { bytes } = await runCommand('render - -o - --sample-rate 44100 --channels 2'.split(' '), {
    input: mono.bytes,
  });
  const { sampleRate, planes } = await audioOf(bytes);
  expect([sampleRate, planes.length, planes[0].length]).toEqual([44100, 2, 44100]);
});

it('keeps what was good under another name, and spoils no other file', async () => {
  const cwd = folderWith({ 'out.partial.wav': mono.bytes, 'b.txt': 'no media here', 'out.wav': 'older' });
  const { status, stderr } = await runCommand(['render', 'out.partial.wav', 'b.txt', '-o', 'out.wav'], { cwd });

  expect(status).toBe(1);
  expect(stderr).toMatch(
    /^exowasm: b\.txt: not media.*; the first 0:01\.000 is in out\.partial2\.wav \[error 3003\]\n$/,
  );
  expect(readFileSync(join(cwd, 'out.partial2.wav')).equals(mono.bytes)).toBe(true);
  expect(readFileSync(join(cwd, 'out.wav'), 'utf8')).toBe('older');
});

it('exits after an error although standard input stays open', async () => {
  const { child, result } = startCommand(['render', '-', '-o', 'missing/out.wav'], { cwd: folderWith() });
  child.stdin.write(tone({ frameCount: 100_000 }).bytes);
  expect(await result).toMatchObject({ status: 1, stderr: expect.stringContaining('out.wav: it cannot be written') });
});

it('refuses an output that is an input under another name', async () => {
  const cwd = folderWith({ 'a.wav': mono.bytes, 'b.wav': mono.bytes });
  linkSync(join(cwd, 'b.wav'), join(cwd, 'link.wav'));
  const result = await runCommand(['render', 'a.wav', 'b.wav', '-o', 'link.wav'], { cwd });
  expect(result).toMatchObject({ status: 1, stderr: 'exowasm: b.wav: it is both an input and the output\n' });
});

it.skipIf(process.platform === 'win32')('leaves a valid file when it is interrupted', async () => {
  const cwd = folderWith();
  const path = join(cwd, 'out.partial.wav');
  const { child, result } = startCommand(['render', '-', '-o', 'out.wav'], { cwd });
  child.stdin.write(tone({ frameCount: 400_000 }).bytes.subarray(0, 1_000_000));
  await vi.waitFor(() => expect(statSync(path).size).toBeGreaterThan(1000), { timeout: 30_000 });
  child.kill('SIGINT');

  expect(await result).toMatchObject({ status: 130, stderr: expect.stringContaining('is in out.partial.wav') });
  const file = readFileSync(path);
  expect(file.readUInt32LE(4)).toBe(file.length - 8);
});
