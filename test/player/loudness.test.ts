import { describe, expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { SONG_RATE } from '../support/songs.js';
import { floatWav } from '../support/wav.js';

const LEVEL = 0.25;
const steady = (durationMs) => floatWav([new Float32Array(durationMs).fill(LEVEL)], SONG_RATE);
const itemWith = (replayGain, durationMs = 300) => ({ uri: steady(durationMs), metadata: { replayGain } });
const gainsDbOf = (frames) => frames.map((value) => Math.round(2000 * Math.log10(value / LEVEL)) / 100 + 0);

async function gainsDbHeard(normalization, items) {
  const rig = new PlayerRig();
  rig.player.setLoudnessNormalization(normalization);
  await rig.start(items);
  return gainsDbOf(await rig.pull());
}

describe('the gain of an item', () => {
  const both = { trackGainDb: -6, albumGainDb: -3 };

  it.each([
    [{ mode: 'off' }, both, 0],
    [{ mode: 'track' }, both, -6],
    [{ mode: 'album', preampDb: 1 }, both, -2],
    [{ mode: 'album' }, { trackGainDb: -6 }, -6],
    [{ mode: 'track' }, { albumGainDb: -3 }, -3],
    [{ mode: 'track', preampDb: -5 }, undefined, 0],
    [{ mode: 'track' }, { trackGainDb: 6, trackPeak: LEVEL }, 6],
    [{ mode: 'track' }, { trackGainDb: 20, trackPeak: LEVEL }, 12.04],
    [{ mode: 'album' }, { albumGainDb: 20, albumPeak: 0.5, trackPeak: LEVEL }, 6.02],
    [{ mode: 'track' }, { trackGainDb: 6 }, 0],
  ])('with %j and %j is %d dB', async (normalization, tags, gainDb) => {
    expect(await gainsDbHeard(normalization, [itemWith(tags)])).toEqual(Array(300).fill(gainDb));
  });
});

it("takes the gain from the media's tags", async () => {
  const text = Buffer.from('\0REPLAYGAIN_TRACK_GAIN\0-9.50 dB');
  const frame = Buffer.concat([Buffer.from('TXXX'), Buffer.of(0, 0, 0, text.length, 0, 0), text]);
  const tag = Buffer.concat([Buffer.from('ID3'), Buffer.of(3, 0, 0, 0, 0, 0, frame.length), frame]);
  const wav = Buffer.concat([steady(300), Buffer.from('id3 '), Buffer.of(tag.length, 0, 0, 0), tag]);
  wav.writeUInt32LE(wav.length - 8, 4);
  expect(await gainsDbHeard({ mode: 'track' }, [wav])).toEqual(Array(300).fill(-9.5));
});

it('changes the gain at the very join', async () => {
  const heard = await gainsDbHeard({ mode: 'track' }, [itemWith({ trackGainDb: -6 }), itemWith({ trackGainDb: -1 })]);
  expect(heard).toEqual([...Array(300).fill(-6), ...Array(300).fill(-1)]);
});

it('glides to a new setting within an item', async () => {
  const rig = await new PlayerRig().start([itemWith({ trackGainDb: -6 }, 3000)]);
  rig.player.setLoudnessNormalization({ mode: 'track' });
  const frames = await rig.pull();
  const largestStep = Math.max(...frames.slice(1).map((value, i) => Math.abs(value - frames[i])));
  expect(gainsDbOf([frames[0], frames.at(-1)])).toEqual([0, -6]);
  expect(largestStep).toBeLessThan(LEVEL / 20);
});

it('refuses a mode that it does not know', () => {
  expect(() => new PlayerRig().player.setLoudnessNormalization({ mode: 'loud' })).toThrow(RangeError);
});
