// The order in which periods and their ads play.
import { type AdGroup, isAdPending, nextAdToPlay } from '../../model/ad-playback-state.js';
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
}

/** What comes after a span. Whether anything does is `'unknown'` at the end of a window that may still grow. */
export type Sequel = Span | WindowTarget | 'end' | 'unknown';

export function isSpan(start: Span | WindowTarget): start is Span {
  return 'id' in start;
}

/** Precondition: the window is prepared. An ad group that was jumped over plays first. */
export function spanAtTarget(timeline: Timeline, { windowUid, positionUs }: WindowTarget): Span {
  const windowIndex = timeline.getIndexOfWindow(windowUid) ?? -1;
  const { isSeekable, liveConfiguration } = timeline.getWindow(windowIndex);
  const found = timeline.getPeriodPosition(windowIndex, liveConfiguration && !isSeekable ? undefined : positionUs);
  return enterPeriod(windowUid, found.period, found.positionUs);
}

export function sequelOf(timeline: Timeline, span: Span, order: PlayOrder): Sequel {
  const periodIndex = timeline.getIndexOfPeriod(span.id.periodUid);
  if (periodIndex === undefined) return 'unknown';
  const period = timeline.getPeriod(periodIndex);
  const within = span.id.ad ? afterAd(span, period) : afterContent(span, period);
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

/** Where content that plays at `positionUs` must stop for an ad group. A post-roll waits for the content's own end. */
export function contentEndUs(period: TimelinePeriod, positionUs: number): number {
  const next = groupsOf(period).find((group) => group.timeUs > positionUs && nextAdToPlay(group) !== undefined);
  return next && !isPostRoll(next, period) ? next.timeUs : Infinity;
}

function enterPeriod(windowUid: string, period: TimelinePeriod, positionUs: number): Span {
  const groups = groupsOf(period);
  const isAtEnd = positionUs >= (period.durationUs ?? Infinity);
  const groupIndex = groups.findLastIndex(({ timeUs }) => timeUs <= positionUs || isAtEnd);
  const group = groups[groupIndex] as AdGroup | undefined;
  const isDue = group && (group.timeUs === positionUs || group.ads.some(isAdPending));
  const content = contentSpan(windowUid, period, positionUs);
  return (isDue && adSpan(content, period, groupIndex, 0)) || content;
}

function afterAd(span: Span, period: TimelinePeriod): Span | undefined {
  const { adGroupIndex = 0, adIndexInAdGroup = 0 } = span.id.ad ?? {};
  const nextAd = adSpan(span, period, adGroupIndex, adIndexInAdGroup + 1);
  const group = groupsOf(period).at(adGroupIndex);
  if (nextAd || !group) return nextAd ?? contentSpan(span.windowUid, period, span.contentUs);
  if (!isPostRoll(group, period)) {
    return contentSpan(
      span.windowUid,
      period,
      Math.max(span.contentUs, group.timeUs + (group.contentResumeOffsetUs ?? 0)),
    );
  }
  // An empty stretch of content, so that playback does not end in an ad.
  return { ...contentSpan(span.windowUid, period, span.contentUs), endUs: span.contentUs };
}

function afterContent(span: Span, period: TimelinePeriod): Span | undefined {
  if (span.startUs >= span.endUs) return undefined;
  const groups = groupsOf(period);
  if (span.endUs === Infinity) {
    const groupIndex = groups.findIndex((group) => isPostRoll(group, period) && nextAdToPlay(group) !== undefined);
    return adSpan({ ...span, contentUs: period.durationUs ?? span.startUs }, period, groupIndex, 0);
  }
  const rest = contentSpan(span.windowUid, period, span.endUs);
  return (
    adSpan(
      rest,
      period,
      groups.findIndex(({ timeUs }) => timeUs === span.endUs),
      0,
    ) ?? rest
  );
}

function contentSpan(windowUid: string, period: TimelinePeriod, startUs: number): Span {
  return {
    windowUid,
    id: { periodUid: period.uid },
    startUs,
    endUs: contentEndUs(period, startUs),
    contentUs: startUs,
  };
}

function adSpan(
  { windowUid, contentUs }: Span,
  period: TimelinePeriod,
  adGroupIndex: number,
  fromIndex: number,
): Span | undefined {
  const group = groupsOf(period)[adGroupIndex] as AdGroup | undefined;
  const adIndexInAdGroup = group && nextAdToPlay(group, fromIndex);
  if (adIndexInAdGroup === undefined) return undefined;
  return {
    windowUid,
    id: { periodUid: period.uid, ad: { adGroupIndex, adIndexInAdGroup } },
    startUs: 0,
    endUs: Infinity,
    contentUs,
  };
}

function groupsOf(period: TimelinePeriod): readonly AdGroup[] {
  return period.adPlaybackState?.adGroups ?? [];
}

function isPostRoll({ timeUs }: AdGroup, { durationUs = Infinity }: TimelinePeriod): boolean {
  return timeUs >= durationUs;
}
