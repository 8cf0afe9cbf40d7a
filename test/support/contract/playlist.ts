import { Player } from 'exowasm';
import { describe, expect, it } from 'vitest';

const urisOf = (player) =>
  Array.from({ length: player.getMediaItemCount() }, (_, i) => player.getMediaItemAt(i).uri).join('');

export function describePlaylist(rigOf) {
  describeEdits(rigOf);
  describeOrder(rigOf);
  describeEntries(rigOf);
}

function describeEdits(rigOf) {
  describe('an edit while the next item is already in the output', () => {
    it.each([
      ['add before it', (player) => player.addMediaItem(1, 'd'), 'adbc'],
      ['add before the playing item', (player) => player.addMediaItem(0, 'd'), 'abc'],
      ['remove it', (player) => player.removeMediaItem(1), 'ac'],
      ['remove all that follows', (player) => player.removeMediaItems(1, 99), 'a'],
      ['move it', (player) => player.moveMediaItem(1, 2), 'acb'],
      ['move the playing item', (player) => player.moveMediaItems(0, 1, 1), 'ac'],
      ['replace it', (player) => player.replaceMediaItem(1, 'd'), 'adc'],
    ])('%s, without disturbing what plays', async (_name, edit, order) => {
      const rig = await rigOf().start(['a', 'b', 'c']);
      await rig.hear(800);
      rig.takeEventNames();
      edit(rig.player);
      expect(rig.takeEventNames().filter((name) => name !== 'onAvailableCommandsChanged')).toEqual([
        'onTimelineChanged',
      ]);
      expect([rig.player.getPlaybackState(), rig.player.getCurrentPosition()]).toEqual([Player.STATE_READY, 800]);
      expect(await rig.hear()).toEqual(['a 800-1000', ...[...order.slice(1)].map((name) => `${name} 0-1000`)]);
    });
  });

  describe('editing the current item', () => {
    it('moves on to the next survivor when it is removed', async () => {
      const rig = await rigOf().start(['a', 'b', 'c']);
      await rig.hear(100);
      rig.player.removeMediaItems(0, 2);
      expect(rig.callsOf('onPositionDiscontinuity').at(-1)).toMatchObject([
        { mediaItemIndex: 0, positionMs: 100, mediaItem: { uri: 'a' } },
        { mediaItemIndex: 0, positionMs: 0, mediaItem: { uri: 'c' } },
        Player.DISCONTINUITY_REASON_REMOVE,
      ]);
      expect(await rig.hear()).toEqual(['c 0-1000']);
      expect(rig.transitions).toEqual([
        ['a', 3],
        ['c', 3],
      ]);
    });

    it('ends at the first item when nothing follows it', async () => {
      const rig = await rigOf().start(['a', 'b'], 1, 0);
      rig.player.removeMediaItem(1);
      await rig.settle();
      expect([rig.player.getPlaybackState(), rig.player.getCurrentMediaItem().uri, await rig.hear()]).toEqual([
        4,
        'a',
        [],
      ]);
    });

    it('updates what is only shown without a break, and keeps the id', async () => {
      const rig = await rigOf().start(['a']);
      await rig.hear(100);
      const [id, item] = [
        rig.player.getCurrentEntryId(),
        { uri: 'a', metadata: { title: 'New' }, startPositionMs: 900 },
      ];
      rig.player.replaceMediaItem(0, item);
      expect([rig.player.getCurrentEntryId(), rig.player.getMediaMetadata().title]).toEqual([id, 'New']);
      expect(await rig.hear(100)).toEqual(['a 100-200']);
      expect(rig.player.getCurrentMediaItem()).toBe(item);
      rig.player.seekToDefaultPosition();
      expect([await rig.hear(), rig.transitions.length]).toEqual([['a 900-1000'], 1]);
    });

    it('plays its replacement', async () => {
      const rig = await rigOf().start(['a', 'b']);
      rig.player.replaceMediaItems(0, 1, ['c', 'd']);
      expect(await rig.hear()).toEqual(['c 0-1000', 'd 0-1000', 'b 0-1000']);
    });

    it('ends when the playlist is cleared', async () => {
      const rig = await rigOf().start(['a']);
      rig.player.clearMediaItems();
      await rig.settle();
      expect([rig.player.getPlaybackState(), rig.transitions.at(-1), rig.data.openCount]).toEqual([
        4,
        [undefined, 3],
        0,
      ]);
    });

    it('keeps the index and position if a new playlist says so', async () => {
      const rig = await rigOf().start(['a', 'b'], 1, 300);
      rig.player.setMediaItems(['c', 'd'], false);
      expect(await rig.hear()).toEqual(['d 300-1000']);
    });
  });
}

