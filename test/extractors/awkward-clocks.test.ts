// Recordings of streams: ten key frames or pictures a second, whose times must go on whatever the clock does.
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { collectSamples, samplesOf, withMedia } from '../support/reading.js';
import * as mkv from './matroska/build-matroska.js';
import * as mp4 from './mp4/build-mp4.js';

const tenths = (count, fromUs = 0) => Array.from({ length: count }, (_, index) => fromUs + 100_000 * index);
const timesOf = async (media) => (await collectSamples(media))[0].map(({ timeUs }) => timeUs);

const cluster = (second) =>
  mkv.cluster(
    1000 * second,
    tenths(10).map((us) => mkv.block(['frame'], { timeMs: us / 1000 })),
  );
const LIVE_HEAD = [mkv.EBML_HEADER, mkv.unsized(mkv.Id.SEGMENT, mkv.info(), mkv.tracks(mkv.videoTrack(1)))];
const WRITERS = {
  MP4: { head: mp4.initSegment(), second: (second) => mp4.fragment(0, { startTicks: 1000 * second }) },
  Matroska: { head: mkv.bytesOf(LIVE_HEAD), second: cluster },
};

describe.each(['local', 'remote', 'sequential'])('%s input', (access) => {
  function expectUnbroken(bytes, { seconds, startUs = 0 }) {
    const data = new FakeDataSet({ media: bytes }, { access, chunkBytes: () => 300 });
    const check = async (media) => {
      if (access !== 'sequential') expect(media.durationUs).toBe(1e6 * seconds);
      expect(await timesOf(media)).toEqual(tenths(10 * seconds, startUs));
      if (access === 'sequential') return;
      for (const second of [seconds - 1, 1, seconds - 2]) {
        await media.seekTo(1e6 * second);
        expect(await timesOf(media)).toEqual(tenths(10 * (seconds - second), startUs + 1e6 * second));
      }
    };
    return withMedia('media', check, { dataSourceFactory: data.factory });
  }

  describe.each(Object.keys(WRITERS))('%s', (name) => {
    const { head, second } = WRITERS[name];

    it.each([
      ['starts again', [0, 1, 2, 0, 1, 2, 0, 1]],
      ['steps back', [0, 1, 2, 3, 4, 2, 3]],
      ['wraps', [95_441, 95_442, 95_443, 0, 1]],
    ])('goes on where the clock %s', (_, clock) =>
      expectUnbroken(mp4.join(head, clock.map(second)), { seconds: clock.length, startUs: 1e6 * clock[0] }),
    );

    it('goes on after text between its parts', () => {
      const parts = [0, 1, 2].flatMap((at) => [second(at), '\r\nContent-Type: video\r\n\r\n']);
      return expectUnbroken(mp4.join(head, parts), { seconds: 3 });
    });

    it.each([
      ['at once', ''],
      ['after junk', '<html>Reconnecting</html>'],
    ])('goes on where headers come again %s, with a later clock', (_, junk) =>
      expectUnbroken(mp4.join(head, [0, 1].map(second), junk, head, [500, 501].map(second)), { seconds: 4 }),
    );
  });

  it('goes on where every fragment of MP4 states a time of zero', () =>
    expectUnbroken(mp4.join(WRITERS.MP4.head, [0, 0, 0, 0].map(WRITERS.MP4.second)), { seconds: 4 }));
});

it('counts MP4 from the end of a long empty edit', () =>
  withMedia(
    mp4.plainMp4([
      {
        edits: [
          [3_600_000, -1],
          [1000, 0],
        ],
      },
    ]),
    (media) => expect(media.durationUs).toBe(1e6),
  ));

it('times Vorbis at 96 kHz in WebM as in Ogg, also after a seek', async () => {
  const gapsOf = (times) => times.slice(2).map((timeUs) => Math.round(0.096 * (timeUs - times[1])));
  const [inOgg] = await samplesOf(fixtureBytes('matroska/vorbis-96k.ogg'));
  await withMedia(fixtureBytes('matroska/vorbis-96k.webm'), async (media) => {
    const times = await timesOf(media);
    expect(gapsOf(times)).toEqual(gapsOf(inOgg.map(({ timeUs }) => timeUs)));
    for (const timeUs of tenths(5, 33_333)) {
      await media.seekTo(timeUs);
      const sought = await timesOf(media);
      expect(sought[0]).toBeLessThanOrEqual(timeUs + times[1]);
      expect(sought).toEqual(times.slice(-sought.length));
    }
  });
});
