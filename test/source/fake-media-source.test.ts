import { ErrorCode, Player } from 'exowasm';
import { describeFakeSound, FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';

describe('FakeMediaSource', () => {
  it('plays each period as its song, and records its use', async () => {
    const timeline = new FakeTimeline(['a', { periods: [{ song: 'b', durationUs: 300_000 }, { song: 'a' }] }]);
    const source = new FakeMediaSource(timeline, { isLazy: true });
    expect(source.getTimeline().getWindow(1).isPlaceholder).toBe(true);
    const rig = await new PlayerRig().start([source]);
    expect(describeFakeSound(await rig.pull())).toEqual(['a 0-1000', 'b 0-300', 'a 0-1000']);
    expect(source.preparedWindows).toEqual(['a', 'b']);
    expect(source.createdPeriods.map(({ periodUid }) => periodUid)).toEqual(['a', 'b', 'a1']);
    rig.player.release();
    expect(source).toMatchObject({ releasedPeriods: source.createdPeriods, openCount: 0, isPrepared: false });
  });

  it('waits at the end of a dynamic window until the timeline is replaced', async () => {
    const source = new FakeMediaSource(new FakeTimeline([{ isLive: true, durationUs: 5_000_000 }]));
    const rig = await new PlayerRig().start([source]);
    expect(await rig.hear(5000)).toEqual(['a 0-5000']);
    expect(rig.player.getPlaybackState()).toBe(Player.STATE_BUFFERING);
    source.setTimeline(new FakeTimeline([{ durationUs: 5_500_000 }]));
    expect(await rig.hear()).toEqual(['a 5000-5500']);
  });

  it('prepares late, and fails to load where the test says', async () => {
    let finish;
    const source = new FakeMediaSource(undefined, {
      beforePrepare: () => new Promise((resolve) => (finish = resolve)),
      beforeLoad(id, positionUs) {
        if (positionUs >= 512_000) throw new Error('cut off');
      },
    });
    const rig = new PlayerRig();
    const started = rig.start([source]);
    await rig.settle();
    expect(source.createdPeriods).toEqual([]);
    finish();
    await started;
    expect(await rig.hear()).toEqual(['a 0-512']);
    expect(rig.player.getPlayerError()).toMatchObject({ errorCode: ErrorCode.IO_UNSPECIFIED, message: 'a: cut off' });
  });
});
