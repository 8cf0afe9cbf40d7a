import { expect, it } from 'vitest';
import { counting, expectSamples } from '../support/audio-output-contract.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');

it('plays every sample across a join while the page is blocked for 2 s', async () => {
  const { page } = await open();
  const [joinFrame, endFrame] = [96_011, 240_001];
  const { left, right, blockedAt, transitions } = await page.evaluate(
    async ([joinFrame, endFrame]) => {
      const { output, recording } = await bench.recordedOutput();
      const player = bench.createWorkerPlayer({ audioOutput: output });
      const transitions = [];
      player.setMediaItems([bench.countingWav(0, joinFrame), bench.countingWav(joinFrame, endFrame)]);
      player.addListener({ onMediaItemTransition: () => transitions.push(player.getCurrentMediaItemIndex()) });
      player.prepare();
      player.play();
      await bench.until(() => player.getCurrentPosition() > 200 || player.getPlayerError());
      const blockedAt = output.playedFrames;
      bench.blockMainThread(2000);
      await bench.until(() => player.getPlaybackState() === bench.Player.STATE_ENDED || player.getPlayerError());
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

it('pauses without the worker, and seeks and stops with positions that never fall', async () => {
  const { page } = await open();
  const { pausedAt, positions, left } = await page.evaluate(async () => {
    const { output, context, recording } = await bench.recordedOutput();
    const pass = (seconds, start = context.currentTime) => bench.until(() => context.currentTime > start + seconds);
    const worker = new Worker('engine.js', { type: 'module' });
    const player = bench.createWorkerPlayer({ worker, audioOutput: output });
    player.setMediaItem(bench.countingWav(0, 240_000));
    player.prepare();
    player.play();
    await bench.until(() => player.getCurrentPosition() > 100);

    const held = [];
    worker.postMessage = (...args) => held.push(args);
    player.pause();
    const pausedAt = [];
    for (const seconds of [0.4, 0.2]) pausedAt.push((await pass(seconds), player.getCurrentPosition()));
    delete worker.postMessage;
    for (const args of held) worker.postMessage(...args);

    const positions = [];
    const playTo = (positionMs) =>
      bench.until(() => positions.push(player.getCurrentPosition()) && positions.at(-1) >= positionMs);
    player.seekTo(4000);
    player.play();
    await playTo(4300);
    player.stop();
    player.prepare();
    await playTo(5000);
    player.release();
    return { pausedAt, positions, ...(await recording()) };
  });

  expect(pausedAt[1]).toBe(pausedAt[0]);
  expect(positions).toEqual(positions.toSorted((a, b) => a - b));
  expect([positions[0], left.at(-1) * 2 ** 18]).toEqual([4000, 240_000]);
});

it('resolves a URL against the page, and reports a script that does not load', async () => {
  const { page } = await open();
  const messages = await page.evaluate(async () => {
    const players = [{}, { worker: new Worker('missing.js', { type: 'module' }) }].map(bench.createWorkerPlayer);
    for (const player of players) {
      player.setMediaItem('nothing.wav');
      player.prepare();
    }
    await bench.until(() => players.every((player) => player.getPlayerError()));
    return players.map((player) => player.getPlayerError().message);
  });

  expect(messages[0]).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/nothing\.wav: .*404/);
  expect(messages[1]).toMatch(/^the worker did not load/);
});
