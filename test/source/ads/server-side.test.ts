import {
  createAdPlaybackState,
  createMediaSource,
  ServerSideAdInsertionMediaSource,
  withAdDuration,
  withAdGroup,
  withoutAdGroup,
  withSkippedAd,
  withSkippedAdGroup,
} from 'exowasm';
import { expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { songWav } from '../../support/songs.js';
import { adRig, adStates, at, discontinuities, largestDifference, reference, streamOf } from './ad-rig.js';

const group = (timeMs, ...durationsMs) => ({
  timeUs: timeMs * 1000,
  ads: durationsMs.map((durationMs) => ({ durationUs: durationMs * 1000 })),
});
const stitched = (item, ...groups) =>
  new ServerSideAdInsertionMediaSource(createMediaSource(item), { adPlaybackState: createAdPlaybackState(groups) });

async function change(rig, source, edit, ...args) {
  source.setAdPlaybackState(edit(source.getAdPlaybackState(), ...args));
  await rig.settle();
}

it.each([
  ['a file', () => 'l', {}, 1],
  ['a stream that cannot seek', () => 'l', { access: 'sequential' }, 1],
  ['a stream that opens once', () => streamOf(songWav('l', 20_000)), {}, 0],
])('plays each frame of %s once, from one request', async (_, item, data, requestCount) => {
  const source = stitched(item(), group(0, 1000), group(5000, 2000, 500), group(16_000, 500));
  const rig = await adRig({ data }).start([source]);
  const { player } = rig;
  expect(await rig.hear(8100)).toEqual(['l 0-8100']);
  expect([player.getCurrentAdGroupIndex(), player.getCurrentAdIndexInAdGroup()]).toEqual([1, 1]);
  expect([player.getCurrentPosition(), player.getDuration(), player.getContentPosition()]).toEqual([100, 500, 5000]);
  expect(await rig.hear(900)).toEqual(['l 8100-9000']);
  expect([player.getCurrentPosition(), player.getDuration()]).toEqual([5500, 16_000]);
  expect(await rig.hear()).toEqual(['l 9000-20000']);
  expect([player.getCurrentPosition(), player.isPlayingAd()]).toEqual([16_000, false]);
  expect(discontinuities(rig)).toHaveLength(6);
  expect(adStates(rig).flat()).toEqual([3, 3, 3, 3]);
  expect([rig.data.requests.length, rig.data.openCount]).toEqual([requestCount, 0]);
});

it.each(['sample.m4a', 'aac/stereo.aac'])('keeps each frame of %s where ads end between frames', async (name) => {
  const bytes = fixtureBytes(name);
  const { frames, render } = await reference(bytes);
  const heard = await render(stitched(bytes, group(0, 5), group(15, 25, 7.01), group(45, 33.333), group(75, 15)));
  expect(heard.length).toBe(frames.length);
  expect(largestDifference(heard, frames)).toBeLessThan(1e-6);
});

it('seeks in the content, by way of an unplayed group', async () => {
  const rig = await adRig().start([stitched('l', group(1000, 200))]);
  rig.player.seekTo(15_000);
  expect(await rig.hear(300)).toEqual(['l 1000-1200', 'l 15200-15300']);
  rig.player.seekTo(2000);
  expect(await rig.hear(100)).toEqual(['l 2200-2300']);
  rig.player.seekTo(900);
  expect(await rig.hear(400)).toEqual(['l 900-1300']);
});

it('jumps over skipped ads', async () => {
  const source = stitched('a', group(100, 100, 100), group(400, 200));
  const rig = await adRig().start([source]);
  await change(rig, source, withSkippedAdGroup, 1);
  await rig.hear(150);
  await change(rig, source, withSkippedAd, at(0));
  expect(await rig.hear()).toEqual(['a 200-600', 'a 800-1000']);
});

it('keeps its place in the stream when ads are announced late, resized and withdrawn', async () => {
  const source = stitched('l');
  const rig = await adRig().start([source]);
  const { player } = rig;
  await rig.hear(1100);
  await change(rig, source, withAdGroup, group(1000, 300));
  expect(discontinuities(rig)).toEqual(['5: 1100 > ad 0.0 at 100 (1000)']);
  expect(await rig.hear(50)).toEqual(['l 1100-1150']);
  await change(rig, source, withAdDuration, at(0), 2_000_000);
  expect(await rig.hear(1000)).toEqual(['l 1150-2150']);
  expect([player.isPlayingAd(), player.getCurrentPosition()]).toEqual([true, 1150]);
  await change(rig, source, withAdDuration, at(0), 1_200_000);
  expect(await rig.hear(150)).toEqual(['l 2150-2300']);
  expect([player.isPlayingAd(), player.getCurrentPosition()]).toEqual([false, 1100]);
  await change(rig, source, withoutAdGroup, 0);
  expect(player.getCurrentPosition()).toBe(2300);
  expect(await rig.hear()).toEqual(['l 2300-20000']);
  expect(rig.data.requests).toHaveLength(1);
});

it('counts the content that ads replace', async () => {
  const rig = await adRig().start([stitched('a', { ...group(200, 300), contentResumeOffsetUs: 300_000 })]);
  expect(await rig.hear(600)).toEqual(['a 0-600']);
  expect([rig.player.getCurrentPosition(), rig.player.getDuration()]).toEqual([600, 1000]);
});

it('needs times and durations', () => {
  expect(() => stitched('a', 5)).toThrow(/needs a duration/);
  expect(() => stitched('a', group(Infinity, 5))).toThrow(/finite time/);
});
