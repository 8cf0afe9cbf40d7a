import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { folderWith } from '../support/command.js';
import { fixtureBytes } from '../support/fixtures.js';
import { audioOf } from '../support/reading.js';
import { join, packBits } from '../support/stream-bytes.js';
import { floatWav } from '../support/wav.js';
import { floatsOf, runExample } from './run-example.js';

const RATE = 8000;
const CODES = Uint8Array.from({ length: 5000 }, (_, i) => (7 * i) % 256);

const auFile = (encoding) =>
  join(Buffer.from('.snd'), packBits(...[32, CODES.length, encoding, RATE, 1, 0, 0].map((word) => [word, 32])), CODES);

/** By the library's own decoder. */
async function expandedCodes() {
  const wav = Buffer.from(floatWav([new Float32Array(CODES.length / 4)], RATE));
  // Mu-law, with one byte a frame.
  for (const [at, word] of Object.entries({ 20: 7, 28: RATE, 32: 1, 34: 8 })) wav.writeUInt16LE(word, Number(at));
  wav.set(CODES, 44);
  return (await audioOf(wav)).planes[0];
}

function muffled(frames) {
  const step = 1 - Math.exp((-2 * Math.PI * 500) / RATE);
  let level = 0;
  return Float32Array.from(frames, (value) => (level += step * (value - level)));
}

function run(...args) {
  const files = { 'a.au': auFile(1), 'linear.au': auFile(3), 'b.aac': fixtureBytes('hls/song.aac') };
  const cwd = folderWith(files);
  execFileSync('tar', ['cf', 'sounds.tar', ...Object.keys(files)], { cwd });
  return runExample('own-parts/main.mjs', ['sounds.tar', ...args], { cwd });
}

it('plays its own format from a position, and joins it to one of the library', async () => {
  const { status, bytes, stderr } = await run('250', 'a.au', 'b.aac', 'a.au');

  const [own, { planes }] = [await expandedCodes(), await audioOf(fixtureBytes('hls/song.aac'))];
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(floatsOf(bytes)).toEqual(muffled([...own.subarray(RATE / 4), ...planes[0], ...own]));
});

it.each([
  ['absent.au', 'the archive has no such file'],
  ['linear.au', 'only mu-law'],
])('plays up to %s, and then reports the error of its part', async (name, reason) => {
  const { status, bytes, stderr } = await run('0', 'a.au', name);

  expect(status).toBe(1);
  expect(stderr).toContain(`${name}: ${reason}`);
  expect(floatsOf(bytes)).toEqual(muffled(await expandedCodes()));
});
