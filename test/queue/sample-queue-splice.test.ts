import { describe, expect, it } from 'vitest';
import { SampleQueue } from '../../src/queue/sample-queue.js';
import { coreModule } from '../../src/wasm/core.js';

/** Holds pictures 0 to 2 of a group of five, from source 1, and has given out the first. */
async function halfRead() {
  const queue = new SampleQueue(await coreModule.acquire());
  const write = (sourceId, timesUs) => {
    queue.setSourceId(sourceId);
    for (const timeUs of timesUs) {
      queue.writeSample({ timeUs, flags: Number(timeUs % 5 === 0), data: Uint8Array.of(sourceId) });
    }
  };
  const readRest = () => {
    const samples = [];
    for (let sample; (sample = queue.read());) samples.push(`${sample.data[0]}:${sample.timeUs}`);
    return samples;
  };
  queue.setFormat({ sampleMimeType: 'video/avc' });
  write(1, [0, 1, 2]);
  queue.skip();
  return { queue, write, readRest };
}

describe('a chunk that stands in for half of one', () => {
  it.each([
    [true, ['1:1', '1:2', '2:3', '2:4', '2:5']],
    [false, ['1:1', '1:2', '2:5']],
  ])('needs a key frame unless it is a repeat: %s', async (isRepeat, expected) => {
    const { queue, write, readRest } = await halfRead();
    queue.splice({ isRepeat });
    write(2, [0, 1, 2, 3, 4, 5]);
    expect(readRest()).toEqual(expected);
  });

  it('can be found by its source only while none of it was read', async () => {
    const { queue, write } = await halfRead();
    write(2, [5, 6]);
    expect([1, 2, 3].map((id) => queue.unreadIndexOfSource(id))).toEqual([undefined, 3, 5]);
    queue.seekToIndex(4);
    queue.discardToRead();
    expect(queue.unreadIndexOfSource(2)).toBeUndefined();
  });
});
