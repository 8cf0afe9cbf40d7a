import { h264Extractor, openMedia } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { join, payload } from '../../support/stream-bytes.js';
import { PPS, slice, sps } from './h264-writer.js';

async function unwrapped(name) {
  const parts = [];
  await withMedia(fixtureBytes(name), (media) => media.readSamples(({ data }) => void parts.push(data.slice())));
  return join(...parts);
}
const ranksOf = async (...units) => (await samplesOf(join(...units)))[0].map(({ timeUs }) => timeUs / 40_000);
const reordered = await unwrapped('ts/h264-reordered.ts');

describe('raw H.264', () => {
  it.each(['ts/h264-reordered.ts', 'ts/open-gop.ts'])('has the samples and times of %s', async (name) => {
    const [stamped] = await samplesOf(fixtureBytes(name));
    const [samples] = await samplesInPieces(await unwrapped(name), { seed: 1 });
    const near = (sample) => ({ ...sample, timeUs: expect.closeTo(sample.timeUs - stamped[0].timeUs, -1) });
    expect(samples).toEqual(stamped.map(near));
  });

  it('orders pictures across a wrap and a reset of the count', async () => {
    const orders = [6, 3, 12, 9, 18, 15].map((order, i) => slice({ order, isReference: i % 2 === 0 }));
    const reset = [slice({ order: 22, resetsOrder: true }), slice({ order: 2 }), slice({ order: 1 })];
    expect(await ranksOf(sps(), PPS, slice({ isIdr: true, order: 0 }), ...orders, ...reset)).toEqual([
      0, 2, 1, 4, 3, 6, 5, 7, 9, 8,
    ]);
  });

  it('orders pictures by a cycle of offsets', async () => {
    const rest = [1, 2, 2, 3].map((frameNumber, i) => slice({ frameNumber, isReference: i % 2 === 0 }));
    expect(await ranksOf(sps({ hasCycle: true }), PPS, slice({ isIdr: true }), ...rest)).toEqual([0, 2, 1, 4, 3]);
  });

  it('has a duration, and seeks to the key frame before', () =>
    withMedia(join(...Array(100).fill(reordered)), async (media) => {
      expect(media.durationUs).toBe(120_000_000);
      const [all] = await collectSamples(media);
      for (const timeUs of [100_500_000, 7_100_000, 0]) {
        await media.seekTo(timeUs);
        const index = all.findLastIndex((sample) => sample.isKeyFrame && sample.timeUs <= timeUs);
        expect(await collectSamples(media)).toEqual([all.slice(index)]);
      }
    }));

  it.each([
    ['H.265', () => unwrapped('ts/h265.ts')],
    ['MPEG-2 video', () => unwrapped('ts/h262.ts')],
    ['MP4', () => fixtureBytes('mp4/movie.mp4')],
    ['a start code before junk', () => join([0, 0, 1, 0x67], payload(999))],
  ])('is not seen in %s', async (_, make) => {
    await expect(openMedia(await make(), { extractors: [h264Extractor()] })).rejects.toMatchObject({ errorCode: 3003 });
  });
});
