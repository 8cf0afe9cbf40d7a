import { openMedia } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { samplesInPieces, withMedia } from '../../support/reading.js';
import { box, fragment, fragments, initSegment, join, mfra, plainMp4, readNumbered, sidx } from './build-mp4.js';
import { u32, videoEntry } from './build-mp4.js';

const INIT = initSegment();
const indicesOf = async (bytes) => (await withMedia(bytes, readNumbered)).map(([index]) => index);
const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

describe('indexes', () => {
  const parts = range(0, 100).map((second) => fragment(second, { sizeBytes: 4000 + 2000 * (second % 7) }));
  const groups = range(0, 10).map((at) => {
    const group = parts.slice(10 * at, 10 * at + 10);
    return join(sidx(group, { startSecond: 10 * at }), group);
  });

  it.each([
    ['one sidx', join(INIT, sidx(parts), parts), 1, 1],
    ['a hierarchy of sidx', join(INIT, sidx(groups, { seconds: 10, isIndex: true }), groups), 1, 2],
    ['mfra', join(INIT, parts, mfra(parts, INIT.length)), 3, 1],
    ['several sidx', join(INIT, groups), 3, 4],
    ['none', join(INIT, parts), 3, 4],
  ])('finds the duration and seeks with %s', async (_, bytes, openRequests, seekRequests) => {
    for (const access of ['remote', 'local']) {
      const data = new FakeDataSet({ media: bytes }, { access });
      const media = await openMedia('media', { dataSourceFactory: data.factory });
      expect([media.durationUs, media.isSeekable]).toEqual([100_000_000, true]);
      const requestsToOpen = data.requests.length;
      await media.seekTo(67_450_000);
      expect(await readNumbered(media, 1)).toEqual([[670, 67_000]]);
      if (access === 'local') continue;
      expect(requestsToOpen).toBeLessThanOrEqual(openRequests);
      expect(data.requests.length - requestsToOpen).toBeLessThanOrEqual(seekRequests);
      expect(data.bytesRead).toBeLessThan(bytes.length / 6);
    }
  });

  it('does without a sidx box whose first offset is past any file', async () => {
    const index = box('sidx', u32(1 << 24, 1, 1000, 0, 0, 0x8000_0000, 0, 1, 5000, 100_000, 0));
    const data = new FakeDataSet({ media: join(INIT, index, parts) }, { access: 'remote' });
    const media = await openMedia('media', { dataSourceFactory: data.factory });
    await media.seekTo(67_450_000);
    expect(await readNumbered(media, 1)).toEqual([[670, 67_000]]);
  });

  it('seeks exactly among fragments that do not state their time', () =>
    withMedia(join(INIT, fragments(5, { hasTime: false })), async (media) => {
      await media.seekTo(3_500_000);
      expect(await readNumbered(media, 1)).toEqual([[30, 3000]]);
    }));

  it("takes a stream's duration from mehd", () => {
    const bytes = join(initSegment({}, box('mehd', u32(0, 3000))), fragments(3));
    const data = new FakeDataSet({ media: bytes }, { access: 'sequential' });
    const check = (media) => expect([media.durationUs, media.isSeekable]).toEqual([3_000_000, false]);
    return withMedia('media', check, { dataSourceFactory: data.factory });
  });
});

describe('times', () => {
  it('counts positions from the start of media that was cut from a live stream', () => {
    const startTicks = 1_700_000_000_000;
    return withMedia(join(INIT, fragments(4, { startTicks })), async (media) => {
      expect(media.durationUs).toBe(4_000_000);
      await media.seekTo(2_000_000);
      expect(await readNumbered(media, 1)).toEqual([[20, startTicks + 2000]]);
    });
  });

  it('shifts by a single edit', async () => {
    const [first] = await withMedia(join(initSegment({ edits: [[0, 200]] }), fragments(1)), readNumbered);
    expect(first).toEqual([0, -200]);
  });
});

describe('awkward files', () => {
  const [first, second, third] = fragments(3);

  it('reads one that is marked fragmented and is not', () =>
    withMedia(plainMp4([{ handler: 'soun', ticks: 128, edits: [[1000, 200]] }], box('mvex')), async (media) => {
      expect([media.durationUs, media.tracks[0].format.encoderDelay]).toEqual([1_000_000, 1600]);
      expect(await readNumbered(media)).toHaveLength(10);
    }));

  it('goes on at the next fragment after damage', async () => {
    const bytes = join(INIT, first, Buffer.from(second).fill(0xee, 0, 20), third, 'junk at the end');
    expect(await indicesOf(bytes)).toEqual([...range(0, 10), ...range(20, 30)]);
    expect((await samplesInPieces(bytes, { seed: 1 }))[0]).toHaveLength(20);
  });

  it.each([0, 0x7fffffff])('reads past an mdat size of %i', async (sizeBytes) => {
    const spoiled = Buffer.from(second);
    spoiled.writeUInt32BE(sizeBytes, spoiled.indexOf('mdat') - 4);
    expect(await indicesOf(join(INIT, first, spoiled, third))).toEqual(range(0, 30));
  });

  it('follows a further initialisation segment', () =>
    withMedia(join(INIT, first, initSegment({ entries: [videoEntry('av01')] }), second), async (media) => {
      const codecs = new Set();
      await media.readSamples(({ format }) => codecs.add(format.codecs));
      expect([...codecs]).toEqual(['test', 'av01']);
    }));

  it('lists the tracks of an initialisation segment alone', () =>
    withMedia(INIT, async (media) => expect([media.tracks.length, await readNumbered(media)]).toEqual([1, []])));

  it('says what a media segment alone lacks', async () => {
    await expect(openMedia(first)).rejects.toThrow(/initialisation segment/);
  });

  it('says that one is cut short within a moof box', async () => {
    await expect(indicesOf(join(INIT, first, second.subarray(0, 40)))).rejects.toThrow(/cut short/);
  });

  it('refuses a fragment with more samples than the limit', async () => {
    const spoiled = Buffer.from(second);
    spoiled.writeUInt32BE(2 ** 30, spoiled.indexOf('trun') + 8);
    await expect(indicesOf(join(INIT, first, spoiled))).rejects.toThrow('limit of 1,048,576');
  });
});
