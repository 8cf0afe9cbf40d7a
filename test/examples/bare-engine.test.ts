import { execFile, spawnSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { beforeEach, expect, it } from 'vitest';
import { folderWith } from '../support/command.js';
import { fixtureBytes, fixturePath } from '../support/fixtures.js';
import { onDemand, packedSegment } from '../support/hls.js';
import { audioOf } from '../support/reading.js';
import { examplePath, linesOf, runExample } from './run-example.js';

const SOUNDS = [
  'aac/5.1.aac',
  'aac/he-ps-modes.aac',
  'mp3/variable.mp3',
  'mp3/layer-2.mp2',
  'mpeg-audio/layer-1.mp1',
  'opus/celt.opus',
  'ogg/speech.opus',
  'vorbis/stereo.ogg',
  'vorbis/floor0-odd.ogg',
  'lossless/24-bit.flac',
  'lossless/16-bit.m4a',
  'raw-ac3/stereo.ac3',
  'matroska/pcm.mka',
  'lossless/a-law.wav',
  'lossless/mu-law.wav',
  'lossless/ima.wav',
  'lossless/microsoft.wav',
].map(fixturePath);
const MOVIES = ['h264/high.mp4', 'h264/cavlc.mp4', 'ts/h264-aac.ts'].map(fixturePath);
const TEXT = 'Привет, 音 🎵';

const hasJsc = !spawnSync('jsc', ['-e', '']).error;

beforeEach(({ skip }) => skip(!hasJsc && !process.env.CI, 'jsc is not installed: see examples/README.md'));

async function runInJsc(source, args = []) {
  const outfile = join(folderWith(), 'bundle.mjs');
  await build({ ...source, bundle: true, format: 'esm', outfile, logLevel: 'error' });
  return linesOf((await promisify(execFile)('jsc', [outfile, '--', ...args], { timeout: 55_000 })).stdout);
}

/** The reports of jsc, which must be those of Node. */
async function reportsOf(args) {
  const [inJsc, inNode] = await Promise.all([
    runInJsc({ entryPoints: [examplePath('bare-engine/jsc.mjs')] }, args),
    runExample('bare-engine/node.mjs', args),
  ]);
  const reports = inJsc.map((line) => JSON.parse(line));
  expect(reports.map(({ error }) => error)).toEqual(args.map(() => undefined));
  expect(reports).toEqual(linesOf(inNode.stdout).map((line) => JSON.parse(line)));
  return reports;
}

it('reads and plays every codec as Node does, bit for bit', async () => {
  const reports = await reportsOf([...SOUNDS, ...MOVIES]);

  for (const { uri, read, played } of reports.slice(0, SOUNDS.length)) {
    const { sampleRate, planes } = await audioOf(uri);
    expect(read.sound.count, uri).toBe(planes[0].length);
    expect(played.sound.count, uri).toBe(Math.round((planes[0].length * 48_000) / sampleRate));
  }
  for (const { uri, read, played } of reports.slice(SOUNDS.length)) {
    expect(read.pictures.count, uri).toBeGreaterThan(5);
    expect(played.pictures, uri).toEqual(read.pictures);
  }
  expect(new Set(reports.map(({ read }) => read.sound.hash + read.pictures.hash)).size).toBe(reports.length);
});

it('reads tags and subtitles that are not ASCII', async () => {
  const folder = folderWith({
    'utf-8.vtt': `WEBVTT\n\n00:00.100 --> 00:00.300\n${TEXT}\n`,
    'utf-16.srt': Buffer.from(`\ufeff1\n00:00:00,100 --> 00:00:00,300\n${TEXT}\n`, 'utf16le'),
    'xml.ttml': `<tt xmlns="http://www.w3.org/ns/ttml"><body><div><p begin="0.1s" end="0.3s">${TEXT}</p></div></body></tt>`,
  });
  const song = fixturePath('mp4/tagged.m4a');

  const reports = await reportsOf(
    ['utf-8.vtt', 'utf-16.srt', 'xml.ttml'].map((name) => `${song}+${join(folder, name)}`),
  );

  for (const { read, played } of reports) {
    expect([read.title, played.title, played.texts]).toEqual(['Über 音', 'Über 音', [TEXT]]);
  }
});

it('plays HLS through a DataSource: MPEG-TS, fragmented MP4 and AES-128', async () => {
  const [key, iv] = [Buffer.alloc(16, 7), Buffer.alloc(16)];
  const cipher = createCipheriv('aes-128-cbc', key, iv);
  const folder = folderWith({
    key,
    'locked.aac': Buffer.concat([cipher.update(packedSegment(0)), cipher.final()]),
    'locked.m3u8': onDemand('#EXT-X-KEY:METHOD=AES-128,URI="key"', '#EXTINF:1.024,', 'locked.aac'),
    'open.aac': packedSegment(0),
    'open.m3u8': onDemand('#EXTINF:1.024,', 'open.aac'),
    'song.aac': fixtureBytes('hls/song.aac'),
  });

  const [muxed, fragments, locked, open, song] = await reportsOf([
    ...['hls/muxed.m3u8', 'hls/fragments.m3u8'].map(fixturePath),
    ...['locked.m3u8', 'open.m3u8', 'song.aac'].map((name) => join(folder, name)),
  ]);

  expect([muxed.played.sound, fragments.played.sound]).toEqual([song.played.sound, song.played.sound]);
  expect(muxed.played.pictures.count).toBe(20);
  expect(locked.played.sound).toEqual({ ...open.played.sound, count: 1024 * 48 });
});

it('names the part that the host has not given', async () => {
  const contents = `
    import { createPlayer } from 'exowasm';
    const clock = { nowUs: () => 0, schedule: (delayUs, callback) => (delayUs || setTimeout(callback), () => {}) };
    const bytes = readFile(globalThis.arguments[0], 'binary');
    for (const [options, uri] of [[{}, bytes], [{ clock }, 'a.mp4'], [{ clock }, bytes]]) {
      const error = await new Promise((resolve) => {
        const player = createPlayer(options);
        player.addListener({ onPlayerError: resolve });
        player.setMediaItems([{ uri }]);
        player.prepare();
        player.play();
      }).catch((thrown) => thrown);
      print(error.message);
    }`;

  const lines = await runInJsc({ stdin: { contents, resolveDir: examplePath('') } }, [SOUNDS[0]]);

  expect(lines).toEqual(['clock', 'dataSourceFactory', 'Audio'].map((name) => expect.stringContaining(name)));
});
