import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { TsWriter } from '../extractors/ts/ts-writer.js';
import { folderWith } from '../support/command.js';
import { fixtureBytes } from '../support/fixtures.js';
import { audioOf, samplesOf } from '../support/reading.js';
import { floatsOf, linesOf, runExample } from './run-example.js';

const inTs = (streamType, name) =>
  new TsWriter().tables({ streamType, pid: 0x101 }).pes(0x101, 0, fixtureBytes(name)).bytes;

it.each([
  ['H.264 and AAC', fixtureBytes('ts/h264-aac.ts')],
  ['MPEG audio', inTs(0x03, 'mp3/layer-2.mp2')],
  ['AC-3', inTs(0x81, 'raw-ac3/stereo.ac3')],
])('gives the samples and the sound of openMedia for %s', async (_name, bytes) => {
  const cwd = folderWith({ 'in.ts': bytes });

  const { status, stdout, stderr } = await runExample('wasm-abi/demux.mjs', ['in.ts', 'sound.f32'], { cwd });

  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const rows = linesOf(stdout).map((line) => line.split(' ').map(Number));
  const listed = rows.sort(([a], [b]) => a - b).map(([, , timeUs, flags, sizeBytes]) => [timeUs, flags & 1, sizeBytes]);
  const samples = (await samplesOf(bytes)).flat();
  expect(listed).toEqual(samples.map(({ timeUs, isKeyFrame, sizeBytes }) => [timeUs, Number(isKeyFrame), sizeBytes]));
  expect(floatsOf(readFileSync(join(cwd, 'sound.f32')))).toEqual((await audioOf(bytes)).planes[0]);
});
