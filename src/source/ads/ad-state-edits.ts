// Makes and changes ad playback states. A state never changes: each function returns a new one.
import {
  type Ad,
  type AdGroup,
  type AdIndex,
  type AdPlaybackState,
  AdState,
  findAd,
  isAdPending,
  resumeTimeUs,
} from '../../model/ad-playback-state.js';
import { checkArray, checkIndex, checkNumber, checkObject } from '../../model/arguments.js';
import { areEqual } from '../../model/equality.js';
import { type MediaItemInput, toMediaItem } from '../../model/media-item.js';

const MAX_ADS_IN_GROUP = 1000;

/** A time alone stands for a group of one ad whose media is not yet known. */
export type AdGroupInput =
  | number
  | {
      readonly timeUs: number;
      /** Default: one ad whose media is not yet known. */
      readonly ads?: readonly { readonly mediaItem?: MediaItemInput; readonly durationUs?: number }[];
      readonly contentResumeOffsetUs?: number;
    };

export const NO_ADS: AdPlaybackState = { adGroups: [] };

/** The groups may come in any order. */
export function createAdPlaybackState(groups: readonly AdGroupInput[] = []): AdPlaybackState {
  return checkArray('groups', groups).reduce(withAdGroup, NO_ADS);
}

/** Puts a group in its place by time, which shifts the indices of the later ones. */
export function withAdGroup(state: AdPlaybackState, input: AdGroupInput): AdPlaybackState {
  const { ads = [{}], ...rest } = typeof input === 'number' ? { timeUs: input } : checkObject('a group', input);
  const toAd = ({ mediaItem, ...ad }: (typeof ads)[number]): Ad =>
    mediaItem === undefined
      ? { ...ad, state: AdState.UNAVAILABLE }
      : { ...ad, state: AdState.AVAILABLE, mediaItem: toMediaItem(mediaItem) };
  const group = { ...rest, ads: checkArray('ads', ads).map((ad) => toAd(checkObject('an ad', ad))) };
  return checkAdPlaybackState({ ...state, adGroups: [...state.adGroups, group].sort((a, b) => a.timeUs - b.timeUs) });
}

export function withoutAdGroup(state: AdPlaybackState, adGroupIndex: number): AdPlaybackState {
  const removed = groupAt(state, adGroupIndex);
  return { ...state, adGroups: state.adGroups.filter((group) => group !== removed) };
}

/** An index past the group's last ad makes the group grow, with ads that are not yet known in between. */
export function withAdMedia(state: AdPlaybackState, index: AdIndex, item: MediaItemInput): AdPlaybackState {
  const mediaItem = toMediaItem(item);
  const count = checkIndex('adIndexInAdGroup', index.adIndexInAdGroup, MAX_ADS_IN_GROUP - 1) + 1;
  const grown = withAds(state, index.adGroupIndex, (ads) =>
    Array.from({ length: Math.max(count, ads.length) }, (_, i) => ads.at(i) ?? { state: AdState.UNAVAILABLE }),
  );
  return withAd(grown, index, (ad) => ({ ...ad, mediaItem, state: isAdPending(ad) ? AdState.AVAILABLE : ad.state }));
}

export function withAdDuration(state: AdPlaybackState, index: AdIndex, durationUs: number): AdPlaybackState {
  checkNumber('durationUs', durationUs, 0);
  return withAd(state, index, (ad) => ({ ...ad, durationUs }));
}

export function withPlayedAd(state: AdPlaybackState, index: AdIndex): AdPlaybackState {
  return withAd(state, index, (ad) => ({ ...ad, state: AdState.PLAYED }));
}

export function withSkippedAd(state: AdPlaybackState, index: AdIndex): AdPlaybackState {
  return withAd(state, index, (ad) => ({ ...ad, state: AdState.SKIPPED }));
}

/** The state in which that ad has failed, and so is passed over. */
export function withFailedAd(state: AdPlaybackState, index: AdIndex): AdPlaybackState {
  return withAd(state, index, (ad) => ({ ...ad, state: AdState.ERROR }));
}

/** Skips those of its ads that would still play. */
export function withSkippedAdGroup(state: AdPlaybackState, adGroupIndex: number): AdPlaybackState {
  const { isServerSideInserted } = groupAt(state, adGroupIndex);
  return withAds(state, adGroupIndex, (ads) =>
    ads.map((ad) => (isAdPending(ad) || isServerSideInserted ? { ...ad, state: AdState.SKIPPED } : ad)),
  );
}

/**
 * `next` with what `known` has learned of the same ads, since its maker may have started from an older state. The ads
 * are copies, so two sources that are given one state do not seem to play the same ad.
 */
export function withOutcomesOf(known: AdPlaybackState, next: AdPlaybackState): AdPlaybackState {
  const adGroups = next.adGroups.map((group) => {
    const ads = group.ads.map((ad, adIndexInAdGroup) => {
      const old = findAd(known, { groupTimeUs: group.timeUs, adIndexInAdGroup })?.ad;
      if (!old || (old.mediaItem && ad.mediaItem && !areEqual(old.mediaItem, ad.mediaItem))) return { ...ad };
      const state = isAdPending(ad) && !isAdPending(old) ? old.state : ad.state;
      return { ...ad, state, durationUs: ad.durationUs ?? old.durationUs };
    });
    return { ...group, ads };
  });
  return { ...next, adGroups };
}

export function checkAdPlaybackState(state: AdPlaybackState): AdPlaybackState {
  const { adGroups } = checkObject('an ad playback state', state);
  checkArray('adGroups', adGroups).forEach((group, index) => {
    checkGroup(group);
    const before = index > 0 ? adGroups[index - 1] : undefined;
    if (before && (group.timeUs <= before.timeUs || group.timeUs < resumeTimeUs(before)))
      throw new RangeError(`the ad group at ${group.timeUs} µs must come after the one at ${before.timeUs} µs`);
  });
  return state;
}

function checkGroup(group: AdGroup): void {
  const { timeUs, ads, contentResumeOffsetUs = 0 } = checkObject('an ad group', group);
  checkNumber('timeUs', timeUs, 0, Infinity);
  checkNumber('contentResumeOffsetUs', contentResumeOffsetUs, 0);
  for (const ad of checkArray('ads', ads)) {
    const { state, durationUs = 0, mediaItem } = checkObject('an ad', ad);
    checkIndex("an ad's state", state, AdState.ERROR);
    checkNumber('durationUs', durationUs, 0);
    if (mediaItem !== undefined) toMediaItem(mediaItem);
  }
}

function groupAt({ adGroups }: AdPlaybackState, adGroupIndex: number): AdGroup {
  return adGroups[checkIndex('adGroupIndex', adGroupIndex, adGroups.length - 1)];
}

function withAds(
  state: AdPlaybackState,
  adGroupIndex: number,
  change: (ads: readonly Ad[]) => readonly Ad[],
): AdPlaybackState {
  const changed = groupAt(state, adGroupIndex);
  const adGroups = state.adGroups.map((group) => (group === changed ? { ...group, ads: change(group.ads) } : group));
  return { ...state, adGroups };
}

function withAd(state: AdPlaybackState, index: AdIndex, change: (ad: Ad) => Ad): AdPlaybackState {
  return withAds(state, index.adGroupIndex, (ads) => {
    checkIndex('adIndexInAdGroup', index.adIndexInAdGroup, ads.length - 1);
    return ads.map((ad, i) => (i === index.adIndexInAdGroup ? change(ad) : ad));
  });
}
