import { createMediaSource, LoopingMediaSource } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { songWav } from '../support/songs.js';
import { fake, heard, oneWindow } from './sources.js';

describe('a progressive source', () => {
  it('keeps the duration that it found at the end when it is opened again', async () => {
    const rig = new PlayerRig({ data: { access: 'sequential' } });
    // Its header states 20 seconds.
    rig.data.resources.set('cut', songWav('a', 20_000).subarray(0, 44 + 4 * 1000));
    const durations = [];
    rig.player.addListener({ onTimelineChanged: () => durations.push(rig.player.getDuration()) });
    await rig.start([new LoopingMediaSource(createMediaSource('cut'), 3)]);
    expect(await rig.hear()).toEqual(Array(3).fill('a 0-1000'));
    expect(durations.slice(durations.indexOf(1000))).toEqual([1000]);
  });

  it('keeps a stream open that a single window has prepared, since it cannot open it again', async () => {
    const stream = new Blob([songWav('b', 500)]).stream();
    expect(await heard(oneWindow(fake('a'), createMediaSource(stream)))).toEqual(['a 0-1000', 'b 0-500']);
  });
});
