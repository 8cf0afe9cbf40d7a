// A stream of one period often states lengths that its own segments belie.
import { leadingSegments } from './availability.js';
import type { AdaptationSet, Period, Representation } from './manifest.js';
import { ROUNDING_US } from './segment-order.js';

/** On-demand media that starts later than this is a piece of something longer, and counts from its first segment. */
export const MAX_LEAD_IN_US = 500_000;

/** For a static period whose duration is only that of the whole presentation. */
export function reconcileLengths(period: Period, statedUs: number): Period {
  const durationUs = statedUs + omittedLeadInUs(period, statedUs);
  return { ...period, durationUs, adaptationSets: period.adaptationSets.map((set) => covering(set, durationUs)) };
}

/** A recording that keeps its clock may state its length, where the time of its end belongs. */
function omittedLeadInUs(period: Period, statedUs: number): number {
  const indexes = leadingSegments(period).map(({ index }) => index);
  const leadInUs = Math.min(...indexes.map((index) => index.at(0)?.startUs ?? 0));
  if (!indexes.length || leadInUs <= MAX_LEAD_IN_US) return 0;
  const excessUs = Math.max(...indexes.map(({ endUs = 0 }) => endUs)) - statedUs;
  return leadInUs >= statedUs || Math.abs(excessUs - leadInUs) <= MAX_LEAD_IN_US ? Math.round(leadInUs) : 0;
}

/** Packagers state the length that they aimed at, although they can cut only at a key frame. Text may end early. */
function covering(set: AdaptationSet, durationUs: number): AdaptationSet {
  if (set.type === 'text') return set;
  const representations = set.representations.map((representation): Representation => {
    const { segments } = representation;
    const { index } = segments;
    if (!index?.isNominal || (index.endUs ?? Infinity) >= durationUs - ROUNDING_US) return representation;
    return { ...representation, segments: { ...segments, index: index.spreadOver(durationUs) } };
  });
  return { ...set, representations };
}
