import { FakeDataSet } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { collectSamples, samplesOf, withMedia } from '../../support/reading.js';
import { join } from '../../support/stream-bytes.js';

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
