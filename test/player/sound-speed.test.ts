import { Player } from 'exowasm';
import { describe, expect, it } from 'vitest';
import {
  bendOf,
  bendOfTone,
  framesOf,
  frequencyOf,
  joined,
  peakOf,
  render,
  silence,
  soundRig,
  tone,
  troughOf,
  wavOf,
} from '../support/sound-rig.js';
import { floatWav } from '../support/wav.js';

const at = (speed, pitch = 1) => ({ setUp: (player) => player.setPlaybackParameters({ speed, pitch }) });

describe('speed and pitch', () => {
  const pairs = [0.25, 0.8, 1, 1.37, 4].flatMap((speed) => [0.25, 1, 1.19, 4].map((pitch) => [speed, pitch]));

  it.each(pairs)('keeps a tone clean and of the exact length at speed %d and pitch %d', async (speed, pitch) => {
    const [heard] = await render([wavOf(tone(443, 2000))], at(speed, pitch));
    const body = heard.slice(framesOf(50), -framesOf(150));
    expect(heard.length).toBe(Math.round(framesOf(2000) / speed));
    expect(frequencyOf(body) / (443 * pitch)).toBeCloseTo(1, 2);
    expect(bendOf(body)).toBeLessThan(1.05 * bendOfTone(443 * pitch));
    expect(troughOf(body)).toBeGreaterThan(0.47);
  });

  it.each([1000, 44_100, 384_000])('gives the exact length of any short sound at %d Hz', async (sampleRate) => {
    for (const [durationMs, speed, pitch] of [
      [1, 0.25, 4],
      [20, 4, 0.25],
      [45, 0.5, 1],
      [700, 4, 0.25],
    ]) {
      const sound = tone(100, durationMs, { sampleRate });
      const [heard] = await render([floatWav([sound], sampleRate)], { sampleRate, ...at(speed, pitch) });
      expect(heard.length).toBe(Math.round(sound.length / speed));
      expect(peakOf(heard)).toBeLessThan(0.6);
    }
  });

  it('keeps channels in step, also in opposite phase', async () => {
    const left = tone(97, 1000);
    const planes = await render(
      [
        wavOf(
          left,
          left.map((value) => -value),
        ),
      ],
      { channelCount: 2, ...at(1.5) },
    );
    expect(peakOf(planes[0].map((value, frame) => value + planes[1][frame]))).toBe(0);
    expect(troughOf(planes[0].slice(0, -framesOf(50)))).toBeGreaterThan(0.47);
  });

  it.each([0.5, 1.3, 3])('puts a late event on time at speed %d', async (speed) => {
    const [heard] = await render([wavOf(joined(tone(200, 20_000, { level: 0.1 }), tone(200, 500)))], at(speed));
    const onsetFrame = heard.findIndex((value) => value > 0.3);
    expect(Math.abs(onsetFrame * speed - framesOf(20_000))).toBeLessThan(framesOf(40));
  });

  it('keeps positions, transitions and the end true', async () => {
    const rig = soundRig();
    rig.player.setPlaybackSpeed(2);
    await rig.start([wavOf(tone(200, 1000)), wavOf(tone(300, 1000))]);
    await rig.pull(framesOf(499));
    expect([rig.player.getCurrentMediaItemIndex(), rig.player.getCurrentPosition()]).toEqual([0, 998]);
    await rig.pull(framesOf(101));
    expect([rig.player.getCurrentMediaItemIndex(), rig.player.getCurrentPosition()]).toEqual([1, 200]);
    expect(await rig.pull()).toHaveLength(framesOf(400));
    expect([rig.player.getPlaybackState(), rig.player.getCurrentPosition()]).toEqual([Player.STATE_ENDED, 1000]);
  });

  it('acts at once on a full output, and is exact again at 1', async () => {
    const sound = tone(443, 4000);
    const rig = await soundRig().start([wavOf(sound)]);
    await rig.pull(framesOf(500));
    rig.player.setPlaybackParameters({ speed: 2, pitch: 1.5 });
    await rig.settle();
    expect(frequencyOf((await rig.pull(framesOf(500))).slice(framesOf(40), framesOf(100)))).toBeCloseTo(664.5, -1);
    expect(Math.abs(rig.player.getCurrentPosition() - 1500)).toBeLessThan(25);
    rig.player.setPlaybackParameters({});
    await rig.settle();
    expect(Float32Array.from(await rig.pull()).slice(-framesOf(2400))).toEqual(sound.slice(-framesOf(2400)));
  });

  it('follows a slider without a click or a dip', async () => {
    const rig = await soundRig().start([wavOf(tone(143, 10_000))]);
    const heard = await rig.pull(framesOf(100));
    let expectedMs = 100;
    for (let step = 1; step <= 60; step++) {
      const speed = 1.2 + 0.7 * Math.sin(step / 6);
      rig.player.setPlaybackSpeed(speed);
      await rig.settle();
      heard.push(...(await rig.pull(framesOf(16))));
      expectedMs += 16 * speed;
    }
    expect(bendOf(heard)).toBeLessThan(1.1 * bendOfTone(143));
    expect(troughOf(heard)).toBeGreaterThan(0.48);
    expect(Math.abs(rig.player.getCurrentPosition() - expectedMs)).toBeLessThan(100);
  });

  it('lets nothing of a removed item be heard', async () => {
    const rig = soundRig();
    rig.player.setPlaybackSpeed(0.8);
    await rig.start([wavOf(tone(143, 800, { level: 0.1 })), wavOf(tone(143, 800))]);
    const heard = await rig.pull(framesOf(500));
    rig.player.removeMediaItem(1);
    heard.push(...(await rig.pull()));
    expect(Math.abs(heard.length - framesOf(1000))).toBeLessThan(framesOf(13));
    expect(peakOf(heard)).toBeLessThan(0.101);
    expect(bendOf(heard.slice(0, -framesOf(30)))).toBeLessThan(1.1 * bendOfTone(143, 0.1));
  });
});