function describeOrder(rigOf) {
  describe('the order of play', () => {
    it('repeats one item, and goes on when that is turned off just before the join', async () => {
      const rig = rigOf();
      rig.player.setRepeatMode(Player.REPEAT_MODE_ONE);
      await rig.start(['a', 'b']);
      expect(await rig.hear(1900)).toEqual(['a 0-1000', 'a 0-900']);
      rig.player.setRepeatMode(Player.REPEAT_MODE_OFF);
      expect(await rig.hear()).toEqual(['a 900-1000', 'b 0-1000']);
      expect(rig.transitions).toEqual([
        ['a', 3],
        ['a', 0],
        ['b', 1],
      ]);
    });

    it('shuffles the traversal, not the indices, and wraps under repeat', async () => {
      const rig = rigOf();
      rig.player.setMediaItems(['a', 'b', 'c']);
      rig.player.setShuffleOrder([2, 0, 1]);
      rig.player.setShuffleModeEnabled(true);
      rig.player.setRepeatMode(Player.REPEAT_MODE_ALL);
      rig.player.prepare();
      rig.player.play();
      expect([urisOf(rig.player), rig.player.getPreviousMediaItemIndex()]).toEqual(['abc', 2]);
      expect(await rig.hear(3100)).toEqual(['a 0-1000', 'b 0-1000', 'c 0-1000', 'a 0-100']);
    });

    it('pauses at the very end of each item, even if told so just before', async () => {
      const rig = await rigOf().start(['a', 'b']);
      await rig.hear(900);
      rig.player.setPauseAtEndOfMediaItems(true);
      expect(await rig.hear()).toEqual(['a 900-1000']);
      expect([
        rig.player.getPlaybackState(),
        rig.player.getCurrentMediaItemIndex(),
        rig.player.getCurrentPosition(),
      ]).toEqual([3, 0, 1000]);
      expect(rig.callsOf('onPlayWhenReadyChanged').at(-1)).toEqual([
        false,
        Player.PLAY_WHEN_READY_CHANGE_REASON_END_OF_MEDIA_ITEM,
      ]);
      rig.player.play();
      expect([await rig.hear(), rig.player.getPlaybackState(), rig.player.getPlayWhenReady()]).toEqual([
        ['b 0-1000'],
        4,
        false,
      ]);
    });

    it('reports each of many items that are shorter than one read', async () => {
      const rig = await rigOf({ songs: { a: 3 } }).start(Array(60).fill('a'));
      expect((await rig.hear()).length).toBe(60);
      expect(rig.transitions.length).toBe(60);
    });

    it('ends a repeat of nothing', async () => {
      const rig = rigOf({ data: { access: 'local' } });
      rig.player.setRepeatMode(Player.REPEAT_MODE_ALL);
      await rig.start([{ uri: 'a', startPositionMs: 1000 }]);
      expect([await rig.hear(), rig.player.getPlaybackState()]).toEqual([[], Player.STATE_ENDED]);
    });

    it('takes 10,000 items at once, and loads only what is near', async () => {
      const rig = await rigOf().start(Array(10_000).fill('a'), 5000, 0);
      expect(await rig.hear(1500)).toEqual(['a 0-1000', 'a 0-500']);
      expect(rig.data.requests.length).toBeLessThan(10);
      const timeline = rig.player.getCurrentTimeline();
      expect([0, 5001, 9999].map((index) => timeline.getWindow(index).isPlaceholder)).toEqual([true, false, true]);
    });
  });
}

function describeEntries(rigOf) {
  describe('entry ids', () => {
    it('tell two entries of one URI apart, wherever they move', async () => {
      const rig = rigOf();
      const { player } = rig;
      const [first, b, second] = player.setMediaItems(['a', 'b', 'a']);
      const c = player.addMediaItem(0, 'c');
      expect(new Set([first, b, second, c]).size).toBe(4);
      player.moveEntry(second, 0);
      player.removeEntry(b);
      player.removeEntry(b);
      expect([urisOf(player), player.getIndexOfEntry(first), player.getIndexOfEntry(b)]).toEqual(['aca', 2, undefined]);
      player.seekToEntry(c, 990);
      player.prepare();
      player.play();
      expect(await rig.hear(20)).toEqual(['c 990-1000', 'a 0-10']);
      expect([player.getCurrentEntryId(), player.getEntryIdAt(0)]).toEqual([first, second]);
    });
  });

  describe('a wrong argument', () => {
    it.each([
      [(player) => player.setMediaItems('a'), TypeError],
      [(player) => player.setMediaItem({ mediaId: 'no uri' }), TypeError],
      [(player) => player.setMediaItem({ uri: 'a', startPositionMs: -1 }), RangeError],
      [(player) => player.setMediaItem({ uri: 'a', clipping: { startPositionMs: 5, endPositionMs: 4 } }), RangeError],
      [(player) => player.setMediaItems(['a'], 1, 0), RangeError],
      [(player) => player.addMediaItems(['a', null]), TypeError],
      [(player) => player.removeMediaItems(1, 0), RangeError],
      [(player) => player.moveMediaItem(0.5, 1), RangeError],
      [(player) => player.setShuffleOrder([0, 0]), RangeError],
      [(player) => player.seekTo(NaN), RangeError],
      [(player) => player.seekTo('5'), TypeError],
      [(player) => player.setVolume(2), RangeError],
      [(player) => player.setPlaybackSpeed(5), RangeError],
      [(player) => player.setRepeatMode(3), RangeError],
    ])('throws at the call and changes nothing: %s', (call, type) => {
      const { player } = rigOf();
      player.setMediaItems(['a', 'b']);
      const before = player.getSnapshot();
      expect(() => call(player)).toThrow(type);
      expect(player.getSnapshot()).toBe(before);
    });
  });
}
