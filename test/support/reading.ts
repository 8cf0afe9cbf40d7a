import { createHash } from 'node:crypto';
import { openMedia } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { seededRandom } from './random.js';

export async function withMedia(input, use, options?) {
  const media = await openMedia(input, options);
  try {
    return await use(media);
  } finally {
    media.close();
  }
}

/** The samples from here on, by track. If reading fails, they are in the error's `tracks`. */
export async function collectSamples(media) {
  const tracks = media.tracks.map(() => []);
  try {
    await media.readSamples(({ trackIndex, timeUs, isKeyFrame, data }) => {
      const hash = createHash('md5').update(data).digest('hex');
      tracks[trackIndex].push({ timeUs, isKeyFrame, sizeBytes: data.length, hash });
    });
  } catch (error) {
    throw Object.assign(error, { tracks });
  }
  return tracks;
}

export const samplesOf = (input, options?) => withMedia(input, collectSamples, options);

/** The samples of `bytes` when they arrive in pieces of random sizes. */
export function samplesInPieces(bytes, { seed, access = 'sequential', ...options }) {
  const random = seededRandom(seed);
  const data = new FakeDataSet({ media: bytes }, { access, chunkBytes: () => Math.ceil(2 ** (13 * random())) });
  return samplesOf('media', { dataSourceFactory: data.factory, ...options });
}

/** Joins chunks of sound into one. */
export async function collectAudio(chunks) {
  const parts = [];
  for await (const { sampleRate, planes } of chunks)
    parts.push({ sampleRate, planes: planes.map((plane) => plane.slice()) });
  return { sampleRate: parts[0]?.sampleRate, planes: joinPlanes(parts.map(({ planes }) => planes)) };
}

export function joinPlanes(parts) {
  const frameCount = parts.reduce((sum, planes) => sum + planes[0].length, 0);
  return (parts[0] ?? []).map((_, channel) => {
    const plane = new Float32Array(frameCount);
    parts.reduce((at, planes) => (plane.set(planes[channel], at), at + planes[channel].length), 0);
    return plane;
  });
}

export const audioOf = (input, options?) => withMedia(input, (media) => collectAudio(media.decodeAudio()), options);
