import {
  createAdPlaybackState,
  createMediaSource,
  Player,
  ServerSideAdInsertionMediaSource,
  withAdGroup,
  withoutAdGroup,
  withSkippedAd,
} from 'exowasm';
import { expect, it } from 'vitest';
import { seededRandom } from '../../support/random.js';
import { songFrames, stretchesOf } from '../../support/songs.js';
import { adRig, at, manualLoader, SONGS, withAds } from './ad-rig.js';

const SEEDS = Array.from({ length: Number(process.env.AD_SEEDS ?? 20) }, (_, seed) => seed);
const CONTENT_MS = 1000;

function randomRig(seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const data = { chunkBytes: () => 200 + below(2000), ...(seed % 2 && { delayUs: () => below(20_000) }) };
  return { below, rig: adRig({ data, bufferMs: 100 + below(1500) }) };
}

/** Repeating content, frame by frame. A group is `{ timeMs, ads }`, and loses each ad that is done with. */
class Model {
  positionMs = 0;
  groups = [];
  /** The group that plays, and how far into its first ad. */
  group;
  adMs = 0;

  seek(positionMs) {
    this.positionMs = positionMs;
    this.#enter(this.groups.findLast(({ timeMs }) => timeMs <= positionMs));
  }

  endAd() {
    this.group.ads.shift();
    this.#enter(this.group);
  }

  next() {
    if (this.group) {
      const [name] = this.group.ads;
      const frame = songFrames(name, this.adMs + 1)[this.adMs++];
      if (this.adMs === SONGS[name]) this.endAd();
      return frame;
    }
    const frame = songFrames('a', this.positionMs + 1)[this.positionMs++];
    this.#enter(this.groups.find(({ timeMs }) => timeMs === this.positionMs));
    return frame;
  }

  #enter(group) {
    while (group?.ads[0] === 'missing') group.ads.shift();
    this.group = group?.ads.length ? group : undefined;
    this.adMs = 0;
    if (!this.group && this.positionMs === CONTENT_MS) this.seek(0);
  }
}

it.each(SEEDS)('agrees with a model under seeks, skips and edits, seed %i', async (seed) => {
  const { below, rig } = randomRig(seed);
  const { player } = rig;
  const model = new Model();
  // Groups lie on multiples of ten, and commands come at odd moments, so no command falls on a join.
  const addGroup = (timeMs) => {
    const ads = Array.from({ length: 1 + below(3) }, () => ['w', 'x', 'y', 'missing'][below(4)]);
    model.groups = [...model.groups, { timeMs, ads: [...ads], count: ads.length }].sort((a, b) => a.timeMs - b.timeMs);
    return { timeUs: timeMs === CONTENT_MS ? Infinity : timeMs * 1000, ads: ads.map((mediaItem) => ({ mediaItem })) };
  };
  const loader = manualLoader(
    createAdPlaybackState([0, 250, 500, 510, CONTENT_MS].filter(() => below(3)).map(addGroup)),
  );
  player.setRepeatMode(Player.REPEAT_MODE_ONE);
  await rig.start([withAds('a', loader)]);
  model.seek(0);
  for (let step = 0; step < 14; step++) {
    const frames = Array.from({ length: 1 + below(400) }, () => model.next());
    while ((model.group ? model.adMs : model.positionMs) % 10 < 3) frames.push(model.next());
    expect(await rig.hear(frames.length)).toEqual(stretchesOf(frames));
    const groupIndex = model.group && model.groups.indexOf(model.group);
    expect([player.getCurrentAdGroupIndex(), player.getContentPosition()]).toEqual([groupIndex, model.positionMs]);
    const [choice, timeMs, index] = [below(4), 10 * below(100), below(model.groups.length)];
    if (choice === 0 && model.group) {
      loader.change(withSkippedAd, at(groupIndex, model.group.count - model.group.ads.length));
      model.endAd();
    } else if (choice < 2) {
      player.seekTo(timeMs);
      if (!model.group) model.seek(timeMs);
    } else if (choice === 2 && !model.groups.some((group) => group.timeMs === timeMs)) {
      loader.change(withAdGroup, addGroup(timeMs));
    } else if (model.groups[index] && index !== groupIndex) {
      loader.change(withoutAdGroup, index);
      model.groups.splice(index, 1);
    }
    await rig.settle();
  }
  expect(rig.callsOf('onPlayerError')).toEqual([]);
  player.release();
  await rig.settle();
  expect(rig.data.openCount).toBe(0);
});

it.each(SEEDS)('plays each frame of a stream once while its ads are redrawn, seed %i', async (seed) => {
  const { below, rig } = randomRig(seed);
  const source = new ServerSideAdInsertionMediaSource(createMediaSource('l'));
  await rig.start([source]);
  let groups = [];
  for (let streamMs = 0, step = 0; step < 12; step++) {
    const timeMs = Math.max(0, rig.player.getContentPosition() - 300 + below(900));
    groups = groups.filter((group) => group.timeUs !== timeMs * 1000 && below(6));
    const ads = Array.from({ length: 1 + below(2) }, () => ({ durationUs: 1000 * (1 + below(300)) }));
    groups.push({ timeUs: timeMs * 1000, ads });
    source.setAdPlaybackState(createAdPlaybackState(groups));
    await rig.settle();
    const durationMs = 1 + below(700);
    expect(await rig.hear(durationMs)).toEqual([`l ${streamMs}-${(streamMs += durationMs)}`]);
  }
  expect(rig.data.requests).toHaveLength(1);
});
