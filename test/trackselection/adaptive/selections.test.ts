import { AdaptiveTrackSelection, DefaultBandwidthMeter, FixedTrackSelection, RandomTrackSelection } from 'exowasm';
import { FakeClock, FakeTrackSelection } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../support/random.js';

const CHUNK_US = 4e6;
const [low, middle, high] = [
  { bitrate: 500_000, width: 640, height: 360 },
  { bitrate: 2_000_000, width: 1280, height: 720 },
  { bitrate: 4_000_000, width: 1920, height: 1080 },
];
const formats = [middle, high, low];

function adaptive(initialBitrateEstimate, options = {}) {
  const clock = new FakeClock();
  const bandwidthMeter = new DefaultBandwidthMeter({ clock, initialBitrateEstimate });
  return new AdaptiveTrackSelection({ formats, bandwidthMeter, clock, ...options });
}

function buffered(seconds, format = low, more = {}) {
  const queue = Array.from({ length: Math.ceil((seconds * 1e6) / CHUNK_US) }, (_, index) => ({
    format,
    startTimeUs: index * CHUNK_US,
    endTimeUs: (index + 1) * CHUNK_US,
  }));
  return { playbackPositionUs: 0, bufferedDurationUs: seconds * 1e6, chunkDurationUs: CHUNK_US, queue, ...more };
}

function pick(selection, state = buffered(0)) {
  selection.updateSelectedTrack(state);
  return selection.getSelectedFormat();
}

describe.each([
  ['adaptive', (clock) => adaptive(1e7, { clock })],
  ["ExoPlayer's", (clock) => adaptive(1e7, { clock, rule: 'exoplayer' })],
  ['random', (clock) => new RandomTrackSelection({ formats, clock })],
  ['fake', (clock) => new FakeTrackSelection({ formats, clock })],
])('the %s selection', (_, create) => {
  it('leaves excluded formats at once, never excludes the last, and forgets in time', () => {
    const clock = new FakeClock();
    const selection = create(clock);
    expect([high, low, middle].map((format) => selection.excludeTrack(format, 60e6))).toEqual([true, true, false]);
    expect(pick(selection, buffered(40, high))).toBe(middle);

    selection.excludeTrack(high, 1e6);
    clock.advanceUs(59e6);
    expect(selection.isTrackExcluded(high)).toBe(true);
    clock.advanceUs(1e6);
    expect(selection.isTrackExcluded(high)).toBe(false);
  });

  it('refuses a foreign format and a wrong speed', () => {
    const selection = create(new FakeClock());
    expect(() => selection.excludeTrack({ ...low }, 1)).toThrow(/one of the formats/);
    expect(() => selection.onPlaybackSpeed(0)).toThrow(RangeError);
  });
});

