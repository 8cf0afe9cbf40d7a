// Where the periods of a window lie. A clipped period starts before its turn, so `positionInWindowUs` alone cannot tell.
import type { Timeline, TimelinePeriod } from './timeline.js';

/** The part of a period that plays in its window, in the period's time. */
export interface PeriodPart {
  readonly period: TimelinePeriod;
  readonly startUs: number;
  readonly endUs: number | undefined;
}

export function partOfPeriod(timeline: Timeline, periodIndex: number): PeriodPart {
  const period = timeline.getPeriod(periodIndex);
  const window = timeline.getWindow(period.windowIndex);
  const turnUs = periodIndex === window.firstPeriodIndex ? 0 : endInWindowUs(timeline.getPeriod(periodIndex - 1));
  const windowEndUs = periodIndex === window.lastPeriodIndex ? window.durationUs : undefined;
  return {
    period,
    startUs: turnUs === undefined ? 0 : Math.max(0, turnUs - period.positionInWindowUs),
    endUs: period.durationUs ?? (windowEndUs === undefined ? undefined : windowEndUs - period.positionInWindowUs),
  };
}

export function periodIndicesOf(timeline: Timeline, windowIndex: number): number[] {
  const { firstPeriodIndex, lastPeriodIndex } = timeline.getWindow(windowIndex);
  return Array.from({ length: lastPeriodIndex - firstPeriodIndex + 1 }, (_, i) => firstPeriodIndex + i);
}

/** Puts parts end to end in one window. One whose length is not known yet takes no room until it is. */
export function layOut(parts: readonly PeriodPart[]): { periods: TimelinePeriod[]; durationUs: number | undefined } {
  let positionUs = 0;
  const periods = parts.map(({ period, startUs, endUs }) => {
    const positionInWindowUs = positionUs - startUs;
    const durationUs = endUs === undefined ? undefined : Math.max(startUs, endUs);
    positionUs += (durationUs ?? startUs) - startUs;
    return { ...period, positionInWindowUs, durationUs };
  });
  return { periods, durationUs: parts.every(({ endUs }) => endUs !== undefined) ? positionUs : undefined };
}

export function endInWindowUs({ positionInWindowUs, durationUs }: TimelinePeriod): number | undefined {
  return durationUs === undefined ? undefined : positionInWindowUs + durationUs;
}
