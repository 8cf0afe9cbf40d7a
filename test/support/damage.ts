import { PlaybackError } from 'exowasm';
import { expect } from 'vitest';
import { seededRandom } from './random.js';
import { collectSamples, samplesOf, withMedia } from './reading.js';

/** Reads and seeks in copies of `bytes` with some changed. Each must give samples or an error that is no trap. */
export async function expectToSurviveMutations(bytes, { count, withinBytes = bytes.length }) {
  let readCount = 0;
  for (let seed = 0; seed < count; seed++) {
    const random = seededRandom(seed);
    const mutated = bytes.slice();
    for (let left = 2 ** (seed % 9); left > 0; left--) mutated[Math.floor(withinBytes * random())] = 256 * random();
    try {
      await withMedia(mutated, async (media) => {
        await collectSamples(media);
        await media.seekTo(2_000_000 * random());
        await collectSamples(media);
      });
      readCount++;
    } catch (error) {
      expect(error, `seed ${seed}`).toBeInstanceOf(PlaybackError);
      expect(error.cause, `seed ${seed}`).toBeInstanceOf(PlaybackError);
    }
  }
  expect(readCount).toBeGreaterThan(0);
}

/** Each cut of `bytes` must give a start of every track's samples, and longer cuts no fewer. */
export async function expectCutsToKeepTheirStart(bytes, sizesBytes) {
  const whole = await samplesOf(bytes);
  let lastCount = 1;
  for (const sizeBytes of sizesBytes) {
    const tracks = await samplesOf(bytes.subarray(0, sizeBytes));
    tracks.forEach((samples, index) => expect(samples, `${sizeBytes}`).toEqual(whole[index].slice(0, samples.length)));
    expect(tracks.flat().length).toBeGreaterThanOrEqual(lastCount);
    lastCount = tracks.flat().length;
  }
}
