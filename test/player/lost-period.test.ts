import { ConcatenatingMediaSource, createMediaSource } from 'exowasm';
import { expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';

it.each([
  [0, ['b 0-1000', 'c 0-1000', 'd 0-1000']],
  [1, ['c 0-1000', 'd 0-1000']],
  [2, ['d 0-1000']],
])('goes on after period %i of a window when that is removed while it plays', async (index, rest) => {
  const list = new ConcatenatingMediaSource(['a', 'b', 'c'].map((uri) => createMediaSource(uri)));
  const rig = await new PlayerRig().start([
    new ConcatenatingMediaSource([list], { singleWindow: true }),
    createMediaSource('d'),
  ]);
  await rig.hear(1000 * index + 300);
  list.removeMediaSource(index);
  await rig.settle();
  expect(await rig.hear()).toEqual(rest);
});
