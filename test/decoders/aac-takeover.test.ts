import { expect, it, vi } from 'vitest';
import { sbr } from '../../fixtures/aac/random-sbr.mjs';
import { randomBlocks, single } from '../../fixtures/aac/random-stream.mjs';
import { withConfig } from '../support/aac.js';
import { decodeSamples } from '../support/decoding.js';
import { seededRandom } from '../support/random.js';

/** AAC-LC in mono at 24 kHz, which says nothing of SBR. */
const IMPLICIT = withConfig(0x13, 0x08);
const core = single(0, { codebooks: [1], isPlain: true });
const headers = { 0: { spectrum: [3, 14, 1, 0, 1, 1], highBands: 5, noiseBands: 1 } };
const blocksOf = (...elements) => randomBlocks(elements, { random: seededRandom(1), rateIndex: 6, count: 4 });

it.each([
  ['SBR from the start', blocksOf(core, sbr({ headers })), 48000],
  ['SBR that begins later', [...blocksOf(core), ...blocksOf(core, sbr({ headers }))], 48000],
  ['a corrupt sample', [...blocksOf(core), Uint8Array.of(0x1f, 0xff, 0xff), ...blocksOf(core)], 24000],
])('decodes %s alike whether or not it began with the module for AAC-LC', async (_, samples, lastRate) => {
  vi.resetModules();
  const { aacDecoder } = await import('../../src/decoders/audio/aac-decoder.js');

  const takenOver = await decodeSamples(aacDecoder(), IMPLICIT, samples);
  const whole = await decodeSamples(aacDecoder(), { ...IMPLICIT, codecs: 'mp4a.40.5' }, samples);

  expect(takenOver.chunks).toEqual(whole.chunks);
  expect(takenOver.errors.map(String)).toEqual(whole.errors.map(String));
  expect(takenOver.chunks.at(-1).sampleRate).toBe(lastRate);
});
