import { aacDecoder, MimeType } from 'exowasm';
import { expect } from 'vitest';
import { decodeSamples, snrDb } from './decoding.js';
import { fixtureBytes } from './fixtures.js';
import { withMedia } from './reading.js';

export const withConfig = (...bytes) => ({
  sampleMimeType: MimeType.AUDIO_AAC,
  initializationData: [Uint8Array.from(bytes)],
});
export const decode = (format, samples) => decodeSamples(aacDecoder(), format, samples);
export const energyOf = (plane) => plane.reduce((sum, value) => sum + value ** 2, 0);

export function load(name) {
  return withMedia(fixtureBytes(`aac/${name}`), async (media) => {
    const samples = [];
    await media.readSamples(({ data }) => void samples.push(data.slice()));
    return { format: media.tracks[0].format, samples };
  });
}

/** The lowest SNR of any channel against the fixture's reference, which holds one frame in each `step`. */
export async function referenceSnrDb(name, step) {
  const { format, samples } = await load(name);
  const reference = new Float32Array(fixtureBytes(`aac/${name}.f32`).buffer);
  const { planes, errors } = await decode(format, samples);
  expect(errors).toEqual([]);
  expect(planes.length * Math.ceil(planes[0].length / step)).toBe(reference.length);
  const ratios = planes.map((plane, channel) => {
    const expected = reference.filter((_, i) => i % planes.length === channel);
    return snrDb(
      plane.filter((_, frame) => frame % step === 0),
      expected,
    );
  });
  return Math.min(...ratios);
}
