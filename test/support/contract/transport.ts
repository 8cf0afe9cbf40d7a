import { Player } from 'exowasm';
import { describe, expect, it } from 'vitest';

export function describeTransport(rigOf) {
  describe('transport', () => {
    it('plays a playlist without a gap, through the states in order', async () => {
      const rig = await rigOf().start(['a', 'b']);
      expect(await rig.hear()).toEqual(['a 0-1000', 'b 0-1000']);
      expect(rig.transitions).toEqual([
        ['a', 3],
        ['b', 1],
      ]);
      const states = rig.callsOf('onPlaybackStateChanged').flat();
      expect([...states.slice(0, 2), states.at(-1)]).toEqual([2, 3, 4]);
      expect([rig.player.getCurrentMediaItemIndex(), rig.player.getCurrentPosition()]).toEqual([1, 1000]);
    });

    it('reports the item and position that are heard, not those that are decoded', async () => {
      const rig = await rigOf().start(['a', 'b']);
      await rig.hear(999);
      expect([rig.player.getCurrentMediaItemIndex(), rig.player.getCurrentPosition()]).toEqual([0, 999]);
      await rig.hear(2);
      expect([rig.player.getCurrentMediaItemIndex(), rig.player.getCurrentPosition()]).toEqual([1, 1]);
    });

    it('gives no sound while paused, and goes on from the same frame', async () => {
      const rig = await rigOf().start(['a']);
      await rig.hear(300);
      rig.player.pause();
      expect(await rig.hear(100)).toEqual([]);
      rig.player.play();
      expect(await rig.hear()).toEqual(['a 300-1000']);
    });

    it('seeks to the very frame, forwards, backwards and after the end', async () => {
      const rig = await rigOf().start(['l']);
      for (const positionMs of [15_001, 7, 19_990]) {
        rig.player.seekTo(positionMs);
        expect([rig.player.getCurrentPosition(), rig.player.getPlaybackState()]).toEqual([
          positionMs,
          Player.STATE_BUFFERING,
        ]);
        expect(await rig.hear(10)).toEqual([`l ${positionMs}-${positionMs + 10}`]);
      }
      await rig.until(() => rig.player.getPlaybackState() === Player.STATE_ENDED);
      rig.player.seekTo(500);
      expect(await rig.hear(10)).toEqual(['l 500-510']);
    });

    it('ends on a seek past the end', async () => {
      const rig = await rigOf().start(['a']);
      rig.player.seekTo(5000);
      expect(await rig.hear()).toEqual([]);
      expect([rig.player.getPlaybackState(), rig.player.getCurrentPosition()]).toEqual([Player.STATE_ENDED, 1000]);
    });

    it('keeps the playlist and position through stop, and resumes on prepare', async () => {
      const rig = await rigOf().start(['a', 'l']);
      await rig.hear(1400);
      rig.player.stop();
      await rig.settle();
      expect([rig.player.getPlaybackState(), rig.player.getCurrentPosition(), rig.data.openCount]).toEqual([1, 400, 0]);
      rig.player.prepare();
      expect(await rig.hear(100)).toEqual(['l 400-500']);
    });

    it('ends at once with an empty playlist, and plays what is added then', async () => {
      const rig = await rigOf().start([]);
      expect(rig.player.getPlaybackState()).toBe(Player.STATE_ENDED);
      rig.player.addMediaItem('a');
      expect(await rig.hear()).toEqual(['a 0-1000']);
    });

    it('applies the volume to the sound', async () => {
      const [loud, soft] = [rigOf(), rigOf()];
      soft.player.setVolume(0.5);
      await Promise.all([loud.start(['a']), soft.start(['a'])]);
      expect(await soft.pull()).toEqual((await loud.pull()).map((value) => value / 2));
    });

    it('takes no command after release', async () => {
      const rig = await rigOf().start(['a']);
      rig.player.release();
      rig.takeEventNames();
      rig.player.prepare();
      rig.player.addMediaItem('b');
      rig.player.pause();
      await rig.settle();
      expect([rig.takeEventNames(), rig.player.getMediaItemCount(), rig.player.getAvailableCommands().size]).toEqual([
        [],
        1,
        0,
      ]);
    });
  });
}
