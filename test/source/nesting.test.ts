import {
  ConcatenatingMediaSource,
  createMediaSource,
  LoopingMediaSource,
  MergingMediaSource,
  Player,
  SilenceMediaSource,
} from 'exowasm';
import { expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { seededRandom } from '../support/random.js';
import { songFrames, stretchesOf } from '../support/songs.js';
import { clip, fake, oneWindow } from './sources.js';

const SONGS = { a: 300, b: 170, c: 64, d: 1 };
const SEED_COUNT = Number(process.env.SEED_COUNT ?? 80);

/** A window of the model: the frames of each period, and where playback enters it. */
const windowOf = (periods, startMs = 0) => ({ periods, startMs, frames: periods.flat() });

function clipWindow({ periods, startMs, frames }, fromMs, toMs) {
  let endMs = 0;
  const spans = periods.map(({ length }) => [endMs, (endMs += length)]);
  const first = spans.findIndex(([, end], i) => end > fromMs || i === spans.length - 1);
  const last = spans.findIndex(([, end], i) => i >= first && (end >= toMs || i === spans.length - 1));
  const kept = spans
    .slice(first, last + 1)
    .map(([start, end]) => frames.slice(Math.max(start, fromMs), Math.min(end, toMs)));
  return windowOf(kept, Math.min(Math.max(0, startMs - fromMs), kept.flat().length));
}

/** Makes random sources, each with the windows that slicing arrays gives for it. */
class Nests {
  fakes = [];
  #made = [];

  constructor(seed) {
    this.random = seededRandom(seed);
  }

  below(limit) {
    return Math.floor(this.random() * limit);
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  any(depth) {
    const kinds = depth
      ? ['clip', 'clip', 'loop', 'windows', 'joined', 'merge', 'shared']
      : ['file', 'file', 'fake', 'silence', 'shared'];
    const nest = this[this.pick(kinds)](depth - 1);
    this.#made.push(nest);
    return nest;
  }

  shared() {
    const small = this.#made.filter(({ windows }) => windows.flatMap(({ periods }) => periods).length < 6);
    return this.pick(small) ?? this.file();
  }

  file() {
    const [uri, durationMs] = this.pick(Object.entries(SONGS));
    const startPositionMs = this.pick([undefined, this.below(durationMs)]);
    const windows = [windowOf([[...songFrames(uri, durationMs)]], startPositionMs)];
    return { source: createMediaSource({ uri, startPositionMs }), windows };
  }

  fake() {
    const [song, durationMs] = [this.pick([...'efg']), 1 + this.below(300)];
    this.fakes.push(fake(song, durationMs, { isLazy: this.random() < 0.5 }));
    return { source: this.fakes.at(-1), windows: [windowOf([[...songFrames(song, durationMs)]])] };
  }

  silence() {
    const durationMs = this.below(100);
    return { source: new SilenceMediaSource(durationMs * 1000), windows: [windowOf([Array(durationMs).fill(0)])] };
  }

  clip(depth) {
    const inner = this.any(depth);
    const { source, windows } = inner.windows.length > 1 ? this.#join([inner]) : inner;
    const reachMs = windows[0].frames.length * 1.1 + 2;
    const [fromMs, endMs] = [this.below(reachMs), this.below(reachMs)].sort((x, y) => x - y);
    const toMs = this.pick([endMs, endMs, undefined]);
    return { source: clip(source, fromMs, toMs), windows: [clipWindow(windows[0], fromMs, toMs ?? Infinity)] };
  }

  loop(depth) {
    const { source, windows } = this.any(depth);
    const count = 1 + this.below(3);
    return { source: new LoopingMediaSource(source, count), windows: Array(count).fill(windows).flat() };
  }

  windows(depth) {
    const nests = this.#several(depth);
    const source = new ConcatenatingMediaSource(nests.map(({ source }) => source));
    return { source, windows: nests.flatMap(({ windows }) => windows) };
  }

  joined(depth) {
    return this.#join(this.#several(depth));
  }

  /** The other source has the same shape, and a track that is not chosen. */
  merge(depth) {
    const nest = this.any(depth);
    const isFirst = this.random() < 0.5;
    const lengthsMs = nest.windows.map(({ periods }) => periods.map(() => this.below(300)));
    const part = (lengthMs) => clip(fake('z', 1000, { language: 'unwanted' }), 123, 123 + lengthMs);
    const other = new ConcatenatingMediaSource(lengthsMs.map((lengths) => oneWindow(...lengths.map(part))));
    const sources = isFirst ? [nest.source, other] : [other, nest.source];
    const windows = nest.windows.map(({ periods, startMs }, w) => {
      const cut = periods.map((frames, p) => frames.slice(0, lengthsMs[w][p]));
      return windowOf(cut, isFirst ? Math.min(startMs, cut.flat().length) : 0);
    });
    return { source: new MergingMediaSource(sources, { adjustPeriodTimeOffsets: true, clipDurations: true }), windows };
  }

  #several(depth) {
    return Array.from({ length: 1 + this.below(3) }, () => this.any(this.below(depth + 1)));
  }

  #join(nests) {
    const windows = nests.flatMap((nest) => nest.windows);
    const periods = windows.flatMap((window) => window.periods);
    return {
      source: oneWindow(...nests.map(({ source }) => source)),
      windows: [windowOf(periods, windows[0].startMs)],
    };
  }
}

const trackSelector = {
  selectTracks: (candidates) =>
    candidates.filter(({ group }) => !group.formats[0].language).map(({ group }) => ({ group, trackIndices: [0] })),
};

it.each(Array.from({ length: SEED_COUNT }, (_, seed) => seed))(
  'plays the nested sources of seed %i as arrays slice',
  async (seed) => {
    const nests = new Nests(seed);
    const tops = [nests.any(4), nests.any(2)];
    const windows = tops.flatMap((nest) => nest.windows);
    const framesFrom = (index, positionMs = windows[index].startMs) =>
      windows.slice(index).flatMap(({ frames, startMs }, i) => frames.slice(i ? startMs : positionMs));
    const rig = await new PlayerRig({ songs: SONGS, trackSelector }).start(tops.map(({ source }) => source));
    const { player } = rig;

    expect(await rig.hear()).toEqual(stretchesOf(framesFrom(0)));
    expect(player.getPlayerError()).toBeUndefined();
    const timeline = player.getCurrentTimeline();
    expect(windows.map((_, i) => timeline.getWindow(i).durationUs / 1000)).toEqual(
      windows.map(({ frames }) => frames.length),
    );

    for (const lengthMs of [nests.below(200), nests.below(200), Infinity]) {
      const index = nests.below(windows.length);
      const positionMs = nests.below(windows[index].frames.length + 1);
      if (nests.random() < 0.3) player.stop();
      player.seekTo(index, positionMs);
      player.prepare();
      expect(await rig.hear(lengthMs)).toEqual(stretchesOf(framesFrom(index, positionMs).slice(0, lengthMs)));
    }

    expect(player.getPlaybackState()).toBe(Player.STATE_ENDED);
    expect([rig.data.openCount, ...nests.fakes.map((source) => source.openCount)].filter(Boolean)).toEqual([]);
    player.release();
    expect(nests.fakes.filter((source) => source.isPrepared)).toEqual([]);
    expect(rig.clock.pendingCount).toBe(0);
  },
);
