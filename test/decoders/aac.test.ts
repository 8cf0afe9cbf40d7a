import { aacDecoder, ErrorCode, FormatSupport, MimeType } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { ENCODED, REFERENCE_STEP, WRITTEN } from '../../fixtures/aac/cases.mjs';
import { NOISE } from '../../fixtures/aac/random-channel.mjs';
import { lfe, pair, program, randomBlocks, single } from '../../fixtures/aac/random-stream.mjs';
import { decode, energyOf, load, referenceSnrDb, withConfig } from '../support/aac.js';
import { snrDb } from '../support/decoding.js';
import { seededRandom } from '../support/random.js';

const FIXTURES = Object.keys({ ...ENCODED, ...WRITTEN });

/** AAC-LC at 48 kHz. */
const lc = (configuration) => withConfig(0x11, 0x80 | (configuration << 3));
const blocksOf = (elements, options?) => randomBlocks(elements, { random: seededRandom(1), maxBands: 12, ...options });
const isSilent = (plane) => plane.every((value) => value === 0);

describe('AAC sound', () => {
  it.each(FIXTURES)('of %s is that of ffmpeg', async (name) => {
    expect(await referenceSnrDb(name, REFERENCE_STEP)).toBeGreaterThan(110);
  });

  it('is exact one frame after a start in mid-stream, noise included, whatever was decoded before', async () => {
    const blocks = blocksOf([pair(0, { codebooks: [5, 11, NOISE] })]);
    const whole = await decode(lc(2), blocks);
    for (let start = 1; start < blocks.length - 1; start++) {
      const { chunks } = await decode(lc(2), blocks.slice(start));
      expect(chunks[1].planes).toEqual(whole.chunks[start + 1].planes);
    }
    expect((await decode(lc(2), blocks)).planes).toEqual(whole.planes);
  });

  it('holds all blocks of a sample that has several, and ignores padding', async () => {
    const blocks = blocksOf([pair(0)]);
    const samples = [blocks.slice(0, 4), [blocks[4], new Uint8Array(9)], [...blocks.slice(5), Uint8Array.of(255, 7)]];
    const { planes, errors } = await decode(
      lc(2),
      samples.map((parts) => Buffer.concat(parts)),
    );
    expect(errors).toEqual([]);
    expect(planes).toEqual((await decode(lc(2), blocks)).planes);
  });
});

describe('AAC noise substitution', () => {
  const noise = { codebooks: [NOISE], isPlain: true, noiseEnergy: 60 };
  const repeated = (element) => Array(40).fill(blocksOf([element], { count: 1 })[0]);

  it('has the stated energy, and does not repeat when samples do', async () => {
    const { planes, chunks } = await decode(lc(1), repeated(single(0, noise)));
    // By Parseval: 12 bands of 2^30 in each frame, over twice the lines and the square of full scale.
    expect(energyOf(planes[0]) / 39.5 / ((12 * 2 ** 30) / 2048 / 32768 ** 2)).toBeCloseTo(1, 1);
    expect(snrDb(chunks[5].planes[0], chunks[6].planes[0])).toBeLessThan(3);
  });

  it('is the same in both channels only where the M/S mask says so', async () => {
    const shared = await decode(lc(2), repeated(pair(0, { ...noise, maskKind: 2 })));
    const apart = await decode(lc(2), repeated(pair(0, { ...noise, maskKind: 0 })));
    expect(shared.planes[1]).toEqual(shared.planes[0]);
    expect(snrDb(apart.planes[1], apart.planes[0])).toBeCloseTo(-3, 0);
  });
});

