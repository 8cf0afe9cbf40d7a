import { AudioTap } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { stretchesOf } from '../support/songs.js';
import { bendOf, framesOf, joined, peakOf, render, soundRig, tone, wavOf } from '../support/sound-rig.js';
import { floatWav } from '../support/wav.js';

function lastHeard(tap, frameCount) {
  const plane = new Float32Array(frameCount).fill(1);
  tap.read([plane]);
  return plane;
}

describe('AudioTap', () => {
  it('gives what was heard last, through edits and seeks', async () => {
    const tap = new AudioTap();
    expect([tap.getLevels(), stretchesOf(lastHeard(tap, 5))]).toEqual([[], ['- 5']]);
    const rig = await new PlayerRig({ audioProcessors: [tap] }).start(['a', 'b']);
    await rig.hear(900);
    rig.player.replaceMediaItem(1, 'l');
    expect(stretchesOf(lastHeard(tap, 50))).toEqual(['a 850-900']);
    expect(await rig.hear(150)).toEqual(['a 900-1000', 'l 0-50']);
    expect(stretchesOf(lastHeard(tap, 100))).toEqual(['a 950-1000', 'l 0-50']);
    await rig.hear(3000);
    rig.player.seekTo(9000);
    await rig.hear(30);
    expect(stretchesOf(lastHeard(tap, 100))).toEqual(['- 70', 'l 9000-9030']);
  });

  it('stays in step with the output after a change of speed', async () => {
    const tap = new AudioTap();
    const rig = await soundRig({ audioProcessors: [tap] }).start([wavOf(tone(143, 5000))]);
    for (const speed of [1.5, 0.7, 2]) {
      rig.player.setPlaybackSpeed(speed);
      await rig.settle();
      const heard = await rig.pull(framesOf(300));
      expect([...lastHeard(tap, 500)]).toEqual(heard.slice(-500));
    }
  });

  it('measures what is heard, not what is decoded', async () => {
    const tap = new AudioTap();
    const sound = joined(tone(200, 500, { level: 0.1 }), tone(200, 500, { level: 0.8 }));
    const rig = await soundRig({ audioProcessors: [tap] }).start([wavOf(sound)]);
    for (const level of [0.1, 0.8]) {
      await rig.pull(framesOf(450));
      expect(tap.getLevels(250)).toEqual([
        { peak: expect.closeTo(level, 4), rms: expect.closeTo(level / Math.SQRT2, 4) },
      ]);
    }
  });
});

it('changes the volume without a click', async () => {
  const rig = await soundRig().start([wavOf(new Float32Array(framesOf(1000)).fill(1))]);
  const heard = await rig.pull(100);
  for (const volume of [0, 1, 0.2, 0.9, 0.5]) {
    rig.player.setVolume(volume);
    heard.push(...(await rig.pull(framesOf(4))));
  }
  heard.push(...(await rig.pull(framesOf(100))));
  expect(heard.at(-1)).toBe(0.5);
  expect(bendOf(heard)).toBeLessThan(0.02);
});

it('joins items of different rates and channel counts with nothing lost or added', async () => {
  const formats = [
    [44_100, 2],
    [8000, 1],
    [48_000, 2],
    [96_000, 1],
    [22_050, 2],
  ];
  const items = formats.map(([sampleRate, count]) =>
    floatWav(Array(count).fill(tone(100, 200, { sampleRate })), sampleRate),
  );
  const expected = tone(100, 1000, { sampleRate: 48_000 });
  for (const plane of await render(items, { sampleRate: 48_000, channelCount: 2 })) {
    expect(plane.length).toBe(expected.length);
    // A slip of one frame would err by 0.0065.
    expect(peakOf(plane.map((value, frame) => value - expected[frame]))).toBeLessThan(0.005);
  }
});
