import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createPlayer, PullAudioOutput } from 'exowasm';
import { expect, it } from 'vitest';
import { folderWith } from '../support/command.js';
import { fixturePath } from '../support/fixtures.js';
import { collectAudio, withMedia } from '../support/reading.js';
import { floatsOf, linesOf, runExample } from './run-example.js';

const MOVIE = fixturePath('mp4/movie.mp4');
const PICTURE_MS = 100;

async function renderedSound() {
  const audioOutput = new PullAudioOutput({ sampleRate: 48_000, channelCount: 1 });
  const player = createPlayer({ audioOutput });
  player.setMediaItems([MOVIE]);
  player.prepare();
  player.play();
  const { planes } = await collectAudio(audioOutput);
  player.release();
  return planes[0];
}

async function decodedPictures(media) {
  const descriptions = [];
  for await (const { timeUs, width, height, planes, strides } of media.decodeVideo()) {
    let sum = 0;
    for (let i = 0; i < width * height; i++) sum += planes[0][Math.floor(i / width) * strides[0] + (i % width)];
    const brightness = (sum / (width * height)).toFixed(3);
    descriptions.push(`picture at ${timeUs / 1000} ms: ${width}x${height}, brightness ${brightness}`);
  }
  return descriptions;
}

it('takes every frame of sound, and draws each picture while the sound is at it', async () => {
  const soundPath = join(folderWith(), 'sound.f32');

  const { status, stdout, stderr } = await runExample('game-loop.mjs', [MOVIE, soundPath]);

  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(floatsOf(readFileSync(soundPath))).toEqual(await renderedSound());
  const draws = linesOf(stdout).map((line) => /^sound at (\d+) ms, (.*)/.exec(line));
  expect(draws.map(([, , picture]) => picture)).toEqual(await withMedia(MOVIE, decodedPictures));
  expect(draws.map(([, soundMs]) => Math.floor(soundMs / PICTURE_MS))).toEqual(draws.map((_, index) => index));
});

it('ends with the error of the player', async () => {
  const { status, stderr } = await runExample('game-loop.mjs', ['absent.mp4', 'sound.f32'], { cwd: folderWith() });

  expect(status).toBe(1);
  expect(stderr).toMatch(/^absent\.mp4: /);
});
