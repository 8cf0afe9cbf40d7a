import { describe, expect, it } from 'vitest';
import { HE_REFERENCE_STEP, HE_WRITTEN, USUAL } from '../../fixtures/aac/he-cases.mjs';
import { sbr } from '../../fixtures/aac/random-sbr.mjs';
import { adtsFrame, randomBlocks, single } from '../../fixtures/aac/random-stream.mjs';
import { decode, energyOf, load, referenceSnrDb, withConfig } from '../support/aac.js';
import { fixtureBytes } from '../support/fixtures.js';
import { seededRandom } from '../support/random.js';
import { audioOf, collectAudio, withMedia } from '../support/reading.js';

const FIXTURES = Object.keys(HE_WRITTEN);

/** AAC-LC in mono at 24 kHz, which says nothing of SBR. */
const IMPLICIT = withConfig(0x13, 0x08);
const core = single(0, { codebooks: [1], isPlain: true });
const blocksOf = (elements, count) => randomBlocks(elements, { random: seededRandom(1), rateIndex: 6, count });
const shapeOf = ({ sampleRate, planes }) => `${sampleRate} Hz, ${planes.length} x ${planes[0].length}`;
const shapesOf = ({ chunks }) => [...new Set(chunks.map(shapeOf))];

describe('HE-AAC sound', () => {
  it.each(FIXTURES)('of %s is that of ffmpeg', async (name) => {
    expect(await referenceSnrDb(name, HE_REFERENCE_STEP)).toBeGreaterThan(110);
  });

  it('does not depend on what was decoded before', async () => {
    const { format, samples } = await load('he-ps-modes.aac');
    const first = await decode(format, samples);
    await decode(IMPLICIT, (await load('he-ps-phases-34.aac')).samples);
    expect((await decode(format, samples)).planes).toEqual(first.planes);
  });

  it('is every other frame of the full output when downsampled, if the bands all fit', async () => {
    const headers = { 0: { spectrum: [3, 14, 1, 0, 1, 1], highBands: 5, noiseBands: 1 } };
    const blocks = blocksOf([core, sbr({ headers })], 4);
    const full = await decode(IMPLICIT, blocks);
    const { planes } = await decode(withConfig(0x2b, 0x0b, 0x08, 0x00), blocks);
    expect(planes[0]).toEqual(full.planes[0].filter((_, frame) => frame % 2 === 0));
  });
});

describe('the format of HE-AAC', () => {
  const blocks = blocksOf(
    [core, sbr({ headers: { 0: USUAL, 4: USUAL }, stereo: { 0: { iidMode: 1 }, 4: { iidMode: 1 } } })],
    8,
  );

  it.each([
    ['implicit', IMPLICIT, '48000 Hz, 2 x 2048'],
    ['object type 5', withConfig(0x2b, 0x09, 0x88, 0x00), '48000 Hz, 2 x 2048'],
    ['object type 29', withConfig(0xeb, 0x09, 0x88, 0x00), '48000 Hz, 2 x 2048'],
    ['downsampled', withConfig(0x2b, 0x0b, 0x08, 0x00), '24000 Hz, 2 x 1024'],
    ['SBR without PS', withConfig(0x13, 0x08, 0x56, 0xe5, 0x9d, 0x48, 0x00), '48000 Hz, 1 x 2048'],
    ['no SBR', withConfig(0x13, 0x08, 0x56, 0xe5, 0x00), '24000 Hz, 1 x 1024'],
  ])('follows its signalling: %s', async (_, format, shape) => {
    expect(shapesOf(await decode(format, blocks))).toEqual([shape]);
  });

  it('is final from a start before any header, with the core in both channels until one comes', async () => {
    const result = await decode(IMPLICIT, blocks.slice(1));
    const { chunks, errors } = result;
    const plain = await decode(withConfig(0x13, 0x08, 0x56, 0xe5, 0x00), blocks.slice(1, 4));
    expect(errors).toEqual([]);
    expect(shapesOf(result)).toEqual(['48000 Hz, 2 x 2048']);
    expect(chunks[2].planes[1]).toEqual(chunks[2].planes[0]);
    expect(chunks[3].planes[1]).not.toEqual(chunks[3].planes[0]);
    // The filterbanks delay the core by 481 of its frames.
    const halved = result.planes[0].subarray(2 * 481, 3 * 2048).filter((_, frame) => frame % 2 === 0);
    expect(energyOf(halved) / energyOf(plain.planes[0].subarray(0, halved.length))).toBeCloseTo(1, 1);
  });

  it('changes within AAC-LC only at a valid header, and then stays', async () => {
    const [plain] = blocksOf([core], 1);
    const { chunks } = await decode(IMPLICIT, [plain, blocks[3], blocks[4], plain]);
    expect(chunks.map(({ sampleRate }) => sampleRate)).toEqual([24000, 24000, 48000, 48000]);
  });
});

