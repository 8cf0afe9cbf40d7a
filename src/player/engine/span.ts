// The order in which periods and their ads play.
import {
  type Ad,
  type AdGroup,
  type AdKey,
  findAd,
  isAdPending,
  nextAdToPlay,
  resumeTimeUs,
} from '../../model/ad-playback-state.js';
import { locateInStream, streamOffsetUs } from '../../model/ad-stream-time.js';
import type { Timeline, TimelinePeriod } from '../../model/timeline/timeline.js';
import type { MediaPeriodId } from '../../source/media-period.js';
import type { WindowTarget } from './protocol.js';
import type { PlayOrder } from './window-order.js';

/** A stretch that plays without a break: an ad, or content up to the next ad group. Times are the period's. */
export interface Span {
  readonly windowUid: string;
  readonly id: MediaPeriodId;
  readonly startUs: number;
  /** `Infinity` for the period's own end. */
  readonly endUs: number;
  /** For an ad: where the content stands meanwhile. */
  readonly contentUs: number;
  /** For an ad. */
  readonly adKey?: AdKey;
  /** For an ad: whether it is part of the content's stream. */
  readonly isInStream?: boolean;
  /** Where its time zero lies in a stream that holds ads too. */
  readonly streamOffsetUs: number;
  /** The empty content after a post-roll, so that playback does not end in an ad. */
  readonly isClosing?: boolean;
}

/** What comes after a span. Whether anything does is `'unknown'` at the end of a window that may still grow. */
export type Sequel = Span | WindowTarget | 'end' | 'unknown';

export function isSpan(start: Span | WindowTarget): start is Span {
  return 'id' in start;
}

/** Precondition: the window is prepared. An ad group that was jumped over plays first. */
export function spanAtTarget(timeline: Timeline, { windowUid, positionUs, wasReached }: WindowTarget): Span {
  const windowIndex = timeline.getIndexOfWindow(windowUid) ?? -1;
  const { isSeekable, liveConfiguration, durationUs = Infinity } = timeline.getWindow(windowIndex);
  const found = timeline.getPeriodPosition(windowIndex, liveConfiguration && !isSeekable ? undefined : positionUs);
  const overrunUs = wasReached && !liveConfiguration ? Math.max(0, (positionUs ?? 0) - durationUs) : 0;
  return enterPeriod(windowUid, found.period, found.positionUs + overrunUs);
}

export function sequelOf(timeline: Timeline, span: Span, order: PlayOrder): Sequel {
  const periodIndex = timeline.getIndexOfPeriod(span.id.periodUid);
  if (periodIndex === undefined) return 'unknown';
  const period = timeline.getPeriod(periodIndex);
  const within = span.adKey ? afterAd(span, span.adKey, period) : afterContent(span, period);
  if (within) return within;
  const window = timeline.getWindow(period.windowIndex);
  if (periodIndex < window.lastPeriodIndex) {
    const next = timeline.getPeriod(periodIndex + 1);
    // A period that is clipped starts where the one before it ends.
    const startUs =
      period.durationUs === undefined ? 0 : period.positionInWindowUs + period.durationUs - next.positionInWindowUs;
    return enterPeriod(span.windowUid, next, Math.max(0, startUs));
  }
  const nextIndex = timeline.getNextWindowIndex(period.windowIndex, order.repeatMode, order.shuffleModeEnabled);
  if (nextIndex !== undefined) return { windowUid: timeline.getWindow(nextIndex).uid };
  return window.isDynamic ? 'unknown' : 'end';
}

/** Where a span that has come to `positionUs` must stop. An ad with media of its own plays to the end of that. */
export function spanEndUs({ adKey }: Pick<Span, 'adKey'>, period: TimelinePeriod, positionUs: number): number {
  if (adKey) {
    const isInStream = groupAt(period, adKey.groupTimeUs)?.isServerSideInserted;
    return (isInStream ? adOf({ adKey }, period)?.durationUs : undefined) ?? Infinity;
  }
  const stops = (group: AdGroup): boolean =>
    group.isServerSideInserted === true || (!isPostRoll(group, period) && nextAdToPlay(group) !== undefined);
  return groupsOf(period).find((group) => group.timeUs > positionUs && stops(group))?.timeUs ?? Infinity;
}

export function adOf({ adKey }: Pick<Span, 'adKey'>, period: TimelinePeriod | undefined): Ad | undefined {
  return adKey && findAd(period?.adPlaybackState, adKey)?.ad;
}

/** Where playback must go on, if the frame of the stream that it has come to now belongs to something else. */
export function relocate(span: Span, period: TimelinePeriod, positionUs: number): Span | undefined {
  const state = period.adPlaybackState;
  if (!state || (span.adKey && !span.isInStream)) return undefined;
  const isInPlace = span.adKey
    ? adOf(span, period) && positionUs <= spanEndUs(span, period, 0)
    : !state.adGroups.some(
        ({ timeUs, isServerSideInserted }) =>
          isServerSideInserted && timeUs > span.startUs && timeUs < Math.floor(positionUs),
      );
  if (span.isClosing || (isInPlace && streamOffsetUs(state, span.adKey ?? span.startUs) === span.streamOffsetUs))
    return undefined;
  const { adKey, contentUs, adPositionUs } = locateInStream(state, span.streamOffsetUs + positionUs);
  const content = contentSpan(span.windowUid, period, contentUs);
  if (!adKey) return content;
  const ad = adSpan({ ...content, contentUs }, period, groupAt(period, adKey.groupTimeUs), adKey.adIndexInAdGroup);
  return ad?.adKey?.adIndexInAdGroup === adKey.adIndexInAdGroup ? { ...ad, startUs: adPositionUs } : (ad ?? content);
}

