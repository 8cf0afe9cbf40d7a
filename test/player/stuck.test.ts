import {
  createMediaSource,
  createWorkerPlayer,
  defaultDecoders,
  DefaultLoadControl,
  ErrorCode,
  FormatSupport,
  MergingMediaSource,
  openMedia,
  Player,
  PullAudioOutput,
} from 'exowasm';
import { FakeClock, FakeDataSet, FakeMediaSource } from 'exowasm/testing';
import { serveEngine } from 'exowasm/worker';
import { describe, expect, it, vi } from 'vitest';
import { coreModule } from '../../src/wasm/core.js';
import { WasmModule } from '../../src/wasm/module.js';
import { fakeVideoDecoder, withVideoDecoders } from '../support/fake-video.js';
import { fixtureBytes } from '../support/fixtures.js';
import { nextTask, PlayerRig } from '../support/player-rig.js';
import { SONG_RATE, songWav } from '../support/songs.js';
import { createChannel } from '../support/worker-rig.js';

const never = () => new Promise(() => {});

/** Lets the code that is still to load do so, and then the time pass. */
async function pass(clock, seconds, stepSeconds = seconds / 12) {
  await vi.dynamicImportSettled();
  for (let passed = 0; passed < seconds; passed += stepSeconds) {
    for (let turn = 0; turn < 8; turn++) await nextTask();
    clock.advanceUs(stepSeconds * 1e6);
  }
  for (let turn = 0; turn < 8; turn++) await nextTask();
}

function begin(rig, contents) {
  if (contents[0].createPeriod) rig.player.setMediaSources(contents);
  else rig.player.setMediaItems(contents);
  rig.player.prepare();
  rig.player.play();
  return rig;
}

async function expectStuck(rig, message) {
  await pass(rig.clock, 590);
  expect(rig.player.getPlayerError()).toBeUndefined();
  expect(rig.player.getPlaybackState()).toBe(Player.STATE_BUFFERING);
  await pass(rig.clock, 131);
  expect(rig.player.getPlayerError()).toMatchObject({ errorCode: ErrorCode.TIMEOUT, message });
  expect(rig.player.getPlaybackState()).toBe(Player.STATE_IDLE);
}

/** The PCM decoder, which falls silent while `state.isHung`. */
function hangingDecoder(state) {
  const [pcm] = defaultDecoders().filter(({ name }) => /pcm/i.test(name));
  const create = async (format, listener) => {
    const decoder = await pcm.create(format, listener);
    return {
      get wantsInput() {
        return !state.isHung && decoder.wantsInput;
      },
      get isEnded() {
        return !state.isHung && !state.neverEnds && decoder.isEnded;
      },
      write: (sample) => decoder.write(sample),
      end: () => decoder.end(),
      read: () => (state.isHung ? undefined : decoder.read()),
      release: () => decoder.release(),
    };
  };
  return { type: 'audio', name: 'hanging', supports: () => FormatSupport.HANDLED, create };
}

describe('a part that never answers', () => {
  const NO_ANSWER = 'a: a decoder or an audio processor gave no answer for 600 s';

  it('is blamed on its own item, after the one before has played', async () => {
    let beforePrepare = never;
    const source = new FakeMediaSource(undefined, { beforePrepare: () => beforePrepare() });
    const rig = await new PlayerRig().start([createMediaSource('b'), source]);
    expect(await rig.hear(1000)).toEqual(['b 0-1000']);
    await expectStuck(rig, expect.stringContaining('buffering made no progress for 600 s'));
    expect([rig.player.getCurrentMediaItemIndex(), source.openCount]).toEqual([1, 0]);
    beforePrepare = async () => {};
    rig.player.prepare();
    expect(await rig.hear(100)).toEqual(['a 0-100']);
  });

  it.each([
    ['is asked what it supports', { supports: never }, 'a: buffering made no progress for 600 s'],
    ['is created', { create: never }, NO_ANSWER],
  ])('is a decoder that %s', async (_, change, message) => {
    const rig = begin(new PlayerRig({ decoders: [{ ...hangingDecoder({}), ...change }] }), ['a']);
    await rig.until(() => !rig.player.isLoading() || (change.supports && rig.player.getDuration()));
    await expectStuck(rig, message);
  });

  it.each(['isHung', 'neverEnds'])('is a decoder that %s in the middle, which shows as buffering', async (fault) => {
    const state = {};
    const rig = await new PlayerRig({ songs: { a: 20_000 }, decoders: [hangingDecoder(state)] }).start(['a']);
    state[fault] = true;
    await rig.until(() => rig.output.read([new Float32Array(500)]) === 0 && !rig.player.isPlaying());
    await expectStuck(rig, NO_ANSWER);
    const positionMs = rig.player.getCurrentPosition();
    state[fault] = false;
    rig.player.prepare();
    expect((await rig.pull()).length).toBe(20_000 - positionMs);
  });

  it('is a processor, which is asked again by prepare()', async () => {
    const configure = vi.fn().mockImplementationOnce(never);
    const process = (planes, sink) => sink.write(planes);
    const rig = begin(new PlayerRig({ audioProcessors: [{ configure, process }] }), ['a']);
    await rig.until(() => configure.mock.calls.length && !rig.player.isLoading());
    await expectStuck(rig, NO_ANSWER);
    rig.player.prepare();
    expect(await rig.hear()).toEqual(['a 0-1000']);
  });

  it('is a module that never loads, after one that failed to', async () => {
    const failed = new WasmModule(() => Promise.reject(new TypeError('Failed to fetch dynamically imported module')));
    const acquire = vi.spyOn(coreModule, 'acquire');
    acquire.mockImplementationOnce(() => failed.acquire()).mockImplementationOnce(never);
    const rig = await new PlayerRig().start(['a']);
    expect(rig.player.getPlayerError()).toMatchObject({
      errorCode: ErrorCode.IO_UNSPECIFIED,
      message: expect.stringContaining('a part of exowasm did not load'),
    });
    rig.player.prepare();
    await expectStuck(rig, 'a: buffering made no progress for 600 s');
    rig.player.prepare();
    expect(await rig.hear()).toEqual(['a 0-1000']);
  });

  it('is waited for as long as stuckTimeoutMs says', async () => {
    const rig = begin(new PlayerRig({ stuckTimeoutMs: 5000 }), [
      new FakeMediaSource(undefined, { beforePrepare: never }),
    ]);
    await pass(rig.clock, 6);
    expect(rig.player.getPlayerError().message).toContain('no progress for 5 s');
    expect(() => new PlayerRig({ stuckTimeoutMs: 0 })).toThrow(RangeError);
  });

  it('raises no alarm while paused', async () => {
    const rig = begin(new PlayerRig(), [new FakeMediaSource(undefined, { beforePrepare: never })]);
    rig.player.pause();
    await pass(rig.clock, 3600);
    expect([rig.player.getPlaybackState(), rig.clock.pendingCount]).toEqual([Player.STATE_BUFFERING, 0]);
  });
});