describe('implicit HE-AAC in a file', () => {
  it('loses its delay and padding at the real rate', async () => {
    const whole = await audioOf(fixtureBytes('aac/he-32000.aac'));
    const { planes } = await audioOf(fixtureBytes('aac/he-trimmed.m4a'));
    expect(planes[0].length).toBe(192 * 32);
    expect(planes[0]).toEqual(whole.planes[0].subarray(40 * 32, 232 * 32));
  });

  it('has its high band right after a seek, though its headers are a second apart', async () => {
    const blocks = blocksOf([core, sbr({ headers: { 0: USUAL, 23: USUAL, 46: USUAL } })], 50);
    const file = Buffer.concat(blocks.map((block) => adtsFrame(block, { rateIndex: 6, configuration: 1 })));
    const expected = (await audioOf(file)).planes[0].subarray(1.85 * 48000);

    const { planes } = await withMedia(file, async (media) => {
      await media.seekTo(1_850_000);
      return collectAudio(media.decodeAudio());
    });

    // Added noise is not the same after a seek, so the sound is compared by its energy, weighted to the treble.
    const treble = (plane) => energyOf(plane.subarray(1, 2048).map((value, i) => value - plane[i]));
    expect(planes[0].length).toBe(expected.length);
    expect(treble(planes[0]) / treble(expected)).toBeCloseTo(1, 0.5);
  });
});

describe('corrupt HE-AAC', () => {
  it('becomes silence at the output rate, and SBR goes on without another header', async () => {
    const { format, samples } = await load('he-pair.aac');
    const clean = await decode(format, samples);
    const { chunks, errors } = await decode(format, samples.with(2, samples[2].subarray(0, 40)));
    expect(errors).toHaveLength(1);
    expect(chunks[2].planes).toEqual([new Float32Array(2048), new Float32Array(2048)]);
    expect(energyOf(chunks[10].planes[0]) / energyOf(clean.chunks[10].planes[0])).toBeCloseTo(1, 0.5);
  });

  it('keeps its core if only the SBR data is bad, and is reported', async () => {
    const headers = { 0: { ...USUAL, spectrum: [15, 0, 7, 2, 1, 2] } };
    const { planes, errors } = await decode(IMPLICIT, blocksOf([core, sbr({ headers })], 2));
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('SBR header gives no valid bands')]);
    expect(energyOf(planes[0])).toBeGreaterThan(0);
  });

  it.each(FIXTURES)('from %s gives finite sound, and no trap', async (name) => {
    const { format, samples } = await load(name);
    const random = seededRandom(name.length);
    const below = (limit) => Math.floor(random() * limit);
    const mutants = Array.from({ length: 150 }, (_, i) => {
      const sample = samples[i % samples.length].slice();
      // The SBR data is at the end.
      for (let flips = below(4); flips > 0; flips--) sample[sample.length - 1 - below(120)] ^= 1 << below(8);
      return sample;
    });

    const { chunks, errors } = await decode(format, mutants);

    expect(errors.length).toBeGreaterThan(0);
    expect(chunks).toHaveLength(mutants.length);
    expect(chunks.every(({ planes }) => planes.every((plane) => Number.isFinite(energyOf(plane))))).toBe(true);
  });
});
