import type { XmlElement } from '../../text/xml.js';
import { malformed, numberOf, ticksOf } from './attributes.js';
import type { Run } from './segment-index.js';

export interface TimedRun extends Run {
  /** The media time of its first segment, for `$Time$`. */
  readonly time: bigint;
  /** How far `S@n` has moved the numbers. */
  readonly numberShift: number;
}

/** ISO/IEC 23009-1 clause 5.3.9.6. A negative repeat count lasts until the next stated time, or else as long as the period. */
export function parseTimeline(entries: readonly XmlElement[], offsetTicks: bigint, startNumber: number): TimedRun[] {
  const runs: TimedRun[] = [];
  let [time, firstOrdinal, numberShift] = [0n, 0, 0];
  for (const [index, entry] of entries.entries()) {
    const durationTicks = numberOf(entry, 'd');
    if (durationTicks === undefined || !Number.isInteger(durationTicks)) throw malformed(entry, 'needs a whole d');
    time = ticksOf(entry, 't') ?? time;
    let count = Math.floor(numberOf(entry, 'r', -Infinity) ?? 0) + 1;
    if (count <= 0) {
      const nextTime = ticksOf(entries.at(index + 1), 't');
      count = nextTime === undefined ? Infinity : Math.ceil(Number(nextTime - time) / durationTicks);
    }
    if (!durationTicks || count <= 0) continue;
    const number = numberOf(entry, 'n');
    if (number !== undefined) numberShift = number - startNumber - firstOrdinal;
    runs.push({ firstOrdinal, count, startTicks: Number(time - offsetTicks), durationTicks, time, numberShift });
    if (count === Infinity) break;
    time += BigInt(count) * BigInt(durationTicks);
    firstOrdinal += count;
  }
  return runs;
}

export function firstSegments(runs: TimedRun[], maxCount: number): TimedRun[] {
  if (maxCount === Infinity) return runs;
  return runs
    .filter(({ firstOrdinal }) => firstOrdinal < maxCount)
    .map((run) => ({ ...run, count: Math.min(run.count, maxCount - run.firstOrdinal) }));
}
