import { createHash } from 'node:crypto';
import { alacDecoder, flacDecoder, pcmDecoder } from 'exowasm';
import { expect, it } from 'vitest';
import { CASES, SAMPLE_RATE } from '../../../fixtures/lossless/cases.mjs';
import { decodeSamples } from '../../support/decoding.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { seededRandom } from '../../support/random.js';
import { audioOf, collectAudio, withMedia } from '../../support/reading.js';

const MUTATION_COUNT = Number(process.env.MUTATION_COUNT ?? 300);
const bytesOf = (name) => fixtureBytes(`lossless/${name}`);
const hashes = JSON.parse(Buffer.from(bytesOf('hashes.json')).toString());

function hashOf(planes) {
  const { length } = planes;
  const interleaved = new Float32Array(length * planes[0].length).map(
    (_, i) => planes[i % length][Math.floor(i / length)],
  );
  return createHash('md5').update(interleaved).digest('hex');
}

it.each(Object.keys(CASES))('decodes %s to the same floats as ffmpeg', async (name) => {
  const { sampleRate, planes } = await audioOf(bytesOf(name));
  expect(sampleRate).toBe(SAMPLE_RATE);
  expect(hashOf(planes)).toBe(hashes[name]);
});

it.each(['16-bit.flac', '16-bit.m4a', 'a-law.wav', 'ima.wav', 'microsoft.wav', 'ima4.mov'])(
  'seeks to the frame in %s',
  async (name) => {
    const [whole] = (await audioOf(bytesOf(name))).planes;
    await withMedia(bytesOf(name), async (media) => {
      for (const frame of [whole.length - 1, 1, 576, 747, 2001]) {
        await media.seekTo((frame * 1e6) / SAMPLE_RATE);
        const [rest] = (await collectAudio(media.decodeAudio())).planes;
        expect(rest).toHaveLength(whole.length - frame);
        const error = Math.max(...rest.map((value, i) => Math.abs(value - whole[frame + i])));
        expect(error).toBeLessThanOrEqual(name === 'ima4.mov' ? 1 / 256 : 0);
      }
    });
  },
);

it.each([
  ['16-bit.flac', flacDecoder],
  ['24-bit.flac', flacDecoder],
  ['24-bit.m4a', alacDecoder],
  ['quiet.m4a', alacDecoder],
  ['5.1.m4a', alacDecoder],
  ['ima.wav', pcmDecoder],
  ['microsoft.wav', pcmDecoder],
])('stays within full scale on mutated samples of %s, and is unharmed by them', async (name, factory) => {
  const samples = [];
  const { format } = await withMedia(bytesOf(name), async (media) => {
    await media.readSamples(({ data }) => void samples.push(data.slice()));
    return media.tracks[0];
  });
  const random = seededRandom(1);
  const mutate = (_, index) => {
    const data = samples[index % samples.length].slice();
    // Cubing favours the headers.
    for (let left = 1 + (index % 5); left > 0; left--) data[Math.floor(data.length * random() ** 3)] = 256 * random();
    return index % 7 ? data : data.subarray(0, data.length * random());
  };
  const clean = await decodeSamples(factory(), format, [samples[0]]);
  for (let done = 0; done < MUTATION_COUNT; done += 300) {
    const { chunks, errors } = await decodeSamples(factory(), format, [
      ...Array.from({ length: 300 }, mutate),
      samples[0],
    ]);
    expect(errors.length).toBeGreaterThan(0);
    expect(chunks.every(({ planes }) => planes.every((plane) => plane.every((value) => Math.abs(value) <= 1)))).toBe(
      true,
    );
    expect(hashOf(chunks.at(-1).planes)).toBe(hashOf(clean.planes));
  }
});
