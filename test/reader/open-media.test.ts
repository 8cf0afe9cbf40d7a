import { openMedia, SampleFlag } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { audioOf, collectAudio, collectSamples, withMedia } from '../support/reading.js';
import { songFrames, songWav, stretchesOf } from '../support/songs.js';

const RAW = { sampleMimeType: 'audio/raw', pcmEncoding: 'f32le', sampleRate: 1000, channelCount: 1 };

/** An extractor of the user's own that gives 100 frames of song `a` for each `[startMs, timeMs, extras]`. */
function scripted(samples, format = {}) {
  const song = songFrames('a', 2000);
  const create = (output) => ({
    async read() {
      const track = output.addTrack('audio');
      output.addTrack('video');
      output.endTracks();
      output.setSeekMap({ isSeekable: false });
      track.setFormat({ ...RAW, ...format });
      for (const [startMs, timeMs, extras] of samples) {
        const data = new Uint8Array(song.buffer, 4 * startMs, 400);
        track.writeSample({ timeUs: 1000 * timeMs, flags: SampleFlag.KEY_FRAME, data, ...extras });
      }
      return false;
    },
    async seek() {},
  });
  return { extractors: [{ name: 'scripted', sniff: async () => true, create }] };
}

const hear = async (options) => stretchesOf((await audioOf(Uint8Array.of(0), options)).planes[0]);

describe('opening', () => {
  it('says what is wrong with the input', async () => {
    await expect(openMedia(new Uint8Array(0))).rejects.toMatchObject({
      errorCode: 3003,
      message: 'the bytes: it is empty',
    });
    await expect(openMedia(new TextEncoder().encode('<html>'.repeat(99)))).rejects.toMatchObject({ errorCode: 3003 });
    await expect(openMedia(songWav('a', 100).subarray(0, 30))).rejects.toMatchObject({ errorCode: 3001 });
    await expect(openMedia(42)).rejects.toThrow(TypeError);
  });

  it('gives up a declared track that never gets a format', async () => {
    const tracks = await withMedia(Uint8Array.of(0), (media) => media.tracks, scripted([[0, 0]]));
    expect(tracks).toEqual([{ index: 0, type: 'audio', format: RAW }]);
  });
});

describe('decodeAudio', () => {
  it('trims the delay and a padding that is longer than a sample', async () => {
    const samples = [0, 100, 200, 300].map((ms) => [ms, ms]);
    expect(await hear(scripted(samples, { encoderDelay: 130, encoderPadding: 150 }))).toEqual(['a 130-250']);
  });

  it('names a codec that it lacks, even where the track has no sample', async () => {
    const decoding = hear(scripted([], { sampleMimeType: 'audio/x-mine' }));
    await expect(decoding).rejects.toMatchObject({
      errorCode: 4005,
      message: 'the bytes: no decoder for audio/x-mine',
    });
  });

  it('applies the trims that samples carry', async () => {
    const samples = [
      [0, 0, { trimEndFrames: 40 }],
      [100, 100, { trimStartFrames: 120 }],
      [200, 200],
    ];
    expect(await hear(scripted(samples))).toEqual(['a 0-60', 'a 220-300']);
  });

  it('inserts and drops nothing for jitter or a clock that jumps back', async () => {
    expect(
      await hear(
        scripted([
          [0, 0],
          [100, 160],
          [200, 170],
          [300, -5000],
          [400, -4900],
        ]),
      ),
    ).toEqual(['a 0-500']);
  });

  it('follows a seek that is made while it runs', async () => {
    const frames = [];
    await withMedia(songWav('a', 2000), async (media) => {
      for await (const { planes } of media.decodeAudio()) {
        const isFirst = frames.length === 0;
        frames.push(...planes[0]);
        if (isFirst) await media.seekTo(1_234_000);
      }
    });
    expect(stretchesOf(frames)).toEqual(['a 0-100', 'a 1234-2000']);
  });

  it('starts at the very frame after a seek in compressed sound', async () => {
    const bytes = fixtureBytes('mp4/12345-frames.m4a');
    const { sampleRate, planes } = await audioOf(bytes);
    const rest = await withMedia(
      bytes,
      async (media) => (await media.seekTo(200_000), collectAudio(media.decodeAudio())),
    );
    expect(rest.planes[0]).toEqual(planes[0].subarray(0.2 * sampleRate));
  });
});

describe('readSamples', () => {
  it('waits for a promise from the callback', async () => {
    let [running, mostRunning, count] = [0, 0, 0];
    const onSample = async () => {
      mostRunning = Math.max(mostRunning, ++running);
      await new Promise((resolve) => setImmediate(resolve));
      [running, count] = [running - 1, count + 1];
    };
    await withMedia(songWav('a', 1000), (media) => media.readSamples(onSample));
    expect([mostRunning, count]).toEqual([1, 10]);
  });

  it('reads all again after a seek to the start', async () => {
    await withMedia(fixtureBytes('ts/h264-aac.ts'), async (media) => {
      const first = await collectSamples(media);
      await media.seekTo(0);
      expect(await collectSamples(media)).toEqual(first);
    });
  });

  it('ends at close, which ends the transfer', async () => {
    const data = new FakeDataSet({ a: songWav('a', 60_000) }, { chunkBytes: () => 1024 });
    const media = await openMedia('a', { dataSourceFactory: data.factory });
    let count = 0;
    await media.readSamples(() => ++count === 3 && media.close());
    expect([count, data.openCount]).toEqual([3, 0]);
    await expect(media.seekTo(0)).rejects.toThrow('closed');
  });
});
