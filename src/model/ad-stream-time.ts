// The times of a stream that holds both content and ads, whose content's times leave the ads out.
import { type AdGroup, type AdKey, type AdPlaybackState, resumeTimeUs } from './ad-playback-state.js';

export interface StreamPlace {
  /** In an ad, the time of its group. */
  readonly contentUs: number;
  readonly adKey?: AdKey;
  readonly adPositionUs: number;
}

/**
 * Where in the stream time zero lies: that of an ad, or that of the content which plays from a position. With `snap`
 * applied to each time and duration, one part ends at the very frame at which the next one starts.
 */
export function streamOffsetUs(
  state: AdPlaybackState | undefined,
  part: AdKey | number,
  snap: (timeUs: number) => number = (timeUs) => timeUs,
): number {
  const adsUs = ({ ads }: AdGroup, count?: number): number =>
    ads.slice(0, count).reduce((sum, { durationUs = 0 }) => sum + snap(durationUs), 0);
  const isAd = typeof part !== 'number';
  let offsetUs = 0;
  for (const group of groupsInStream(state)) {
    if (group.timeUs > (isAd ? part.groupTimeUs : part)) break;
    offsetUs += snap(group.timeUs);
    if (isAd && group.timeUs === part.groupTimeUs) return offsetUs + adsUs(group, part.adIndexInAdGroup);
    offsetUs += adsUs(group) - snap(resumeTimeUs(group));
  }
  return offsetUs;
}

export function locateInStream(state: AdPlaybackState, streamUs: number): StreamPlace {
  let offsetUs = 0;
  for (const group of groupsInStream(state)) {
    let startUs = offsetUs + group.timeUs;
    if (streamUs < startUs) break;
    for (const [adIndexInAdGroup, { durationUs = 0 }] of group.ads.entries()) {
      if (streamUs < startUs + durationUs) {
        const adKey = { groupTimeUs: group.timeUs, adIndexInAdGroup };
        return { contentUs: group.timeUs, adKey, adPositionUs: streamUs - startUs };
      }
      startUs += durationUs;
    }
    offsetUs = startUs - resumeTimeUs(group);
  }
  return { contentUs: streamUs - offsetUs, adPositionUs: 0 };
}

function groupsInStream(state: AdPlaybackState | undefined): readonly AdGroup[] {
  return state?.adGroups.filter(({ isServerSideInserted }) => isServerSideInserted) ?? [];
}
