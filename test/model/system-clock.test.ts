import { afterEach, describe, expect, it, vi } from 'vitest';
import { nodeClock } from '../../src/node/node-clock.js';
import { webClock } from '../../src/web/web-clock.js';

afterEach(() => vi.useRealTimers());

describe.each([
  ['Node', nodeClock],
  ['the web', webClock],
])('the clock for %s', (_, clock) => {
  it('runs calls without a delay in order, in later tasks and without a timer', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    const calls = [];
    clock.schedule(0, () => calls.push('first'));
    clock.schedule(0, () => calls.push('cancelled'))();
    clock.schedule(0, () => calls.push('second'));
    await Promise.resolve();
    expect(calls).toEqual([]);
    await new Promise((resolve) => clock.schedule(0, resolve));
    expect(calls).toEqual(['first', 'second']);
  });

  it('holds the process only while a call is due', async () => {
    const countHolds = () => process.getActiveResourcesInfo().filter((name) => /Port|Immediate/.test(name)).length;
    const idleCount = countHolds();
    const call = new Promise((resolve) => clock.schedule(0, resolve));
    expect(countHolds()).toBe(idleCount + 1);
    await call;
    await new Promise((resolve) => setTimeout(resolve));
    expect(countHolds()).toBe(idleCount);
  });

  it("waits longer than the host's timers can, and can be cancelled on the way", () => {
    vi.useFakeTimers();
    const [kept, cancelled] = [vi.fn(), vi.fn()];
    clock.schedule(2 ** 32 * 1000, kept);
    const cancel = clock.schedule(2 ** 32 * 1000, cancelled);
    vi.advanceTimersByTime(2 ** 32 - 1);
    expect(kept).not.toHaveBeenCalled();
    cancel();
    vi.advanceTimersByTime(1);
    expect([kept.mock.calls.length, cancelled.mock.calls.length]).toEqual([1, 0]);
  });
});
