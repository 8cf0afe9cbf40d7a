import { createMediaSource, IllegalMergeError, MergingMediaSource, SilenceMediaSource } from 'exowasm';
import { FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { clip, errorOf, fake, heard, oneWindow, start } from './sources.js';

const german = (song, durationMs?, options?) => fake(song, durationMs, { language: 'de', ...options });

async function heardInGerman(sources, options?) {
  const rig = new PlayerRig();
  rig.player.setTrackSelectionParameters({ preferredAudioLanguages: ['de'] });
  await rig.start([new MergingMediaSource(sources, options)]);
  return [rig.player.getDuration(), ...(await rig.hear())];
}

describe('a merge', () => {
  it('offers all tracks under unique ids, and switches between sources at the very frame', async () => {
    const inner = new MergingMediaSource([createMediaSource('b'), german('c')]);
    const rig = await start(new MergingMediaSource([createMediaSource('a'), inner]));
    expect(rig.player.getCurrentTracks().groups.map(({ id }) => id)).toEqual(['0:0', '1:0:0', '1:1:0']);
    expect(await rig.hear(300)).toEqual(['a 0-300']);
    rig.player.setTrackSelectionParameters({ preferredAudioLanguages: ['de'] });
    expect(await rig.hear()).toEqual(['c 300-1000']);
  });

  it('lines up windows with adjustPeriodTimeOffsets, and periods without', async () => {
    const sources = () => [clip(fake('a'), 300), clip(german('b'), 100, 800)];
    expect(await heardInGerman(sources(), { adjustPeriodTimeOffsets: true })).toEqual([700, 'b 100-800']);
    expect(await heardInGerman(sources())).toEqual([700, 'b 300-800']);
  });

  it('ends each period with the shortest on clipDurations', async () => {
    const sources = [oneWindow(fake('a', 300), fake('b', 900)), oneWindow(german('c', 500), german('d', 200))];
    expect(await heardInGerman(sources, { clipDurations: true })).toEqual([500, 'c 0-300', 'd 0-200']);
  });

  it('does not cut the shortest at its own estimate', async () => {
    const sources = [fake('a', 500, { soundDurationUs: 600_000 }), fake('b')];
    expect(await heard(new MergingMediaSource(sources, { clipDurations: true }))).toEqual(['a 0-600']);
  });

  it('loads its selected sources side by side, and none far ahead of the slowest', async () => {
    let fastUs = 0;
    const slow = fake('a', 60_000, {
      beforeLoad: (id, positionUs) => (positionUs ? new Promise(() => {}) : undefined),
    });
    const fast = fake('b', 60_000, { beforeLoad: (id, positionUs) => void (fastUs = positionUs) });
    const selectTracks = (candidates) => candidates.map(({ group }) => ({ group, trackIndices: [0] }));
    const rig = new PlayerRig({ trackSelector: { selectTracks } });
    rig.player.setMediaSource(new MergingMediaSource([slow, fast]));
    rig.player.prepare();
    await rig.until(() => fastUs >= 1_000_000);
    await rig.settle();
    expect(fastUs).toBeLessThan(1_500_000);
  });

  it.each([
    ['periods', [{ periods: [{}, {}] }]],
    ['windows', ['a', 'b']],
  ])('fails if the numbers of %s differ', async (_, windows) => {
    const other = new FakeMediaSource(new FakeTimeline(windows), { isLazy: true });
    const { cause } = await errorOf(new MergingMediaSource([fake('a'), other]));
    expect(cause).toBeInstanceOf(IllegalMergeError);
    expect([cause.reason, other.openCount]).toEqual([IllegalMergeError.REASON_PERIOD_COUNT_MISMATCH, 0]);
  });

  it('names the source that fails, and lets go of the others', async () => {
    const good = fake('a');
    expect((await errorOf(new MergingMediaSource([good, createMediaSource('x')]))).message).toBe('x: not found');
    expect(good.openCount).toBe(0);
  });

  it('refuses wrong arguments', () => {
    expect(() => new MergingMediaSource([])).toThrow(RangeError);
    expect(() => new MergingMediaSource([new SilenceMediaSource(1), 'a.wav'])).toThrow(
      'sources[1] must be a MediaSource',
    );
  });
});
