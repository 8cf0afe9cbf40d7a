import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { folderWith, runCommand } from '../support/command.js';
import { tone } from './tone.js';

const fixture = (name) => readFileSync(new URL(`../../fixtures/media/${name}`, import.meta.url));
const { bytes: wav } = tone({ frameCount: 33_075 });
const bench = (args, files, options = {}) => runCommand(['bench', ...args], { cwd: folderWith(files), ...options });

it('prints a row for extracting and one for each track, under a name that stays text', async () => {
  const name = 'a\x1b[2J.mp4';
  const result = await bench([name, '--runs', '2'], { [name]: fixture('mp4/movie.mp4') });
  expect(result).toMatchObject({ status: 0, stderr: '' });
  const [title, headings, ...rest] = result.stdout.split('\n');
  expect(title).toMatch(/^a\\u001b\[2J\.mp4: MP4, [\d.]+ MB, 0:0\d\.\d$/);
  expect(headings.split(/ {2,}/)).toEqual(['Work', 'Track', 'Time', 'Spread', 'MB/s', 'Samples/s', '× real time']);
  expect(rest.slice(0, 3).map((row) => row.replace(/ +[\d.,]+ ms +±[\d.]+%( +[\d.,]+){3}$/, ''))).toEqual([
    'extract  all',
    'decode   0 video/avc',
    'decode   1 audio/mp4a-latm',
  ]);
  expect(rest[4]).toBe('Median of 2 runs; the spread is half the interquartile range.');
});

it('reads standard input and a URL once each, and prints JSON', async () => {
  let requestCount = 0;
  const server = createServer((_, response) => response.end(wav, () => requestCount++)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/tone.wav`;
  const { status, stdout } = await bench(['-', url, '--json', '--runs', '1', '--only', 'decode'], {}, { input: wav });
  const measurement = {
    work: 'decode',
    track: { index: 0, type: 'audio', sampleMimeType: 'audio/raw' },
    sizeBytes: 4 * 33_075,
    durationUs: 1_500_000,
    passTimesUs: [expect.any(Number)],
  };
  const input = { sizeBytes: wav.length, containerName: 'WAV', measurements: [measurement] };
  expect(JSON.parse(stdout)).toMatchObject({ runs: 1, inputs: [input, { ...input, input: url }] });
  expect([status, requestCount]).toEqual([0, 1]);
});

it('keeps the other rows when an input or a track fails', async () => {
  const files = { 'notes.txt': 'no media at all', 'vp9.webm': fixture('canvas/vp9.webm') };
  const { status, stdout, stderr } = await bench(['gone.mp4', 'notes.txt', 'vp9.webm', '--runs', '1'], files);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^extract +all +[\d.,]+ ms .*\ndecode +0 video\/\S+ +failed$/m);
  expect(stderr.trimEnd().split('\n')).toEqual([
    'exowasm: gone.mp4: there is no such file [error 2005]',
    expect.stringMatching(/^exowasm: notes\.txt: (?!the bytes).* \[error 3003\]$/),
    expect.stringMatching(/^exowasm: vp9\.webm, track 0: (?!the bytes).* \[error 400\d\]$/),
  ]);
});

it('puts failures in the JSON', async () => {
  const { status, stdout } = await bench(['gone.mp4', '--json'], {});
  const error = { message: 'there is no such file', errorCode: 2005 };
  expect([status, JSON.parse(stdout).inputs]).toEqual([1, [{ input: 'gone.mp4', error }]]);
});

it.each([
  ['--runs', '0'],
  ['--only', 'play'],
])('refuses %s %s', async (...option) => {
  const result = await bench(['tone.wav', ...option], { 'tone.wav': wav });
  expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(option[0]) });
});
