import { Player } from 'exowasm';
import { describe, expect, it } from 'vitest';

export function describeListeners(rigOf) {
  describe('listeners', () => {
    it("are called in Media3's order, within the command", async () => {
      const rig = await rigOf().start([{ uri: 'a', metadata: { title: 'A' } }, 'b']);
      await rig.until(() => !rig.player.isLoading());
      rig.takeEventNames();
      rig.player.removeMediaItem(0);
      expect(rig.takeEventNames()).toEqual([
        'onTimelineChanged',
        'onPositionDiscontinuity',
        'onMediaItemTransition',
        'onTracksChanged',
        'onMediaMetadataChanged',
        'onPlaybackStateChanged',
        'onIsPlayingChanged',
        'onAvailableCommandsChanged',
      ]);
    });

    it('see the new state in the getters from the first callback on', () => {
      const { player } = rigOf();
      const seen = [];
      player.addListener({
        onTimelineChanged: () => seen.push(player.getCurrentMediaItem().uri, player.getCurrentPosition()),
      });
      player.setMediaItems(['a', 'b'], 1, 70);
      expect(seen).toEqual(['b', 70]);
    });

    it('each hear an event before any hears one that it caused', () => {
      const { player } = rigOf();
      const log = [];
      const listen = (name, react?) => {
        const listener = {
          onVolumeChanged: () => (log.push(`${name} volume`), react?.()),
          onRepeatModeChanged: () => log.push(`${name} repeat`),
        };
        player.addListener(listener);
        return listener;
      };
      listen('first', () => {
        player.setRepeatMode(Player.REPEAT_MODE_ONE);
        player.removeListener(removed);
        listen('late');
      });
      listen('second');
      const removed = listen('removed');
      player.setVolume(0.5);
      expect(log).toEqual(['first volume', 'second volume', 'first repeat', 'second repeat']);
    });

    it('get one onEvents afterwards, with all flags', async () => {
      const { player } = rigOf();
      const calls = [];
      player.addListener({ onEvents: (source, events) => calls.push([source === player, ...events]) });
      player.setVolume(0.5);
      player.play();
      player.setVolume(0.25);
      expect(calls).toEqual([]);
      await Promise.resolve();
      expect(calls).toEqual([[true, Player.EVENT_PLAY_WHEN_READY_CHANGED, Player.EVENT_VOLUME_CHANGED]]);
    });

    it('hear nothing of a setting that does not change', () => {
      const rig = rigOf();
      rig.player.pause();
      rig.player.setVolume(1);
      rig.player.setPlaybackParameters({ speed: 1 });
      rig.player.setTrackSelectionParameters({ preferredAudioLanguages: [] });
      rig.player.setPlaylistMetadata({});
      expect(rig.takeEventNames()).toEqual([]);
    });

    it('may edit the playlist and release the player from a transition', async () => {
      const rig = rigOf();
      const { player } = rig;
      const reactions = { b: () => player.replaceMediaItem(2, 'd'), d: () => player.release() };
      player.addListener({ onMediaItemTransition: ({ uri }) => reactions[uri]?.() });
      await rig.start(['a', 'b', 'c']);
      expect(await rig.hear(2000)).toEqual(['a 0-1000', 'b 0-1000']);
      await rig.until(() => player.isReleased());
      expect(rig.transitions.map(([uri]) => uri)).toEqual(['a', 'b', 'd']);
    });

    it('do not disturb each other by throwing, and what they throw is not lost', () => {
      const rig = rigOf();
      const volumes = [];
      rig.player.addListener({ onVolumeChanged: () => JSON.parse('{') });
      rig.player.addListener({ onVolumeChanged: (volume) => volumes.push(volume) });
      rig.player.mute();
      expect(volumes).toEqual([0]);
      expect(() => rig.clock.advanceUs(0)).toThrow(SyntaxError);
    });
  });

  describe('subscriptions', () => {
    it('follow a snapshot that changes only with the state', async () => {
      const rig = await rigOf().start(['l']);
      await rig.until(() => !rig.player.isLoading());
      const { subscribe, getSnapshot } = rig.player;
      const [before, seen] = [getSnapshot(), []];
      const unsubscribe = subscribe(() => seen.push(getSnapshot().pauseAtEndOfMediaItems));
      await rig.hear(100);
      expect(getSnapshot()).toBe(before);
      rig.player.setPauseAtEndOfMediaItems(true);
      await rig.settle();
      unsubscribe();
      rig.player.pause();
      await rig.settle();
      expect([seen, Object.isFrozen(before), before.isPlaying, before.durationMs]).toEqual([
        [true],
        true,
        true,
        20_000,
      ]);
      expect(getSnapshot().tracks).toBe(before.tracks);
    });

    it('can be for chosen events', async () => {
      const rig = rigOf();
      let count = 0;
      rig.player.subscribe(() => count++, [Player.EVENT_MEDIA_ITEM_TRANSITION]);
      await rig.start(['a', 'b']);
      await rig.hear();
      expect(count).toBe(2);
    });
  });
}
