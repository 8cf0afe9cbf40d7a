import { ErrorCode, PlaybackError } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { expect } from 'vitest';
import { withTimePassing } from './data-sources.js';
import { samplesOf } from './reading.js';

/** The samples of `bytes` when every fifth open or read fails. */
export async function samplesWithFailingReads(bytes) {
  const clock = new FakeClock();
  let callCount = 0;
  const beforeRead = () => {
    if (++callCount % 5 === 0) throw new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, 'dropped');
  };
  const data = new FakeDataSet({ media: bytes }, { chunkBytes: () => Math.ceil(bytes.length / 23), beforeRead });
  const tracks = await withTimePassing(clock, samplesOf('media', { dataSourceFactory: data.factory, clock }));
  expect(callCount).toBeGreaterThan(5);
  return tracks;
}
