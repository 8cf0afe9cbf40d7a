import { AdaptiveTrackSelection, DefaultBandwidthMeter } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { playSession } from '../../../bench/adaptive/session.mjs';
import { syntheticMovie, syntheticTraces } from '../../../bench/adaptive/synthetic.mjs';

const TOP_LEVEL = 4;

function play(trace, { rule, movie = syntheticMovie(), ...scenario } = {}) {
  const create = (options) => {
    const bandwidthMeter = new DefaultBandwidthMeter({ clock: options.clock, estimator: rule });
    return { bandwidthMeter, selection: new AdaptiveTrackSelection({ ...options, bandwidthMeter, rule }) };
  };
  return playSession({ create, movie, trace, ...scenario });
}

const link = (...periods) => ({ latencyMs: 50, periods });

describe.each([
  ['at a 50 s buffer', {}],
  ['at a 25 s buffer', { maxBufferUs: 25e6 }],
  ['without a limit to the buffer', { maxBufferUs: Infinity }],
  ['without chunk sizes', { sizes: 'none' }],
  ['with all chunk sizes', { sizes: 'all' }],
  ['at half speed', { speed: 0.5 }],
  ['at double speed', { speed: 2 }],
  ['6 s from a live edge', { liveDelayUs: 6e6, movie: syntheticMovie({ chunkMs: 2000 }) }],
])('the default rule %s', (_, scenario) => {
  it("beats ExoPlayer's on changing networks", () => {
    const traces = syntheticTraces(2, 500);
    const total = (rule) => traces.reduce((sum, trace) => sum + play(trace, { ...scenario, rule }).quality, 0);
    expect(total('default')).toBeGreaterThan(total('exoplayer'));
  });

  it('never stalls on a steady link', () => {
    for (const kbps of [1000, 1500, 2000, 3000, 4000, 6000]) {
      expect(play(link([1000, kbps]), scenario).stalledShare, `${kbps} kbit/s`).toBe(0);
    }
  });

  it('is at the top from the second chunk on a fast link', () => {
    expect(new Set(play(link([1000, 50_000]), scenario).levels.slice(1))).toEqual(new Set([TOP_LEVEL]));
  });
});

it('cancels its way through a thousandfold fall without a stall, and comes back', () => {
  const trace = link([100_000, 500_000], [200_000, 500], [600_000, 500_000]);
  const { stalledShare, cancelCount, levels } = play(trace, { maxBufferUs: 25e6 });
  expect(stalledShare).toBe(0);
  expect(cancelCount).toBeGreaterThan(0);
  expect(levels.at(-1)).toBe(TOP_LEVEL);
  expect(play(trace, { maxBufferUs: 25e6, rule: 'exoplayer' }).stalledShare).toBeGreaterThan(0);
});
