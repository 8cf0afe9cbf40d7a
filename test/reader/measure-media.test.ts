import { readFileSync } from 'node:fs';
import * as exowasm from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { measureMedia } from '../../src/reader/measure-media.js';
import { tone } from '../cli/tone.js';

const fixture = (name) => readFileSync(new URL(`../../fixtures/media/${name}`, import.meta.url));
const { bytes: wav } = tone({ frameCount: 44_100 });

/** Each pass takes `passUs(run)` on the clock, where run 0 is the warm-up. */
async function measure(bytes, passUs, options) {
  const clock = new FakeClock();
  const passCounts = [];
  let run;
  const result = await measureMedia(bytes, {
    ...options,
    clock,
    openMedia(input) {
      if (run !== undefined) passCounts[run] = (passCounts[run] ?? 0) + 1;
      clock.advanceUs(passUs(run ?? 0));
      return exowasm.openMedia(input);
    },
    onProgress(_job, next) {
      run = next;
      clock.advanceUs(777_000);
    },
  });
  return { ...result, passCounts };
}

it('gives rates at the median, which neither the warm-up nor an outlier moves', async () => {
  const timesUs = [5_000_000, 600_000, 400_000, 9_000_000, 500_000, 450_000];
  const { measurements, passCounts } = await measure(wav, (run) => timesUs[run], { runs: 5, only: 'extract' });
  expect(measurements).toMatchObject([
    { work: 'extract', passTimesUs: timesUs.slice(1), medianUs: 500_000, spread: 0.15, timesRealTime: 4 },
  ]);
  expect(measurements[0].megabytesPerSecond).toBeCloseTo((2 * wav.length) / 1e6, 9);
  expect(measurements[0].samplesPerSecond).toBe(2 * measurements[0].sampleCount);
  expect(passCounts).toEqual([1, 1, 1, 1, 1, 1]);
});

it('interpolates between an even number of runs, and gives one run no spread', async () => {
  const measureRuns = async (runs) => (await measure(wav, (run) => 1e6 + run * 1e6, { runs })).measurements[0];
  expect(await measureRuns(2)).toMatchObject({ medianUs: 2_500_000, spread: 0.1 });
  expect(await measureRuns(1)).toMatchObject({ medianUs: 2_000_000, spread: undefined });
});

it('warms up for half a second, and repeats a short input until a run lasts a tenth of a second', async () => {
  const { measurements, passCounts } = await measure(wav, () => 20_000, { runs: 2, only: 'decode' });
  expect(measurements).toMatchObject([{ work: 'decode', passesPerRun: 8, medianUs: 20_000, timesRealTime: 100 }]);
  expect(passCounts).toEqual([1 + 2 + 4 + 8 + 8 + 8, 8, 8]);
});

it('counts the samples and bytes that ffprobe finds in each track', async () => {
  const bytes = fixture('mp4/movie.mp4');
  const packets = JSON.parse(fixture('mp4/movie.mp4.packets.json'));
  const amountsOf = (index) => {
    const sizes = packets.filter(([stream]) => stream === index).map(([, , sizeBytes]) => sizeBytes);
    return { track: { index }, sampleCount: sizes.length, sizeBytes: sizes.reduce((a, b) => a + b) };
  };
  const { measurements, durationUs } = await measure(bytes, () => 1e6, { runs: 1 });
  expect(measurements).toMatchObject([
    { sampleCount: packets.length, sizeBytes: bytes.length },
    amountsOf(0),
    amountsOf(1),
  ]);
  for (const { timesRealTime } of measurements) expect(timesRealTime).toBeCloseTo(durationUs / 1e6, 1);
});

it('counts corrupt samples', async () => {
  const bytes = fixture('lossless/16-bit.flac');
  bytes[bytes.length >> 1] ^= 0xff;
  const { measurements } = await measure(bytes, () => 1e6, { runs: 1, only: 'decode' });
  expect(measurements[0].corruptSampleCount).toBe(1);
});

it('is exported, and measures with the parts that it is given', async () => {
  let nowUs = 0;
  const clock = Object.assign(new FakeClock(), { nowUs: () => (nowUs += 1e6) });
  const { measurements } = await exowasm.measureMedia(fixture('sample.m4a'), { runs: 1, clock, decoders: [] });
  expect(measurements).toMatchObject([
    { work: 'extract', sampleCount: 189 },
    { work: 'decode', error: { errorCode: exowasm.ErrorCode.DECODING_FORMAT_UNSUPPORTED } },
  ]);
  expect(measurements[0].medianUs).toBeGreaterThanOrEqual(1e6);
  await expect(exowasm.measureMedia('a.wav')).rejects.toThrow('bytes must be a Uint8Array');
  await expect(exowasm.measureMedia(wav, { only: 'mux' })).rejects.toThrow(RangeError);
});
