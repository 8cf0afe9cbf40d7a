import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { adtsFrame, FRAME_US, join, payload } from '../../support/stream-bytes.js';
import { AUDIO, AUDIO_PID, movie, Nal, TsWriter, VIDEO, VIDEO_PID } from './ts-writer.js';

const WRAP_US = 2 ** 33 / 0.09;
const uneven = (picture) => (picture % 700 < 350 ? 3000 : 7000);
const stepsOf = (samples) => samples.slice(1).map(({ timeUs }, i) => timeUs - samples[i].timeUs);
const endOf = ([video, audio]) => Math.max(video.at(-1).timeUs + 100_000, audio.at(-1).timeUs + FRAME_US);

function open(bytes, access, use) {
  const data = new FakeDataSet({ media: bytes }, { access });
  return withMedia('media', (media) => use(media, data), { dataSourceFactory: data.factory });
}

/** Each track must go on from its key frame at or before the time, as in `whole`. */
async function expectSeek(media, whole, timeUs) {
  await media.seekTo(timeUs);
  const from = (samples) => samples.findLastIndex((sample) => sample.isKeyFrame && sample.timeUs <= timeUs);
  const summary = (samples) => [samples.length, samples[0], samples.at(-1)];
  const wanted = whole.map((samples) => summary(samples.slice(Math.max(0, from(samples)))));
  expect((await collectSamples(media)).map(summary), `at ${timeUs}`).toEqual(wanted);
}

describe('the clock', () => {
  it('runs through a wrap', async () => {
    expect(await samplesOf(movie({ seconds: 4, startUs: WRAP_US - 2e6 }))).toEqual(
      await samplesOf(movie({ seconds: 4 })),
    );
  });

  it.each([
    ['back', 1_400_000],
    ['ahead', 3_600_000_000],
  ])('goes on where it jumps %s', async (_, startUs) => {
    const bytes = join(movie({ seconds: 3 }), movie({ seconds: 3, startUs }));
    const [video, audio] = await samplesOf(bytes);
    expect(stepsOf(video)).toEqual(Array(59).fill(100_000));
    expect(audio).toHaveLength(2 * (await samplesOf(movie({ seconds: 3 })))[1].length);
    for (const stepUs of stepsOf(audio)) expect(Math.abs(stepUs - FRAME_US)).toBeLessThan(20_000);
    expect(await samplesInPieces(bytes, { seed: 3 })).toEqual([video, audio]);
  });

  it('keeps sound in step after a part whose sound is a little longer', async () => {
    const part = (soundFrames) => {
      const writer = new TsWriter().tables(VIDEO, AUDIO);
      for (let i = 0; i < 10; i++) {
        writer.pes(VIDEO_PID, 100_000 * i, join(Nal.parameterSets, Nal.idr([1])));
        if (i === 0) writer.pes(AUDIO_PID, 0, join(...Array(soundFrames).fill(adtsFrame([payload(20)]))));
      }
      return writer.bytes;
    };
    const frameCount = Math.round(1_300_000 / FRAME_US);
    const [video, audio] = await samplesOf(join(part(frameCount), part(5)));
    expect(Math.abs(audio[frameCount].timeUs - frameCount * FRAME_US)).toBeLessThan(12);
    expect(Math.abs(video[11].timeUs - 100_000 - audio[frameCount].timeUs)).toBeLessThan(12);
  });

  it('joins sound alone without a gap', async () => {
    const part = movie({ seconds: 2, video: null });
    const [audio] = await samplesOf(join(part, part, part));
    for (const stepUs of stepsOf(audio)) expect(Math.abs(stepUs - FRAME_US)).toBeLessThan(12);
  });

  it('keeps a gap of a few seconds', async () => {
    const [video] = await samplesOf(join(movie({ seconds: 1 }), movie({ seconds: 1, startUs: 6_400_000 })));
    expect(video[10].timeUs).toBe(5_000_000);
  });

  it('keeps a long still, whose next picture is decoded before it', async () => {
    const writer = new TsWriter().tables(VIDEO, AUDIO);
    const timesUs = [0, 100_000, 200_000, 25_000_000, 25_100_000, 25_200_000];
    for (let nowUs = 0; nowUs < 25_200_000; nowUs += 100_000) {
      const timeUs = timesUs[timesUs.indexOf(nowUs) + 1 || -1];
      if (timeUs) writer.pes(VIDEO_PID, timeUs, join(Nal.parameterSets, Nal.idr([1])), { decodeUs: nowUs });
      writer.pes(AUDIO_PID, nowUs, adtsFrame([payload(20)]));
    }
    const [video] = await samplesOf(writer.bytes);
    expect(video.map(({ timeUs }) => timeUs)).toEqual(timesUs.slice(1));
  });

  it('is not moved by one wrong stamp', async () => {
    const writer = new TsWriter().tables(VIDEO);
    const picture = join(Nal.parameterSets, Nal.idr([1]));
    for (let i = 0; i < 9; i++) writer.pes(VIDEO_PID, i === 4 ? 9e9 : 40_000 * i, picture);
    expect(stepsOf((await samplesOf(writer.bytes))[0])).toEqual(Array(8).fill(40_000));
  });

  it('counts sound from before the first stamp towards the duration', async () => {
    const { bytes } = new TsWriter()
      .tables(VIDEO, AUDIO)
      .pes(VIDEO_PID, 5_000_000, join(Nal.parameterSets, Nal.idr([1])))
      .pes(AUDIO_PID, 4_300_000, adtsFrame([payload(9)]))
      .pes(VIDEO_PID, 5_040_000, Nal.predicted([1]));
    expect(await withMedia(bytes, (media) => media.durationUs)).toBe(780_000);
  });
});

