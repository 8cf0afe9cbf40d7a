import { fragmentedMp4Extractor } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { expect, it, onTestFinished } from 'vitest';
import { ExtractedTracks } from '../../../src/extractors/extraction/extracted-tracks.js';
import { DataSourceInput } from '../../../src/extractors/input/data-source-input.js';
import { coreModule } from '../../../src/wasm/core.js';
import { withMedia } from '../../support/reading.js';
import {
  AVC_CONFIG,
  box,
  fragment,
  fragmentOf,
  fragments,
  initSegment,
  join,
  readNumbered,
  u32,
  u64,
  videoEntry,
  zeros,
} from './build-mp4.js';

const withOptions = (bytes, options, use) => withMedia(bytes, use, { extractors: [fragmentedMp4Extractor(options)] });

const tracksOf = (bytes, options) =>
  withOptions(bytes, options, async (media) => {
    const tracks = media.tracks.map(() => []);
    await media.readSamples(({ trackIndex, timeUs, isKeyFrame, data }) =>
      tracks[trackIndex].push({ timeUs, isKeyFrame, data: Buffer.from(data) }),
    );
    return tracks;
  });

const firstTimeUs = async (bytes, options) => (await tracksOf(bytes, options))[0][0].timeUs;

it('believes only the first key frame of a run on request', async () => {
  const bytes = join(initSegment(), fragmentOf([zeros(4), zeros(4)]));
  expect(await tracksOf(bytes, {})).toMatchObject([[{ isKeyFrame: true }, { isKeyFrame: true }]]);
  expect(await tracksOf(bytes, { everyVideoFrameIsSyncFrame: true })).toMatchObject([
    [{ isKeyFrame: true }, { isKeyFrame: false }],
  ]);
});

it('ignores tfdt or edit lists on request', async () => {
  const bytes = join(initSegment({ edits: [[0, 100]] }), fragment(5));
  expect(await firstTimeUs(bytes, {})).toBe(4_900_000);
  expect(await firstTimeUs(bytes, { ignoreEditLists: true })).toBe(5_000_000);
  expect(await firstTimeUs(bytes, { ignoreTfdt: true })).toBe(-100_000);
});

it('reads emsg boxes of both versions', async () => {
  const messages = [
    box('emsg', u32(0), 'urn:a\0v\0', u32(10, 5, 20, 7), 'one'),
    box('emsg', u32(1 << 24, 10), u64(42), u32(20, 8), 'urn:b\0\0two'),
  ];
  const bytes = join(initSegment(), fragment(0), messages, box('emsg', 'broken'), fragment(1));
  expect((await tracksOf(bytes, { enableEmsgTrack: true }))[1]).toMatchObject([
    { timeUs: 1_500_000, data: join('urn:a\0v\0', u64(2000, 7), 'one') },
    { timeUs: 4_200_000, data: join('urn:b\0\0', u64(2000, 8), 'two') },
  ]);
});

it('copies caption data out of SEI units', async () => {
  const entry = Buffer.of(0xfc, 0x94, 0x20);
  const sei = join(Buffer.of(6, 4, 14, 0xb5, 0, 0x31), 'GA94', Buffer.of(3, 0x41, 0xff), entry, Buffer.of(0xff, 0x80));
  const picture = join(u32(2), Buffer.of(5, 1));
  const bytes = join(
    initSegment({ entries: [videoEntry('avc1', AVC_CONFIG(4))] }),
    fragmentOf([picture, join(u32(sei.length), sei, picture)]),
  );
  const [, captions] = await tracksOf(bytes, { captionFormats: [{ sampleMimeType: 'application/cea-608' }] });
  expect(captions).toEqual([{ timeUs: 100_000, isKeyFrame: true, data: entry }]);
});

it('reads fragments by a side-loaded track', async () => {
  const sideLoadedTrack = { type: 'video', timescale: 500, format: { sampleMimeType: 'video/x-test' } };
  const [samples] = await tracksOf(join(fragments(2)), { sideLoadedTrack });
  expect([samples.length, samples[10].timeUs]).toEqual([20, 2_000_000]);
  expect(() => fragmentedMp4Extractor({ sideLoadedTrack: { ...sideLoadedTrack, timescale: 0 } })).toThrow(RangeError);
});

it('shares the offset of a timestamp adjuster, and seeks by it', async () => {
  const timestampAdjuster = { firstSampleTimeUs: 1_000_000 };
  expect(await firstTimeUs(join(initSegment(), fragment(7)), { timestampAdjuster })).toBe(1_000_000);
  await withOptions(join(initSegment(), fragment(9), fragment(10)), { timestampAdjuster }, async (media) => {
    expect((await readNumbered(media))[0]).toEqual([90, 3000]);
    await media.seekTo(1_500_000);
    expect((await readNumbered(media))[0]).toEqual([100, 4000]);
  });
});

it("tells a TTML track the adjuster's offset", async () => {
  const init = initSegment({ handler: 'subt', entries: [box('stpp', new Uint8Array(11))] });
  await withOptions(join(init, fragment(7)), { timestampAdjuster: { offsetUs: -2e6 } }, async (media) => {
    const samples = [];
    await media.readSamples(({ timeUs, format }) => void samples.push([timeUs, format.subsampleOffsetUs]));
    expect(samples[0]).toEqual([5e6, -2e6]);
  });
});

/** Feeds `[bytes, startUs]` pairs as separate inputs. Returns each one's count of samples and first time, or its error. */
async function readSegments(segments, options = {}) {
  const core = await coreModule.acquire();
  onTestFinished(() => core.release());
  const output = new ExtractedTracks(core);
  const extractor = await fragmentedMp4Extractor({ ...options, isSegmented: true }).create(output);
  const results = [];
  for (const [bytes, startUs = 0] of segments) {
    const source = new FakeDataSet({ bytes }, { access: 'sequential', chunkBytes: () => 33 }).factory();
    const input = new DataSourceInput({ source, uri: 'bytes', clock: new FakeClock() });
    let errorCode;
    await extractor.seek(input, startUs);
    try {
      while (await extractor.read(input));
    } catch (error) {
      errorCode = error.errorCode;
    }
    const times = [];
    for (let sample; (sample = output.settle()[0].queue.read());) times.push(sample.timeUs);
    results.push(errorCode ?? [times.length, times[0]]);
  }
  return results;
}

it('takes segments in any order, also after one that is cut short', async () => {
  const segments = [
    [initSegment()],
    [fragment(5)],
    [fragment(2).subarray(0, -9)],
    [fragment(1)],
    [fragment(0, { hasTime: false }), 8e6],
  ];
  expect(await readSegments(segments)).toEqual([[0, undefined], [10, 5e6], 3001, [10, 1e6], [10, 8e6]]);
});

it('follows a new initialisation segment, and adjusts the times of segments', async () => {
  const segments = [[join(initSegment(), fragment(5))], [initSegment({ timescale: 500 })], [fragment(3)]];
  expect(await readSegments(segments, { timestampAdjuster: { firstSampleTimeUs: 0 } })).toEqual([
    [10, 0],
    [0, undefined],
    [10, 1e6],
  ]);
});
