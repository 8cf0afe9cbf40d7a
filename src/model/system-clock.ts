import type { Clock } from './clock.js';

/** A longer delay overflows the host's timer, which then fires at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** The host's own time and timers. `scheduleTask` is its way to call back soon without a timer. */
export function createSystemClock(scheduleTask: (callback: () => void) => () => void): Clock {
  const nowUs = (): number => globalThis.performance.now() * 1000;
  return {
    nowUs,
    schedule(delayUs, callback) {
      if (!(delayUs > 0)) return scheduleTask(callback);
      const dueUs = nowUs() + delayUs;
      let timer = startTimer(delayUs);
      return () => globalThis.clearTimeout(timer);

      function startTimer(waitUs: number): ReturnType<typeof setTimeout> {
        return globalThis.setTimeout(onTimer, Math.min(Math.ceil(waitUs / 1000), MAX_TIMER_MS));
      }

      // Timers count whole milliseconds from a cached time, and so may come early.
      function onTimer(): void {
        const leftUs = dueUs - nowUs();
        if (leftUs > 0) timer = startTimer(leftUs);
        else callback();
      }
    },
  };
}
