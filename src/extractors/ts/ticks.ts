// The 90 kHz clock of transport streams.
import { US_PER_SECOND } from '../../model/time.js';
import { settleOffsetUs, type TimestampAdjuster } from '../timestamp-adjuster.js';

const TICKS_PER_SECOND = 90_000;
const WRAP_TICKS = 2 ** 33;

export function ticksToUs(ticks: number): number {
  return Math.round((ticks * US_PER_SECOND) / TICKS_PER_SECOND);
}

export function usToTicks(timeUs: number): number {
  return Math.round((timeUs * TICKS_PER_SECOND) / US_PER_SECOND);
}

/** The time of a stamp of 33 bits. The first that `adjuster` is asked about sets its offset. */
export function adjustStamp(adjuster: TimestampAdjuster, stampTicks: number): number {
  const ticks = stampTicks + usToTicks(settleOffsetUs(adjuster, ticksToUs(stampTicks)));
  const wrapCount = Math.round((usToTicks(adjuster.recentTimeUs ?? adjuster.firstSampleTimeUs) - ticks) / WRAP_TICKS);
  return (adjuster.recentTimeUs = ticksToUs(ticks + wrapCount * WRAP_TICKS));
}
