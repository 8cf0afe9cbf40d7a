import { flacDecoder } from 'exowasm';
import { expect, it } from 'vitest';
import { decodeSamples } from '../../support/decoding.js';
import { seededRandom } from '../../support/random.js';
import { flacFormat, flacFrame } from './flac-writer.js';

function makeFrame(seed, { sampleBits, channelCount, frameCount }) {
  const random = seededRandom(seed);
  const pick = (count) => Math.floor(count * random());
  const channels = Array.from({ length: channelCount }, () => {
    const usedBits = pick(2) ? sampleBits : 1 + pick(sampleBits);
    const wastedBits = pick(4) ? 0 : sampleBits - usedBits;
    const draw = () => BigInt((pick(2 ** usedBits) - 2 ** (usedBits - 1)) * 2 ** wastedBits);
    return pick(10) ? Array.from({ length: frameCount }, draw) : Array(frameCount).fill(draw());
  });
  const stereo = channelCount === 2 ? [undefined, 8, 9, 10][seed % 4] : undefined;
  const planes = channels.map((values) => Float32Array.from(values, (value) => Number(value) / 2 ** (sampleBits - 1)));
  return { data: flacFrame(channels, { sampleBits, stereo, pick }), planes };
}

const STEREO = { sampleBits: 16, channelCount: 2, frameCount: 200 };
const bytesOf = (planes) => Buffer.concat(planes.map(({ buffer }) => Buffer.from(buffer))).toString('hex');

it.each([4, 7, 12, 16, 20, 24, 31, 32])(
  'decodes all the syntax at %i bits, as the channels change',
  async (sampleBits) => {
    const frames = Array.from({ length: 60 }, (_, seed) => {
      const frameCount = [1, 2, 16, 33, 64, 95, 192][seed % 7];
      return makeFrame(100 * sampleBits + seed, { sampleBits, channelCount: seed < 8 ? seed + 1 : 2, frameCount });
    });
    const { chunks, errors } = await decodeSamples(
      flacDecoder(),
      flacFormat({ sampleBits, channelCount: 2 }),
      frames.map(({ data }) => data),
    );
    expect(errors).toEqual([]);
    expect(chunks.map(({ planes }) => bytesOf(planes))).toEqual(frames.map(({ planes }) => bytesOf(planes)));
  },
);

it('ignores what follows the CRC', async () => {
  const { data, planes } = makeFrame(1, STEREO);
  const decoded = await decodeSamples(flacDecoder(), flacFormat(STEREO), [Uint8Array.of(...data, 84, 65, 71)]);
  expect(decoded.errors).toEqual([]);
  expect(decoded.planes).toEqual(planes);
});

it('silences and reports a frame with any one byte changed or any end cut off, and goes on', async () => {
  const { data, planes } = makeFrame(3, STEREO);
  const damaged = [...data].flatMap((byte, at) => [data.with(at, byte ^ (1 << (at % 8))), data.subarray(0, at)]);
  const { chunks, errors } = await decodeSamples(flacDecoder(), flacFormat(STEREO), [data, ...damaged, data]);
  expect(data.length).toBeGreaterThan(400);
  expect(errors).toHaveLength(damaged.length);
  const silence = bytesOf([new Float32Array(200), new Float32Array(200)]);
  expect(chunks.slice(1, -1).filter((chunk) => bytesOf(chunk.planes) === silence)).toHaveLength(damaged.length);
  expect(chunks.at(-1).planes).toEqual(planes);
});

it('says that STREAMINFO is missing', async () => {
  await expect(decodeSamples(flacDecoder(), { sampleMimeType: 'audio/flac' }, [])).rejects.toThrow('STREAMINFO');
});
