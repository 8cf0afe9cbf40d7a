// What every AudioOutput must do. A rig is `{ output, advance(ms), heard() }`: it moves time, and keeps the left channel.
import { describe, expect, it, onTestFinished, vi } from 'vitest';

/** More than any rig's latency. */
const SETTLE_MS = 400;

/** Stereo in which every frame differs, and none is silent. */
export function counting(from, to) {
  const left = Float32Array.from({ length: to - from }, (_, i) => (from + i + 1) / 2 ** 18);
  return [left, left.map((value) => -value)];
}

export const steady = (frameCount, level = 1) => [0, 1].map(() => new Float32Array(frameCount).fill(level));

export function attachListener(output) {
  const listener = { onProgress: vi.fn(), onSuspendedChanged: vi.fn(), onError: vi.fn() };
  output.attach(listener);
  onTestFinished(() => output.detach());
  return listener;
}

export const largestStep = (samples) =>
  samples.reduce((max, value, i) => Math.max(max, i ? Math.abs(value - samples[i - 1]) : 0), 0);

export function expectSamples(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expect(actual.findIndex((value, i) => value !== expected[i])).toBe(-1);
}

export function describeAudioOutput(name, createRig, { isAudible = true, fadesOut = true } = {}) {
  async function start() {
    const rig = await createRig();
    const listener = attachListener(rig.output);
    const sound = () => rig.heard().filter((value) => value !== 0);
    return { ...rig, listener, sound, second: rig.output.sampleRate };
  }

  describe(`${name} as an AudioOutput`, () => {
    it('starts paused', async () => {
      const { output, advance, sound } = await start();
      output.write(counting(0, 1000));
      await advance(SETTLE_MS);

      expect([output.playedFrames, sound().length]).toEqual([0, 0]);
    });

    it('counts up in real time to all that was written, and tells of it often', async () => {
      const { output, advance, listener, second } = await start();
      const told = [];
      listener.onProgress.mockImplementation(() => told.push(output.playedFrames));
      output.write(counting(0, second + 7));
      output.play();
      await advance(500);
      expect(output.playedFrames / second).toBeGreaterThan(0.35);
      expect(output.playedFrames / second).toBeLessThanOrEqual(0.5);
      await advance(500 + SETTLE_MS);

      expect(told.at(-1)).toBe(second + 7);
      expect(told).toEqual(told.toSorted((a, b) => a - b));
      expect(largestStep([0, ...told]) / second).toBeLessThanOrEqual(0.05);
      expect(listener.onError).not.toHaveBeenCalled();
    });

    it('counts no frames while dry or paused', async () => {
      const { output, advance, second } = await start();
      output.play();
      output.write(counting(0, 100));
      await advance(1000);
      output.write(counting(100, second));
      expect(output.playedFrames).toBe(100);
      await advance(200);
      output.pause();
      await advance(SETTLE_MS);
      const pausedAt = output.playedFrames;
      await advance(1000);

      expect(output.playedFrames).toBe(pausedAt);
      expect(pausedAt / second).toBeGreaterThan(0.15);
      expect(pausedAt / second).toBeLessThan(0.35);
      output.play();
      await advance(1000 + SETTLE_MS);
      expect(output.playedFrames).toBe(second);
    });

    it.each(['flush', 'attach'])('numbers frames from zero after %s', async (command) => {
      const { output, advance, listener, second } = await start();
      output.write(counting(0, second));
      output.play();
      await advance(300);
      if (command === 'flush') {
        output.flush();
      } else {
        output.detach();
        output.attach(listener);
        output.play();
      }
      expect(output.playedFrames).toBe(0);
      output.write(counting(0, 500));
      expect(output.playedFrames).toBe(0);
      await advance(SETTLE_MS);

      expect(output.playedFrames).toBe(500);
    });

    it('is quiet and calls nobody after detach', async () => {
      const { output, advance, listener, sound, second } = await start();
      output.write(counting(0, second));
      output.play();
      await advance(200);
      output.detach();
      listener.onProgress.mockClear();
      await advance(1000);

      expect(listener.onProgress).not.toHaveBeenCalled();
      expect(sound().length / second).toBeLessThan(0.35);
    });

    if (!isAudible) return;

    it('copies and plays every sample, however much is waiting', async () => {
      const { output, advance, sound, second } = await start();
      const total = 4 * second;
      output.play();
      for (let [at, size] = [0, 1]; at < total; [at, size] = [at + size, size * 3]) {
        const planes = counting(at, Math.min(total, at + size));
        output.write(planes);
        planes.forEach((plane) => plane.fill(9));
        await advance(10);
      }
      await advance(4000 + SETTLE_MS);

      expectSamples(sound(), counting(0, total)[0]);
    });

    it('replaces what is truncated, and lets frames that slipped out count', async () => {
      const { output, advance, sound, second } = await start();
      output.write(counting(0, second));
      output.play();
      await advance(300);
      const cut = output.playedFrames;
      output.truncate(cut);
      output.write(counting(cut, second).reverse());
      await advance(1000);

      expectSamples(sound().map(Math.abs), counting(0, second)[0]);
      expect(sound().findIndex((value) => value < 0)).toBeGreaterThanOrEqual(cut);
      expect(sound().findIndex((value) => value < 0)).toBeLessThan(cut + 0.2 * second);
      expect(output.playedFrames).toBe(second);
    });

    it('applies an early volume from the first frame, and later ones smoothly', async () => {
      const { output, advance, sound, second } = await start();
      output.setVolume(0.25);
      output.write(steady(second));
      output.play();
      await advance(300);
      output.setVolume(1);
      await advance(1000);

      expect(sound()[0]).toBe(0.25);
      expect(sound().at(second / 2)).toBe(1);
      expect(largestStep(sound())).toBeLessThan(0.01);
    });

    if (!fadesOut) return;

    it('pauses, resumes and flushes without a click', async () => {
      const { output, advance, heard, second } = await start();
      output.write(steady(2 * second));
      output.play();
      const seek = () => (output.flush(), output.write(steady(2 * second, -1)));
      const stutter = () => (output.pause(), output.play());
      for (const command of [() => output.pause(), () => output.play(), stutter, seek, () => output.flush()]) {
        await advance(250);
        command();
      }
      await advance(SETTLE_MS);

      const sound = heard().slice(heard().indexOf(1));
      expect(sound).toContain(-1);
      expect(largestStep([...sound, 0])).toBeLessThan(0.01);
    });
  });
}