describe('the default rule', () => {
  it('starts within 70% of the estimate, at the speed of playback', () => {
    expect([1e5, 2.8e6, 2.9e6, 6e6].map((bitrate) => pick(adaptive(bitrate)))).toEqual([low, low, middle, high]);
    const selection = adaptive(6e6);
    selection.onPlaybackSpeed(2);
    expect(pick(selection)).toBe(middle);
  });

  it('spends more as the buffer fills, and holds a format longer than it would take it', () => {
    expect([8, 24, 44].map((seconds) => pick(adaptive(3e6), buffered(seconds, low)))).toEqual([low, middle, high]);
    expect([16, 28].map((seconds) => pick(adaptive(3e6), buffered(seconds, high)))).toEqual([middle, high]);
    expect(pick(adaptive(3e6), buffered(28, middle))).toBe(middle);
  });

  it('counts the little that a live edge allows as a full buffer', () => {
    expect(pick(adaptive(3.5e6), buffered(8, middle))).toBe(middle);
    expect(pick(adaptive(3.5e6), buffered(8, middle, { availableDurationUs: 12e6 }))).toBe(high);
  });

  it('avoids a chunk whose stated size would outlast the buffer', () => {
    const upcomingChunks = (format) => [{ startTimeUs: 8e6, endTimeUs: 12e6, sizeBytes: format.bitrate * 2 }];
    expect(pick(adaptive(6e6), buffered(8, high))).toBe(high);
    expect(pick(adaptive(6e6), buffered(8, high, { upcomingChunks }))).toBe(middle);
  });

  it('copes with formats without a bitrate, and a state without a chunk duration', () => {
    const bare = [{ id: 'a' }, { id: 'b' }];
    expect(pick(adaptive(1e6, { formats: bare }))).toBe(bare[0]);
    expect(pick(adaptive(1e7), buffered(0, low, { chunkDurationUs: undefined }))).toBe(high);
  });

  const slow = { format: high, sizeBytes: 2e6, loadedBytes: 1e5, elapsedUs: 2e6 };
  it.each([
    ['that would stall', true, 12, slow],
    ['that would stall, of unknown size', true, 12, { ...slow, sizeBytes: undefined }],
    ['that will be in time', false, 12, { ...slow, loadedBytes: 1e6 }],
    ['that has only begun', false, 4, { ...slow, elapsedUs: 5e5, loadedBytes: 100 }],
    ['that hiccups over a full buffer', false, 44, { ...slow, loadedBytes: 100 }],
    ['that is nearly done', false, 1, { ...slow, loadedBytes: 1.7e6, elapsedUs: 60e6 }],
    ['that is still making the first connection', false, 0, { ...slow, loadedBytes: 0 }],
    ['of the lowest format', false, 1, { ...slow, format: low, loadedBytes: 100 }],
  ])('cancels a load %s: %s', (_, cancels, seconds, loadingChunk) => {
    expect(adaptive(1e7).shouldCancelChunkLoad({ ...buffered(seconds, high), loadingChunk })).toBe(cancels);
  });

  it('loads a cancelled chunk at the rate that it showed, whatever the meter says, and only that chunk', () => {
    const selection = adaptive(1e8);
    selection.shouldCancelChunkLoad({ ...buffered(12, high), loadingChunk: slow });
    expect([12, 12, 16].map((seconds) => pick(selection, buffered(seconds, high)))).toEqual([low, low, high]);
  });

  it('does not cancel for a format that is excluded', () => {
    const selection = adaptive(1e7);
    for (const format of [low, middle]) selection.excludeTrack(format, 60e6);
    expect(selection.shouldCancelChunkLoad({ ...buffered(12, high), loadingChunk: slow })).toBe(false);
  });

  it('discards small pictures from 25 s of playout ahead, once larger ones are safe', () => {
    const selection = adaptive(1e7);
    expect(selection.evaluateQueueSize(buffered(48, low))).toBe(7);
    expect(selection.evaluateQueueSize(buffered(48, middle))).toBe(12);
    expect(selection.evaluateQueueSize(buffered(48, { bitrate: 64_000 }))).toBe(12);
    expect(adaptive(2e6).evaluateQueueSize(buffered(48, low))).toBe(12);
    selection.onPlaybackSpeed(1.5);
    expect(selection.evaluateQueueSize(buffered(48, low))).toBe(10);
  });

  it('names a wrong option', () => {
    expect(() => adaptive(1e6, { formats: [] })).toThrow(/formats must not be empty/);
    expect(() => adaptive(1e6, { rule: 'bola' })).toThrow(/rule must be/);
    expect(() => adaptive(1e6, { maxBufferUs: NaN })).toThrow(/maxBufferUs/);
    expect(() => adaptive(1e6, { bandwidthMeter: undefined })).toThrow(/bandwidthMeter/);
  });
});

it("ExoPlayer's rule goes up from 10 s of buffer, or less when live, and down under 25 s", () => {
  const after = (bitrate, ...state) => pick(adaptive(bitrate, { rule: 'exoplayer' }), buffered(...state));
  expect([after(1e7, 9.9, low), after(1e7, 10, low)]).toEqual([low, high]);
  expect([after(1e6, 25, high), after(1e6, 24.9, high)]).toEqual([high, low]);
  const live = { availableDurationUs: 12e6 };
  expect([after(1e7, 5.9, low, live), after(1e7, 6, low, live)]).toEqual([low, high]);
});

it('a fixed selection keeps its format, its queue and its loads', () => {
  const selection = new FixedTrackSelection({ format: low });
  expect(selection.excludeTrack(low, 1e6)).toBe(false);
  expect(pick(selection)).toBe(low);
  expect(selection.evaluateQueueSize(buffered(48))).toBe(12);
  expect(selection.shouldCancelChunkLoad(buffered(0))).toBe(false);
});

it('a random selection draws every format, and holds each until the next update', () => {
  const selection = new RandomTrackSelection({ formats, clock: new FakeClock(), random: seededRandom(1) });
  const draws = Array.from({ length: 30 }, () => [pick(selection), selection.getSelectedFormat()]);
  expect(new Set(draws.flat()).size).toBe(3);
  expect(draws.filter(([first, again]) => first !== again)).toEqual([]);
});

it('a fake selection follows its script', () => {
  const selection = new FakeTrackSelection({ formats, clock: new FakeClock() });
  selection.select(high, middle);
  selection.discardAfter(1);
  selection.cancelLoad();
  expect([1, 2, 3].map(() => pick(selection))).toEqual([high, middle, middle]);
  expect([1, 2].map(() => selection.evaluateQueueSize(buffered(12)))).toEqual([1, 3]);
  expect([1, 2].map(() => selection.shouldCancelChunkLoad())).toEqual([true, false]);
  expect(selection.states).toHaveLength(3);
});
