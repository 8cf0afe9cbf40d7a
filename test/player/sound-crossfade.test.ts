import { ConcatenatingMediaSource, createMediaSource, createPlayer, Player } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { collectAudio } from '../support/reading.js';
import { songFrames, songWav } from '../support/songs.js';
import { framesOf, peakOf, render, tone, wavOf } from '../support/sound-rig.js';

const songs = { a: 3000, b: 3000, c: 3000, s: 400 };

/** Songs, with the length of a fade between each two. */
function mixOf(first, ...rest) {
  const mix = [...songFrames(first, songs[first])];
  for (let i = 0; i < rest.length; i += 2) {
    const [fadeFrames, name] = rest.slice(i);
    const start = mix.length - fadeFrames;
    songFrames(name, songs[name]).forEach((value, frame) => {
      const angle = (Math.PI / 2) * (frame / fadeFrames);
      mix[start + frame] = frame < fadeFrames ? value * Math.sin(angle) + mix[start + frame] * Math.cos(angle) : value;
    });
  }
  return mix;
}

function expectSound(heard, expected) {
  expect(heard.length).toBe(expected.length);
  expect(peakOf(expected.map((value, frame) => value - heard[frame]))).toBeLessThan(2e-7);
}

/** A stream of a song that gives nothing until it is opened. */
function gatedSong(name) {
  let open;
  const start = (controller) => {
    open = () => (controller.enqueue(songWav(name, songs[name])), controller.close());
  };
  return { stream: new ReadableStream({ start }), open };
}

const rigOf = (options?) => new PlayerRig({ songs, crossfadeMs: 1000, ...options });

describe('crossfade', () => {
  it('is equal-power, takes at most half of an item, and leaves the last end alone', async () => {
    const rig = await rigOf().start(['a', 'b', 's', 'c']);
    expectSound(await rig.pull(), mixOf('a', 1000, 'b', 200, 's', 200, 'c'));
  });

  it('moves to the next item where the fade starts', async () => {
    const rig = await rigOf().start(['a', 'b']);
    await rig.pull(1999);
    expect([rig.player.getCurrentMediaItemIndex(), rig.player.getCurrentPosition()]).toEqual([0, 1999]);
    await rig.pull(11);
    expect([rig.player.getCurrentMediaItemIndex(), rig.player.getCurrentPosition()]).toEqual([1, 10]);
  });

  it('fades an item into its own repeat', async () => {
    const rig = rigOf();
    rig.player.setRepeatMode(Player.REPEAT_MODE_ONE);
    await rig.start(['a']);
    expectSound(await rig.pull(5500), mixOf('a', 1000, 'a', 1000, 'a').slice(0, 5500));
  });

  it.each([
    ['removed', (player) => player.removeMediaItem(1), mixOf('a')],
    ['replaced', (player) => player.replaceMediaItem(1, 'c'), mixOf('a', 1000, 'c')],
    ['held back by a pause', (player) => player.setPauseAtEndOfMediaItems(true), mixOf('a')],
  ])('restores the tail when the next item is %s', async (_, edit, expected) => {
    const rig = await rigOf().start(['a', 'b']);
    const heard = await rig.pull(1900);
    edit(rig.player);
    await rig.settle();
    expectSound([...heard, ...(await rig.pull())], expected);
  });

  it('fades what is left into an item that is added late', async () => {
    const rig = await rigOf().start(['a']);
    const heard = await rig.pull(2700);
    rig.player.addMediaItem('b');
    await rig.until(() => rig.player.getCurrentMediaItemIndex() === 1);
    expectSound([...heard, ...(await rig.pull())], mixOf('a', 300, 'b'));
  });

  it('plays on in real time while the next item is slow', async () => {
    const { stream, open } = gatedSong('b');
    const rig = await rigOf().start(['a', stream]);
    const heard = await rig.pull(2600);
    expect(rig.callsOf('onPlaybackStateChanged').flat()).toEqual([Player.STATE_BUFFERING, Player.STATE_READY]);
    open();
    await rig.until(() => rig.player.getCurrentMediaItemIndex() === 1);
    expectSound([...heard, ...(await rig.pull())], mixOf('a', 400, 'b'));
  });

  it('waits for a slow item offline', async () => {
    const { stream, open } = gatedSong('b');
    const rig = await rigOf().start(['a', stream]);
    const rendering = collectAudio(rig.output);
    await rig.until(() => rig.player.getCurrentPosition() >= 2000);
    await rig.settle();
    open();
    expectSound((await rendering).planes[0], mixOf('a', 1000, 'b'));
  });

  it('plays all of an item before one that fails', async () => {
    const rig = await rigOf().start(['a', 'missing']);
    expectSound(await rig.pull(), mixOf('a'));
    expect(rig.player.getPlayerError()).toBeDefined();
  });

  it('leaves the periods of one window alone', async () => {
    const sources = ['a', 'b'].map((name) => createMediaSource(name));
    const rig = await rigOf().start([new ConcatenatingMediaSource(sources, { singleWindow: true })]);
    expect(await rig.hear()).toEqual(['a 0-3000', 'b 0-3000']);
  });

  it('counts in the time of the media', async () => {
    const items = [wavOf(tone(200, 2000)), wavOf(tone(300, 2000))];
    const [heard] = await render(items, { crossfadeMs: 500, setUp: (player) => player.setPlaybackSpeed(2) });
    expect(heard.length).toBe(framesOf(1750));
  });

  it('can be changed during playback, and checks its argument', async () => {
    const rig = await rigOf().start(['a', 'b']);
    rig.player.setCrossfadeMs(250);
    expect(rig.player.getCrossfadeMs()).toBe(250);
    expectSound(await rig.pull(), mixOf('a', 250, 'b'));
    expect(() => createPlayer({ audioOutput: rig.output, crossfadeMs: -1 })).toThrow(RangeError);
  });
});
