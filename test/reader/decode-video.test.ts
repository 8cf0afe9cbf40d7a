import { openMedia } from 'exowasm';
import { expect, it, onTestFinished } from 'vitest';
import { fakeVideoDecoder, run, withVideoDecoders } from '../support/fake-video.js';
import { fixturePath } from '../support/fixtures.js';

async function open(name, ...decoders) {
  const media = await openMedia(fixturePath(name), { decoders: withVideoDecoders(...decoders) });
  onTestFinished(() => media.close());
  return media;
}

async function numbersOf(pictures) {
  const numbers = [];
  for await (const { planes } of pictures) numbers.push(planes[0][0]);
  return numbers;
}

it.each([false, true])('decodes all pictures in order (in the background: %s)', async (isInBackground) => {
  const media = await open('mp4/movie.mp4', fakeVideoDecoder({ isInBackground }));
  expect(await numbersOf(media.decodeVideo())).toEqual(run(0, 29));
});

it.each([
  [1_700_000, 17],
  [1_799_999, 17],
  [2_950_000, 29],
])('starts after a seek to %i µs with the picture that is on show then', async (timeUs, first) => {
  const media = await open('mp4/movie.mp4', fakeVideoDecoder());
  await media.seekTo(timeUs);
  expect(await numbersOf(media.decodeVideo())).toEqual(run(first, 29));
});

it('gives pictures the rotation of their track', async () => {
  const media = await open('mp4/rotated.mov', fakeVideoDecoder());
  const { value } = await media.decodeVideo().next();
  expect([90, 270]).toContain(value.rotationDegrees);
  expect(value.rotationDegrees).toBe(media.tracks[0].format.rotationDegrees);
});

it('refuses a track that is no video, and names a codec that it lacks', async () => {
  const media = await open('mp4/movie.mp4');
  expect(() => media.decodeVideo(1)).toThrow(RangeError);
  await expect(media.decodeVideo().next()).rejects.toThrow(/movie\.mp4: no decoder for video\/avc/);
});
