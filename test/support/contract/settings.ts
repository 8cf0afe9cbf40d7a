import { Player, PullAudioOutput } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { SONG_RATE } from '../songs.js';

const outputWith = (members) => Object.assign(new PullAudioOutput({ sampleRate: SONG_RATE, channelCount: 1 }), members);

export function describeSettings(rigOf) {
  describe('the timeline', () => {
    it('has placeholders until items are prepared, and keeps their uids', async () => {
      const rig = rigOf();
      rig.player.setMediaItem('a');
      const before = rig.player.getCurrentTimeline();
      expect(before.getWindow(0)).toMatchObject({ isPlaceholder: true, isDynamic: true, isSeekable: false });
      expect(rig.player.getDuration()).toBeUndefined();
      rig.player.prepare();
      await rig.ready();
      const [timeline, reason] = rig.callsOf('onTimelineChanged').at(-1);
      expect(timeline.getWindow(0)).toMatchObject({
        uid: before.getWindow(0).uid,
        isPlaceholder: false,
        isSeekable: true,
        durationUs: 1e6,
      });
      expect([timeline.getPeriod(0).uid, reason]).toEqual([
        before.getPeriod(0).uid,
        Player.TIMELINE_CHANGE_REASON_SOURCE_UPDATE,
      ]);
    });

    it('tells what is buffered, in the item and beyond it', async () => {
      const rig = await rigOf().start(['a', 'b']);
      await rig.hear(250);
      await rig.until(() => rig.player.getTotalBufferedDuration() === 1750);
      expect([rig.player.getBufferedPosition(), rig.player.getBufferedPercentage()]).toEqual([1000, 100]);
    });
  });

  describe('tracks', () => {
    it('can be turned off and on while they play', async () => {
      const rig = await rigOf().start(['a']);
      expect(rig.player.getCurrentTracks().groups).toMatchObject([{ type: 'audio', support: [4], selected: [true] }]);
      await rig.hear(100);
      rig.player.setTrackSelectionParameters({ disabledTrackTypes: ['audio'] });
      await rig.settle();
      expect([await rig.hear(200), rig.player.getCurrentTracks().groups[0].selected]).toEqual([['- 200'], [false]]);
      rig.player.setTrackSelectionParameters({ disabledTrackTypes: [] });
      await rig.settle();
      expect(await rig.hear()).toEqual(['a 300-1000']);
    });
  });

  describe('the output', () => {
    it('unmutes to the last volume', () => {
      const { player } = rigOf();
      player.setVolume(0.3);
      player.mute();
      player.unmute();
      expect(player.getVolume()).toBe(0.3);
    });

    it('suppresses playback while it is suspended', async () => {
      const rig = await rigOf({ audioOutput: outputWith({ isSuspended: true }) }).start(['a']);
      expect([
        rig.player.getPlaybackSuppressionReason(),
        rig.player.isPlaying(),
        rig.player.getPlayWhenReady(),
      ]).toEqual([1, false, true]);
    });

    it('has no device volume or audio attributes unless it offers them', () => {
      const rig = rigOf();
      rig.player.increaseDeviceVolume();
      rig.player.setAudioAttributes({ usage: 'game' });
      const commands = [Player.COMMAND_SET_DEVICE_VOLUME, Player.COMMAND_SET_AUDIO_ATTRIBUTES];
      expect([rig.player.getAvailableCommands().containsAny(...commands), rig.events]).toEqual([false, []]);
    });

    it('passes them on where it does', () => {
      const device = {
        info: { minVolume: 0, maxVolume: 3 },
        volume: 2,
        isMuted: false,
        setVolume: (volume) => void (device.volume = volume),
        setMuted: (isMuted) => void (device.isMuted = isMuted),
      };
      const rig = rigOf({ audioOutput: outputWith({ device, audioAttributes: {} }) });
      rig.player.increaseDeviceVolume();
      rig.player.increaseDeviceVolume();
      rig.player.setDeviceMuted(true);
      rig.player.setAudioAttributes({ usage: 'game' });
      expect(rig.events).toEqual([
        ['onDeviceVolumeChanged', 3, false],
        ['onDeviceVolumeChanged', 3, true],
        ['onAudioAttributesChanged', { usage: 'game' }],
      ]);
      expect(rig.output.audioAttributes).toEqual({ usage: 'game' });
    });
  });
}
