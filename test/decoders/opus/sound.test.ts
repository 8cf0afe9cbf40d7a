import { describe, expect, it } from 'vitest';
import { ENCODED, REFERENCE_STEP } from '../../../fixtures/opus/cases.mjs';
import { snrDb } from '../../support/decoding.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { audioOf, collectAudio, withMedia } from '../../support/reading.js';
import { decode, energyOf, opusFormat, scriptedPackets } from './streams.js';

/** The least, over the channels. */
function agreementDb(planes, name) {
  const reference = new Float32Array(fixtureBytes(`opus/${name}.f32`).buffer);
  expect(planes.length * Math.ceil(planes[0].length / REFERENCE_STEP)).toBe(reference.length);
  const ratios = planes.map((plane, channel) =>
    snrDb(
      plane.filter((_, frame) => frame % REFERENCE_STEP === 0),
      reference.filter((_, i) => i % planes.length === channel),
    ),
  );
  return Math.min(...ratios);
}

const modeOf = ([first]) => (first < 12 << 3 ? 'silk' : first < 16 << 3 ? 'hybrid' : 'celt');

describe('Opus sound', () => {
  it.each(Object.entries(ENCODED))('of %s is that of libopus, and as long as its source', async (name, { seconds }) => {
    const { planes, sampleRate } = await audioOf(fixtureBytes(`opus/${name}`));
    expect([sampleRate, planes[0].length]).toEqual([48000, Math.round(seconds * 48000)]);
    expect(agreementDb(planes, name)).toBeGreaterThan(110);
  });

  it.each([
    ['celt-sizes', 1, 110],
    ['celt-sizes', 2, 110],
    ['modes', 1, 70],
    ['modes', 2, 110],
  ])('of the stream "%s" in %i channels is that of libopus', async (name, channelCount, minDb) => {
    const { planes, errors } = await decode(scriptedPackets(name), opusFormat(channelCount));
    expect(errors).toEqual([]);
    expect(agreementDb(planes, `${name}.${channelCount}`)).toBeGreaterThan(minDb);
  });

  it('is tried on every change of mode', () => {
    const modes = scriptedPackets('modes').map(modeOf);
    const changes = modes.slice(1).flatMap((mode, i) => (mode === modes[i] ? [] : `${modes[i]} to ${mode}`));
    expect(new Set(changes).size).toBe(3 * 2);
  });

  it('carries on from the old mode when a change has no redundant frame', async () => {
    const packets = scriptedPackets('modes');
    const [silk, celt] = [packets.slice(0, 4), packets.slice(12, 14)];
    for (const [before, after] of [
      [silk, celt],
      [celt, silk],
    ]) {
      const { chunks } = await decode([...before, ...after]);
      const concealed = (await decode([...before, new Uint8Array()])).chunks.at(-1).planes[0];
      const fresh = (await decode(after)).chunks[0].planes[0];
      const changed = chunks[before.length].planes[0];
      expect(snrDb(changed.subarray(0, 120), concealed.subarray(0, 120))).toBeGreaterThan(100);
      expect(snrDb(changed.subarray(240), fresh.subarray(240))).toBeGreaterThan(100);
    }
  });

  it.each([500_000, 777_000, 1_100_000])('after a seek to %i µs is that of an unbroken decode', async (timeUs) => {
    const bytes = fixtureBytes('opus/celt.opus');
    const expected = (await audioOf(bytes)).planes[1].subarray((timeUs * 48) / 1000);
    const { planes } = await withMedia(bytes, async (media) => {
      await media.seekTo(timeUs);
      return collectAudio(media.decodeAudio());
    });
    expect(planes[1]).toHaveLength(expected.length);
    expect(snrDb(planes[1], expected.subarray(0, 480))).toBeGreaterThan(70);
  });

  it("takes the header's gain", async () => {
    const packets = scriptedPackets('modes');
    const [plain, quiet] = [await decode(packets), await decode(packets, opusFormat(2, { gainDb: -6.5 }))];
    expect(10 * Math.log10(energyOf(quiet.planes[1]) / energyOf(plain.planes[1]))).toBeCloseTo(-6.5, 4);
  });

  it('follows a mapping that swaps, repeats and omits channels', async () => {
    const packets = scriptedPackets('modes').slice(8, 12);
    const [left, right] = (await decode(packets)).planes;
    const { planes } = await decode(packets, opusFormat(4, { family: 255, table: [1, 1, 1, 255, 0, 1] }));
    expect(planes).toEqual([right, new Float32Array(left.length), left, right]);
  });
});

describe('a lost Opus packet', () => {
  it.each([
    ['SILK', 3],
    ['hybrid', 8],
    ['CELT', 13],
  ])('of %s is filled with sound that dies away', async (_, index) => {
    const packets = scriptedPackets('modes');
    const lost = Array(50).fill(new Uint8Array());
    const { chunks, errors } = await decode([...packets.slice(0, index), ...lost]);
    const energies = chunks.slice(index - 1).map(({ planes }) => energyOf(planes[0]));

    expect(errors).toEqual([]);
    expect(chunks.slice(index).map(({ planes }) => planes[0].length)).toEqual(lost.map(() => 960));
    expect(energies[1] / energies[0]).toBeGreaterThan(0.05);
    expect(energies[1] / energies[0]).toBeLessThan(1.5);
    expect(energies.at(-1) / energies[0]).toBeLessThan(1e-3);
  });

  it('of CELT keeps its pitch and phase', async () => {
    const packets = scriptedPackets('modes').slice(0, 14);
    const expected = (await decode(packets)).chunks[13].planes[0];
    const actual = (await decode(packets.with(13, new Uint8Array()))).chunks[13].planes[0];
    expect(snrDb(actual, expected)).toBeGreaterThan(6);
  });

  it('may be a frame without bytes', async () => {
    const packets = scriptedPackets('modes').slice(0, 15);
    const empty = await decode(packets.with(13, new Uint8Array()));
    expect((await decode(packets.with(13, packets[13].subarray(0, 1)))).planes).toEqual(empty.planes);
  });
});
