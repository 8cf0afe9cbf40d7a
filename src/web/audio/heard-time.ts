import { US_PER_MS, US_PER_SECOND } from '../../model/time.js';

/** No device lags by more, so a time stamp that says so is wrong. */
const MAX_LATENCY_US = US_PER_SECOND;

/** The time on the context's clock of the sound that is leaving the speakers now. */
export function heardTimeUs(context: AudioContext): number {
  const renderedUs = context.currentTime * US_PER_SECOND;
  // `currentTime` moves in steps of a device buffer. The time stamp can be carried forward smoothly.
  const { contextTime, performanceTime } = context.getOutputTimestamp?.() ?? {};
  if (contextTime && performanceTime) {
    const stampedUs = contextTime * US_PER_SECOND + (performance.now() - performanceTime) * US_PER_MS;
    if (stampedUs > renderedUs - MAX_LATENCY_US) return Math.min(stampedUs, renderedUs);
  }
  return renderedUs - ((context.baseLatency ?? 0) + (context.outputLatency ?? 0)) * US_PER_SECOND;
}