describe('silence skipping', () => {
  const skipping = { setUp: (player) => player.setSkipSilenceEnabled(true) };
  const word = tone(200, 500);

  it('shortens long pauses, and leaves sound and short pauses as they are', async () => {
    const [heard] = await render([wavOf(joined(word, silence(150), word, silence(2000), word))], skipping);
    expect(heard).toEqual(joined(word, silence(150), word, silence(150), word));
  });

  it('cuts a faint hum without a click', async () => {
    const [heard] = await render([wavOf(joined(word, tone(53, 1000, { level: 0.008 }), word))], skipping);
    expect(heard.length).toBe(framesOf(1150));
    expect(bendOf(heard.slice(framesOf(505), framesOf(645)))).toBeLessThan(5 * bendOfTone(53, 0.008));
  });

  it.each([1, 2])('tells of a skip when it is heard, at speed %d', async (speed) => {
    const rig = soundRig();
    rig.player.setSkipSilenceEnabled(true);
    rig.player.setPlaybackSpeed(speed);
    await rig.start([wavOf(joined(word, silence(2000), word))]);
    await rig.pull(framesOf(590 / speed));
    expect([rig.callsOf('onPositionDiscontinuity'), rig.player.getCurrentPosition()]).toEqual([[], 590]);
    await rig.pull(framesOf(10 / speed));
    expect(rig.callsOf('onPositionDiscontinuity')).toMatchObject([
      [{ positionMs: 600 }, { positionMs: 2450 }, Player.DISCONTINUITY_REASON_SILENCE_SKIP],
    ]);
    expect(await rig.pull()).toHaveLength(framesOf(550 / speed));
  });

  it('gets through a long silence across items, to the end', async () => {
    const rig = soundRig();
    rig.player.setSkipSilenceEnabled(true);
    await rig.start([wavOf(joined(word, silence(1000))), wavOf(silence(60_000))]);
    expect((await rig.pull()).length).toBeLessThan(framesOf(3000));
    expect([rig.player.getCurrentMediaItemIndex(), rig.player.getCurrentPosition()]).toEqual([1, 60_000]);
  });

  it('gives back an unheard pause when it is turned off', async () => {
    const sound = joined(word, silence(1000), word);
    const rig = soundRig();
    rig.player.setSkipSilenceEnabled(true);
    await rig.start([wavOf(sound)]);
    const heard = await rig.pull(framesOf(300));
    rig.player.setSkipSilenceEnabled(false);
    await rig.settle();
    expect(joined(heard, await rig.pull())).toEqual(sound);
    expect(rig.callsOf('onPositionDiscontinuity')).toEqual([]);
  });

  it('keeps the length of an item without sound', async () => {
    const setUp = (player) => {
      player.setSkipSilenceEnabled(true);
      player.setTrackSelectionParameters({ disabledTrackTypes: ['audio'] });
    };
    expect((await render([wavOf(word)], { setUp }))[0]).toHaveLength(word.length);
  });
});
