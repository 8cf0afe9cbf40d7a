import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { FormatConverter } from '../../../src/renderers/audio/format-converter.js';

const sine = (frequency, sampleRate, frameCount) =>
  Float32Array.from({ length: frameCount }, (_, i) => 0.5 * Math.sin((2 * Math.PI * frequency * i) / sampleRate));

/** A converter, and all that it has written. */
async function converterTo(sampleRate, channelCount = 1) {
  const converter = await FormatConverter.create({ sampleRate, channelCount });
  onTestFinished(() => converter.release());
  const written = Array.from({ length: channelCount }, () => []);
  const sink = { write: (planes) => planes.forEach((plane, c) => plane.forEach((value) => written[c].push(value))) };
  return { converter, sink, written };
}

async function convertAll(chunks, sampleRate, channelCount = 1) {
  const { converter, sink, written } = await converterTo(sampleRate, channelCount);
  for (const chunk of chunks) converter.convert(chunk, sink);
  converter.drain(sink);
  return written;
}

/** How far the error lies below the test tone, away from both ends. */
function marginDb(actual, expected) {
  const [from, to] = [Math.floor(actual.length / 4), Math.floor((3 * actual.length) / 4)];
  let error = 0;
  for (let i = from; i < to; i++) error += (actual[i] - expected[i]) ** 2;
  return 10 * Math.log10(0.125 / (error / (to - from)));
}

