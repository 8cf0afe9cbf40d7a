import { linkSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, it, vi } from 'vitest';
import { wavHeader } from '../../src/cli/wav-header.js';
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

it.each([
  ['s16', 2 ** 15],
  ['s24', 2 ** 23],
])('rounds to %s, and holds what is too loud at full scale', async (encoding, fullScale) => {
  const values = Float32Array.of(0.25, -2, 2, 1.4 / fullScale, -1.6 / fullScale);
  const wav = Buffer.concat([wavHeader({ sampleRate: 8000, channelCount: 1 }, 5), Buffer.from(values.buffer)]);
  const cwd = folderWith({ 'a.wav': wav });
  await Promise.all(
    ['b.wav', 'b.pcm'].map((name) => runCommand(['render', 'a.wav', '--encoding', encoding, '-o', name], { cwd })),
  );

  const expected = [fullScale / 4, -fullScale, fullScale - 1, 1, -2];
  const [file, raw] = ['b.wav', 'b.pcm'].map((name) => readFileSync(join(cwd, name)));
  expect([...(await audioOf(file)).planes[0]].map((value) => value * fullScale)).toEqual(expected);
  expect([file.length % 2, file.readUInt32LE(4)]).toEqual([0, file.length - 8]);
  const sizeBytes = raw.length / 5;
  expect(expected.map((_, index) => raw.readIntLE(index * sizeBytes, sizeBytes))).toEqual(expected);
});

it('clips each input to the frame, also a pipe', async () => {
  const args = 'render a.wav - --start 0.2 --end 0.6 --format raw -o -'.split(' ');
  const { bytes } = await runCommand(args, { cwd: folderWith({ 'a.wav': mono.bytes }), input: mono.bytes });
  const clip = Buffer.from(mono.planes[0].slice(4410, 13_230).buffer);
  expect(bytes.equals(Buffer.concat([clip, clip]))).toBe(true);
});

it('crossfades, and changes speed and pitch', async () => {
  const args = 'render a.wav a.wav --crossfade 0.4 --speed 2 --pitch 1.5 -o -'.split(' ');
  const [plane] = (await audioOf((await runCommand(args, { cwd: folderWith({ 'a.wav': mono.bytes }) })).bytes)).planes;
  expect(plane.length).toBe(0.8 * 22050);
  const waveCount = plane.subarray(0, 5000).filter((value, i) => value > 0 && plane[i - 1] <= 0).length;
  expect(Math.abs(waveCount - (5000 * 0.05 * 1.5) / (2 * Math.PI))).toBeLessThan(2);
});

it.each([
  ['-o b.mp3', 'b.mp3: .mp3 files cannot be written; use .wav, .raw, .y4m or .png, or give --format'],
  ['-o b.wav --start 5', 'there is nothing to write from 0:05.000 on'],
  ['-o b.wav --start 0.5 --end 0.5', '--end must be later than --start'],
  ['-o b.y4m --speed 2', '--speed is for sound, not for pictures'],
  ['-o b.wav --sped 2', "unknown option '--sped' (did you mean --speed?)"],
  ['-o b.wav --speed 9', "option '--speed <factor>' argument '9' is invalid. It must be a number from 0.25 to 4."],
])('refuses %s in one line, and leaves no file', async (args, message) => {
  const cwd = folderWith({ 'a.wav': mono.bytes });
  const result = await runCommand(['render', 'a.wav', ...args.split(' ')], { cwd });
  expect(result).toMatchObject({ status: 1, stderr: `exowasm: ${message}\n` });
  expect(readdirSync(cwd)).toEqual(['a.wav']);
});

it('ends quietly when its reader has had enough', async () => {
  const cwd = folderWith({ 'a.wav': tone({ frameCount: 400_000 }).bytes });
  const { child, result } = startCommand(['render', 'a.wav', '-o', '-'], { cwd });
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await result).toMatchObject({ status: 0, stderr: '' });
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
