import { describe, expect, it } from 'vitest';

export function describeErrors(rigOf) {
  describe('an item that fails', () => {
    it('does so once all before it has been heard, and is then the current item', async () => {
      const rig = await rigOf().start(['a', 'missing', 'b']);
      expect(await rig.hear()).toEqual(['a 0-1000']);
      expect(rig.player.getPlayerError()).toMatchObject({
        name: 'PlaybackError',
        errorCode: 2005,
        message: 'missing: not found',
      });
      expect([
        rig.player.getPlaybackState(),
        rig.player.getCurrentMediaItemIndex(),
        rig.player.getMediaItemCount(),
      ]).toEqual([1, 1, 3]);
    });

    it('is left by a skip', async () => {
      const rig = await rigOf().start(['missing', 'b']);
      rig.player.seekToNext();
      expect(rig.player.getPlayerError()).toBeUndefined();
      expect(await rig.hear()).toEqual(['b 0-1000']);
    });

    it('is tried again by prepare, at the same position', async () => {
      const rig = await rigOf().start(['late'], 0, 250);
      rig.data.resources.set('late', rig.data.resources.get('a'));
      rig.player.prepare();
      expect(await rig.hear()).toEqual(['a 250-1000']);
      expect(rig.callsOf('onPlayerErrorChanged').map(([error]) => error?.errorCode)).toEqual([2005, undefined]);
    });

    it('does not end an iteration of the output if a listener skips it', async () => {
      const rig = rigOf();
      rig.player.addListener({ onPlayerError: () => rig.player.seekToNextMediaItem() });
      await rig.start(['a', 'missing', 'b']);
      let frameCount = 0;
      for await (const { planes } of rig.output) frameCount += planes[0].length;
      expect(frameCount).toBe(2000);
    });
  });
}
