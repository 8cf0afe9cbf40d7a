import { expect, it } from 'vitest';
import { snrDb } from '../support/decoding.js';
import { fixtureBytes } from '../support/fixtures.js';
import { audioOf, withMedia } from '../support/reading.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');

/** The first channel, as the default decoders give it when they lack ours for this codec. */
async function decodeInPage(bytes, { seekUs = 0 } = {}) {
  const { page } = await open();
  return page.evaluate(
    async ([bytes, seekUs]) => {
      const decoders = bench.defaultDecoders().filter(({ name }) => name === 'WebCodecs');
      const media = await bench.openMedia(Uint8Array.from(bytes), { decoders });
      const [frames, corrupt] = [[], []];
      try {
        await media.seekTo(seekUs);
        const onCorruptSample = (error) => corrupt.push(error.errorCode);
        for await (const { planes } of media.decodeAudio(undefined, { onCorruptSample })) frames.push(...planes[0]);
        return { frames, corrupt };
      } catch (error) {
        return { errorCode: error.errorCode };
      } finally {
        media.close();
      }
    },
    [[...bytes], seekUs],
  );
}

it.each([
  ['aac/stereo.aac', 10], // Substituted noise differs.
  ['mp4/12345-frames.m4a', 10],
  ['flac-files/stereo.flac', 120],
  ['mp3/variable.mp3', 60],
  ['ogg/vorbis.ogg', 60],
  ['ogg/opus.opus', 40],
])('gives the frames of %s that our own decoder gives, also after a seek', async (name, minDb) => {
  const { sampleRate, planes } = await audioOf(fixtureBytes(name));
  for (const seekUs of [0, 200_000]) {
    const { frames } = await decodeInPage(fixtureBytes(name), { seekUs });
    const expected = planes[0].subarray((seekUs * sampleRate) / 1e6);
    expect(frames.length).toBe(expected.length);
    expect(snrDb(frames, expected)).toBeGreaterThan(minDb);
  }
});

it('plays a corrupt sample as silence, and goes on', async () => {
  const bytes = Buffer.from(fixtureBytes('mp4/12345-frames.m4a'));
  const samples = [];
  await withMedia(bytes, (media) => media.readSamples(({ data }) => samples.push(data.slice())));
  const at = bytes.indexOf(samples[5]);
  bytes.fill(0x5f, at, at + samples[5].length);
  const { frames, corrupt } = await decodeInPage(bytes);
  expect([frames.length, corrupt]).toEqual([12345, [4003]]);
  expect(frames.slice(4 * 1024, 5 * 1024).some(Boolean)).toBe(false);
  expect(frames.slice(-1024).some(Boolean)).toBe(true);
});

it('names a codec that the host lacks too', async () => {
  expect(await decodeInPage(fixtureBytes('mp4/entries/truehd.mp4'))).toEqual({ errorCode: 4005 });
});
