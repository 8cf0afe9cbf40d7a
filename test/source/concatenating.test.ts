import { ConcatenatingMediaSource, createMediaSource, LoopingMediaSource, MaskingMediaSource, Player } from 'exowasm';
import { FakeTimeline } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { clip, errorOf, fake, heard, oneWindow, start } from './sources.js';

describe('a concatenation of windows', () => {
  it('is edited during playback without disturbing what is heard', async () => {
    const [a, b, c, d] = [...'abcd'].map((song) => fake(song));
    const list = new ConcatenatingMediaSource([a, b, c]);
    const rig = await start(list);
    expect(await rig.hear(800)).toEqual(['a 0-800']);
    expect(list.removeMediaSource(1)).toBe(b);
    list.addMediaSource(d, 0);
    list.moveMediaSource(0, 2);
    await rig.settle();
    expect(await rig.hear()).toEqual(['a 800-1000', 'c 0-1000', 'd 0-1000']);
    expect(b).toMatchObject({ isPrepared: false, openCount: 0 });
  });

  it('moves on when the playing source is removed, and ends when it is cleared', async () => {
    const list = new ConcatenatingMediaSource([fake('a'), fake('b'), fake('c')]);
    const rig = await start(list);
    list.removeMediaSourceRange(0, 1);
    await rig.settle();
    expect(await rig.hear(100)).toEqual(['b 0-100']);
    list.clear();
    await rig.settle();
    expect([rig.player.getMediaItemCount(), rig.player.getPlaybackState()]).toEqual([0, Player.STATE_ENDED]);
  });

  it('plays what is added after it was set but before it is prepared', async () => {
    const list = new ConcatenatingMediaSource();
    const rig = new PlayerRig();
    rig.player.setMediaSource(list);
    list.addMediaSources([fake('a'), fake('b')]);
    rig.player.prepare();
    rig.player.play();
    await rig.settle();
    expect(await rig.hear()).toEqual(['a 0-1000', 'b 0-1000']);
  });

  it('opens only what is near', async () => {
    const rig = await start(new ConcatenatingMediaSource(Array.from({ length: 2000 }, () => createMediaSource('l'))));
    await rig.hear(100);
    expect(rig.player.getMediaItemCount()).toBe(2000);
    expect(rig.data.requests.length).toBeLessThan(6);
  });

  it('repeats as one unit if it is atomic', async () => {
    const rig = await start(
      new ConcatenatingMediaSource([fake('a', 100), fake('b', 100)], { isAtomic: true }),
      fake('c'),
    );
    rig.player.setRepeatMode(Player.REPEAT_MODE_ONE);
    expect(await rig.hear(400)).toEqual(['a 0-100', 'b 0-100', 'a 0-100', 'b 0-100']);
  });

  it('refuses wrong edits, and stays as it was', async () => {
    const list = new ConcatenatingMediaSource([fake('a')]);
    const taken = fake('b');
    await start(taken);
    const rig = await start(list);
    expect(() => list.addMediaSources([fake('c'), taken])).toThrow(/one player at a time/);
    expect(() => list.addMediaSource(new LoopingMediaSource(list))).toThrow(/cannot contain itself/);
    expect(() => list.addMediaSource(fake('b'), 2)).toThrow(RangeError);
    expect(() => list.moveMediaSource(0, 1)).toThrow(RangeError);
    expect(() => list.addMediaSource('b.wav')).toThrow(TypeError);
    expect([list.getSize(), taken.isPrepared]).toEqual([1, true]);
    expect(await rig.hear()).toEqual(['a 0-1000']);
  });
});

