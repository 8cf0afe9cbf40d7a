/** Lets several extractors put their streams on one timeline. The first to meet a sample sets the offset. */
export interface TimestampAdjuster {
  /** The time that this sample gets. */
  readonly firstSampleTimeUs: number;
  /** Is added to every sample's time. */
  offsetUs?: number;
  /** Where a transport stream last started. Its stamps wrap every 26.5 hours, and are taken to lie near this. */
  recentTimeUs?: number;
}
