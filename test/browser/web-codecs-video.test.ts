import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { withMedia } from '../support/reading.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');
const FFMPEG_HASHES = JSON.parse(Buffer.from(fixtureBytes('canvas/md5.json')).toString());

function decodeInPage(page, bytes, seekUs = 0) {
  return page.evaluate(
    async ([bytes, seekUs]) => {
      const pictures = [];
      const keep = (picture) => pictures.push({ timeUs: picture.timeUs, values: bench.valuesOf(picture) });
      return { corrupt: await bench.eachPicture(Uint8Array.from(bytes), keep, seekUs), pictures };
    },
    [[...bytes], seekUs],
  );
}

it.each(Object.keys(FFMPEG_HASHES))('gives the pictures of %s that ffmpeg gives, also after a seek', async (name) => {
  const { page } = await open();
  const bytes = fixtureBytes(`canvas/${name}`);
  const { pictures, corrupt } = await decodeInPage(page, bytes);
  const hash = createHash('md5').update(pictures.map(({ values }) => values).join(''), 'latin1');
  expect([pictures.length, corrupt, hash.digest('hex')]).toEqual([18, [], FFMPEG_HASHES[name]]);

  expect(await decodeInPage(page, bytes, pictures[8].timeUs + 50_000)).toEqual({
    pictures: pictures.slice(8),
    corrupt: [],
  });
});

it.each([0, 3])('goes on at the next key frame when sample %i is corrupt', async (index) => {
  const { page } = await open();
  const bytes = Buffer.from(fixtureBytes('canvas/vp9.webm'));
  const clean = await decodeInPage(page, bytes);
  const samples = [];
  await withMedia(bytes, (media) => media.readSamples(({ data }) => samples.push(data.slice())));
  const at = bytes.indexOf(samples[index]);
  bytes.fill(0x5f, at, at + samples[index].length);

  const { pictures, corrupt } = await decodeInPage(page, bytes);

  expect(corrupt).toEqual([4003]);
  expect(pictures.slice(-12)).toEqual(clean.pictures.slice(6));
});
