import fc from 'fast-check';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { SampleQueue } from '../../src/queue/sample-queue.js';
import { coreModule } from '../../src/wasm/core.js';

const VIDEO = { sampleMimeType: 'video/avc', width: 16 };
/** Its pre-roll is 2048 frames, or 256 ms. */
const AAC = { sampleMimeType: 'audio/mp4a-latm', sampleRate: 8000, codecs: 'mp4a.40.2' };

let core, queue;

beforeEach(async () => {
  core = await coreModule.acquire();
  queue = new SampleQueue(core);
  queue.setFormat(VIDEO);
});

afterEach(() => {
  core.exports.disposeAll();
  core.release();
});

/** Writes samples such as `K0 10 20`, where K marks a key frame and the number is the time. */
function write(samples, scale = 1) {
  for (const word of samples.split(' ')) {
    queue.writeSample({
      timeUs: scale * Number(word.replace('K', '')),
      flags: Number(word[0] === 'K'),
      data: Uint8Array.of(1, 2, 3),
    });
  }
}

function readTimes() {
  const times = [];
  for (let sample; (sample = queue.read());) times.push(sample.timeUs);
  return times;
}

it('drops samples until a key frame, after a reset too', () => {
  write('0 K10 20');
  expect(readTimes()).toEqual([10, 20]);
  queue.reset();
  write('30 K40');
  expect([queue.firstIndex, readTimes()]).toEqual([0, [40]]);
});

it('peeks without moving, and skips to a key frame', () => {
  write('K0 10 K20 30 K40');
  expect([queue.peek().timeUs, queue.peek().timeUs, queue.skipTo(35), queue.peek().timeUs]).toEqual([0, 0, 2, 20]);
});

it('tells a format before its first sample, and takes an equal one as no change', () => {
  write('K0');
  queue.setFormat({ ...VIDEO });
  write('10');
  queue.setFormat({ ...VIDEO, width: 32 });
  expect(queue.read().format).toBe(VIDEO);
  expect(queue.read().format).toBe(VIDEO);
  expect(queue.format.width).toBe(32);
});

it('moves the times within TTML with its samples', () => {
  queue.setSampleOffsetUs(-5);
  queue.setFormat({ sampleMimeType: 'application/ttml+xml' });
  write('K20');
  expect(queue.read()).toMatchObject({ timeUs: 15, format: { subsampleOffsetUs: -5 } });
});

it('seeks to the last key frame, and fails outside what it holds', () => {
  write('K10 20 K30 40');
  expect([queue.seekTo(5), queue.seekTo(41), queue.readIndex]).toEqual([false, false, 0]);
  expect([queue.seekTo(41, { allowBeyond: true }), readTimes()]).toEqual([true, [30, 40]]);
  expect([queue.seekTo(29), readTimes()]).toEqual([true, [10, 20, 30, 40]]);
});

it('keeps the pre-roll of audio, on a seek, a discard and a start time', () => {
  queue.setFormat({ ...AAC, sampleRate: 32000 });
  queue.setStartTimeUs(125_000);
  write('K0 K32 K64 K96 K128 K160 K192 K224', 1000);
  expect(queue.firstTimeUs).toBe(32_000);
  expect([queue.seekTo(175_000), queue.peek().timeUs]).toEqual([true, 96_000]);
  readTimes();
  queue.discardTo(200_000, { toKeyFrame: true });
  expect(queue.firstTimeUs).toBe(128_000);
});

it('does not take a clock that jumps back for samples before the start time', () => {
  queue.setStartTimeUs(15);
  write('K0 K10 K20 K0 K10');
  expect(readTimes()).toEqual([10, 20, 0, 10]);
});

it('discards up to a time, a key frame or the read position', () => {
  write('K0 10 K20 30 40');
  queue.read();
  queue.discardTo(35);
  expect(queue.firstTimeUs).toBe(10);
  queue.discardTo(35, { toKeyFrame: true, stopAtReadPosition: false });
  expect([queue.firstIndex, queue.readIndex, queue.sizeBytes]).toEqual([2, 2, 9]);
});

it('takes back unread samples only', () => {
  write('K0 10 20 30 40');
  queue.read();
  queue.read();
  queue.discardUpstreamSamples(3);
  expect([queue.writeIndex, queue.largestTimeUs]).toEqual([3, 20]);
  expect(() => queue.discardUpstreamSamples(1)).toThrow(RangeError);
  queue.discardUpstreamSamples(2);
  expect(queue.writeIndex).toBe(2);
});

it('splices in at a key frame that is later than all that was read', () => {
  write('K0 10 20 30 40');
  queue.read();
  queue.read();
  queue.splice();
  write('K10 15 K25 35');
  expect(readTimes()).toEqual([20, 25, 35]);
});

it('adds the sample offset and the source id on write', () => {
  write('K0');
  queue.setSampleOffsetUs(1000);
  queue.setSourceId(7);
  write('10');
  expect(queue.unreadIndexOfSource(7)).toBe(1);
  expect(readTimes()).toEqual([0, 1010]);
});

it('carries trims and encryption data beside the bytes', () => {
  const extras = { trimStartFrames: 3, trimEndFrames: 4, encryptionData: Uint8Array.of(9, 8) };
  queue.writeSample({ timeUs: 0, flags: 1, data: Uint8Array.of(5), ...extras });
  write('10');
  expect(queue.read()).toMatchObject({ data: Uint8Array.of(5), ...extras });
  expect(queue.read()).toMatchObject({ trimStartFrames: 0, trimEndFrames: 0, encryptionData: undefined });
});

it('reuses its memory as it is read', () => {
  const pass = (count) => {
    for (let i = 0; i < count; i++) {
      queue.writeSample({ timeUs: i, flags: 1, data: new Uint8Array(1 + ((i * 7919) % 50_000)) });
      if (queue.writeIndex - queue.readIndex > 20) queue.read();
      queue.discardToRead();
    }
    return core.memory.buffer.byteLength;
  };
  const warmBytes = pass(1000);
  expect(pass(10_000)).toBe(warmBytes);
});

it('gives back the bytes that were written, whatever is discarded around them', () => {
  const step = fc.oneof(
    { weight: 4, arbitrary: fc.nat(90_000) },
    fc.constantFrom('read', 'read', 'discard', 'takeBack'),
  );
  const property = fc.property(fc.array(step, { maxLength: 300, size: 'max' }), (steps) => {
    queue.reset();
    const unread = [];
    steps.forEach((action, i) => {
      if (action === 'discard') queue.discardToRead();
      else if (action === 'takeBack') queue.discardUpstreamSamples(queue.writeIndex - unread.splice(-2).length);
      else if (action === 'read')
        expect(Buffer.compare(queue.read()?.data ?? Buffer.of(), unread.shift() ?? Buffer.of())).toBe(0);
      else queue.writeSample({ timeUs: i, flags: 1, data: unread[unread.push(Buffer.alloc(action, i)) - 1] });
    });
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
