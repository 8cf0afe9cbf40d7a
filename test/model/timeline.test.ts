import { ConcatenatingMediaSource, ForwardingTimeline, Player, SinglePeriodTimeline } from 'exowasm';
import { FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';

const { REPEAT_MODE_OFF: OFF, REPEAT_MODE_ONE: ONE, REPEAT_MODE_ALL: ALL } = Player;

const concatenated = (children, options?) =>
  new ConcatenatingMediaSource(
    children.map((windows) => new FakeMediaSource(new FakeTimeline(windows))),
    options,
  ).getTimeline();

function walk(timeline, first, step, isShuffled) {
  const indices = [];
  for (let i = timeline[first](isShuffled); i !== undefined; i = timeline[step](i, OFF, isShuffled)) indices.push(i);
  return indices;
}

describe.each([
  ['a list', new FakeTimeline(['a', { periods: [{}, {}] }, 'c'])],
  ['a forwarded list', new ForwardingTimeline(new FakeTimeline(['a', { periods: [{}, {}] }, 'c']))],
  ['a concatenation with empty children', concatenated([[], ['a'], [], [{ periods: [{}, {}] }, 'c'], []])],
])('%s', (_, timeline) => {
  it('links windows and periods, and finds them by uid', () => {
    const windows = [0, 1, 2].map((i) => timeline.getWindow(i));
    const periods = [0, 1, 2, 3].map((i) => timeline.getPeriod(i));
    expect(windows.map((window) => `${window.firstPeriodIndex}-${window.lastPeriodIndex}`)).toEqual([
      '0-0',
      '1-2',
      '3-3',
    ]);
    expect(periods.map(({ windowIndex }) => windowIndex)).toEqual([0, 1, 1, 2]);
    expect(windows.map(({ uid }) => timeline.getWindowByUid(uid))).toEqual(windows);
    expect(periods.map(({ uid }) => timeline.getIndexOfPeriod(uid))).toEqual([0, 1, 2, 3]);
    expect(timeline.getPeriodByUid('none')).toBeUndefined();
    expect(() => timeline.getWindow(3)).toThrow(RangeError);
    expect(() => timeline.getPeriod(-1)).toThrow(RangeError);
  });

  it('steps by the repeat mode', () => {
    expect([OFF, ONE, ALL].map((mode) => timeline.getNextWindowIndex(2, mode))).toEqual([undefined, 2, 0]);
    expect([OFF, ONE, ALL].map((mode) => timeline.getPreviousWindowIndex(0, mode))).toEqual([undefined, 0, 2]);
  });

  it('finds the period of a position, the later one at a join', () => {
    const at = (positionUs) => {
      const found = timeline.getPeriodPosition(1, positionUs);
      return [timeline.getIndexOfPeriod(found.period.uid), found.positionUs];
    };
    expect([undefined, 999_999, 1e6, 9e6].map(at)).toEqual([
      [1, 0],
      [1, 999_999],
      [2, 0],
      [2, 1e6],
    ]);
  });
});

describe('a shuffled concatenation', () => {
  const children = Array(30).fill(['a']);
  const inOrder = children.map((_, i) => i);

  it('visits each window once, and goes back the same way', () => {
    const timeline = concatenated(children);
    const order = walk(timeline, 'getFirstWindowIndex', 'getNextWindowIndex', true);
    expect(order).not.toEqual(inOrder);
    expect(order.toSorted((a, b) => a - b)).toEqual(inOrder);
    expect(walk(timeline, 'getLastWindowIndex', 'getPreviousWindowIndex', true)).toEqual(order.toReversed());
  });

  it('keeps its order if it is atomic', () => {
    expect(walk(concatenated(children, { isAtomic: true }), 'getFirstWindowIndex', 'getNextWindowIndex', true)).toEqual(
      inOrder,
    );
  });
});

it('places the period of a SinglePeriodTimeline around its window', () => {
  const timeline = new SinglePeriodTimeline({
    mediaItem: {},
    durationUs: 5,
    positionInFirstPeriodUs: 3,
    defaultPositionUs: 1,
  });
  expect(timeline.getPeriodPosition(0)).toMatchObject({
    period: { durationUs: 8, positionInWindowUs: -3 },
    positionUs: 4,
  });
});
