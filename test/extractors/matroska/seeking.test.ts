import { matroskaExtractor } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { DataSourceInput } from '../../../src/extractors/input/data-source-input.js';
import { MatroskaExtractor } from '../../../src/extractors/matroska/matroska-extractor.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { collectSamples, samplesOf, withMedia } from '../../support/reading.js';
import * as mkv from './build-matroska.js';

const { block, bytesOf, cluster, element, integer } = mkv;

/** Ten minutes in 7 MB. Each second is a cluster that starts with a key frame, and the bit rate rises fivefold. */
function longFile({ hasCues }) {
  const head = [mkv.info(600_000), mkv.tracks(mkv.videoTrack(1))];
  const clusters = Array.from({ length: 600 }, (_, second) => {
    const frame = Buffer.alloc(second < 300 ? 2000 : 10_000, second);
    return cluster(1000 * second, block([frame]), block([frame], { timeMs: 500, flags: 0 }));
  });
  if (!hasCues) return mkv.file(head, clusters);
  const withCues = (position) => {
    const points = clusters.map(({ length }, second) => {
      const place = element(0xb7, integer(0xf7, 1), integer(0xf1, (position += length) - length));
      return element(0xbb, integer(0xb3, 1000 * second), place);
    });
    return mkv.fileWithTrailer([head, clusters], [element(mkv.Id.CUES, points)]);
  };
  const draft = withCues(0);
  return withCues(draft.indexOf(clusters[0]) - draft.indexOf('114d9b74', 0, 'hex'));
}

describe.each([
  { hasCues: true, openRequests: 3, seekRequests: 1 },
  { hasCues: false, openRequests: 1, seekRequests: 7 },
])('a long file, with cues: $hasCues', ({ hasCues, openRequests, seekRequests }) => {
  const bytes = longFile({ hasCues });

  it('seeks in a few requests', () => {
    const data = new FakeDataSet({ media: bytes }, { chunkBytes: () => 16_384 });
    const check = async (media) => {
      expect(data.requests.length).toBeLessThanOrEqual(openRequests);
      for (const second of [450, 100, 598, 299, 30]) {
        const [requestCount, bytesRead] = [data.requests.length, data.bytesRead];
        await media.seekTo(1e6 * second + 700_000);
        expect(data.requests.length - requestCount).toBeLessThanOrEqual(seekRequests);
        expect(data.bytesRead - bytesRead).toBeLessThan(bytes.length / 8);
        expect((await collectSamples(media))[0]).toHaveLength(2 * (600 - second));
      }
    };
    return withMedia('media', check, { dataSourceFactory: data.factory });
  });

  it('knows the key frames around a time', () => {
    let seekMap;
    const factory = matroskaExtractor();
    const create = (output) => {
      const setSeekMap = output.setSeekMap.bind(output);
      return factory.create(Object.assign(output, { setSeekMap: (map) => setSeekMap((seekMap = map)) }));
    };
    const check = () => {
      expect(seekMap.keyFramesAround(7.5e6)).toEqual({ beforeUs: 7e6, afterUs: 8e6 });
      expect(seekMap.keyFramesAround(8e6)).toEqual({ beforeUs: 8e6, afterUs: 8e6 });
      expect(seekMap.keyFramesAround(700e6)).toEqual({ beforeUs: 599e6, afterUs: 599e6 });
    };
    return withMedia(bytes, check, { extractors: [{ ...factory, create }] });
  });
});

it('takes headers, cues and clusters as separate inputs', async () => {
  const bytes = bytesOf(fixtureBytes('matroska/vp9.webm'));
  const [mediaStart, cuesStart] = [
    bytes.indexOf('1f43b675', 0, 'hex'),
    bytes.lastIndexOf('1c53bb6b', undefined, 'hex'),
  ];
  let index;
  const create = (output) => {
    const extractor = new MatroskaExtractor(output, { isChunked: true });
    const readChunk = async (start, end) => {
      const data = new FakeDataSet({ chunk: bytes.subarray(start, end) }, { access: 'sequential' });
      const input = new DataSourceInput({ source: data.factory(), uri: 'chunk', clock: new FakeClock() });
      extractor.startChunk();
      while (await extractor.read(input));
    };
    const read = async () => {
      await readChunk(0, mediaStart);
      await readChunk(cuesStart, bytes.length);
      index = extractor.segmentIndex;
      for (const { position, sizeBytes } of index.slice(1)) await readChunk(position, position + sizeBytes);
      return false;
    };
    return { read };
  };
  const [video] = await samplesOf(bytes, { extractors: [{ ...matroskaExtractor(), create }] });
  expect(index.map(({ timeUs, durationUs }) => [timeUs, durationUs])).toEqual(
    [0, 1e6, 2e6].map((timeUs) => [timeUs, 1e6]),
  );
  expect(video).toEqual((await samplesOf(bytes))[0].slice(10));
});