describe('AAC channels', () => {
  /** For each element, the output channels in which it is heard. */
  async function outputsOf(format, makers, prefix = []) {
    const outputs = [];
    for (const heard of makers.keys()) {
      const elements = makers.map(([make, tag], i) => make(tag, { codebooks: [i === heard ? 5 : 0], maskKind: 0 }));
      const { planes, errors } = await decode(format, blocksOf([...prefix, ...elements], { count: 1 }));
      expect(errors).toEqual([]);
      outputs.push([...planes.keys()].filter((channel) => !isSilent(planes[channel])).join('+'));
    }
    return outputs.join(' ');
  }
  const [centre, front, surround, bass] = [
    [single, 0],
    [pair, 0],
    [pair, 1],
    [lfe, 0],
  ];

  it.each([
    ['6.1', lc(11), [centre, front, surround, [single, 1], bass], '2 0+1 5+6 4 3'],
    ['7.1', lc(12), [centre, front, surround, [pair, 2], bass], '2 0+1 6+7 4+5 3'],
    ['5.1.2', lc(14), [centre, front, surround, bass, [pair, 2]], '2 0+1 4+5 3 6+7'],
    ['5.1 with equal tags and the LFE as a single channel', lc(6), [centre, front, front, centre], '2 0+1 4+5 3'],
    ['5.1 that was joined after its program config', lc(0), [centre, front, surround, bass], '2 0+1 4+5 3'],
    ['stereo that is declared as mono', lc(1), [front], '0+1'],
    ['mono that is declared as stereo', lc(2), [centre], '0'],
    ['5.1 that lacks some elements', lc(6), [front, bass], '0+1 3'],
    ['5.1 without a configuration', { sampleRate: 48000 }, [centre, front, surround, bass], '2 0+1 4+5 3'],
  ])('are in WAV order for %s', async (_, format, makers, expected) => {
    expect(await outputsOf(format, makers)).toBe(expected);
  });

  it('follow the tags of a program config', async () => {
    const config = program({ front: [16 + 1], back: [16 + 0] });
    expect(await outputsOf(lc(0), [front, surround], [config])).toBe('2+3 0+1');
  });
});

describe('corrupt AAC', () => {
  it('becomes silence of its length, is reported, and leaves the frames after the next one exact', async () => {
    const { format, samples } = await load('stereo.aac');
    const clean = await decode(format, samples);

    const { chunks, errors } = await decode(format, samples.with(5, samples[5].subarray(0, 40)));

    expect(errors).toHaveLength(1);
    expect(errors[0]).toMatchObject({
      errorCode: ErrorCode.DECODING_FAILED,
      message: 'the AAC sample at 0.005 s is corrupt: it is cut short',
    });
    expect(chunks[5].planes).toEqual([new Float32Array(1024), new Float32Array(1024)]);
    expect(chunks.toSpliced(5, 2)).toEqual(clean.chunks.toSpliced(5, 2));
  });

  it('in the configuration gives sound or an error that says why', async () => {
    const random = seededRandom(2);
    const blocks = blocksOf([pair(0)], { count: 1 });
    for (let i = 0; i < 500; i++) {
      const rest = Array.from({ length: i % 20 }, () => random() * 256 * random());
      const outcome = await decode(withConfig(0x10 + random() * 8, ...rest), blocks).then(
        ({ chunks }) => `${chunks.length} chunk`,
        ({ message }) => message,
      );
      expect(outcome).toMatch(/^1 chunk$|^cannot decode this AAC: it/);
    }
  });
});

describe('aacDecoder().supports', () => {
  const { HANDLED, EXCEEDS_CAPABILITIES, UNSUPPORTED_SUBTYPE } = FormatSupport;

  it.each([
    ['AAC-LC', lc(2), HANDLED],
    ['HE-AAC', withConfig(0x2b, 0x11, 0x88, 0x00), HANDLED],
    ['HE-AAC v2 from a manifest', { sampleMimeType: MimeType.AUDIO_AAC, codecs: 'mp4a.40.29' }, HANDLED],
    ['22.2', lc(13), EXCEEDS_CAPABILITIES],
    ['AAC Main', withConfig(0x09, 0x90), UNSUPPORTED_SUBTYPE],
    ['frames of 960', withConfig(0x11, 0x94), UNSUPPORTED_SUBTYPE],
    ['xHE-AAC from a manifest', { sampleMimeType: MimeType.AUDIO_AAC, codecs: 'mp4a.40.42' }, UNSUPPORTED_SUBTYPE],
    ['MP3', { sampleMimeType: MimeType.AUDIO_MPEG }, UNSUPPORTED_SUBTYPE],
  ])('judges %s', (_, format, support) => {
    expect(aacDecoder().supports(format)).toBe(support);
  });
});
