import { matroskaExtractor, openMedia, SelectionFlag } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { withTimePassing } from '../../support/data-sources.js';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { seededRandom } from '../../support/random.js';
import { collectAudio, collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';

const bytesOf = (name) => fixtureBytes(`matroska/${name}`);
const formatsOf = (name) => withMedia(bytesOf(name), (media) => media.tracks.map(({ format }) => format));

describe.each(['movie.mkv', 'live.mkv', 'vp9.webm', 'opus.webm', 'vorbis.webm', 'flac.mka', 'pcm.mka'])(
  '%s',
  (name) => {
    const bytes = bytesOf(name);

    it('has the packets that ffprobe finds', () =>
      withMedia(bytes, async (media) => {
        (await collectSamples(media)).forEach((samples, index) => {
          const { type, format } = media.tracks[index];
          const packets = fixturePackets(`matroska/${name}`).filter(([stream]) => stream === index);
          expect(samples.map((sample) => +sample.isKeyFrame)).toEqual(packets.map((packet) => packet[3]));
          if (type !== 'text') expect(samples.map((sample) => sample.sizeBytes)).toEqual(packets.map((p) => p[2]));
          // ffprobe takes CodecDelay off the times, and leaves them rounded.
          const delayUs = format.codecs === 'opus' ? 7000 : 0;
          const errorsUs = samples.map(({ timeUs }, at) => Math.abs(timeUs - delayUs - packets[at][1]));
          expect(Math.max(...errorsUs)).toBeLessThanOrEqual(type === 'audio' ? 1500 : 0);
        });
      }));

    it.each(['sequential', 'remote', 'local'])(
      'gives the same samples in random pieces of %s input',
      async (access) => {
        const whole = await samplesOf(bytes);
        for (let seed = 0; seed < 4; seed++) expect(await samplesInPieces(bytes, { seed, access })).toEqual(whole);
      },
    );

    it('never goes back in a stream', async () => {
      const data = new FakeDataSet({ media: bytes }, { access: 'sequential', chunkBytes: () => 7 });
      await samplesOf('media', { dataSourceFactory: data.factory });
      expect(data.requests).toHaveLength(1);
    });

    it('gives the same samples when reads fail', async () => {
      const failed = new Set();
      const beforeRead = (_, position) => {
        if (failed.size < failed.add(position).size && failed.size % 3 === 0) throw new Error('the line dropped');
      };
      const data = new FakeDataSet({ media: bytes }, { chunkBytes: () => 300, beforeRead });
      const clock = new FakeClock();
      const samples = await withTimePassing(clock, samplesOf('media', { dataSourceFactory: data.factory, clock }));
      expect(failed.size).toBeGreaterThan(3);
      expect(samples).toEqual(await samplesOf(bytes));
    });

    it('keeps the whole samples of a cut, and then fails', async () => {
      const whole = await samplesOf(bytes);
      const random = seededRandom(1);
      const start = Buffer.from(bytes).indexOf('1f43b675', 0, 'hex');
      const cuts = Array.from({ length: 20 }, () => start + Math.floor((bytes.length - start) * random()));
      let lastCount = 0;
      for (const sizeBytes of cuts.sort((a, b) => a - b)) {
        const { tracks, errorCode } = await samplesOf(bytes.subarray(0, sizeBytes)).then(
          (all) => ({ tracks: all }),
          (error) => error,
        );
        tracks.forEach((samples, index) => expect(samples).toEqual(whole[index].slice(0, samples.length)));
        const count = tracks.flat().length;
        expect(errorCode, `${sizeBytes}`).toBe(count < whole.flat().length ? 3001 : undefined);
        expect(count).toBeGreaterThanOrEqual(lastCount);
        lastCount = count;
      }
    });

    it.each(['local', 'remote'])('seeks %s input to the key frame at or before each time', (access) => {
      const data = new FakeDataSet({ media: bytes }, { access, chunkBytes: () => 200 });
      const check = async (media) => {
        const [all] = await collectSamples(media);
        for (const share of [0.9, 0.3, 0.6, 0]) {
          const timeUs = Math.floor(share * media.durationUs);
          await media.seekTo(timeUs);
          const first = all.findLastIndex((sample) => sample.isKeyFrame && sample.timeUs <= timeUs);
          expect((await collectSamples(media))[0]).toEqual(all.slice(Math.max(0, first)));
        }
      };
      return withMedia('media', check, { dataSourceFactory: data.factory });
    });
  },
);

describe('formats', () => {
  it('have the language, label and flags of their tracks', async () => {
    expect(await formatsOf('movie.mkv')).toMatchObject([
      { id: '1', containerMimeType: 'video/x-matroska', codecs: 'avc1.64000A', width: 64, height: 48, frameRate: 10 },
      { codecs: 'mp4a.40.2', sampleRate: 22050, language: 'de', label: 'Ton', selectionFlags: SelectionFlag.DEFAULT },
      { sampleMimeType: 'application/x-subrip', selectionFlags: SelectionFlag.FORCED },
      { sampleMimeType: 'text/x-ssa', selectionFlags: 0 },
    ]);
  });

  it('name each codec, and list one that is unknown', async () => {
    const formats = await formatsOf('codecs.mkv');
    expect(formats.map((format) => `${format.sampleMimeType} ${format.codecs}`)).toEqual([
      expect.stringMatching(/^video\/hevc hvc1\.1\.6\.L\d+/),
      'video/x-vnd.on2.vp8 vp8',
      'video/mp4v-es mp4v.20.1',
      'video/mpeg2 mp4v.61',
      expect.stringMatching(/^audio\/mpeg \S/),
      expect.stringMatching(/^audio\/mpeg-L2 \S/),
      'audio/ac3 ac-3',
      'audio/eac3 ec-3',
      'audio/alac alac',
      'audio/raw ipcm',
      expect.stringMatching(/^audio\/g711-alaw/),
      'audio/x-unknown undefined',
    ]);
    expect(formats[8].initializationData[0]).toHaveLength(24);
    expect(formats[9]).toMatchObject({ pcmEncoding: 's24be', sampleRate: 32000, channelCount: 1 });
  });

  it.each([
    ['flac.mka', ['fLaC']],
    ['opus.webm', ['Opus', expect.anything(), expect.anything()]],
    ['vorbis.webm', ['\x01vor', '\x05vor']],
  ])('have the headers of %s', async (name, starts) => {
    const [{ initializationData }] = await formatsOf(name);
    expect(initializationData.map((data) => String.fromCharCode(...data.subarray(0, 4)))).toEqual(starts);
  });
});

describe('sound', () => {
  it('has the delay and padding that leave the frames which were encoded', async () => {
    let queue;
    const factory = matroskaExtractor();
    const create = (output) => {
      const addTrack = output.addTrack.bind(output);
      return factory.create(Object.assign(output, { addTrack: (type) => (queue = addTrack(type)) }));
    };
    const check = async (media) => {
      let frames = -media.tracks[0].format.encoderDelay;
      await media.readSamples(({ timeUs }) => {
        expect(timeUs % 20_000).toBe(0);
        frames += 960;
      });
      await media.seekTo(media.durationUs);
      while (queue.writeIndex - queue.readIndex > 1) queue.skip();
      expect(frames - queue.peek().trimEndFrames).toBe(12345);
    };
    await withMedia(bytesOf('opus.webm'), check, { extractors: [{ ...factory, create }] });
  });

  // The Vorbis file states no padding, so ffmpeg too decodes its last packet whole.
  it.each([
    ['opus.webm', 48000, 12345],
    ['vorbis.webm', 44100, 13120],
  ])('of %s has the duration of the frames which it decodes to', (name, sampleRate, frames) =>
    withMedia(bytesOf(name), (media) => expect(Math.round((media.durationUs * sampleRate) / 1e6)).toBe(frames)),
  );

  it('has times that are exact to the frame', async () => {
    const [samples] = await samplesOf(bytesOf('flac.mka'));
    samples.forEach(({ timeUs }, index) => expect(timeUs).toBe(Math.round((index * 576e6) / 22050)));
  });

  it.each([
    ['pcm.mka', 7777],
    ['movie.mkv', 44_444],
  ])('of %s goes on at the very frame after a seek', (name, frame) =>
    withMedia(bytesOf(name), async (media) => {
      const { planes } = await collectAudio(media.decodeAudio());
      await media.seekTo((1e6 * frame) / 22050);
      const [rest] = (await collectAudio(media.decodeAudio())).planes;
      expect(rest.length).toBe(planes[0].length - frame);
    }),
  );
});

describe('a duration that is not stated', () => {
  it.each([
    ['local', true],
    ['remote', true],
    ['sequential', false],
  ])('is found in %s input: %s', async (access, isFound) => {
    const data = new FakeDataSet({ media: bytesOf('live.mkv') }, { access });
    const { durationUs, isSeekable } = await withMedia(
      'media',
      (media) => ({ durationUs: media.durationUs, isSeekable: media.isSeekable }),
      { dataSourceFactory: data.factory },
    );
    expect(isSeekable).toBe(isFound);
    expect(durationUs).toBe(isFound ? Math.round((66 * 1024e6) / 22050) : undefined);
  });
});

it.each([
  ['movie.mkv', 2, '1\n00:00:00,000 --> 00:00:01,234\nGrüße'],
  ['movie.mkv', 3, 'Dialogue: 0:00:00:00,0:00:01:23,0,0,Default,,0,0,0,,Grüße'],
  ['vp9.webm', 1, 'WEBVTT\n\n00:00:00.000 --> 00:00:01.234\nGrüße'],
])('keeps the duration of a cue in %s, track %i', (name, index, text) =>
  withMedia(bytesOf(name), async (media) => {
    const cues = [];
    await media.readSamples(({ trackIndex, data }) => trackIndex === index && cues.push(Buffer.from(data).toString()));
    expect(cues[0]).toBe(text);
  }),
);

it('reads tags, chapters and the cover', async () => {
  const media = await openMedia(bytesOf('movie.mkv'));
  expect(media.containerName).toBe('Matroska');
  expect(media.metadata).toMatchObject({
    ...{ title: 'Plucked', artist: 'Ünal', albumTitle: 'Notes', date: '1999-03-31' },
    ...{ trackNumber: 3, totalTrackCount: 12, artwork: { mimeType: 'image/png', pictureType: 3 } },
    chapters: [{ title: 'First' }, { title: 'Second' }],
  });
  media.close();
});
