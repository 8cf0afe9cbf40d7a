import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { audioOf, collectAudio, collectSamples, samplesOf, withMedia } from '../../support/reading.js';
import { hashOf, join } from '../../support/stream-bytes.js';
import { opusPages, readPages, withSerial, writePages } from './build-ogg.js';
import { standInDecoder } from './stand-in-decoder.js';

const options = { decoders: [standInDecoder] };
const [vorbis, opus] = [fixtureBytes('ogg/vorbis.ogg'), fixtureBytes('ogg/opus.opus')];
const soundOf = async (bytes) => (await audioOf(bytes, options)).planes[0];
const hashOfSound = (plane) => hashOf(new Uint8Array(plane.buffer, plane.byteOffset, plane.byteLength));

describe.each([
  ['Vorbis', vorbis, 44100, 88_641],
  ['Opus', opus, 48000, 96_480],
  ['long trims', writePages(opusPages({ packetCount: 60, preSkip: 12_000, trim: 2500 })), 48000, 43_100],
  ['one page', writePages(opusPages({ packetCount: 15 })), 48000, 13_988],
])('decoding %s', (_, bytes, sampleRate, frameCount) => {
  it('gives exactly the frames that were encoded', async () => expect((await soundOf(bytes)).length).toBe(frameCount));

  it.each([0, 9])('trims each link by itself, also after a seek, when serial numbers step by %d', async (step) => {
    const one = await soundOf(bytes);
    const all = Float32Array.from({ length: 3 * frameCount }, (_, index) => one[index % frameCount]);
    const chain = join(...[0, 1, 2].map((index) => withSerial(bytes, step * index)));
    const use = async (media) => {
      expect(media.durationUs).toBe(Math.round((3e6 * frameCount) / sampleRate));
      const inSecond = [-1, 0, 1, 3900, 4200, 9000].map((offset) => frameCount + offset);
      for (const frame of [0, 100, 5000, ...inSecond, 3 * frameCount - 1]) {
        await media.seekTo((frame * 1e6) / sampleRate);
        const [plane] = (await collectAudio(media.decodeAudio())).planes;
        expect([frame, plane.length, hashOfSound(plane)]).toEqual([
          frame,
          all.length - frame,
          hashOfSound(all.subarray(frame)),
        ]);
      }
    };
    await withMedia(chain, use, options);
  });
});

describe('a chain', () => {
  it('may change its codec, and passes over a link that cannot be read', async () => {
    const chain = join(vorbis, fixtureBytes('ogg/speex.spx'), opus);
    const data = new FakeDataSet({ media: chain }, { access: 'sequential' });
    const use = async (media) => {
      const frameCounts = {};
      for await (const { sampleRate, planes } of media.decodeAudio()) {
        frameCounts[sampleRate] = (frameCounts[sampleRate] ?? 0) + planes[0].length;
      }
      expect(frameCounts).toEqual({ 44100: 88_641, 48000: 96_480 });
      expect(media.durationUs).toBe(4_020_000);
    };
    await withMedia('media', use, { ...options, dataSourceFactory: data.factory });
  });
});

it('Vorbis whose count falls short on its first page loses that many frames at its start', async () => {
  const pages = readPages(vorbis).map((page) => ({ ...page, granule: page.granule && page.granule - 77 }));
  expect(hashOfSound(await soundOf(writePages(pages)))).toBe(hashOfSound((await soundOf(vorbis)).subarray(77)));
});

describe('seeking over a network', () => {
  const link = (serial) => writePages(opusPages({ packetCount: 2000, packetBytes: 500, lacesPerPage: 51, serial }));
  const links = [1, 2, 3, 4, 5].map(link);
  const linkUs = (2000 * 960 - 412) / 0.048;

  async function expectExactSeeks(bytes, { maxRequestCount, check }) {
    const [whole] = await samplesOf(bytes);
    const data = new FakeDataSet({ media: bytes });
    const use = async (media) => {
      check(media, data);
      for (const share of [0.85, 0.31, 0.6, 1]) {
        const timeUs = Math.round(share * whole.at(-1).timeUs);
        const requestCount = data.requests.length;
        await media.seekTo(timeUs);
        expect(data.requests.length - requestCount).toBeLessThanOrEqual(share === 0.85 ? maxRequestCount : 3);
        const index = whole.findLastIndex((sample) => sample.timeUs <= timeUs);
        expect(await collectSamples(media)).toEqual([whole.slice(index)]);
      }
    };
    await withMedia('media', use, { dataSourceFactory: data.factory });
  }

  it('takes a few requests', () =>
    expectExactSeeks(links[0], {
      maxRequestCount: 3,
      check(media, data) {
        expect(media.durationUs).toBe(Math.round(linkUs));
        expect(data.requests.length).toBeLessThanOrEqual(3);
        expect(data.bytesRead).toBeLessThan(300_000);
      },
    }));

  it('times Vorbis as an unbroken read does', () => {
    const pages = readPages(vorbis);
    const sound = pages.slice(3, -1);
    const spanFrames = sound.at(-1).granule - pages[2].granule;
    const repeated = Array.from({ length: 50 }, (_, round) =>
      sound.map((page) => ({ ...page, granule: page.granule + round * spanFrames })),
    );
    const long = [...pages.slice(0, 3), ...repeated.flat()].map((page, sequence) => ({ ...page, sequence }));
    return expectExactSeeks(writePages(long), { maxRequestCount: 3, check() {} });
  });

  it('finds the end of two links on opening', () =>
    expectExactSeeks(join(links[0], links[1]), {
      maxRequestCount: 3,
      check: (media) => expect(media.durationUs).toBe(Math.round(2 * linkUs)),
    }));

  it('knows links that share a serial number once it has read them', async () => {
    const bytes = join(links[0], links[0], links[0]);
    const [whole] = await samplesOf(bytes);
    const use = async (media) => {
      expect(await collectSamples(media)).toEqual([whole]);
      expect(media.durationUs).toBe(Math.round(3 * linkUs));
      await media.seekTo(whole[3000].timeUs);
      expect(await collectSamples(media)).toEqual([whole.slice(3000)]);
    };
    await withMedia('media', use, { dataSourceFactory: new FakeDataSet({ media: bytes }).factory });
  });

  it('estimates the length of more links, and finds them when a seek needs them', () =>
    expectExactSeeks(join(...links), {
      maxRequestCount: 20,
      check: (media) => expect(media.durationUs / linkUs).toBeCloseTo(5, 1),
    }));
});
