import { openMedia } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { expectCutsToKeepTheirStart } from '../../support/damage.js';
import { samplesWithFailingReads } from '../../support/failing-reads.js';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { hashOf, id3Tag, join, packBits, payload, randomBytes } from '../../support/stream-bytes.js';
import { flacHeader, frame, frameHeader } from './build-flac.js';

const stereo = fixtureBytes('flac-files/stereo.flac');
const [expected] = await samplesOf(stereo);
const BLOCK_US = 125_000;
const framesFrom = (first, count) => Array.from({ length: count }, (_, i) => frame(first + i, payload(1000, i % 7)));

/** `timesUs` defaults to one block after the other. */
async function expectFrames(bytes, frames, timesUs = frames.map((_, index) => index * BLOCK_US)) {
  const wanted = frames.map((data, index) => ({ hash: hashOf(data), timeUs: timesUs[index] }));
  expect((await samplesOf(bytes))[0]).toMatchObject(wanted);
  expect((await samplesInPieces(bytes, { seed: 3 }))[0]).toMatchObject(wanted);
}

describe('a FLAC file', () => {
  it('has the frames that ffprobe finds, its format, length and title', async () => {
    const rows = expected.map(({ timeUs, sizeBytes, isKeyFrame }) => [0, timeUs, sizeBytes, +isKeyFrame]);
    expect(rows).toEqual(fixturePackets('flac-files/stereo.flac'));
    await withMedia(stereo, ({ tracks, durationUs, metadata }) => {
      const initializationData = [join('fLaC', [0x80], stereo.subarray(5, 42))];
      expect(tracks[0].format).toMatchObject({
        codecs: 'flac',
        sampleRate: 11025,
        channelCount: 2,
        initializationData,
      });
      expect([durationUs, metadata.title]).toEqual([1_000_000, 'Plucks']);
    });
  });

  it.each(['local', 'remote', 'sequential'])('reads the same in pieces, between tags, when %s', async (access) => {
    const tagged = join(id3Tag(stereo), new Uint8Array(99), stereo, 'TAG', randomBytes(200_000));
    for (const seed of [1, 2]) expect(await samplesInPieces(tagged, { seed, access })).toEqual([expected]);
  });

  it('reads the same when reads fail', async () => expect(await samplesWithFailingReads(stereo)).toEqual([expected]));

  it('cut short gives its whole frames', () =>
    expectCutsToKeepTheirStart(stereo, [11_001, 20_000, 33_333, stereo.length - 1]));

  it('says so when it has no frame', () => expect(openMedia(flacHeader())).rejects.toThrow('no whole frame'));

  it('has its picture as artwork', () => {
    const sized = (bytes) => join(packBits([bytes.length, 32]), bytes);
    const picture = join(packBits([3, 32]), sized('image/png'), sized(''), new Uint8Array(16), sized([1, 2, 3]));
    return withMedia(join(flacHeader({ blocks: [[6, picture]] }), ...framesFrom(0, 1)), ({ metadata }) => {
      expect(metadata.artwork).toMatchObject({ mimeType: 'image/png', data: Uint8Array.of(1, 2, 3) });
    });
  });
});

