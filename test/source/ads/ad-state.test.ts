import {
  AdState,
  createAdPlaybackState,
  withAdDuration,
  withAdGroup,
  withAdMedia,
  withFailedAd,
  withPlayedAd,
  withSkippedAdGroup,
} from 'exowasm';
import { expect, it } from 'vitest';
import { adRig, adStates, at, manualLoader, withAds } from './ad-rig.js';

it('orders groups, grows a pod, and leaves the old state as it was', () => {
  const state = createAdPlaybackState([Infinity, 0]);
  const before = structuredClone(state);
  const changed = withAdDuration(withAdMedia(state, at(1, 1), 'x'), at(1, 1), 5);
  expect(changed.adGroups[1]).toEqual({
    timeUs: Infinity,
    ads: [{ state: AdState.UNAVAILABLE }, { state: AdState.AVAILABLE, mediaItem: { uri: 'x' }, durationUs: 5 }],
  });
  expect(state).toEqual(before);
});

it('skips only the ads of a group that are still to play', () => {
  const state = createAdPlaybackState([{ timeUs: 0, ads: [{}, {}, {}] }]);
  const { ads } = withSkippedAdGroup(withFailedAd(withPlayedAd(state, at(0)), at(0, 1)), 0).adGroups[0];
  expect(ads.map(({ state }) => state)).toEqual([AdState.PLAYED, AdState.ERROR, AdState.SKIPPED]);
});

it('refuses what cannot be', () => {
  const state = createAdPlaybackState([{ timeUs: 5, contentResumeOffsetUs: 10 }]);
  for (const timeUs of [5, 10, -1, NaN]) expect(() => withAdGroup(state, timeUs)).toThrow(RangeError);
  for (const index of [at(1), at(0, 1)]) expect(() => withPlayedAd(state, index)).toThrow(RangeError);
  expect(() => withAdMedia(state, at(0), 5)).toThrow(TypeError);
});

it('keeps what was played and measured when a loader publishes an old state', async () => {
  const state = withAdMedia(createAdPlaybackState([0]), at(0), 'x');
  const loader = manualLoader(state);
  const rig = await adRig().start([withAds('a', loader)]);
  await rig.hear(200);
  loader.session.publish(state);
  await rig.settle();
  expect(adStates(rig)).toEqual([[AdState.PLAYED]]);
  expect(loader.session.state.adGroups[0].ads[0].durationUs).toBe(100_000);
});
