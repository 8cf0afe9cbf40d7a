// Waits are on the audio clock, never on wall time, so a loaded machine only makes these slower.
import { expect, it } from 'vitest';
import { counting, expectSamples, largestStep } from '../support/audio-output-contract.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');

it('plays every sample across a join while the main thread is blocked for 400 ms', async () => {
  const { page } = await open();
  const [joinFrame, endFrame] = [72_011, 150_001];
  const { left, right, blockedAt, transitions } = await page.evaluate(
    async ([joinFrame, endFrame]) => {
      const { output, recording } = await bench.recordedOutput();
      const player = bench.createPlayer({ audioOutput: output });
      const transitions = [];
      player.setMediaItems([bench.countingWav(0, joinFrame), bench.countingWav(joinFrame, endFrame)]);
      player.addListener({ onMediaItemTransition: () => transitions.push(player.getCurrentMediaItemIndex()) });
      player.prepare();
      player.play();
      await bench.until(() => output.playedFrames > joinFrame - 0.3 * output.sampleRate);
      const blockedAt = output.playedFrames;
      bench.blockMainThread(400);
      await bench.until(() => player.getPlaybackState() === bench.Player.STATE_ENDED);
      player.release();
      return { ...(await recording()), blockedAt, transitions };
    },
    [joinFrame, endFrame],
  );

  expect(blockedAt).toBeLessThan(joinFrame);
  expectSamples(left, counting(0, endFrame)[0]);
  expectSamples(right, counting(0, endFrame)[1]);
  expect(transitions).toEqual([1]);
});

it('changes volume, pauses and flushes at once and without a click', async () => {
  const { page } = await open();
  const { left, pausedAt } = await page.evaluate(async () => {
    const { output, context, recording } = await bench.recordedOutput();
    const pass = (seconds, start = context.currentTime) => bench.until(() => context.currentTime > start + seconds);
    const level = (value) => [0, 1].map(() => new Float32Array(10 * output.sampleRate).fill(value));
    output.attach({ onProgress() {}, onSuspendedChanged() {}, onError: reportError });
    output.write(level(1));
    output.play();
    await bench.until(() => output.playedFrames > 4800);
    const pausedAt = [];
    const note = () => pausedAt.push(output.playedFrames);
    const steps = [
      () => output.setVolume(0.5),
      () => output.pause(),
      () => {},
      note,
      () => (note(), output.play()),
      () => output.flush(),
      () => output.write(level(-1)),
      () => output.detach(),
    ];
    for (const step of steps) {
      step();
      await pass(0.3);
    }
    return { ...(await recording()), pausedAt };
  });

  const levels = left.filter((value, i) => value === left[i + 1000] && value === left[i + 500]);
  expect(levels.filter((value, i) => value !== levels[i - 1])).toEqual([1, 0.5, 0, 0.5, 0, -0.5]);
  expect(largestStep([...left, 0])).toBeLessThan(0.01);
  expect(pausedAt[1]).toBe(pausedAt[0]);
});

it('gives a position that never falls, trails the audio thread and moves between its reports', async () => {
  const { page } = await open();
  const readings = await page.evaluate(async () => {
    const { output, context } = await bench.recordedOutput();
    output.attach({ onProgress() {}, onSuspendedChanged() {}, onError: reportError });
    output.write([0, 1].map(() => new Float32Array(20 * output.sampleRate)));
    const startSeconds = context.currentTime;
    output.play();
    await bench.until(() => output.playedFrames > 0);
    // No message can arrive during this loop.
    const readings = [];
    for (let i = 0; i < 200; i++) {
      bench.blockMainThread(2);
      readings.push({ heard: output.playedFrames / output.sampleRate, rendered: context.currentTime - startSeconds });
    }
    return readings;
  });

  const heard = readings.map((reading) => reading.heard);
  expect(heard).toEqual(heard.toSorted((a, b) => a - b));
  expect(readings.filter(({ heard, rendered }) => heard > rendered + 1e-4)).toEqual([]);
  expect(new Set(heard).size).toBeGreaterThan(new Set(readings.map(({ rendered }) => rendered)).size);
});

it('reports a context that autoplay rules hold back, and plays after a click', async () => {
  const { page, logs } = await open('autoplay.html');
  const status = () => JSON.parse(logs.at(-1) ?? '{}');
  const patience = { timeout: 30_000 };
  await expect.poll(status, patience).toMatchObject({ isReady: true });
  const seen = logs.length;
  await expect.poll(() => logs.length, patience).toBeGreaterThan(seen + 10);
  expect(status()).toMatchObject({ isReady: true, isSuppressed: true, isPlaying: false, positionMs: 0 });

  await page.mouse.click(50, 50);

  await expect.poll(status, patience).toMatchObject({ hasEnded: true, isSuppressed: false, positionMs: 500 });
});

it('fails clearly where a Content Security Policy forbids the worklet', async () => {
  const { page } = await open('strict-policy.html');
  const error = await page.evaluate(async () => {
    const player = bench.createPlayer();
    player.setMediaItem(bench.countingWav(0, 4800));
    player.prepare();
    player.play();
    await bench.until(() => player.getPlayerError());
    const { errorCode, message } = player.getPlayerError();
    return { errorCode, message };
  });

  expect(error).toEqual({ errorCode: 5001, message: expect.stringContaining('blob: in script-src') });
});
