import { Player } from 'exowasm';
import { describe, expect, it, vi } from 'vitest';
import { nextTask, PlayerRig } from '../support/player-rig.js';
import { seededRandom } from '../support/random.js';
import { identify, stretchesOf } from '../support/songs.js';
import { createChannel, createOverChannel } from '../support/worker-rig.js';

function rigOf(options = {}, delayTasks?) {
  const channel = createChannel(delayTasks);
  const rig = new PlayerRig({ create: (parts) => createOverChannel(parts, channel), ...options });
  /** What the output has now, with no time for a message. */
  const take = (frameCount) => {
    const plane = new Float32Array(frameCount);
    return plane.subarray(0, rig.output.read([plane]));
  };
  const quiet = async () => {
    do await rig.settle();
    while (!channel.page.isQuiet);
  };
  return Object.assign(rig, { channel, take, quiet });
}

describe('before the engine has heard of a command', () => {
  it.each([
    ['pause', (player) => player.pause()],
    ['seek', (player) => player.seekTo(700)],
    ['stop', (player) => player.stop()],
    ['new playlist', (player) => player.setMediaItem('c')],
    ['removal of the playing item', (player) => player.removeMediaItem(0)],
  ])('a %s has silenced the output, whatever was on its way', async (_, command) => {
    const rig = await rigOf().start(['a', 'b']);
    await rig.hear(100);
    rig.channel.page.isHeld = true;
    rig.take(200);
    rig.player.setRepeatMode(Player.REPEAT_MODE_ALL);
    await rig.settle();
    rig.channel.worker.isHeld = true;
    command(rig.player);
    expect(rig.take(10)).toHaveLength(0);

    rig.channel.page.isHeld = false;
    await rig.settle();
    expect(rig.take(10)).toHaveLength(0);
  });

  it('the volume has changed, and the gesture of play has been used', async () => {
    const rig = await rigOf().start(['a']);
    await rig.hear(100);
    rig.channel.worker.isHeld = true;
    rig.output.resume = vi.fn();
    rig.player.setVolume(0);
    rig.player.play();
    expect([rig.take(50).at(-1), rig.output.resume.mock.calls.length]).toEqual([0, 1]);
  });

  it('the position follows the output, as far as the end of the item', async () => {
    const rig = await rigOf().start(['a', 'b']);
    await rig.hear(800);
    rig.channel.worker.isHeld = true;
    const positions = [1, 99, 150].map((frameCount) => (rig.take(frameCount), rig.player.getCurrentPosition()));
    expect(positions).toEqual([801, 900, 1000]);
  });

  it('frames that slip out of a removed item count as those that replace them', async () => {
    const rig = await rigOf().start(['a', 'b', 'c']);
    await rig.hear(900);
    rig.player.removeMediaItem(1);
    rig.channel.page.isHeld = true;
    await rig.settle();
    expect(stretchesOf(rig.take(130))).toEqual(['a 900-1000', 'b 0-30']);
    rig.channel.page.isHeld = false;
    await rig.quiet();
    expect([rig.player.getCurrentPosition(), await rig.hear()]).toEqual([30, ['c 30-1000']]);
  });
});

describe('a command that crosses a transition', () => {
  it.each([
    ['a seek in the old item', (player) => player.seekTo(200), 'a 200-210', ['a']],
    ['a skip', (player) => player.seekToNext(), 'b 0-10', ['a', 'b']],
    ['a removal of the old item', (player) => player.removeMediaItem(0), 'b 50-60', ['a', 'b']],
    ['a removal of the new item', (player) => player.removeMediaItem(1), 'c 0-10', ['a', 'c']],
    ['a move', (player) => player.moveMediaItem(1, 2), 'b 50-60', ['a', 'b']],
    ['a stop', (player) => (player.stop(), player.prepare()), 'b 50-60', ['a', 'b']],
  ])('%s leaves sound, item and events in step', async (_, command, heard, entered) => {
    const rig = await rigOf().start(['a', 'b', 'c']);
    await rig.hear(900);
    rig.channel.page.isHeld = true;
    rig.take(150);
    await rig.settle();
    command(rig.player);
    rig.channel.page.isHeld = false;
    await rig.quiet();

    expect(await rig.hear(10)).toEqual([heard]);
    expect(rig.player.getCurrentMediaItem().uri).toBe(heard[0]);
    expect(rig.transitions.map(([uri]) => uri)).toEqual(entered);
  });

  it('a seek that crosses the end plays on, and does not finish an iteration', async () => {
    const rig = await rigOf().start(['a']);
    await rig.hear(900);
    rig.channel.page.isHeld = true;
    rig.take(100);
    await rig.settle();
    rig.player.seekTo(600);
    rig.channel.page.isHeld = false;
    const frames = [];
    for await (const { planes } of rig.output) frames.push(...planes[0]);

    expect(stretchesOf(frames)).toEqual(['a 600-1000']);
    expect(rig.callsOf('onPlaybackStateChanged').filter(([state]) => state === Player.STATE_ENDED)).toHaveLength(1);
  });
});

it.each([1, 2, 3, 4, 5, 6])('shows what is heard after random commands over a slow channel (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const rig = await rigOf({}, () => 1 + below(6)).start(['a', 'b', 'c']);
  const { player } = rig;
  const anyIndex = () => below(player.getMediaItemCount());
  const commands = [
    () => player.seekTo(anyIndex(), 800 + below(200)),
    () => player.seekToNext(),
    () => player.addMediaItem(anyIndex(), 'abcd'[below(4)]),
    () => player.getMediaItemCount() > 2 && player.removeMediaItem(anyIndex()),
    () => player.moveMediaItem(anyIndex(), anyIndex()),
    () => player.setShuffleModeEnabled(random() < 0.5),
    () => (player.pause(), player.play()),
    () => (player.stop(), player.prepare()),
  ];
  player.setRepeatMode(Player.REPEAT_MODE_ALL);
  for (let round = 0; round < 20; round++) {
    for (let step = 0; step < 30; step++) {
      if (random() < 0.15) commands[below(commands.length)]();
      rig.take(1 + below(120));
      await nextTask();
    }
    await rig.quiet();
    const { name, positionMs } = identify((await rig.pull(1))[0]);
    await rig.quiet();
    if (positionMs === 999) continue;
    expect([player.getCurrentMediaItem().uri, player.getCurrentPosition()]).toEqual([name, positionMs + 1]);
    expect(rig.transitions.at(-1)[0]).toBe(name);
  }
  player.release();
  await rig.until(() => rig.channel.page.isClosed);
  expect([rig.data.openCount, rig.clock.pendingCount]).toEqual([0, 0]);
});
