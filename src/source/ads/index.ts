export { type Ad, type AdGroup, type AdIndex, type AdPlaybackState, AdState } from '../../model/ad-playback-state.js';
export {
  type AdGroupInput,
  createAdPlaybackState,
  withAdDuration,
  withAdGroup,
  withAdMedia,
  withFailedAd,
  withoutAdGroup,
  withPlayedAd,
  withSkippedAd,
  withSkippedAdGroup,
} from './ad-state-edits.js';
export type { AdsLoader, AdsSession } from './ads-loader.js';
export { AdsMediaSource, type AdsOptions } from './ads-media-source.js';
export { type AdBreak, FixedAdsLoader, type FixedAdsLoaderOptions } from './fixed-ads-loader.js';
export {
  ServerSideAdInsertionMediaSource,
  type ServerSideAdInsertionOptions,
} from './server-side-ad-insertion-media-source.js';
