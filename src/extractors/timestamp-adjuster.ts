/** Lets several extractors put their streams on one timeline. The first to meet a sample sets the offset. */
export interface TimestampAdjuster {
  /** The time that this sample gets. */
  readonly firstSampleTimeUs: number;
  /** Is added to every sample's time. */
  offsetUs?: number;
  /** Where a transport stream last started. Its stamps wrap every 26.5 hours, and are taken to lie near this. */
  recentTimeUs?: number;
  /** May choose another offset than the one that puts the first sample at `firstSampleTimeUs`. */
  chooseOffsetUs?(proposedUs: number): number;
}

/** The adjuster's offset. If it has none yet, the sample that is stamped `sampleUs` sets it. */
export function settleOffsetUs(adjuster: TimestampAdjuster, sampleUs: number): number {
  const proposedUs = adjuster.firstSampleTimeUs - sampleUs;
  return (adjuster.offsetUs ??= adjuster.chooseOffsetUs?.(proposedUs) ?? proposedUs);
}
