import type { MediaItem } from './media-item.js';

/** Media3's values. An ad is `UNAVAILABLE` until its media is known. */
export const AdState = { UNAVAILABLE: 0, AVAILABLE: 1, SKIPPED: 2, PLAYED: 3, ERROR: 4 } as const;
export type AdState = (typeof AdState)[keyof typeof AdState];

export const DEFAULT_MAX_AD_WAIT_US = 8_000_000;

/** One ad of a group. Its media and its duration may become known later. */
export interface Ad {
  readonly state: AdState;
  readonly mediaItem?: MediaItem;
  readonly durationUs?: number;
}

/** Ads that play in a row, at one place in the content. */
export interface AdGroup {
  /** Where in the content's period it plays, which also tells it from the others. `Infinity` makes it a post-roll. */
  readonly timeUs: number;
  readonly ads: readonly Ad[];
  /** Content that the group replaces. Default: none. */
  readonly contentResumeOffsetUs?: number;
  /** Its ads are part of the content's stream, so they play again each time that playback comes to them. */
  readonly isServerSideInserted?: boolean;
}

/** The ads of a period. It never changes: the `with…` functions return a new one. */
export interface AdPlaybackState {
  /** By rising time. */
  readonly adGroups: readonly AdGroup[];
  /** The loader's own name for this set of ads. */
  readonly adsId?: string;
  /** Set by the source: how long playback stands still for an ad that is not ready, before that ad fails. */
  readonly maxAdWaitUs?: number;
}

/** Names one ad in an `AdPlaybackState`. */
export interface AdIndex {
  readonly adGroupIndex: number;
  readonly adIndexInAdGroup: number;
}

export function adAt(state: AdPlaybackState | undefined, { adGroupIndex, adIndexInAdGroup }: AdIndex): Ad | undefined {
  return state?.adGroups[adGroupIndex]?.ads[adIndexInAdGroup];
}

/** Names one ad for as long as its group exists, while indices shift as groups come and go. */
export interface AdKey {
  readonly groupTimeUs: number;
  readonly adIndexInAdGroup: number;
}

export function keyOfAd(state: AdPlaybackState, { adGroupIndex, adIndexInAdGroup }: AdIndex): AdKey {
  return { groupTimeUs: state.adGroups[adGroupIndex].timeUs, adIndexInAdGroup };
}

export function findAd(state: AdPlaybackState | undefined, key: AdKey): { index: AdIndex; ad: Ad } | undefined {
  const adGroupIndex = state?.adGroups.findIndex(({ timeUs }) => timeUs === key.groupTimeUs) ?? -1;
  const index = { adGroupIndex, adIndexInAdGroup: key.adIndexInAdGroup };
  const ad = adAt(state, index);
  return ad && { index, ad };
}

/** Where the content goes on after the group. */
export function resumeTimeUs({ timeUs, contentResumeOffsetUs = 0 }: AdGroup): number {
  return timeUs + contentResumeOffsetUs;
}

export function isAdPending({ state }: Ad): boolean {
  return state === AdState.UNAVAILABLE || state === AdState.AVAILABLE;
}

/** The first ad from `fromIndex` on that plays when playback comes to the group. */
export function nextAdToPlay({ ads, isServerSideInserted }: AdGroup, fromIndex = 0): number | undefined {
  const plays = (ad: Ad): boolean => isAdPending(ad) || (isServerSideInserted === true && ad.state === AdState.PLAYED);
  const found = ads.findIndex((ad, index) => index >= fromIndex && plays(ad));
  return found < 0 ? undefined : found;
}
