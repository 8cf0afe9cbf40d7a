import { mp4Extractor, openMedia, PlaybackError, SelectionFlag } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { seededRandom } from '../../support/random.js';
import { audioOf, collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';

const LAYOUTS = ['movie', 'index-last', 'fragmented', 'fragmented-sidx', 'fragmented-bare', 'fragmented-partly']
  .map((name) => `mp4/${name}.mp4`)
  .concat('mp4/rotated.mov');

/** So that one read does not bring the whole file. */
function withSmallReads(bytes, use) {
  const data = new FakeDataSet({ media: bytes }, { access: 'local', chunkBytes: () => 100 });
  return withMedia('media', use, { dataSourceFactory: data.factory });
}

describe.each(LAYOUTS)('%s', (name) => {
  const bytes = fixtureBytes(name);

  it('has the packets that ffprobe finds', () =>
    withMedia(bytes, async (media) => {
      const tracks = await collectSamples(media);
      expect(tracks).toHaveLength(2);
      tracks.forEach((samples, index) => {
        const packets = fixturePackets(name).filter(([stream]) => stream === index);
        // ffprobe takes the encoder delay off the times, where we give it in the format.
        const { encoderDelay = 0, sampleRate = 1 } = media.tracks[index].format;
        const delayUs = (1e6 * encoderDelay) / sampleRate;
        expect(samples.map((sample) => [sample.sizeBytes, +sample.isKeyFrame])).toEqual(packets.map((p) => p.slice(2)));
        samples.forEach(({ timeUs }, at) => expect(Math.abs(timeUs - delayUs - packets[at][1])).toBeLessThan(2));
      });
      expect(Math.abs(media.durationUs - 3e6)).toBeLessThanOrEqual(250_000);
    }));

  it.each(['sequential', 'remote', 'local'])('gives the same samples in random pieces of %s input', async (access) => {
    const whole = await samplesOf(bytes);
    for (let seed = 0; seed < 5; seed++) expect(await samplesInPieces(bytes, { seed, access })).toEqual(whole);
  });

  it('never goes back in a stream', async () => {
    const data = new FakeDataSet({ media: bytes }, { access: 'sequential', chunkBytes: () => 7 });
    await samplesOf('media', { dataSourceFactory: data.factory });
    expect(data.requests).toHaveLength(1);
  });

  it('knows the key frames around a time', async () => {
    let seekMap;
    const factory = mp4Extractor();
    const create = (output) => {
      const setSeekMap = output.setSeekMap.bind(output);
      return factory.create(Object.assign(output, { setSeekMap: (map) => setSeekMap((seekMap = map)) }));
    };
    const check = async (media) => {
      const [video] = await collectSamples(media);
      const [first, second, last] = video.filter((sample) => sample.isKeyFrame).map((sample) => sample.timeUs);
      expect(seekMap.keyFramesAround(second - 1)).toEqual({ beforeUs: first, afterUs: second });
      expect(seekMap.keyFramesAround(second)).toEqual({ beforeUs: second, afterUs: second });
      expect(seekMap.keyFramesAround(last + 1)).toEqual({ beforeUs: last, afterUs: last });
    };
    await withMedia(bytes, check, { extractors: [{ ...factory, create }] });
  });

  it('seeks to the key frame at or before each time', () =>
    withSmallReads(bytes, async (media) => {
      const [video, audio] = await collectSamples(media);
      const keyTimes = video.filter((sample) => sample.isKeyFrame).map((sample) => sample.timeUs);
      for (const timeUs of [2_900_000, keyTimes[1], keyTimes[2] - 1, 500_000]) {
        await media.seekTo(timeUs);
        expect(await collectSamples(media)).toEqual([
          video.slice(video.findLastIndex((sample) => sample.isKeyFrame && sample.timeUs <= timeUs)),
          audio.slice(audio.findLastIndex((sample) => sample.timeUs <= timeUs)),
        ]);
      }
      await media.seekTo(0);
      expect(await collectSamples(media)).toEqual([video, audio]);
    }));

  it('gives only samples or a PlaybackError when it is mutated', async () => {
    const random = seededRandom(bytes.length);
    const headers = [
      ...Buffer.from(bytes)
        .toString('latin1')
        .matchAll(/[a-z]{3}[a-zC]/g),
    ].map(({ index }) => index);
    const pick = (values) => values[Math.floor(random() * values.length)];
    for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? 100); run++) {
      const mutated = bytes.slice();
      for (let count = 0; count < 3; count++) {
        mutated[pick(headers) - 4 + Math.floor(random() * 40)] = pick([0, 1, 0x7f, 0x80, 0xff, random() * 256]);
      }
      const reading =
        run % 2
          ? samplesInPieces(mutated, { seed: run, access: pick(['sequential', 'remote']) })
          : withMedia(mutated, (media) => media.seekTo(random() * 3e6).then(() => collectSamples(media)));
      await reading.catch((error) => {
        expect(error).toBeInstanceOf(PlaybackError);
        expect(error.cause, `run ${run}`).toBeInstanceOf(PlaybackError);
      });
    }
  });
});

