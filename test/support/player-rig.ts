import { createPlayer, Player, PullAudioOutput } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { onTestFinished } from 'vitest';
import { SONG_RATE, songWav, stretchesOf } from './songs.js';

const DEFAULT_SONGS = { a: 1000, b: 1000, c: 1000, d: 1000, l: 20_000 };
const PATIENCE_MS = 20_000;

export const nextTask = () => new Promise((resolve) => setImmediate(resolve));

/**
 * A player on a fake clock whose URIs are the names of songs, and whose output the test pulls. `songs` gives their
 * durations, `data` the options of their FakeDataSet, and `create` stands in for `createPlayer`.
 */
export class PlayerRig {
  clock = new FakeClock();
  /** Each callback as `[name, ...arguments]`. */
  events = [];
  output;
  data;
  player;

  constructor({ songs = DEFAULT_SONGS, data = {}, create = createPlayer, bufferMs = 500, ...options } = {}) {
    const resources = Object.fromEntries(
      Object.entries(songs).map(([name, durationMs]) => [name, songWav(name, durationMs)]),
    );
    const { clock } = this;
    this.data = new FakeDataSet(resources, { clock, chunkBytes: () => 1024, ...data });
    this.output = options.audioOutput ?? new PullAudioOutput({ sampleRate: SONG_RATE, channelCount: 1, bufferMs });
    this.player = create({ audioOutput: this.output, clock, dataSourceFactory: this.data.factory, ...options });
    const record =
      (name) =>
      (...args) =>
        void this.events.push([name, ...args]);
    this.player.addListener(
      new Proxy({}, { get: (_, name) => (name === 'onEvents' || name === 'onFlags' ? undefined : record(name)) }),
    );
    onTestFinished(() => this.player.release());
  }

  /** Sets items or sources, plays, and waits until there is sound or the end. */
  async start(contents, ...start) {
    if (contents[0]?.createPeriod) this.player.setMediaSources(contents, ...start);
    else this.player.setMediaItems(contents, ...start);
    this.player.prepare();
    this.player.play();
    await this.ready();
    return this;
  }

  ready() {
    return this.until(() => this.player.getPlaybackState() !== Player.STATE_BUFFERING);
  }

  /** Lets the player work, and moves the clock to its next timer whenever it has been quiet for a while. */
  async until(isDone) {
    const deadlineMs = Date.now() + PATIENCE_MS;
    for (let turn = 1; !isDone(); turn++) {
      if (Date.now() > deadlineMs) throw new Error(`gave up waiting for ${isDone}`);
      await nextTask();
      const delayUs = this.clock.nextDelayUs;
      if (turn % 4 === 0 && delayUs <= 60_000_000 && !isDone()) this.clock.advanceUs(delayUs);
    }
  }

  /** Lets the player do what needs no time to pass. */
  async settle() {
    for (let turn = 0; turn < 8; turn++) await nextTask();
  }

  /** The next frames, fewer if playback ends, fails or pauses first. */
  async pull(frameCount = Infinity) {
    const { player, output } = this;
    const frames = [];
    await this.until(() => {
      const plane = new Float32Array(Math.min(frameCount - frames.length, 250));
      const count = output.read([plane]);
      frames.push(...plane.subarray(0, count));
      const isActive = [Player.STATE_BUFFERING, Player.STATE_READY].includes(player.getPlaybackState());
      return frames.length >= frameCount || (count === 0 && !(isActive && player.getPlayWhenReady()));
    });
    await this.settle();
    return frames;
  }

  /** Like `pull`, but as stretches such as `a 0-500`. */
  async hear(durationMs?) {
    return stretchesOf(await this.pull(durationMs));
  }

  /** The arguments of each call of one callback. */
  callsOf(name) {
    return this.events.filter((event) => event[0] === name).map((event) => event.slice(1));
  }

  /** Each transition as `[uri, reason]`. */
  get transitions() {
    return this.callsOf('onMediaItemTransition').map(([item, reason]) => [item?.uri, reason]);
  }

  /** The names of the callbacks since the last call. */
  takeEventNames() {
    return this.events.splice(0).map(([name]) => name);
  }
}