function enterPeriod(windowUid: string, period: TimelinePeriod, positionUs: number): Span {
  const isAtEnd = positionUs >= (period.durationUs ?? Infinity);
  const group = groupsOf(period).findLast(({ timeUs }) => timeUs <= positionUs || isAtEnd);
  const isDue = group && (group.timeUs === positionUs || group.ads.some(isAdPending));
  return (
    (isDue && adSpan({ windowUid, contentUs: positionUs }, period, group)) || contentSpan(windowUid, period, positionUs)
  );
}

function afterAd(span: Span, { groupTimeUs, adIndexInAdGroup }: AdKey, period: TimelinePeriod): Span {
  const { windowUid, contentUs } = span;
  // It grew after its end was rendered.
  const endUs = spanEndUs(span, period, 0);
  if (span.endUs < endUs && endUs < Infinity) return { ...span, startUs: span.endUs, endUs };
  const group = groupAt(period, groupTimeUs);
  const nextAd = adSpan(span, period, group, adIndexInAdGroup + 1);
  if (nextAd) return nextAd;
  if (groupTimeUs === Infinity || (group && isPostRoll(group, period))) {
    const closing = { ...contentSpan(windowUid, period, contentUs), endUs: contentUs, isClosing: true };
    return postRollSpan(span, period, groupTimeUs) ?? closing;
  }
  const resumeUs = Math.min(group ? resumeTimeUs(group) : 0, period.durationUs ?? Infinity);
  if (resumeUs <= contentUs) return contentSpan(windowUid, period, contentUs);
  const adjoining = adSpan({ windowUid, contentUs: resumeUs }, period, groupAt(period, resumeUs));
  return adjoining ?? contentSpan(windowUid, period, resumeUs);
}

function afterContent(span: Span, period: TimelinePeriod): Span | undefined {
  const { windowUid, endUs } = span;
  if (span.isClosing) return undefined;
  if (endUs === Infinity || endUs > (period.durationUs ?? Infinity))
    return postRollSpan({ windowUid, contentUs: period.durationUs ?? span.startUs }, period, -Infinity);
  return (
    adSpan({ windowUid, contentUs: endUs }, period, groupAt(period, endUs)) ?? contentSpan(windowUid, period, endUs)
  );
}

function contentSpan(windowUid: string, period: TimelinePeriod, positionUs: number): Span {
  // What a group in the stream replaces is not there.
  const before = groupsOf(period).findLast((group) => group.isServerSideInserted && group.timeUs <= positionUs);
  const startUs = Math.max(positionUs, before ? resumeTimeUs(before) : 0);
  return {
    windowUid,
    id: { periodUid: period.uid },
    startUs,
    endUs: spanEndUs({}, period, startUs),
    contentUs: startUs,
    streamOffsetUs: streamOffsetUs(period.adPlaybackState, startUs),
  };
}

type ContentPlace = Pick<Span, 'windowUid' | 'contentUs'>;

function postRollSpan(place: ContentPlace, period: TimelinePeriod, afterUs: number): Span | undefined {
  const isDue = (group: AdGroup): boolean =>
    group.timeUs > afterUs && isPostRoll(group, period) && nextAdToPlay(group) !== undefined;
  return adSpan(place, period, groupsOf(period).find(isDue));
}

function adSpan(
  { windowUid, contentUs }: ContentPlace,
  period: TimelinePeriod,
  group: AdGroup | undefined,
  fromIndex = 0,
): Span | undefined {
  const adIndexInAdGroup = group && nextAdToPlay(group, fromIndex);
  if (!group || adIndexInAdGroup === undefined) return undefined;
  const adKey = { groupTimeUs: group.timeUs, adIndexInAdGroup };
  const adGroupIndex = period.adPlaybackState?.adGroups.indexOf(group) ?? 0;
  return {
    windowUid,
    id: { periodUid: period.uid, ad: { adGroupIndex, adIndexInAdGroup } },
    startUs: 0,
    endUs: spanEndUs({ adKey }, period, 0),
    contentUs,
    adKey,
    streamOffsetUs: group.isServerSideInserted ? streamOffsetUs(period.adPlaybackState, adKey) : 0,
    isInStream: group.isServerSideInserted,
  };
}

/** Those that playback can come to, which leaves out a mid-roll past the end. */
function groupsOf({ adPlaybackState, durationUs = Infinity }: TimelinePeriod): readonly AdGroup[] {
  return adPlaybackState?.adGroups.filter(({ timeUs }) => timeUs <= durationUs || timeUs === Infinity) ?? [];
}

function groupAt(period: TimelinePeriod, timeUs: number): AdGroup | undefined {
  return groupsOf(period).find((group) => group.timeUs === timeUs);
}

/** It waits for the content's own end. A group in the stream has its place there, whatever the duration. */
function isPostRoll({ timeUs, isServerSideInserted }: AdGroup, { durationUs = Infinity }: TimelinePeriod): boolean {
  return timeUs >= durationUs && !isServerSideInserted;
}
