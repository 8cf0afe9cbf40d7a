// A game that plays a cut scene. Its loop takes the sound, and the pictures follow what it has taken.
// node examples/game-loop.mjs MOVIE SOUND.f32
import { appendFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createPlayer, Player, PullAudioOutput } from 'exowasm';

const TICKS_PER_SECOND = 60;
const SAMPLE_RATE = 48_000;

const [movie, soundPath] = process.argv.slice(2);
const texture = { timeUs: 0, width: 0, height: 0, luma: new Uint8Array(), isFresh: false };
const audioOutput = new PullAudioOutput({ sampleRate: SAMPLE_RATE, channelCount: 1 });
const player = createPlayer({ audioOutput, videoOutput: { render: upload } });
player.setMediaItems([movie]);
player.prepare();
player.play();

const planes = [new Float32Array(SAMPLE_RATE / TICKS_PER_SECOND)];
let takenFrames = 0;
writeFileSync(soundPath, '');
while (player.getPlaybackState() !== Player.STATE_ENDED && !player.getPlayerError()) {
  if (texture.isFresh) draw();
  const frameCount = audioOutput.read(planes); // It never waits. What is not ready is silence.
  appendFileSync(soundPath, new Uint8Array(planes[0].buffer, 0, 4 * frameCount)); // A game hands `planes` to its mixer.
  takenFrames += frameCount;
  await sleep(1000 / TICKS_PER_SECOND); // The player works between ticks.
}

const error = player.getPlayerError();
player.release();
if (error) {
  console.error(error.message);
  process.exitCode = 1;
}

/**
 * A picture is borrowed for the call, so it is copied. This one keeps only luma.
 * @param {import('exowasm').Picture} picture
 */
function upload({ timeUs, width, height, planes: [luma], strides: [strideBytes] }) {
  if (texture.luma.length !== width * height) texture.luma = new Uint8Array(width * height);
  for (let row = 0; row < height; row++) {
    texture.luma.set(luma.subarray(row * strideBytes, row * strideBytes + width), row * width);
  }
  Object.assign(texture, { timeUs, width, height, isFresh: true });
}

/** Stands in for the GPU. */
function draw() {
  const { timeUs, width, height, luma } = texture;
  const brightness = luma.reduce((sum, value) => sum + value, 0) / luma.length;
  const times = `sound at ${Math.round((1000 * takenFrames) / SAMPLE_RATE)} ms, picture at ${timeUs / 1000} ms`;
  console.log(`${times}: ${width}x${height}, brightness ${brightness.toFixed(3)}`);
  texture.isFresh = false;
}
