import { FakeDataSet } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { audioOf, collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { join, randomBytes } from '../../support/stream-bytes.js';
import { flacHeader, frame } from './build-flac.js';

const once = fixtureBytes('flac-files/stereo.flac');
const twice = join(once, once);
const onceUs = await withMedia(once, (media) => media.durationUs);
const [samples] = await samplesOf(twice);

async function expectBothParts(media) {
  expect(Math.abs(media.durationUs - 2 * onceUs)).toBeLessThanOrEqual(1);
  await media.seekTo(samples.at(-2).timeUs + 1);
  expect((await collectSamples(media))[0].slice(-2)).toEqual(samples.slice(-2));
}

it('joined FLAC files of one length have their whole duration, and seek', () => withMedia(twice, expectBothParts));

it('joined FLAC files seek over a network once they have been read', () => {
  const { factory } = new FakeDataSet({ media: twice }, { access: 'remote' });
  const use = async (media) => {
    await collectSamples(media);
    await expectBothParts(media);
  };
  return withMedia('media', use, { dataSourceFactory: factory });
});

it.each([
  ['fixed', false],
  ['varying', true],
])('a stream with blocks of %s size plays when it is joined after its header', async (_, isVariable) => {
  const sounds = Array.from({ length: 8 }, (_, i) => randomBytes(1000, i + 1));
  const frames = sounds.map((sound, i) => frame((200 + i) * (isVariable ? 1000 : 1), sound, { isVariable }));
  const [whole, joined] = [join(flacHeader(), ...frames.slice(1)), join(...frames).subarray(300)];
  expect(await samplesInPieces(joined, { seed: 1 })).toEqual(await samplesOf(whole));
  expect(await audioOf(joined)).toEqual(await audioOf(whole));
  expect(await withMedia(joined, (media) => media.durationUs)).toBe(875_000);
});