describe('a concatenation as a single window', () => {
  it('is one item with one seek bar', async () => {
    const rig = await start(oneWindow(createMediaSource('a'), clip(createMediaSource('b'), 600, 900), fake('c')));
    expect([rig.player.getMediaItemCount(), rig.player.getDuration()]).toEqual([1, 2300]);
    rig.player.seekTo(900);
    expect(await rig.hear(200)).toEqual(['a 900-1000', 'b 600-700']);
    expect(rig.player.getCurrentPosition()).toBe(1100);
    expect(rig.transitions).toHaveLength(1);
  });

  it('prepares a few sources at a time, and keeps none open', async () => {
    let mostOpen = 0;
    const openCount = () => sources.reduce((sum, source) => sum + source.openCount, 0);
    const beforePrepare = () => void (mostOpen = Math.max(mostOpen, openCount()));
    const sources = Array.from({ length: 50 }, () => fake('a', 100_000, { isLazy: true, beforePrepare }));
    const { player } = await start(oneWindow(...sources));
    expect([player.getDuration(), mostOpen]).toEqual([5_000_000, 4]);
    expect(openCount()).toBe(1);
  });

  it('lets go of all when it is stopped while it prepares', async () => {
    const sources = Array.from({ length: 9 }, () => fake('a', 10, { beforePrepare: () => new Promise(() => {}) }));
    const rig = new PlayerRig();
    rig.player.setMediaSource(oneWindow(...sources));
    rig.player.prepare();
    await rig.settle();
    rig.player.stop();
    expect(sources.map((source) => source.openCount)).toEqual(Array(9).fill(0));
  });

  it('names the source that fails', async () => {
    expect((await errorOf(oneWindow(createMediaSource('a'), createMediaSource('x')))).message).toBe('x: not found');
  });

  it('takes in a placeholder that turns into several windows', async () => {
    const several = () => new ConcatenatingMediaSource([createMediaSource('b'), createMediaSource('c')]);
    const source = oneWindow(fake('a'), new MaskingMediaSource({ mediaId: 'album' }, several));
    expect(await heard(clip(source, 900, 2100))).toEqual(['a 900-1000', 'b 0-1000', 'c 0-100']);
  });

  it('follows a duration that becomes known', async () => {
    const first = fake('a', Infinity, { soundDurationUs: 20_000_000 });
    const rig = await start(oneWindow(first, clip(fake('b'), 500)));
    expect(rig.player.getDuration()).toBeUndefined();
    first.setTimeline(new FakeTimeline([{ durationUs: 20_000_000 }]));
    expect(await rig.hear()).toEqual(['a 0-20000', 'b 500-1000']);
    expect(rig.player.getDuration()).toBe(20_500);
  });

  it('follows a list within it, and plays up to a late source that fails', async () => {
    const list = new ConcatenatingMediaSource([fake('a', 3000)]);
    const rig = await start(oneWindow(list));
    list.addMediaSources([createMediaSource('b'), createMediaSource('x')]);
    expect(await rig.hear()).toEqual(['a 0-3000', 'b 0-1000']);
    expect(rig.player.getPlayerError().message).toBe('x: not found');
  });

  it('is seekable only if all are, cannot be empty and cannot be edited', () => {
    const source = oneWindow(fake('a'), fake('b', 1000, { window: { isSeekable: false, isDynamic: true } }));
    expect(source.getTimeline().getWindow(0)).toMatchObject({ isSeekable: false, isDynamic: true });
    expect(() => oneWindow()).toThrow(RangeError);
    expect(() => source.clear()).toThrow(/cannot be edited/);
  });
});

describe('a loop', () => {
  it('has a window for each time round', async () => {
    const loop = new LoopingMediaSource(clip(createMediaSource('a'), 10, 20), 3);
    expect(loop.getTimeline().getWindowCount()).toBe(3);
    expect(await heard(loop)).toEqual(Array(3).fill('a 10-20'));
  });

  it('is endless by default', async () => {
    const rig = await start(
      new LoopingMediaSource(new ConcatenatingMediaSource([fake('a', 10), fake('b', 10)])),
      fake('c'),
    );
    expect(await rig.hear(600)).toEqual(Array(30).fill(['a 0-10', 'b 0-10']).flat());
    expect(rig.player.getMediaItemCount()).toBe(3);
  });

  it.each([0, 1.5, NaN, 1e9])('refuses the count %d', (count) => {
    expect(() => new LoopingMediaSource(fake('a'), count)).toThrow(RangeError);
  });
});