describe('FLAC frames', () => {
  const frames = framesFrom(0, 6);

  it('are not split by a header, or by whole frames, within their sound', () => {
    const inner = join(frame(40, payload(100)), frame(41, payload(100)));
    const sounds = [frameHeader(9, 1000), inner].map((bytes) => join(payload(50), bytes, payload(950 - bytes.length)));
    const tricky = [frame(0, sounds[0]), frame(1, sounds[1]), frames[2], frame(3, sounds[1])];
    return expectFrames(join(flacHeader(), ...tricky), tricky);
  });

  it.each([true, false])('may vary in size, with the bit that says so %s', (isVariable) => {
    const starts = [0, 16, 4016, 4616, 70_151];
    const varied = starts.slice(1).map((end, i) => frame(starts[i], payload(end - starts[i]), { isVariable }));
    const timesUs = starts.map((start) => start * 125);
    return expectFrames(join(flacHeader(), ...varied), varied, timesUs);
  });

  it('keep their times around one whose header is damaged', () => {
    const bytes = join(flacHeader(), ...frames.slice(0, 2), [0], frames[2].subarray(1), ...frames.slice(3));
    const kept = [0, 1, 3, 4, 5];
    const [wanted, timesUs] = [kept.map((index) => frames[index]), kept.map((index) => index * BLOCK_US)];
    return expectFrames(bytes, wanted, timesUs);
  });

  it('are found and timed despite a wrong block size and a missing last flag', () => {
    const header = flacHeader({ blockFrames: 17 });
    header[4] = 0;
    return expectFrames(join(header, ...frames), frames);
  });

  it('are found after a megabyte of false headers', () => {
    const junk = Buffer.alloc(1_000_000, join(frameHeader(0, 65_535), [0b10]));
    return expectFrames(join(flacHeader(), junk, new Uint8Array(70_000), ...frames), frames);
  });

  it('may start in mid-stream', () =>
    withMedia(join(flacHeader(), frames[0].subarray(500), ...framesFrom(8000, 6)), async (media) => {
      expect(media.durationUs).toBe(6 * BLOCK_US);
      await media.seekTo(4.5 * BLOCK_US);
      expect((await collectSamples(media))[0].map(({ timeUs }) => timeUs / BLOCK_US)).toEqual([8004, 8005]);
    }));

  it('go on in time where another file, at another rate, is appended', () => {
    const faster = [0, 1].map((number) => frame(number, payload(1000), { kilohertz: 16 }));
    return withMedia(join(flacHeader({ totalFrames: 6000 }), ...frames, flacHeader(), ...faster), async (media) => {
      expect(media.durationUs).toBe(7 * BLOCK_US);
      await media.seekTo(5 * BLOCK_US);
      const seen = [];
      await media.readSamples(({ timeUs, format }) => void seen.push(`${timeUs / BLOCK_US}@${format.sampleRate}`));
      expect(seen).toEqual(['5@8000', '6@16000', '6.5@16000']);
    });
  });
});

describe('seeking in FLAC', () => {
  const frames = framesFrom(0, 4000);
  const sound = join(...frames);
  const offsetOf = (index) => frames.slice(0, index).reduce((sum, { length }) => sum + length, 0);
  const tableOf = (offset) =>
    join(...[0, 1000, 2000, 3000].map((index) => packBits([1000 * index, 64], [offset(index), 64], [1000, 16])));
  const headers = {
    'a table': { totalFrames: 4e6, blocks: [[3, join(tableOf(offsetOf), new Uint8Array(18).fill(255))]] },
    'a wrong table': { totalFrames: 4e6, blocks: [[3, tableOf((index) => 77 * index)]] },
    'no table': { totalFrames: 4e6 },
    'no total': {},
    'too small a total': { totalFrames: 5000 },
  };

  describe.each(['local', 'remote'])('when %s', (access) => {
    it.each(Object.keys(headers))('is exact and cheap with %s', (name) => {
      const data = new FakeDataSet({ media: join(flacHeader(headers[name]), sound) }, { access });
      const use = async (media) => {
        expect(media.durationUs).toBe(4000 * BLOCK_US);
        for (const index of [3456, 1234, 3999, 1]) {
          const [requestCount, bytesRead] = [data.requests.length, data.bytesRead];
          await media.seekTo(index * BLOCK_US + 5);
          expect(data.requests.length - requestCount).toBeLessThanOrEqual(name === 'a wrong table' ? 5 : 3);
          expect(data.bytesRead - bytesRead).toBeLessThan(800_000);
          const [[first]] = await collectSamples(media);
          expect(first).toMatchObject({ timeUs: index * BLOCK_US, hash: hashOf(frames[index]) });
        }
      };
      return withMedia('media', use, { dataSourceFactory: data.factory });
    });
  });
});