it('waits for a header that takes an hour to arrive', async () => {
  const rig = new PlayerRig({ songs: { a: 4 }, data: { chunkBytes: () => 1, delayUs: () => 100_000_000 } });
  begin(rig, ['a']);
  await pass(rig.clock, 3600, 100);
  expect([rig.player.getPlayerError(), rig.player.getDuration()]).toEqual([undefined, undefined]);
  expect(rig.data.bytesRead).toBeGreaterThan(30);
});

describe.each([
  ['on this thread', undefined],
  ['behind a worker', overChannel],
])('a device that stops playing, %s', (_, create) => {
  const deviceRig = (facts = { isPulled: false }) => {
    const audioOutput = Object.assign(new PullAudioOutput({ sampleRate: SONG_RATE, channelCount: 1 }), facts);
    audioOutput.read([new Float32Array(1)]);
    const rig = begin(new PlayerRig({ audioOutput, create }), ['l']);
    return vi.waitFor(() => expect(rig.player.getPlaybackState()).toBe(Player.STATE_READY), 20_000).then(() => rig);
  };

  it('is reported after 10 s, and playback can go on', async () => {
    const rig = await deviceRig();
    rig.output.read([new Float32Array(100)]);
    await pass(rig.clock, 9);
    expect(rig.player.getPlayerError()).toBeUndefined();
    await pass(rig.clock, 4);
    expect(rig.player.getPlayerError().message).toBe('l: the audio output played nothing for 10 s');
    rig.player.prepare();
    expect(await rig.hear(100)).toEqual(['l 100-200']);
  });

  it.each([
    ['pulled by its host', {}, () => {}],
    ['suspended', { isPulled: false, isSuspended: true }, () => {}],
    ['paused', { isPulled: false }, (rig) => rig.player.pause()],
  ])('raises no alarm when it is %s', async (_, facts, act) => {
    const rig = await deviceRig(facts);
    act(rig);
    await pass(rig.clock, 30);
    expect(rig.player.getPlayerError()).toBeUndefined();
  });
});

function overChannel({ audioOutput, ...parts }) {
  const { page, worker } = createChannel();
  serveEngine({ ...parts, port: worker });
  return createWorkerPlayer({ worker: page, audioOutput, clock: parts.clock });
}

it('raises no alarm when the machine has slept, and all timers come late', async () => {
  const timers = new FakeClock();
  let wakeAtUs = 0;
  const schedule = (delayUs, callback) => {
    const run = () =>
      timers.nowUs() < wakeAtUs ? (cancel = timers.schedule(wakeAtUs - timers.nowUs(), run)) : callback();
    let cancel = timers.schedule(delayUs, run);
    return () => cancel();
  };
  const rig = new PlayerRig({ clock: { nowUs: () => timers.nowUs(), schedule } });
  begin(rig, [new FakeMediaSource(undefined, { beforePrepare: never })]);
  await pass(timers, 1);
  wakeAtUs = 36_000e6;
  await pass(timers, 36_060);
  expect(rig.player.getPlayerError()).toBeUndefined();
  await pass(timers, 600);
  expect(rig.player.getPlayerError().errorCode).toBe(ErrorCode.TIMEOUT);
});