describe('a long stream whose clock wraps', async () => {
  const bytes = movie({ seconds: 200, startUs: WRAP_US - 90e6, pictureBytes: uneven });
  const whole = await samplesInPieces(bytes, { seed: 0 });

  it.each(['local', 'remote'])('has its duration and exact seeks when %s', (access) =>
    open(bytes, access, async (media, data) => {
      expect(media.durationUs).toBeCloseTo(endOf(whole), -1);
      expect(data.bytesRead).toBeLessThan(bytes.length / 3);
      for (const timeUs of [150_450_000, 89_990_000, 199_950_000, 500_000, 300e6, 0]) {
        await expectSeek(media, whole, timeUs);
      }
    }),
  );

  it('takes a few requests to open and to seek', async () => {
    for (const timeUs of [20e6, 60.5e6, 111.9e6, 170e6, 199e6]) {
      await open(bytes, 'remote', async (media, data) => {
        expect(data.requests).toHaveLength(3);
        await media.seekTo(timeUs);
        expect(data.requests.length - 3).toBeLessThanOrEqual(5);
        expect(data.bytesRead).toBeLessThan(1_500_000);
      });
    }
  });

  it('is not seekable from a pipe, and has its duration at the end', () =>
    open(bytes, 'sequential', async (media) => {
      expect([media.isSeekable, media.durationUs]).toEqual([false, undefined]);
      await media.readSamples(() => {});
      expect(media.durationUs).toBeCloseTo(endOf(whole), -1);
    }));
});

describe.each([
  ['a short file before a long one', [{ seconds: 20 }, { seconds: 70 }]],
  ['a leap ahead', [{ seconds: 50 }, { seconds: 40, startUs: 400e6 }]],
  ['many short files', Array(30).fill({ seconds: 3 })],
])('%s', async (_, parts) => {
  const bytes = join(...parts.map((part) => movie({ ...part, pictureBytes: () => 5000 })));
  const whole = await samplesInPieces(bytes, { seed: 0 });

  it('has its duration and exact seeks when local', () =>
    open(bytes, 'local', async (media) => {
      expect(media.durationUs).toBeCloseTo(endOf(whole), -1);
      for (const timeUs of [80e6, 19.5e6, 21.2e6, 52.5e6]) await expectSeek(media, whole, timeUs);
    }));

  it('has exact seeks when remote, once it has been read', () =>
    open(bytes, 'remote', async (media) => {
      expect(await collectSamples(media)).toEqual(whole);
      expect(media.durationUs).toBeCloseTo(endOf(whole), -1);
      for (const timeUs of [80e6, 21.2e6]) await expectSeek(media, whole, timeUs);
    }));
});
