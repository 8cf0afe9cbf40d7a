import { type AdIndex, type AdPlaybackState, findAd, keyOfAd } from '../../model/ad-playback-state.js';
import { checkArray, checkNumber, checkObject } from '../../model/arguments.js';
import type { PlaybackError } from '../../model/errors.js';
import type { MediaItemInput } from '../../model/media-item.js';
import { msToUs } from '../../model/time.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { createAdPlaybackState, withSkippedAd, withSkippedAdGroup } from './ad-state-edits.js';
import type { AdsLoader, AdsSession } from './ads-loader.js';

/** Ads that play in a row, in the schedule of a `FixedAdsLoader`. */
export interface AdBreak {
  /** In the content as the player shows it, so from the start of a clip. Zero is a pre-roll, and `'end'` a post-roll. */
  readonly positionMs: number | 'end';
  readonly ads: readonly MediaItemInput[];
  /** Content that the break replaces. Default: none. */
  readonly replacesMs?: number;
}

export interface FixedAdsLoaderOptions {
  readonly onAdFailed?: (error: PlaybackError, ad: AdIndex) => void;
}

/** What a loader must know of the Player. @inline */
interface AdPlayer {
  getSnapshot(): { timeline: Timeline; currentPeriodIndex: number; currentAd: AdIndex | undefined };
}

/** Gives each source that uses it the same schedule of ads. */
export class FixedAdsLoader implements AdsLoader {
  static #sessionCount = 0;
  readonly #schedule: AdPlaybackState;
  readonly #options: FixedAdsLoaderOptions;
  readonly #sessions = new Set<AdsSession>();

  constructor(breaks: readonly AdBreak[], options: FixedAdsLoaderOptions = {}) {
    const groups = checkArray('breaks', breaks).map((adBreak) => {
      const { positionMs, ads, replacesMs = 0 } = checkObject('a break', adBreak);
      return {
        timeUs: positionMs === 'end' ? Infinity : msToUs(checkNumber('positionMs', positionMs, 0)),
        ads: checkArray('ads', ads).map((mediaItem) => ({ mediaItem })),
        contentResumeOffsetUs: msToUs(checkNumber('replacesMs', replacesMs, 0)),
      };
    });
    this.#schedule = createAdPlaybackState(groups);
    this.#options = checkObject('options', options);
  }

  /** Skips the ad that `player` plays. Returns whether there was one, and from this loader. */
  skipAd(player: AdPlayer): boolean {
    return this.#changeCurrentAd(player, withSkippedAd);
  }

  /** Like `skipAd`, but with the rest of its group. */
  skipAdGroup(player: AdPlayer): boolean {
    return this.#changeCurrentAd(player, (state, { adGroupIndex }) => withSkippedAdGroup(state, adGroupIndex));
  }

  start(session: AdsSession): void {
    const startUs = session.content.positionInFirstPeriodUs;
    const scheduled = this.#schedule.adGroups.map((group) => ({ ...group, timeUs: startUs + group.timeUs }));
    // After a stop the breaks stay where they were, even if a live window has moved on.
    const adGroups = session.state.adGroups.length ? session.state.adGroups : scheduled;
    this.#sessions.add(session);
    session.publish({ adGroups, adsId: session.state.adsId ?? `fixed-${++FixedAdsLoader.#sessionCount}` });
  }

  stop(session: AdsSession): void {
    this.#sessions.delete(session);
  }

  onAdFailed(_session: AdsSession, ad: AdIndex, error: PlaybackError): void {
    this.#options.onAdFailed?.(error, ad);
  }

  #changeCurrentAd(player: AdPlayer, change: (state: AdPlaybackState, ad: AdIndex) => AdPlaybackState): boolean {
    const { timeline, currentPeriodIndex, currentAd } = player.getSnapshot();
    const shown = currentAd && timeline.getPeriod(currentPeriodIndex).adPlaybackState;
    if (!shown) return false;
    const session = [...this.#sessions].find(({ state }) => state.adsId === shown.adsId);
    const found = findAd(session?.state, keyOfAd(shown, currentAd));
    if (found) session?.publish(change(session.state, found.index));
    return found !== undefined;
  }
}
