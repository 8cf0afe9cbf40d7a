import { Player, SeekParameters } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { fixtureBytes, fixturePackets } from '../fixtures.js';

export function describeSeeking(rigOf) {
  describe('seek commands', () => {
    it('go back and forward by their increments, within the item', async () => {
      const { player } = await rigOf().start(['l'], 0, 3000);
      const after = (command) => (player[command](), player.getCurrentPosition());
      expect(['seekBack', 'seekForward', 'seekForward'].map(after)).toEqual([0, 15_000, 20_000]);
      player.setSeekBackIncrementMs(250);
      expect(after('seekBack')).toBe(19_750);
    });

    it('go to the previous item only from near the start', async () => {
      const { player } = await rigOf().start(['a', 'l'], 1, 3001);
      const after = () => (player.seekToPrevious(), [player.getCurrentMediaItemIndex(), player.getCurrentPosition()]);
      expect([after(), after()]).toEqual([
        [1, 0],
        [0, 0],
      ]);
    });

    it('change nothing when they are not available', async () => {
      const rig = await rigOf().start(['a'], 0, 100);
      await rig.until(() => !rig.player.isLoading());
      rig.takeEventNames();
      expect(rig.player.isCommandAvailable(Player.COMMAND_SEEK_TO_NEXT)).toBe(false);
      rig.player.seekToNext();
      rig.player.seekToPreviousMediaItem();
      rig.player.seekTo(7, 0);
      expect([rig.takeEventNames(), rig.player.getCurrentPosition()]).toEqual([[], 100]);
    });

    it('are not available in media that cannot seek', async () => {
      const rig = await rigOf({ data: { access: 'sequential' } }).start(['l']);
      rig.player.seekTo(5000);
      rig.player.seekForward();
      expect([rig.player.isCurrentMediaItemSeekable(), await rig.hear(10)]).toEqual([false, ['l 0-10']]);
    });

    it('report a transition when a skip wraps onto the same item', async () => {
      const rig = await rigOf().start(['a']);
      rig.player.setRepeatMode(Player.REPEAT_MODE_ALL);
      rig.player.seekToNext();
      rig.player.seekTo(0);
      expect(rig.transitions).toEqual([
        ['a', 3],
        ['a', 2],
      ]);
    });

    it('apply to the items that are added to an empty playlist later', async () => {
      const rig = rigOf();
      rig.player.seekTo(1, 600);
      rig.player.addMediaItems(['a', 'b']);
      rig.player.prepare();
      rig.player.play();
      expect(await rig.hear()).toEqual(['b 600-1000']);
    });

    it.each(['PREVIOUS_SYNC', 'NEXT_SYNC', 'CLOSEST_SYNC'])('land on a key frame with %s, and say so', async (name) => {
      const keyFramesMs = fixturePackets('mp4/movie.mp4')
        .filter(([stream, , , isKey]) => stream === 0 && isKey)
        .map(([, timeUs]) => Math.floor(timeUs / 1000));
      const [, beforeMs, afterMs] = keyFramesMs;
      const rig = await rigOf().start([fixtureBytes('mp4/movie.mp4')]);
      rig.player.setSeekParameters(SeekParameters[name]);
      rig.player.seekTo(afterMs - 70);
      await rig.ready();
      const expectedMs = name === 'PREVIOUS_SYNC' ? beforeMs : afterMs;
      expect(rig.callsOf('onPositionDiscontinuity').at(-1)).toMatchObject([
        { positionMs: afterMs - 70 },
        { positionMs: expectedMs },
        2,
      ]);
      expect(rig.player.getCurrentPosition()).toBe(expectedMs);
    });
  });

  describe('startPositionMs', () => {
    const late = { uri: 'l', startPositionMs: 19_500 };

    it('applies by default, after a transition and after a skip', async () => {
      const rig = await rigOf().start([late, late, 'a', late]);
      expect([rig.player.getCurrentPosition(), rig.player.getDuration()]).toEqual([19_500, 20_000]);
      expect(await rig.hear(1100)).toEqual(['l 19500-20000', 'l 19500-20000', 'a 0-100']);
      rig.player.seekToNext();
      expect(rig.player.getCurrentPosition()).toBe(19_500);
      expect(await rig.hear()).toEqual(['l 19500-20000']);
    });

    it('loads nothing before it', async () => {
      const rig = await rigOf({ songs: { l: 200_000 } }).start([{ uri: 'l', startPositionMs: 199_000 }]);
      await rig.hear();
      expect(rig.data.bytesRead).toBeLessThan(20_000);
    });

    it('gives way to a position of zero, and to one that a skip carries', async () => {
      const rig = await rigOf().start([late, late], 0, 0);
      expect(await rig.hear(5)).toEqual(['l 0-5']);
      rig.player.seekToNextMediaItem(70);
      expect(await rig.hear(5)).toEqual(['l 70-75']);
    });
  });
}
