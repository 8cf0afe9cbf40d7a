import { SpeakerAudioOutput } from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import { describe, expect, it, vi } from 'vitest';
import { hasSoundSystem } from '../../../src/node/audio/sound-system.js';
import { attachListener, counting, describeAudioOutput } from '../../support/audio-output-contract.js';

vi.mock('../../../src/node/audio/sound-system.js');

/** Like the real device, it wants more when half of its ring is left. */
function fakeSpeaker(clock, device) {
  return ({ sampleRate, bufferSize, backend }) => {
    if (device.fault === 'open') throw new Error('busy');
    Object.assign(device, { backend, isOpen: true });
    let dryUs = 0;
    const write = (bytes, done) => {
      const samples = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
      if (clock.nowUs() > dryUs + 1) device.heard.push(0);
      device.heard.push(...samples.filter((_, i) => i % 2 === 0));
      dryUs = Math.max(dryUs, clock.nowUs()) + (samples.length / 2 / sampleRate) * 1e6;
      if (device.fault === 'stall') return;
      const error = device.fault === 'write' ? new Error('unplugged') : null;
      clock.schedule(dryUs - clock.nowUs() - bufferSize * 500, () => done(error));
    };
    return Object.assign(write, { close: () => (device.isOpen = false) });
  };
}

function createRig(fault) {
  const clock = new FakeClock();
  const device = { fault, heard: [], isOpen: false };
  vi.mocked(hasSoundSystem).mockReturnValue(fault !== 'device');
  vi.doMock('@audio/speaker', () => {
    if (fault === 'package') throw new Error('not found');
    return { default: fakeSpeaker(clock, device) };
  });
  const onSilent = vi.fn();
  const advance = async (ms) => {
    await vi.dynamicImportSettled();
    for (let passed = 0; passed < ms; passed += 5) await clock.advanceUs(5000);
  };
  const output = new SpeakerAudioOutput({ clock, onSilent });
  return { output, advance, heard: () => device.heard, clock, device, onSilent };
}

describeAudioOutput('SpeakerAudioOutput', createRig);
describeAudioOutput('SpeakerAudioOutput without a device', () => createRig('device'), { isAudible: false });

describe('SpeakerAudioOutput', () => {
  it.each([
    ['package', /@audio\/speaker is not installed/],
    ['device', /no sound device/],
    ['open', /could not be opened/],
    ['write', /failed \(unplugged\)/],
    ['stall', /stopped taking sound/],
  ])('tells once of a fault in the %s, and plays on against the clock', async (fault, reason) => {
    const { output, advance, device, onSilent } = createRig(fault);
    for (let turn = 0; turn < 2; turn++) {
      const listener = attachListener(output);
      output.write(counting(0, 48000));
      output.play();
      await advance(500);
      expect(output.playedFrames).toBeLessThan(26000);
      await advance(4000);
      expect(output.playedFrames).toBe(48000);
      expect(listener.onError).not.toHaveBeenCalled();
    }

    expect(onSilent.mock.calls).toEqual([[expect.stringMatching(reason)]]);
    expect(device.isOpen).toBe(false);
  });

  it('opens a real back end for the first sound, and holds no timer when idle', async () => {
    const { output, advance, clock, device, onSilent } = createRig();
    attachListener(output);
    output.play();
    await advance(100);
    expect(device.isOpen).toBe(false);
    output.write(counting(0, 4800));
    await advance(500);

    expect(device).toMatchObject({ isOpen: true, backend: 'miniaudio' });
    expect(clock.pendingCount).toBe(0);
    expect(onSilent).not.toHaveBeenCalled();
    output.detach();
    expect(device.isOpen).toBe(false);
  });

  it('closes a device that opens after detach', async () => {
    const { output, advance, device } = createRig();
    attachListener(output);
    output.write(counting(0, 4800));
    output.detach();
    await advance(100);

    expect(device).toMatchObject({ isOpen: false, backend: 'miniaudio', heard: [] });
  });
});
