import { createPlayer, DefaultLoadControl, ErrorCode, PlaybackError, Player, PullAudioOutput } from 'exowasm';
import { createCacheDataSourceFactory } from 'exowasm/cache';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { memoryCache } from './cache.js';
import { nextTask } from './player-rig.js';

const PATIENCE_MS = 20_000;
const READS_PER_FILE = 9;
/** Turns without sound or a call, after which the player is taken to wait for the clock. */
const QUIET_TURNS = 3;

const drop = () => Promise.reject(new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, 'dropped'));
const endEarly = ({ kind, answer }) => (kind === 'read' ? undefined : answer());

/** What each fault does to a call. One with an `errorCode` befalls all later calls for that resource too. */
export const FAULTS = {
  'fails once': { act: drop },
  'fails for good': { act: drop, errorCode: ErrorCode.IO_NETWORK_CONNECTION_FAILED },
  'takes 4 s': { act: ({ answer, wait }) => wait(4_000_000).then(answer) },
  'never answers': { act: ({ wait }) => wait(Infinity).then(drop), errorCode: ErrorCode.TIMEOUT },
  'gives one byte': { act: ({ answer }) => answer(1), isOfReads: true },
  'ends early once': { act: endEarly, isOfReads: true },
  'ends early for good': { act: endEarly, isOfReads: true, errorCode: ErrorCode.IO_UNSPECIFIED },
};

/** A playback on a fake clock, as fast as it goes, in which the call that is named `target` meets `fault`. */
export class FaultyPlayback {
  clock = new FakeClock();
  /** For each open and read, by a name that is the same in each run: the frames heard before it was answered. */
  calls = new Map();
  sound = [];
  cues = [];
  trackErrors = [];
  wasHit = false;
  hangCount = 0;
  #dataSets = [];
  #failingUri;
  #activity = 0;

  constructor(scenario, { fault, target } = {}) {
    Object.assign(this, { scenario, fault, target });
  }

  async start() {
    const { clock } = this;
    const { items, sampleRate, isCached } = this.scenario;
    const upstream = () => this.#createSource();
    const cache = isCached && (await memoryCache({ clock }));
    this.output = new PullAudioOutput({ sampleRate, channelCount: 1 });
    this.player = createPlayer({
      audioOutput: this.output,
      clock,
      dataSourceFactory: cache ? createCacheDataSourceFactory({ cache, upstream, clock }) : upstream,
      loadControl: new DefaultLoadControl({ bufferForPlaybackMs: 0, bufferForPlaybackAfterRebufferMs: 0 }),
    });
    this.player.addListener({
      onCues: ({ cues }) => this.cues.push(...cues.map(({ text }) => text)),
      onTrackError: (error) => this.trackErrors.push(error),
    });
    this.player.setMediaItems(items);
    this.player.play();
    return this;
  }

  get openCount() {
    return this.#dataSets.reduce((sum, data) => sum + data.openCount, 0);
  }

  heal() {
    this.#failingUri = this.target = undefined;
  }

  /** Prepares, and plays to the end or to the error that it returns. */
  async play() {
    let isOver = false;
    this.player.prepare();
    const listening = this.#listen().finally(() => (isOver = true));
    const deadlineMs = Date.now() + PATIENCE_MS;
    for (let quietTurns = 0; !isOver;) {
      if (Date.now() > deadlineMs) throw new Error(`it hangs in state ${this.player.getPlaybackState()}`);
      const activity = this.#activity;
      await nextTask();
      quietTurns = activity === this.#activity ? quietTurns + 1 : 0;
      const delayUs = this.clock.nextDelayUs;
      if (isOver || quietTurns < QUIET_TURNS || delayUs === undefined) continue;
      if (delayUs > 60_000_000 && !this.hangCount) continue;
      // WebCrypto and WebAssembly answer in real time.
      if (delayUs > 60_000_000) await new Promise((resolve) => setTimeout(resolve, 1));
      if (activity === this.#activity) this.clock.advanceUs(delayUs);
    }
    return listening;
  }

  async #listen() {
    try {
      for await (const { planes } of this.output) this.#activity += this.sound.push(...planes[0]);
    } catch (error) {
      return error;
    }
    if (this.player.getPlaybackState() !== Player.STATE_ENDED) throw new Error('the sound ended before the playlist');
  }

  #createSource() {
    let uri, position, chunkBytes, endWait;
    const data = new FakeDataSet(this.scenario.files, { chunkBytes: () => chunkBytes });
    const source = data.factory();
    this.#dataSets.push(data);
    const wait = (delayUs) =>
      new Promise((resolve) => {
        const hang = () => (this.hangCount++, () => this.hangCount--);
        const cancel = delayUs < Infinity ? this.clock.schedule(delayUs, resolve) : hang();
        endWait = () => resolve(cancel());
      });
    const call = async (kind, answer) => {
      let name = `${kind} of ${uri} at ${position}`;
      while (this.calls.has(name)) name += ' again';
      this.calls.set(name, 0);
      this.#activity++;
      // The clean run is slow, so that all that can be heard before a call has been.
      if (!this.fault) await wait(1000);
      this.calls.set(name, this.sound.length);
      if (name !== this.target && uri !== this.#failingUri) return answer();
      this.wasHit = true;
      if (this.fault.errorCode) this.#failingUri = uri;
      return this.fault.act({ kind, answer, wait });
    };
    const read = async (maxBytes) => {
      const sizeBytes = data.resources.get(uri).length;
      chunkBytes = maxBytes ?? Math.max(200, Math.ceil(sizeBytes / READS_PER_FILE));
      const bytes = await source.read();
      position += bytes?.length ?? 0;
      return bytes;
    };
    return {
      open(spec) {
        ({ uri, position } = spec);
        const opening = source.open(spec);
        opening.catch(() => {});
        return call('open', () => opening);
      },
      read: () => call('read', read),
      close() {
        source.close();
        endWait?.();
        endWait = undefined;
      },
    };
  }
}
