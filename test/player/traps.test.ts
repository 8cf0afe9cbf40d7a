// No known input traps, so these tests make a call overwrite its instance's memory and trap.
import { createPlayer, PlaybackError, PullAudioOutput } from 'exowasm';
import { afterAll, expect, it, onTestFinished, vi } from 'vitest';
import { fixturePath } from '../support/fixtures.js';
import { nextTask } from '../support/player-rig.js';
import { collectAudio } from '../support/reading.js';

/** Is told of each call into any instance, and makes it trap by returning true. */
let shouldTrap = () => false;

const { instantiate } = WebAssembly;
const spy = vi.spyOn(WebAssembly, 'instantiate').mockImplementation(async (...args) => {
  const { memory, ...functions } = (await instantiate(...args)).exports;
  const watched = Object.entries(functions).map(([name, call]) => [
    name,
    (...args) => {
      if (!shouldTrap(name)) return call(...args);
      new Uint8Array(memory.buffer).fill(0xa5);
      throw new WebAssembly.RuntimeError('unreachable');
    },
  ]);
  return { exports: { memory, ...Object.fromEntries(watched) } };
});
afterAll(() => spy.mockRestore());

/** It resamples and changes the speed, so that every module has work. */
function newPlayer() {
  const audioOutput = new PullAudioOutput({ sampleRate: 8000, channelCount: 1 });
  const player = createPlayer({ audioOutput });
  onTestFinished(() => player.release());
  player.setPlaybackParameters({ speed: 2 });
  return {
    release: () => player.release(),
    async play() {
      player.setMediaItems([fixturePath('mpeg-audio/gapless.mp3')]);
      player.prepare();
      player.play();
      await nextTask();
      const [plane] = (await collectAudio(audioOutput)).planes;
      return Buffer.from(plane.buffer).toString('base64');
    },
  };
}

it('keeps a trap in any function with its own player, which can then play again', async () => {
  const names = new Set();
  shouldTrap = (name) => void names.add(name);
  const first = newPlayer();
  const expected = await first.play();
  first.release();
  expect([...names]).toEqual(expect.arrayContaining(['queueCreate', 'decode', 'conversionPull', 'speedPull']));

  for (const trappingName of names) {
    let callCount = 0;
    shouldTrap = (name) => name === trappingName && ++callCount === 1;
    const players = [newPlayer(), newPlayer()];

    const outcomes = await Promise.all(players.map(({ play }) => play().catch((error) => error)));

    const failures = outcomes.filter((outcome) => outcome !== expected);
    expect(callCount, trappingName).toBeGreaterThan(0);
    expect(failures.length, trappingName).toBeLessThanOrEqual(1);
    for (const failure of failures) expect(failure instanceof PlaybackError, trappingName).toBe(true);
    for (const { play, release } of players) {
      expect((await play()) === expected, trappingName).toBe(true);
      release();
    }
  }
});
