import {
  AdsMediaSource,
  AdState,
  ClippingMediaSource,
  ConcatenatingMediaSource,
  LoopingMediaSource,
  MergingMediaSource,
  createAdPlaybackState,
  createMediaSource,
  defaultDecoders,
  FixedAdsLoader,
  Player,
  PullAudioOutput,
  withAdGroup,
  withAdMedia,
  withoutAdGroup,
  withSkippedAdGroup,
} from 'exowasm';
import { FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { songWav } from '../../support/songs.js';
import { floatWav } from '../../support/wav.js';
import {
  adRig,
  adStates,
  at,
  discontinuities,
  fixedLoader,
  largestDifference,
  manualLoader,
  reference,
  streamOf,
  withAds,
} from './ad-rig.js';

const group = (timeMs, ...items) => ({ timeUs: timeMs * 1000, ads: items.map((mediaItem) => ({ mediaItem })) });
const loaderOf = (...groups) => manualLoader(createAdPlaybackState(groups));

describe('a schedule', () => {
  it('plays pre-rolls, pods and post-rolls, with Media3’s discontinuities', async () => {
    const rig = await adRig().start([withAds('a', { 0: 'x', 500: 'yz', end: 'w' })]);
    expect(await rig.hear()).toEqual(['x 0-100', 'a 0-500', 'y 0-200', 'z 0-300', 'a 500-1000', 'w 0-50']);
    // The positions that follow are those of the moment, which the next test pins down.
    expect(discontinuities(rig).map((line) => line.split(' > ')[0])).toEqual([
      '0: ad 0.0 at 100 (0)',
      '0: 500',
      '0: ad 1.0 at 200 (500)',
      '0: ad 1.1 at 300 (500)',
      '0: 1000',
      '0: ad 2.0 at 50 (1000)',
    ]);
    expect(rig.transitions).toHaveLength(1);
    expect([rig.player.getPlaybackState(), rig.player.isPlayingAd()]).toEqual([Player.STATE_ENDED, false]);
    expect(rig.player.getCurrentPosition()).toBe(1000);
    expect(adStates(rig).flat()).toEqual(Array(4).fill(AdState.PLAYED));
    expect(rig.data.requests.filter(({ uri }) => uri === 'a')).toHaveLength(1);
    expect(rig.data.openCount).toBe(0);
  });

  it('tells both sides of each join', async () => {
    const rig = await adRig().start([withAds('a', { 500: 'xy' })]);
    for (const durationMs of [500, 100, 200]) await rig.hear(durationMs);
    expect(discontinuities(rig)).toEqual([
      '0: 500 > ad 0.0 at 0 (500)',
      '0: ad 0.0 at 100 (500) > ad 0.1 at 0 (500)',
      '0: ad 0.1 at 200 (500) > 500',
    ]);
  });

  it('has the next part in the output before each join', async () => {
    const rig = await adRig({ bufferMs: 2000 }).start([withAds('a', { 0: 'x', 500: 'y', end: 'w' })]);
    await rig.until(() => rig.player.getTotalBufferedDuration() === 1350);
    await rig.settle();
    expect(rig.output.read([new Float32Array(2000)])).toBe(1350);
  });

  it('tells of the ad and of the content, and refuses seeks', async () => {
    const rig = await adRig().start([withAds('a', { 500: 'yz' })]);
    const { player } = rig;
    await rig.hear(750);
    player.seekTo(900);
    player.seekTo(0, 900);
    expect([player.getCurrentAdGroupIndex(), player.getCurrentAdIndexInAdGroup()]).toEqual([0, 1]);
    expect([player.getCurrentPosition(), player.getBufferedPosition(), player.getDuration()]).toEqual([50, 300, 300]);
    expect([player.getContentPosition(), player.getContentDuration()]).toEqual([500, 1000]);
    expect(player.getContentBufferedPosition()).toBe(1000);
    expect(await rig.hear()).toEqual(['z 50-300', 'a 500-1000']);
  });

  it('plays the last group that a seek jumps over, and then the target', async () => {
    const rig = await adRig().start([withAds('l', { 3000: 'x', 6000: 'y' })]);
    rig.player.seekTo(19_000);
    await rig.ready();
    expect(discontinuities(rig)).toEqual(['1: 0 > 19000', '2: 19000 > ad 1.0 at 0 (19000)']);
    expect(await rig.hear(300)).toEqual(['y 0-200', 'l 19000-19100']);
    rig.player.seekTo(5900);
    expect(await rig.hear(300)).toEqual(['x 0-100', 'l 5900-6100']);
  });

  it.each(['a', 'w'])('plays each ad once when %s repeats', async (name) => {
    const rig = adRig({ bufferMs: 5000 });
    rig.player.setRepeatMode(Player.REPEAT_MODE_ONE);
    await rig.start([withAds(name, { 0: 'x', 20: 'y', end: 'z' })]);
    const ms = name === 'a' ? 1000 : 50;
    const first = ['x 0-100', `${name} 0-20`, 'y 0-200', `${name} 20-${ms}`, 'z 0-300'];
    expect(await rig.hear(600 + 3 * ms)).toEqual([...first, `${name} 0-${ms}`, `${name} 0-${ms}`]);
  });

  it('keeps played ads played through stop and prepare', async () => {
    const loader = loaderOf(group(0, 'x', 'y'));
    const rig = await adRig().start([withAds('a', loader)]);
    await rig.hear(150);
    rig.player.stop();
    expect(rig.data.openCount).toBe(0);
    rig.player.prepare();
    expect(await rig.hear()).toEqual(['y 0-200', 'a 0-1000']);
    expect(loader.log.filter((line) => !line.startsWith('wanted'))).toEqual([
      'start',
      'played 0 0',
      'stop',
      'start',
      'played 0 1',
    ]);
  });

  it('skips an ad, or the rest of its group', async () => {
    const loader = fixedLoader({ 0: 'xyzw' });
    const rig = await adRig().start([withAds('a', loader), withAds('b', loader)]);
    await rig.hear(30);
    expect(loader.skipAd(rig.player)).toBe(true);
    await rig.settle();
    expect(await rig.hear(50)).toEqual(['y 0-50']);
    loader.skipAdGroup(rig.player);
    await rig.settle();
    expect(discontinuities(rig)).toEqual(['3: ad 0.0 at 30 (0) > ad 0.1 at 0 (0)', '3: ad 0.1 at 50 (0) > 0']);
    expect(loader.skipAd(rig.player)).toBe(false);
    expect(await rig.hear(1100)).toEqual(['a 0-1000', 'x 0-100']);
  });

  it('leaves out replaced content, and a mid-roll past the end', async () => {
    const breaks = [
      { positionMs: 200, ads: ['x'], replacesMs: 300 },
      { positionMs: 500, ads: [{ uri: 'z', clipping: { startPositionMs: 100, endPositionMs: 150 } }] },
      { positionMs: 1000, ads: ['w'] },
      { positionMs: 5000, ads: ['z'] },
      { positionMs: 'end', ads: ['y'] },
    ];
    const rig = await adRig().start([withAds('a', new FixedAdsLoader(breaks))]);
    expect(await rig.hear()).toEqual(['a 0-200', 'x 0-100', 'z 100-150', 'a 500-1000', 'w 0-50', 'y 0-200']);
  });

  it('is not crossfaded', async () => {
    const rig = await adRig({ crossfadeMs: 80 }).start([withAds('a', { 0: 'x', 500: 'yz', end: 'w' })]);
    expect(await rig.hear()).toEqual(['x 0-100', 'a 0-500', 'y 0-200', 'z 0-300', 'a 500-1000', 'w 0-50']);
  });

  it('gets past a late ad and through a repeat while sound is resampled and stretched', async () => {
    const loader = loaderOf(group(0, 'x'), 20_000, group(Infinity, 'y'));
    const rig = adRig({ audioOutput: new PullAudioOutput({ sampleRate: 8000, channelCount: 1 }) });
    rig.player.setRepeatMode(Player.REPEAT_MODE_ONE);
    rig.player.setPlaybackSpeed(1.5);
    await rig.start([withAds('w', loader, { maxAdWaitUs: 100_000_000 })]);
    const pulled = rig.pull(4000);
    await rig.until(
      () => rig.player.getPlaybackState() === Player.STATE_BUFFERING && rig.clock.nextDelayUs > 60_000_000,
    );
    rig.clock.advanceUs(100_000_000);
    expect(await pulled).toHaveLength(4000);
    expect(adStates(rig)).toEqual([[AdState.PLAYED], [AdState.ERROR], [AdState.PLAYED]]);
  });

  it('starts at an item’s start position, after the group before it', async () => {
    const rig = await adRig().start([withAds({ uri: 'a', startPositionMs: 700 }, { 500: 'x', 800: 'y' })]);
    expect(await rig.hear()).toEqual(['x 0-100', 'a 700-800', 'y 0-200', 'a 800-1000']);
  });

  it('plays the post-roll after a seek to the end, and goes on when its item is removed in it', async () => {
    const rig = await adRig().start([withAds('a', { end: 'z' }), withAds('b', { 0: 'x' })]);
    rig.player.seekTo(1000);
    expect(await rig.hear(100)).toEqual(['z 0-100']);
    rig.player.removeMediaItem(0);
    expect(await rig.hear()).toEqual(['x 0-100', 'b 0-1000']);
  });

  it('pauses at the end of an item after its post-roll', async () => {
    const rig = adRig();
    rig.player.setPauseAtEndOfMediaItems(true);
    await rig.start([withAds('a', { 500: 'x', end: 'y' }), createMediaSource('b')]);
    expect(await rig.hear()).toEqual(['a 0-500', 'x 0-100', 'a 500-1000', 'y 0-200']);
    rig.player.play();
    expect(await rig.hear()).toEqual(['b 0-1000']);
  });
});

describe('content', () => {
  it('may be clipped, within or without', async () => {
    const inner = withAds(
      { uri: 'a', clipping: { startPositionMs: 300, endPositionMs: 600 } },
      { 0: 'x', 100: 'y', end: 'w' },
    );
    const outer = new ClippingMediaSource(withAds('b', { 400: 'x', 900: 'z', end: 'w' }), {
      startPositionUs: 300_000,
      endPositionUs: 600_000,
    });
    const rig = await adRig().start([inner, outer]);
    expect(await rig.hear(650)).toEqual(['x 0-100', 'a 300-400', 'y 0-200', 'a 400-600', 'w 0-50']);
    expect(await rig.hear()).toEqual(['b 300-400', 'x 0-100', 'b 400-600', 'w 0-50']);
  });

  it('may be a stream that opens once, also when an ad is skipped', async () => {
    const loader = fixedLoader({ 0: 'w', 3000: 'y', 15_000: 'x' });
    const rig = await adRig().start([withAds(streamOf(songWav('l', 20_000)), loader)]);
    expect(await rig.hear(3100)).toEqual(['w 0-50', 'l 0-3000', 'y 0-50']);
    loader.skipAd(rig.player);
    await rig.settle();
    expect(await rig.hear()).toEqual(['l 3000-15000', 'x 0-100', 'l 15000-20000']);
  });

  it('may be live, with a group beyond its edge', async () => {
    const live = (startMs, endMs) =>
      new FakeTimeline([
        { isLive: true, durationUs: endMs * 1000, positionInFirstPeriodUs: startMs * 1000, defaultPositionUs: 500_000 },
      ]);
    const content = new FakeMediaSource(live(1000, 3000));
    const loader = loaderOf(group(0, 'x'), group(4000, 'y'));
    const rig = await adRig().start([withAds(content, loader)]);
    expect(await rig.hear(1100)).toEqual(['x 0-100', 'a 1500-2500']);
    content.setTimeline(live(1500, 4000));
    expect(await rig.hear(1000)).toEqual(['a 2500-3500']);
    content.setTimeline(live(2000, 9000));
    expect(await rig.hear(600)).toEqual(['a 3500-4000', 'y 0-100']);
    expect(rig.player.getContentPosition()).toBe(2000);
    expect(await rig.hear(200)).toEqual(['y 100-200', 'a 4000-4100']);
    expect(content.createdPeriods).toHaveLength(1);
  });

  it.each([
    ['a loop', (source) => new LoopingMediaSource(source, 2), ['a 0-1000']],
    ['a merge', (source) => new MergingMediaSource([source, createMediaSource('b')]), []],
    ['a list', (source) => new ConcatenatingMediaSource([source, withAds('b', { 0: 'z' })]), ['z 0-300', 'b 0-1000']],
    [
      'one window',
      (source) => new ConcatenatingMediaSource([source, withAds('b', { 0: 'z' })], { singleWindow: true }),
      ['z 0-300', 'b 0-1000'],
    ],
  ])('keeps its ads in %s', async (_, wrap, rest) => {
    const rig = await adRig().start([wrap(withAds('a', { 0: 'x', 400: 'y', end: 'w' }))]);
    expect(await rig.hear()).toEqual(['x 0-100', 'a 0-400', 'y 0-200', 'a 400-1000', 'w 0-50', ...rest]);
    expect(rig.data.openCount).toBe(0);
  });

  it('must have one period', async () => {
    const rig = await adRig().start([withAds(new FakeMediaSource(new FakeTimeline(['a', 'b'])), { 0: 'x' })]);
    expect(rig.player.getPlayerError().message).toMatch(/must have one period, but has 2/);
  });

  it('may stand twice in a playlist, where its ads play once', async () => {
    const source = withAds('w', { 0: 'x' });
    const rig = await adRig().start([source, source]);
    expect(await rig.hear()).toEqual(['x 0-100', 'w 0-50', 'w 0-50']);
  });

  it.each(['sample.m4a', 'aac/stereo.aac'])('resumes at the very frame in %s', async (name) => {
    const bytes = fixtureBytes(name);
    const { sampleRate, frames, render } = await reference(bytes);
    const ad = floatWav([new Float32Array(10).fill(8)], sampleRate);
    // At 44.1 kHz, each of these lies half-way between two frames.
    const breaks = [5, 35, 75, 115, 145, 165].map((positionMs) => ({ positionMs, ads: [ad] }));
    const heard = await render(withAds(bytes, new FixedAdsLoader(breaks)));
    const content = heard.filter((value) => value < 4);
    expect([content.length, heard.length]).toEqual([frames.length, frames.length + 60]);
    expect(largestDifference(content, frames)).toBeLessThan(1e-6);
  });
});

describe('an ad that fails', () => {
  const cutAt = (uri, position) => {
    if (uri === 'l' && position >= 4096) throw new RangeError('cut');
  };
  it.each([
    ['is missing', 'nowhere', 'IO_FILE_NOT_FOUND'],
    ['is not media', new Uint8Array(500).fill(65), 'PARSING_CONTAINER_UNSUPPORTED'],
    ['has no decoder', fixtureBytes('sample.m4a'), 'DECODING_FORMAT_UNSUPPORTED'],
  ])('is left out if it %s', async (_, bad, code) => {
    const loader = loaderOf(group(0, bad), group(500, 'x', bad, 'y'), group(Infinity, bad));
    const decoders = defaultDecoders().filter(({ name }) => !/aac/i.test(name));
    const rig = await adRig({ decoders }).start([withAds('a', loader)]);
    expect(await rig.hear()).toEqual(['a 0-500', 'x 0-100', 'y 0-200', 'a 500-1000']);
    expect(loader.log.filter((line) => line.startsWith('failed'))).toEqual(
      ['0 0', '1 1', '2 0'].map((ad) => `failed ${ad} ERROR_CODE_${code}`),
    );
    expect(rig.player.getPlaybackState()).toBe(Player.STATE_ENDED);
  });

  it('plays as far as it came', async () => {
    const errors = [];
    const loader = fixedLoader({ 500: 'l' }, { onAdFailed: (error) => errors.push(error.message) });
    const rig = await adRig({ data: { beforeRead: cutAt } }).start([withAds('a', loader)]);
    expect(await rig.hear()).toEqual(['a 0-500', expect.stringMatching(/^l 0-\d+$/), 'a 500-1000']);
    expect(errors).toEqual([expect.stringMatching(/^l: .*cut/)]);
  });

  it('may be a file that is cut short', async () => {
    const bytes = fixtureBytes('sample.m4a');
    const loader = loaderOf(group(500, bytes.subarray(0, bytes.length >> 1)));
    const rig = await adRig().start([withAds('a', loader)]);
    const heard = await rig.hear();
    expect([heard[0], heard.at(-1)]).toEqual(['a 0-500', 'a 500-1000']);
    expect(loader.log.at(-1)).toMatch(/^failed 0 0/);
  });

  it('does not hide a failure of the content', async () => {
    const rig = await adRig({ data: { beforeRead: cutAt } }).start([withAds('l', { 500: 'x', 5000: 'y', end: 'z' })]);
    expect(await rig.hear()).toEqual(['l 0-500', 'x 0-100', expect.stringMatching(/^l 500-\d+$/)]);
    expect(rig.player.getPlayerError().message).toMatch(/^l: .*cut/);
  });
});

describe('a loader', () => {
  it('is waited for when an ad’s media is not yet known', async () => {
    const loader = loaderOf(500_000);
    const rig = await adRig().start([withAds('a', loader, { maxAdWaitUs: 8_000_000 })]);
    rig.clock.advanceUs(60_000_000);
    expect(await rig.hear(500)).toEqual(['a 0-500']);
    rig.clock.advanceUs(7_000_000);
    await rig.settle();
    expect([rig.player.getPlaybackState(), loader.log]).toEqual([Player.STATE_BUFFERING, ['start', 'wanted 0 0']]);
    loader.change(withAdMedia, at(0), 'x');
    expect(await rig.hear()).toEqual(['x 0-100', 'a 500-1000']);
  });

  it('loses the ads that it does not give in time', async () => {
    const loader = loaderOf(0, 500_000);
    const rig = await adRig().start([withAds('a', loader, { maxAdWaitUs: 2_000_000 })]);
    expect(await rig.hear()).toEqual(['a 0-1000']);
    expect(rig.clock.nowUs()).toBeLessThan(4_500_000);
    expect(loader.log).toContain('failed 1 0 ERROR_CODE_TIMEOUT');
  });

  it.each([
    ['throws', () => JSON.parse('<')],
    ['rejects', () => Promise.reject(new Error('blocked'))],
    ['never answers', () => {}],
    ['publishes nonsense', (session) => session.publish({ adGroups: [{ timeUs: NaN, ads: [] }] })],
    ['gives up', (session) => [session.publish(createAdPlaybackState([0, 5])), session.fail(new Error('no'))]],
  ])('lets the content play if it %s', async (_, start) => {
    const errors = [];
    const rig = await adRig().start([withAds('a', { start }, { onLoaderError: (error) => errors.push(error) })]);
    expect(await rig.hear()).toEqual(['a 0-1000']);
    expect(errors).toHaveLength(1);
    expect(rig.clock.nowUs()).toBeLessThanOrEqual(5_000_000);
  });

  it('adds and removes groups in sound that is already rendered', async () => {
    const loader = loaderOf(group(300, 'x'), group(800, 'z'));
    const rig = await adRig().start([withAds('a', loader)]);
    await rig.hear(100);
    loader.change(withoutAdGroup, 0);
    loader.change(withAdGroup, group(150, 'y'));
    await rig.settle();
    expect(await rig.hear(100)).toEqual(['a 100-150', 'y 0-50']);
    loader.change(withAdGroup, group(20, 'x'));
    loader.change(withSkippedAdGroup, 2);
    await rig.settle();
    expect(rig.player.getCurrentAdGroupIndex()).toBe(1);
    expect(await rig.hear()).toEqual(['y 50-200', 'a 150-1000']);
    expect(loader.log.at(-1)).toBe('played 1 0');
  });

  it('removes the group that plays, and swaps the media of one that is loaded', async () => {
    const loader = loaderOf(group(0, 'x'), group(100, 'y'));
    const rig = await adRig().start([withAds('a', loader)]);
    await rig.hear(50);
    loader.change(withAdMedia, at(1), 'z');
    loader.change(withoutAdGroup, 0);
    await rig.settle();
    expect(await rig.hear()).toEqual(['a 0-100', 'z 0-300', 'a 100-1000']);
  });

  it('is stopped, and no timer is left, when the player is released while waiting', async () => {
    for (const loader of [manualLoader(), loaderOf(0)]) {
      const rig = adRig();
      rig.player.setMediaSource(withAds('a', loader));
      rig.player.prepare();
      await rig.until(() => loader.session);
      await rig.settle();
      rig.player.release();
      await rig.settle();
      expect([loader.log.at(-1), rig.data.openCount, rig.clock.nextDelayUs]).toEqual(['stop', 0, undefined]);
    }
  });

  it('must be one', () => {
    expect(() => new AdsMediaSource(createMediaSource('a'), { adsLoader: {} })).toThrow(TypeError);
    expect(() => new FixedAdsLoader([{ positionMs: -1, ads: [] }])).toThrow(RangeError);
  });
});