describe('a file that is cut short', () => {
  it.each(['movie', 'fragmented', 'fragmented-sidx'])('gives the whole samples of %s, and says so', async (name) => {
    const bytes = fixtureBytes(`mp4/${name}.mp4`);
    const whole = await samplesOf(bytes);
    const cut = bytes.subarray(0, Buffer.from(bytes).lastIndexOf('mdat') + 50 + (name === 'movie' ? 8000 : 0));
    for (const read of [() => samplesOf(cut), () => samplesInPieces(cut, { seed: 1 })]) {
      const error = await read().catch((error) => error);
      expect(error).toMatchObject({ errorCode: 3001, message: expect.stringContaining('cut short') });
      error.tracks.forEach((samples, index) => {
        expect(samples.length).toBeGreaterThan(10);
        expect(samples).toEqual(whole[index].slice(0, samples.length));
      });
    }
  });

  it.each([
    ['movie', 500, /cut short in the moov box/],
    ['index-last', 5000, /no moov box.*cut short/],
  ])('names what %s lacks after %i bytes', async (name, sizeBytes, message) => {
    await expect(openMedia(fixtureBytes(`mp4/${name}.mp4`).subarray(0, sizeBytes))).rejects.toThrow(message);
  });
});

describe('formats', () => {
  it('describes H.264 and AAC', () =>
    withMedia(fixtureBytes('mp4/movie.mp4'), ({ tracks: [video, audio], containerName, durationUs }) => {
      expect([containerName, durationUs]).toEqual(['MP4', 3_000_000]);
      expect(video.format).toMatchObject({ sampleMimeType: 'video/avc', codecs: 'avc1.64000A', width: 64, height: 48 });
      expect(video.format).toMatchObject({ frameRate: 10, rotationDegrees: 0, selectionFlags: SelectionFlag.DEFAULT });
      expect(video.format.initializationData.map((unit) => unit[4] & 0x1f)).toEqual([7, 8]);
      expect(video.format.language).toBeUndefined();
      expect(audio.format).toMatchObject({ codecs: 'mp4a.40.2', sampleRate: 22050, channelCount: 1, language: 'de' });
    }));

  it("reads QuickTime's entries and its rotation", () =>
    withMedia(fixtureBytes('mp4/rotated.mov'), ({ tracks: [video, audio] }) => {
      expect(video.format.rotationDegrees).toBe(270); // ffmpeg counts anticlockwise.
      expect(audio.format).toMatchObject({ codecs: 'mp4a.40.2', language: 'de' });
    }));

  it('tells a fragmented file by name', () =>
    withMedia(fixtureBytes('mp4/fragmented.mp4'), (media) => expect(media.containerName).toBe('fragmented MP4')));
});

describe.each([11025, 12345, 11030])('AAC of %i frames', (frameCount) => {
  const bytes = fixtureBytes(`mp4/${frameCount}-frames.m4a`);

  it('decodes to exactly that many', async () => {
    expect((await audioOf(bytes)).planes[0]).toHaveLength(frameCount);
  });

  it('has exactly that duration', () =>
    withMedia(bytes, (media) => expect(media.durationUs).toBe(Math.round((frameCount * 1e6) / 22050))));
});
