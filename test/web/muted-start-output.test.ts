import { PullAudioOutput } from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { MutedStartOutput } from '../../src/web/element/muted-start-output.js';
import { attachListener, counting, expectSamples, steady } from '../support/audio-output-contract.js';

/** Plays a second of sound into an output that is held back until `lift`. */
function start(volume) {
  const clock = new FakeClock();
  const device = new PullAudioOutput({ sampleRate: 8000, channelCount: 2 });
  let deviceListener;
  Object.assign(device, { isSuspended: true, attach: (listener) => (deviceListener = listener) });
  const output = new MutedStartOutput(device, clock);
  const listener = attachListener(output);
  output.setVolume(volume);
  output.write(counting(0, 8000));
  output.play();
  const lift = () => {
    Object.assign(device, { isSuspended: false });
    deviceListener.onSuspendedChanged();
  };
  const hear = (frameCount) => {
    const planes = steady(frameCount);
    return planes[0].subarray(0, device.read(planes));
  };
  return { clock, output, listener, lift, hear };
}

it('loses no sound while it is held back', () => {
  const { clock, output, lift, hear } = start(1);
  clock.advanceUs(500_000);
  expect([output.isSuspended, output.playedFrames]).toEqual([true, 0]);
  lift();
  expectSamples(hear(9000), counting(0, 8000)[0]);
});

it('plays by the clock while muted, and is heard from that frame on', () => {
  const { clock, output, listener, lift, hear } = start(0);
  clock.advanceUs(250_000);
  expect([output.isSuspended, output.playedFrames]).toEqual([false, 2000]);
  expect(listener.onProgress).toHaveBeenCalled();

  output.setVolume(1);
  clock.advanceUs(250_000);
  expect([output.isSuspended, output.playedFrames]).toEqual([true, 2000]);
  lift();
  output.truncate(5000);
  expectSamples(hear(9000), counting(2000, 5000)[0]);
  expect(output.playedFrames).toBe(5000);
});
