import { HttpStatusError, PlaybackError } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { randomBytes, settle, sourceOf, withTimePassing } from '../support/data-sources.js';

const bytes = randomBytes(1000);

/** A user's own source, which throws whatever `failureAt(position)` returns. */
function setUp(failureAt, access = 'remote') {
  const clock = new FakeClock();
  const failureTimesMs = [];
  const beforeRead = (_, position) => {
    const failure = failureAt(position);
    if (!failure) return;
    failureTimesMs.push(clock.nowUs() / 1000);
    throw failure;
  };
  const data = new FakeDataSet({ media: bytes }, { access, chunkBytes: () => 100, beforeRead });
  return { clock, data, failureTimesMs, ...sourceOf('media', { clock, dataSourceFactory: data.factory }) };
}

it('resumes at the same byte, and counts anew after progress', async () => {
  const counts = {};
  const failure = (position) => (counts[position] = (counts[position] ?? 0) + 1) <= 3 && new Error('reset');
  const { clock, data, readRegion } = setUp(failure);
  const region = await withTimePassing(clock, readRegion({ position: 50, lengthBytes: 730 }));
  expect(region.bytes).toEqual(bytes.subarray(50, 780));
  expect(data.requests).toContainEqual({ uri: 'media', position: 750, lengthBytes: 30 });
  expect(data.openCount).toBe(0);
});

it.each([
  ['remote', [0, 0, 1000, 3000]],
  ['sequential', [0, 0, 1000, 3000, 6000, 10_000, 15_000]],
])("gives up on a %s resource after Media3's delays", async (access, timesMs) => {
  const { clock, failureTimesMs, readRegion } = setUp((position) => position && new Error('reset'), access);
  await expect(withTimePassing(clock, readRegion())).rejects.toMatchObject({ errorCode: 2000, message: 'reset' });
  expect(failureTimesMs).toEqual(timesMs);
});

it.each([
  ...[401, 403, 404, 410, 501].map((status) => [new HttpStatusError(status), 1]),
  ...[408, 429, 500, 503].map((status) => [new HttpStatusError(status), 4]),
  ...[2005, 2006, 2008, 3001].map((code) => [new PlaybackError(code, `error ${code}`), 1]),
])('meets %s with %i tries', async (error, tryCount) => {
  const { clock, data, open } = setUp(() => error);
  await expect(withTimePassing(clock, open())).rejects.toBe(error);
  expect(data.requests).toHaveLength(tryCount);
});

it('ends a wait at once when it is closed', async () => {
  const { clock, data, source, open } = setUp(() => new Error('reset'));
  const opening = open();
  await settle();
  expect(clock.nextDelayUs).toBe(1_000_000);
  source.close();
  await expect(opening).rejects.toThrow('closed');
  expect([clock.pendingCount, data.openCount, data.requests.length]).toEqual([0, 0, 2]);
});

it('does not resume in a resource of another size', async () => {
  const { data, readRegion } = setUp((position) => {
    if (position === 0 || data.requests.length > 1) return undefined;
    data.resources.set('media', randomBytes(1200));
    return new Error('reset');
  });
  await expect(readRegion()).rejects.toThrow('its size differs');
});
