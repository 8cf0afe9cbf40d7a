import { ErrorCode, PlaybackError, Player } from 'exowasm';
import { expect, it } from 'vitest';
import { nextTask, PlayerRig } from '../support/player-rig.js';
import { seededRandom } from '../support/random.js';
import { stretchesOf } from '../support/songs.js';
import { PlaylistModel, SONGS } from './playlist-model.js';

const SEED_COUNT = Number(process.env.SEEDS ?? 100);
const STEP_COUNT = 80;
const EVENT_ORDER = `onRepeatModeChanged onShuffleModeEnabledChanged onTimelineChanged onPositionDiscontinuity
  onMediaItemTransition onPlayerErrorChanged onPlayerError onTracksChanged onMediaMetadataChanged onIsLoadingChanged
  onPlaybackStateChanged onPlayWhenReadyChanged onPlaybackSuppressionReasonChanged onIsPlayingChanged
  onAvailableCommandsChanged`.split(/\s+/);

it.each(Array.from({ length: SEED_COUNT }, (_, seed) => seed))(
  'random commands agree with a model, seed %i',
  async (seed) => {
    const random = seededRandom(seed);
    const below = (count) => Math.floor(random() * count);
    const rig = new PlayerRig({ songs: SONGS, data: unsteadyNetwork(seed) });
    const model = new PlaylistModel();
    const commands = commandsOf(rig.player, model, below);
    const trail = [];

    for (let step = 0; step < STEP_COUNT; step++) {
      const name =
        step < 3 ? ['add', 'prepare', 'play'][step] : Object.keys(commands)[below(Object.keys(commands).length)];
      const eventCount = rig.events.length;
      trail.push(`${name} ${commands[name]() ?? ''}`);
      const ranks = rig.events.slice(eventCount).map(([event]) => EVENT_ORDER.indexOf(event));
      expect(ranks, trail.join(', ')).toEqual(ranks.toSorted((a, b) => a - b));
      followShuffleOrder(rig.player, model);
      expect(stateOfPlayer(rig), trail.join(', ')).toEqual(stateOfModel(model));

      // The next command comes at once, at some moment of loading, or after some sound.
      const moment = below(5);
      if (moment > 1 || model.isDoomed || model.isAtEnd) await listen(rig, model, below(4) ? below(700) : 0, trail);
      else if (moment === 1) await letTimePass(rig, below);
    }

    rig.player.release();
    await rig.settle();
    expect({ sources: rig.data.openCount, timers: rig.clock.pendingCount }).toEqual({ sources: 0, timers: 0 });
  },
);

/** Slow, in odd pieces, and with failures that a retry mends. */
function unsteadyNetwork(seed) {
  const random = seededRandom(seed + 1e6);
  let calmCount = 0;
  const beforeRead = () => {
    if (calmCount-- > 0 || random() > 0.05) return;
    calmCount = 12;
    throw new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, 'dropped');
  };
  const access = seed % 2 ? 'local' : 'remote';
  return {
    access,
    beforeRead,
    chunkBytes: () => Math.ceil(random() * 5000),
    delayUs: () => (random() < 0.7 ? 0 : random() * 300_000),
  };
}

/** Each applies one command to both, and may return its arguments for the trail. */
function commandsOf(player, model, below) {
  let itemCount = 0;
  const newItem = () => {
    const uri = 'aabbccddx'[below(9)];
    return { uri, mediaId: `${uri}${itemCount++}`, startPositionMs: below(3) ? undefined : 1 + below(39) };
  };
  const withIndex = (action) => () => (model.entries.length ? action(below(model.entries.length)) : undefined);
  const add = () => {
    const [index, item] = [below(model.entries.length + 1), newItem()];
    player.addMediaItem(index, item);
    model.add(index, item);
    return `${index} ${item.mediaId}`;
  };
  const set = (setter, field, value) => (player[setter](value), (model[field] = value));
  const play = () => set('setPlayWhenReady', 'playWhenReady', true);
  const prepare = () => (player.prepare(), model.prepare());
  return {
    add,
    addMore: add,
    play,
    playAgain: play,
    prepare,
    prepareAgain: prepare,
    pause: () => set('setPlayWhenReady', 'playWhenReady', false),
    stop: () => (player.stop(), model.stop()),
    remove: withIndex((index) => (player.removeMediaItem(index), model.remove(index), index)),
    move: withIndex((index) => {
      const newIndex = below(model.entries.length);
      player.moveMediaItem(index, newIndex);
      model.move(index, newIndex);
      return `${index} ${newIndex}`;
    }),
    seek: withIndex((index) => {
      const positionMs = below(2) ? below(SONGS[model.entries[index].uri] ?? 100) : undefined;
      player.seekTo(index, positionMs);
      model.seek(model.entries[index], positionMs);
      return `${index} ${positionMs}`;
    }),
    next: () => (player.seekToNextMediaItem(), model.seek(model.neighbour(1), undefined, { isSkip: true })),
    previous: () => (player.seekToPreviousMediaItem(), model.seek(model.neighbour(-1), undefined, { isSkip: true })),
    repeat: () => set('setRepeatMode', 'repeatMode', below(3)),
    shuffle: () => set('setShuffleModeEnabled', 'isShuffled', below(2) === 0),
    pauseAtEnd: () => set('setPauseAtEndOfMediaItems', 'pausesAtEnd', below(3) === 0),
  };
}

/** Where a new entry falls is the player's choice, but the others must keep their order. */
function followShuffleOrder(player, model) {
  const timeline = player.getCurrentTimeline();
  const order = [];
  for (let i = timeline.getFirstWindowIndex(true); i !== undefined; i = timeline.getNextWindowIndex(i, 0, true)) {
    order.push(timeline.getWindow(i).mediaItem);
  }
  expect(order.filter((item) => model.shuffled.includes(item))).toEqual(model.shuffled);
  model.shuffled = order;
}

async function letTimePass(rig, below) {
  rig.clock.advanceUs(below(200_000));
  if (below(2)) await nextTask();
  else for (let count = below(60); count > 0; count--) await Promise.resolve();
}

async function listen(rig, model, durationMs, trail) {
  trail.push(`listen ${durationMs}`);
  const expected = model.play(durationMs);
  expect(await rig.hear(expected.length), trail.join(', ')).toEqual(stretchesOf(expected));
  const agrees = () => JSON.stringify(stateOfPlayer(rig)) === JSON.stringify(stateOfModel(model));
  let turnCount = 0;
  await rig.until(() => agrees() || turnCount++ > 5000);
  expect(stateOfPlayer(rig), trail.join(', ')).toEqual(stateOfModel(model));
}

function stateOfPlayer(rig) {
  const { player } = rig;
  return {
    entries: Array.from({ length: player.getMediaItemCount() }, (_, index) => player.getMediaItemAt(index).mediaId),
    index: player.getCurrentMediaItemIndex(),
    positionMs: player.getCurrentPosition(),
    phase: { [Player.STATE_IDLE]: 'idle', [Player.STATE_ENDED]: 'ended' }[player.getPlaybackState()] ?? 'active',
    hasError: player.getPlayerError() !== undefined,
    playWhenReady: player.getPlayWhenReady(),
    transitions: rig.callsOf('onMediaItemTransition').map(([item, reason]) => [item?.mediaId, reason]),
  };
}

function stateOfModel({ entries, index, positionMs, phase, hasError, playWhenReady, transitions }) {
  return {
    entries: entries.map(({ mediaId }) => mediaId),
    index,
    positionMs,
    phase,
    hasError,
    playWhenReady,
    transitions,
  };
}