describe('resampling', () => {
  it.each([
    [44100, 48000, 1000],
    [44100, 48000, 15000],
    [44100, 48000, 19800],
    [48000, 44100, 19000],
    [8000, 48000, 3500],
    [96000, 44100, 10000],
    [44101, 48000, 15000],
    [47999, 22050, 9000],
    [1000, 768000, 400],
    [768000, 1000, 400],
    [767999, 1001, 400],
  ])('takes %d to %d Hz with a tone of %d Hz clean and on time', async (from, to, frequency) => {
    const seconds = 600 / Math.min(from, to);
    const input = sine(frequency, from, Math.round(from * seconds));
    const [output] = await convertAll([{ sampleRate: from, planes: [input] }], to);

    expect(output.length).toBe(Math.round((input.length * to) / from));
    expect(marginDb(output, sine(frequency, to, output.length))).toBeGreaterThan(90);
  });

  it.each([
    [48000, 44100, 22200],
    [96000, 48000, 30000],
    [48000, 8000, 4050],
    [47999, 8000, 11000],
  ])('from %d to %d Hz lets no alias of %d Hz through', async (from, to, frequency) => {
    const [output] = await convertAll([{ sampleRate: from, planes: [sine(frequency, from, from / 4)] }], to);

    expect(marginDb(output, new Float32Array(output.length))).toBeGreaterThan(90);
  });

  it('does not drift over a minute', async () => {
    const second = { sampleRate: 11025, planes: [sine(3000, 11025, 11025)] };
    const [output] = await convertAll(Array(60).fill(second), 8000);

    expect(output.length).toBe(60 * 8000);
    expect(marginDb(output.slice(-8000), sine(3000, 8000, 8000))).toBeGreaterThan(90);
  });

  it('gives the same samples however the input is cut, and always knows the exact position', async () => {
    const rate = fc.oneof(fc.constantFrom(8000, 22050, 44100, 48000), fc.integer({ min: 8000, max: 50000 }));
    const sizes = fc.array(fc.oneof(fc.nat(200), fc.nat(10_000)), { minLength: 1, maxLength: 6 });
    const property = fc.asyncProperty(rate, rate, sizes, async (from, to, frameCounts) => {
      const totalFrames = frameCounts.reduce((sum, count) => sum + count);
      const input = sine(997, from, totalFrames);
      const { converter, sink, written } = await converterTo(to);
      let taken = 0;
      for (const frameCount of frameCounts) {
        converter.convert({ sampleRate: from, planes: [input.subarray(taken, (taken += frameCount))] }, sink);
        expect(written[0].length + converter.heldFrames).toBe(Math.round((taken * to) / from));
      }
      converter.drain(sink);

      const [whole] = await convertAll([{ sampleRate: from, planes: [input] }], to);
      expect(converter.heldFrames).toBe(0);
      expect(written[0].length).toBe(whole.length);
      expect(written[0].findIndex((value, i) => value !== whole[i])).toBe(-1);
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('drains by itself when the format changes', async () => {
    const chunks = [44100, 48000, 32000].map((sampleRate) => ({ sampleRate, planes: [sine(440, sampleRate, 500)] }));
    const apart = await Promise.all(chunks.map((chunk) => convertAll([chunk], 48000)));

    expect(await convertAll(chunks, 48000)).toEqual([apart.flat(2)]);
  });

  it('leaves no trace of what was flushed', async () => {
    const { converter, sink, written } = await converterTo(48000);
    converter.convert({ sampleRate: 44100, planes: [sine(440, 44100, 1000)] }, { write() {} });
    converter.flush();
    converter.convert({ sampleRate: 44100, planes: [new Float32Array(441)] }, sink);
    converter.drain(sink);

    expect(written[0].map(Math.abs)).toEqual(Array(480).fill(0));
  });
});

describe('mixing', () => {
  /** Rows are outputs and columns are inputs, found by sounding one channel in each frame. */
  function gains(inputCount, outputCount) {
    const planes = Array.from({ length: inputCount }, (_, c) => new Float32Array(inputCount).fill(1, c, c + 1));
    return convertAll([{ sampleRate: 48000, planes }], 48000, outputCount);
  }
  const near = (rows, scale = 1) => rows.map((row) => row.map((gain) => expect.closeTo(gain * scale, 6)));
  const HALF_POWER = Math.SQRT1_2;

  it('sends mono to both sides, and averages stereo', async () => {
    expect(await gains(1, 2)).toEqual([[1], [1]]);
    expect(await gains(1, 6)).toEqual([[1], [1], [0], [0], [0], [0]]);
    expect(await gains(2, 1)).toEqual([[0.5, 0.5]]);
  });

  it('folds 5.1 down by the ITU gains', async () => {
    const stereo = [
      [1, 0, HALF_POWER, 0, HALF_POWER, 0],
      [0, 1, HALF_POWER, 0, 0, HALF_POWER],
    ];
    expect(await gains(6, 2)).toEqual(near(stereo, 1 / (1 + 2 * HALF_POWER)));
    expect(await gains(6, 1)).toEqual(near([[HALF_POWER, HALF_POWER, 1, 0, 0.5, 0.5]], 1 / (2 + 2 * HALF_POWER)));
  });

  it('keeps each channel at its speaker when going up', async () => {
    expect((await gains(4, 6)).map((row) => row.indexOf(1))).toEqual([0, 1, -1, -1, 2, 3]);
  });

  it('loses no channel but the LFE, and cannot clip, between any counts', async () => {
    const counts = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 32];
    for (const [from, to] of counts.flatMap((a) => counts.map((b) => [a, b]))) {
      const rows = await gains(from, to);
      const lost = [...rows[0].keys()].filter((input) => rows.every((row) => row[input] === 0));
      expect(lost, `${from} to ${to}`).toEqual(from >= 6 && to < 6 ? [3] : []);
      expect(Math.max(...rows.map((row) => row.reduce((sum, gain) => sum + gain)))).toBeCloseTo(1, 6);
    }
  });

  it('mixes and resamples at once, either way', async () => {
    const tone = sine(1000, 44100, 4410);
    const up = await convertAll([{ sampleRate: 44100, planes: [tone] }], 48000, 2);
    const down = await convertAll([{ sampleRate: 44100, planes: [tone, tone] }], 48000, 1);

    for (const plane of [...up, ...down]) expect(marginDb(plane, sine(1000, 48000, 4800))).toBeGreaterThan(90);
  });
});

it('passes on the very planes when the formats are equal', async () => {
  const { converter } = await converterTo(48000);
  const planes = [sine(440, 48000, 100)];
  const seen = [];
  converter.convert({ sampleRate: 48000, planes }, { write: (written) => seen.push(written) });

  expect(seen).toHaveLength(1);
  expect(seen[0]).toBe(planes);
});

it.each([
  [999, 1, /sampleRate .* got 999/],
  [768_001, 1, /limit of 768,000 Hz/],
  [48000, 33, /limit of 32/],
])('refuses %d Hz in %d channels, and goes on', async (sampleRate, channelCount, message) => {
  const { converter, sink, written } = await converterTo(48000);
  const planes = Array(channelCount).fill(new Float32Array(8));

  expect(() => converter.convert({ sampleRate, planes }, sink)).toThrow(
    expect.objectContaining({ errorCode: 5001, message: expect.stringMatching(message) }),
  );
  converter.convert({ sampleRate: 48000, planes: [new Float32Array(8)] }, sink);
  expect(written[0]).toHaveLength(8);
});
