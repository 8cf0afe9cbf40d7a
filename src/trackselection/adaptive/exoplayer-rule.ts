import { type AdaptiveRule, bitrateOfFormat, safeFormat } from './adaptive-rule.js';

// Media3's AdaptiveTrackSelection.
const MIN_BUFFER_TO_RISE_US = 10_000_000;
const MAX_BUFFER_TO_FALL_US = 25_000_000;
const LIVE_SHARE_TO_RISE = 0.75;

/** Throughput names the format, and the buffer only delays the switch to it. No load is cancelled. */
export const exoPlayerRule: AdaptiveRule = {
  select({ bufferedDurationUs, availableDurationUs = Infinity, chunkDurationUs = 0 }, conditions, current) {
    const ideal = safeFormat(conditions);
    if (!current) return ideal;
    const riseAtUs = Math.min(MIN_BUFFER_TO_RISE_US, LIVE_SHARE_TO_RISE * (availableDurationUs - chunkDurationUs));
    const isRise = bitrateOfFormat(ideal) > bitrateOfFormat(current);
    const isDue = isRise ? bufferedDurationUs >= riseAtUs : bufferedDurationUs < MAX_BUFFER_TO_FALL_US;
    return isDue ? ideal : current;
  },
};
