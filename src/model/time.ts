export const US_PER_SECOND = 1_000_000;
export const US_PER_MS = 1000;
export const MS_PER_SECOND = 1000;

/** Not rounded, so that sums of durations do not drift. */
export function framesToUs(frames: number, sampleRate: number): number {
  return (frames * US_PER_SECOND) / sampleRate;
}

/** The nearest frame, which undoes a container's rounding of times. */
export function usToFrames(timeUs: number, sampleRate: number): number {
  return Math.round((timeUs * sampleRate) / US_PER_SECOND);
}

export function msToUs(timeMs: number): number {
  return Math.round(timeMs * US_PER_MS);
}

/** Whole milliseconds, rounded down as in Media3. */
export function usToMs(timeUs: number): number {
  return Math.floor(Math.round(timeUs) / US_PER_MS);
}
