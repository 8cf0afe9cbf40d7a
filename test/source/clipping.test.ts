import { ConcatenatingMediaSource, createMediaSource, IllegalClippingError, Player } from 'exowasm';
import { FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { PlayerRig } from '../support/player-rig.js';
import { audioOf } from '../support/reading.js';
import { clip, errorOf, fake, heard, oneWindow, render, start } from './sources.js';

describe('a clip', () => {
  it('counts positions from its start, and keeps the period times', async () => {
    const { player } = await start(clip(createMediaSource('a'), 250, 700));
    expect([player.getCurrentPosition(), player.getDuration()]).toEqual([0, 450]);
    expect(player.getCurrentTimeline().getWindow(0).positionInFirstPeriodUs).toBe(250_000);
    expect(player.getCurrentTimeline().getPeriod(0)).toMatchObject({
      durationUs: 700_000,
      positionInWindowUs: -250_000,
    });
  });

  it('is cut short or empty where the media ends first', async () => {
    const a = createMediaSource('a');
    const clips = [clip(a, 900, 5000), clip(a, 2000, 3000), clip(a, 10, 10), clip(clip(a, 0, 100), 700, 900)];
    expect(await heard(...clips, fake('b'))).toEqual(['a 900-1000', 'b 0-1000']);
  });

  it('is exact where the duration is an underestimate, an overestimate or unknown', async () => {
    const threeSeconds = (statedMs) => fake('a', statedMs, { soundDurationUs: 3_000_000 });
    expect(await heard(clip(threeSeconds(1000), 500, 2000))).toEqual(['a 500-2000']);
    expect(await heard(clip(threeSeconds(1000), 1500))).toEqual(['a 1500-3000']);
    expect(await heard(clip(threeSeconds(9000), 2500, 8000))).toEqual(['a 2500-3000']);
    expect(await heard(clip(threeSeconds(Infinity), 100, 200))).toEqual(['a 100-200']);
  });

  it('spans the periods of one window, and opens only those that it touches', async () => {
    const last = fake('d');
    const whole = oneWindow(fake('a'), clip(fake('b'), 200, 600), fake('c'), last);
    expect(await heard(clip(whole, 1100, 2400))).toEqual(['b 300-600', 'c 0-1000']);
    expect(last.createdPeriods).toEqual([]);
  });

  it('keeps the ads within it, and drops the mid-rolls after it', async () => {
    const ads = [{ state: 1, durationUs: 50_000 }];
    const adPlaybackState = { adGroups: [300_000, 800_000].map((timeUs) => ({ timeUs, ads })) };
    const source = clip(fake('a', 1000, { window: { adPlaybackState } }), 100, 500);
    expect(await heard(source)).toEqual(['a 100-300', 'z 0-50', 'a 300-500']);
  });

  it('counts from the default position on request', async () => {
    const source = fake('a', 1000, { window: { defaultPositionUs: 400_000 } });
    expect(await heard(clip(source, 100, 300, { relativeToDefaultPosition: true }))).toEqual(['a 500-700']);
    expect(await heard(clip(source, 100, 600))).toEqual(['a 400-600']);
  });

  it('reads up to its start in a stream, if it may', async () => {
    const rig = new PlayerRig({ data: { access: 'sequential' } });
    await rig.start([
      { uri: 'l', clipping: { startPositionMs: 9000, endPositionMs: 9100, allowUnseekableMedia: true } },
    ]);
    expect(await rig.hear()).toEqual(['l 9000-9100']);
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'starts at the very frame of a slow stream in pieces of %i00 bytes',
    async (size) => {
      const data = { access: 'sequential', chunkBytes: () => size * 100, delayUs: () => 1000 };
      const source = clip(createMediaSource('l'), 2950, 3100, { allowUnseekableMedia: true });
      expect(await (await new PlayerRig({ data }).start([source])).hear()).toEqual(['l 2950-3100']);
    },
  );

  it.each([
    ['INVALID_PERIOD_COUNT', 0, () => clip(new ConcatenatingMediaSource([fake('a'), fake('b')]), 0, 100)],
    ['NOT_SEEKABLE_TO_START', 1, () => clip(fake('a', 1000, { isLazy: true, window: { isSeekable: false } }), 1)],
    ['START_EXCEEDS_END', 2, () => clip(fake('a'), 2, 1)],
  ])('fails with REASON_%s', async (name, reason, create) => {
    const { cause, message } = await errorOf(create());
    expect(cause).toBeInstanceOf(IllegalClippingError);
    expect([cause.reason, IllegalClippingError[`REASON_${name}`]]).toEqual([reason, reason]);
    expect(message).toMatch(/^a: illegal clip/);
  });

  it('refuses wrong options at the call', () => {
    expect(() => clip(fake('a'), -1)).toThrow(RangeError);
    expect(() => clip(fake('a'), 0, NaN)).toThrow(RangeError);
    expect(() => clip(fake('a'), 0, 1, { relativeToLiveWindow: 'yes' })).toThrow(TypeError);
    expect(() => clip('a.wav', 0)).toThrow(TypeError);
  });
});

describe('a clip of a live window', () => {
  const live = (fromMs, toMs) =>
    new FakeTimeline([
      { isLive: true, positionInFirstPeriodUs: fromMs * 1000, durationUs: toMs * 1000, windowStartTimeMs: fromMs },
    ]);

  it('stays on its media, and is static once the window covers it', async () => {
    const source = new FakeMediaSource(live(1000, 7000));
    const clipped = clip(source, 1000, 8000);
    const rig = await start(clipped);
    expect(clipped.getTimeline().getWindow(0)).toMatchObject({
      isDynamic: true,
      durationUs: 5e6,
      windowStartTimeMs: 2000,
    });
    expect(await rig.hear(3000)).toEqual(['a 2000-5000']);
    source.setTimeline(live(3000, 12_000));
    expect(clipped.getTimeline().getWindow(0)).toMatchObject({
      isDynamic: false,
      durationUs: 6e6,
      windowStartTimeMs: 3000,
    });
    expect(await rig.hear()).toEqual(['a 5000-9000']);
    expect(rig.player.getPlaybackState()).toBe(Player.STATE_ENDED);
  });

  it('stays on its media when periods leave the window', async () => {
    const periods = (...songs) =>
      new FakeTimeline([{ uid: 'live', isLive: true, periods: songs.map((song) => ({ song, durationUs: 4e6 })) }]);
    const source = new FakeMediaSource(periods('a', 'b'));
    const rig = await start(clip(source, 4500, 8250));
    source.setTimeline(periods('b', 'c'));
    expect(await rig.hear()).toEqual(['b 500-4000', 'c 0-250']);
  });

  it('slides with the window on request', async () => {
    const source = new FakeMediaSource(live(0, 9000));
    const clipped = clip(source, 1000, 6000, { relativeToLiveWindow: true });
    const rig = await start(clipped);
    expect(await rig.hear(2000)).toEqual(['a 1000-3000']);
    source.setTimeline(live(1500, 10_500));
    expect(clipped.getTimeline().getWindow(0)).toMatchObject({
      isDynamic: true,
      positionInFirstPeriodUs: 2.5e6,
      durationUs: 5e6,
    });
    expect(await rig.hear(4500)).toEqual(['a 3000-7500']);
  });
});

describe('a clip of AAC', () => {
  it.each([
    [0, 1],
    [1, 1024],
    [3001, 7003],
    [5120, 5121],
    [9000, 10_240],
    [9000, 11_024],
    [9000, 11_025],
    // In the encoder's padding, and past it.
    [9000, 11_100],
    [9000, 20_000],
  ])('has the frames from %i to %i of an unbroken decode, and no discontinuity', async (from, to) => {
    const bytes = fixtureBytes('mp4/11025-frames.m4a');
    const { sampleRate, planes } = await audioOf(bytes);
    const source = clip(createMediaSource(bytes), (from * 1000) / sampleRate, (to * 1000) / sampleRate);
    const { frames, discontinuities } = await render(source, { sampleRate, channelCount: planes.length });
    expect(frames.length).toBe(Math.min(to, 11_025) - from);
    expect(frames).toEqual(planes[0].subarray(from, to));
    expect(discontinuities).toEqual([]);
  });
});