describe('pictures', () => {
  /** 30 pictures in 1.2 s, and no sound. */
  const movie = fixtureBytes('ts/h264-reordered.ts');
  const videoRig = (decoder, options) => {
    const shown = [];
    const videoOutput = { render: ({ timeUs }) => shown.push(timeUs) };
    const rig = new PlayerRig({ songs: { l: 40_000 }, decoders: withVideoDecoders(decoder), videoOutput, ...options });
    rig.data.resources.set('movie', movie);
    rig.output.read([new Float32Array(1)]);
    return Object.assign(rig, { shown });
  };
  const merged = () => new MergingMediaSource([createMediaSource('l'), createMediaSource('movie')]);

  it('that stall hold back the sound, until they come', async () => {
    let readCount = 0;
    const delayUs = (uri) => (uri === 'movie' && ++readCount === Math.floor((0.75 * movie.length) / 256) ? 90e6 : 0);
    const loadControl = new DefaultLoadControl({ bufferForPlaybackMs: 100 });
    const rig = videoRig(fakeVideoDecoder(), {
      loadControl,
      data: { access: 'sequential', chunkBytes: () => 256, delayUs },
    });
    await rig.start([merged()]);
    await rig.until(() => rig.output.read([new Float32Array(20)]) === 0);
    expect(rig.player.getPlaybackState()).toBe(Player.STATE_BUFFERING);
    expect(rig.player.getCurrentPosition()).toBeLessThan(1000);
    await pass(rig.clock, 90);
    await rig.until(() => rig.output.read([new Float32Array(20)]) && rig.player.getCurrentPosition() > 1300);
    // The decoder held these two back to reorder them, so they came too late.
    const timesUs = Array.from({ length: 30 }, (_, index) => 80_000 + index * 40_000);
    expect(timesUs.filter((timeUs) => !rig.shown.includes(timeUs))).toEqual([720_000, 760_000]);
  });

  it('whose decoder falls silent are given up, and the sound plays on', async () => {
    const decoder = fakeVideoDecoder();
    const create = async (...args) => {
      const real = await decoder.create(...args);
      return Object.create(real, { wantsInput: { get: () => decoder.counts.written < 10 } });
    };
    const rig = await videoRig({ ...decoder, create }).start([merged()]);
    expect(await rig.hear()).toEqual(['l 0-40000']);
    expect(rig.callsOf('onTrackError')).toMatchObject([[{ errorCode: ErrorCode.TIMEOUT }]]);
  });
});

describe('openMedia', () => {
  const song = songWav('a', 20_000);
  const outcomeOf = (promise) => {
    const outcome = {};
    promise.then(
      () => (outcome.isDone = true),
      (error) => (outcome.message = `${error.errorCode} ${error.message}`),
    );
    return outcome;
  };
  function openSong(options = {}) {
    const [clock, state] = [new FakeClock(), { delayUs: 0 }];
    const data = new FakeDataSet({ a: song }, { clock, chunkBytes: () => 1024, delayUs: () => state.delayUs });
    return { clock, state, data, open: () => openMedia('a', { clock, dataSourceFactory: data.factory, ...options }) };
  }

  it('gives up on an input that never opens', async () => {
    const { clock, state, data, open } = openSong();
    state.delayUs = Infinity;
    const outcome = outcomeOf(open());
    await pass(clock, 601);
    expect(outcome).toEqual({ message: '1003 a: loading made no progress for 600 s' });
    expect([data.openCount, clock.pendingCount]).toEqual([0, 0]);
  });

  it('gives up on a read that stalls, and can seek and go on', async () => {
    const { clock, state, open } = openSong();
    const media = await open();
    state.delayUs = Infinity;
    const outcome = outcomeOf(media.readSamples(() => {}));
    await pass(clock, 721);
    expect(outcome.message).toMatch(/^1003 a: loading/);
    state.delayUs = 0;
    await media.seekTo(0);
    let sizeBytes = 0;
    await media.readSamples(({ data }) => (sizeBytes += data.length));
    expect(song.length - sizeBytes).toBeLessThan(100);
    expect(clock.pendingCount).toBe(0);
  });

  it.each(['supports', 'create'])('gives up on a decoder that hangs in %s', async (method) => {
    const { clock, open } = openSong({ decoders: [{ ...hangingDecoder({}), [method]: never }] });
    const outcome = outcomeOf((await open()).decodeAudio().next());
    await pass(clock, 721);
    expect(outcome).toEqual({ message: '1003 a: a decoder gave no answer for 600 s' });
  });

  it('ends a wait for a decoder when it is closed', async () => {
    const { clock, open } = openSong({ decoders: [{ ...hangingDecoder({}), create: never }] });
    const media = await open();
    const next = media.decodeAudio().next();
    await pass(clock, 1);
    media.close();
    expect([await next, clock.pendingCount]).toEqual([{ done: true, value: undefined }, 0]);
  });
});
