import { Worker } from 'node:worker_threads';
import { createMediaSource, createPlayer, createWorkerPlayer, PlaybackError, Player, PullAudioOutput } from 'exowasm';
import { FakeClock, FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { serveEngine } from 'exowasm/worker';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { songWav } from '../support/songs.js';
import { createChannel, createOverChannel } from '../support/worker-rig.js';

const rigOf = (options = {}) => new PlayerRig({ create: createOverChannel, ...options });
const rigOn = (worker) =>
  new PlayerRig({ create: ({ audioOutput, clock }) => createWorkerPlayer({ worker, audioOutput, clock }) });

describe('what crosses to a worker', () => {
  it('plays bytes, Blobs, streams and iterables, and leaves the bytes with their owner', async () => {
    const bytes = songWav('a', 100);
    const iterable = (async function* () {
      yield songWav('d', 100);
    })();
    const items = [bytes, new Blob([songWav('b', 100)]), new Blob([songWav('c', 100)]).stream(), iterable];
    const rig = await rigOf().start(items);
    expect(await rig.hear()).toEqual(['a 0-100', 'b 0-100', 'c 0-100', 'd 0-100']);
    expect(bytes).toEqual(songWav('a', 100));
  });

  it('cancels a stream on release, and reports one that fails', async () => {
    const cancel = vi.fn();
    const start = (controller) => controller.enqueue(songWav('a', 20_000).subarray(0, 40_000));
    (await rigOf().start([new ReadableStream({ start, cancel })])).player.release();
    expect(cancel).toHaveBeenCalledOnce();

    const rig = await rigOf().start([new ReadableStream({ pull: () => Promise.reject(new Error('torn')) })]);
    expect(rig.player.getPlayerError()).toMatchObject({ errorCode: 2000, message: 'the stream: torn' });
  });

  it('keeps the tag and code on the page, and gives the very item back', async () => {
    const item = { uri: 'a', tag: 7, metadata: { title: 'A', onClick() {} }, quality: new Map([['bits', 24]]) };
    const mediaSourceFactory = vi.fn(createMediaSource);
    const rig = await rigOf({ mediaSourceFactory }).start([item]);
    expect(mediaSourceFactory.mock.calls).toEqual([[{ uri: 'a', metadata: { title: 'A' }, quality: item.quality }]]);
    expect(rig.player.getCurrentMediaItem()).toBe(item);
  });

  it('refuses sources and parts, says where they go, and plays on', async () => {
    const rig = await rigOf().start(['a']);
    expect(() => rig.player.setMediaSource(createMediaSource('b'))).toThrow(/mediaSourceFactory/);
    expect(() => rig.player.addMediaSource(createMediaSource('b'))).toThrow(TypeError);
    expect(() => createWorkerPlayer({ decoders: [] })).toThrow(/serveEngine/);
    expect(() => createWorkerPlayer({ worker: 'engine.js' })).toThrow(TypeError);
    expect(await rig.hear()).toEqual(['a 0-1000']);
  });
});

it('renders a crossfade into a slow item as a local player does', async () => {
  const renders = [];
  for (const create of [createPlayer, createOverChannel]) {
    const rig = rigOf({ create, crossfadeMs: 300, data: { delayUs: (uri) => (uri === 'b' ? 1e6 : 0) } });
    const frames = [];
    await rig.start(['a', 'b']);
    const rendering = (async () => {
      for await (const { planes } of rig.output) frames.push(...planes[0]);
    })();
    await rig.until(() => rig.player.getPlaybackState() === Player.STATE_ENDED);
    renders.push(await rendering.then(() => frames));
  }
  expect(renders[0]).toHaveLength(1700);
  expect(renders[1]).toEqual(renders[0]);
});

it('changes speed during playback, and the position is that of the engine', async () => {
  const rig = await rigOf().start(['l']);
  await rig.hear(1000);
  rig.player.setPlaybackSpeed(2);
  await rig.settle();
  await rig.pull(2000);
  expect(Math.abs(rig.player.getCurrentPosition() - 5000)).toBeLessThan(150);
});

describe('what comes back', () => {
  it('a timeline keeps its order of play, its ads and its live clock', async () => {
    class Endless extends FakeTimeline {
      getNextWindowIndex = (index, _mode, isShuffled) => (index + (isShuffled ? 2 : 1)) % 3;
    }
    const adPlaybackState = { adGroups: [{ timeUs: Infinity, ads: [{ state: 3, durationUs: 5 }] }] };
    const live = { song: 'a', windowStartTimeMs: 1e6, elapsedRealtimeEpochOffsetMs: 1e6 + 30_000 };
    const timeline = new Endless([live, { song: 'b', adPlaybackState }, 'c']);
    vi.setSystemTime(0);
    onTestFinished(() => vi.useRealTimers());
    const [channel, pageClock] = [createChannel(), new FakeClock()];
    pageClock.advanceUs(77e6);
    serveEngine({
      port: channel.worker,
      clock: new FakeClock(),
      mediaSourceFactory: () => new FakeMediaSource(timeline),
    });
    const create = ({ audioOutput }) => createWorkerPlayer({ worker: channel.page, audioOutput, clock: pageClock });
    const { player } = await new PlayerRig({ create }).start(['any']);

    const shown = player.getCurrentTimeline();
    expect([false, true].map((isShuffled) => shown.getNextWindowIndex(2, 0, isShuffled))).toEqual([0, 1]);
    expect(shown.getPeriod(1).adPlaybackState).toEqual(adPlaybackState);
    expect(player.getCurrentLiveOffset()).toBe(30_000);
  });

  it('an error keeps its class, code, item and cause, and is told once', async () => {
    const cause = Object.assign(new RangeError('deep'), { code: 'E_DEEP', retry() {} });
    const mediaSourceFactory = () => Promise.reject(new PlaybackError(1_000_001, 'refused', { cause }));
    const rig = await rigOf({ mediaSourceFactory }).start(['a']);
    rig.player.setVolume(0.5);
    await rig.settle();

    const error = rig.player.getPlayerError();
    expect(error).toMatchObject({ errorCode: 1_000_001, message: 'a: refused', itemName: 'a' });
    expect(error.cause).toMatchObject({ message: 'deep', code: 'E_DEEP' });
    expect([error instanceof PlaybackError, error.cause instanceof RangeError]).toEqual([true, true]);
    expect(rig.callsOf('onPlayerError')).toHaveLength(1);
  });
});

it.each(['attach', 'write'])('an output that throws in %s is an error, and the player goes on', async (method) => {
  const rig = rigOf();
  vi.spyOn(rig.output, method).mockImplementationOnce(() => {
    throw new Error('unplugged');
  });
  await rig.start(['a']);
  await rig.until(() => rig.player.getPlayerError());
  expect(rig.player.getPlayerError().message).toMatch(/unplugged/);
  rig.player.prepare();
  expect(await rig.hear()).toEqual(['a 0-1000']);
});

describe('a worker', () => {
  it('may begin to listen late', async () => {
    const channel = createChannel();
    const rig = rigOn(channel.page);
    const started = rig.start([songWav('a', 100)]);
    await rig.settle();
    serveEngine({ port: channel.worker, clock: rig.clock });
    expect(await (await started).hear()).toEqual(['a 0-100']);
  });

  it('that never serves is an error', async () => {
    const { player } = await rigOn(createChannel().page).start(['a']);
    expect(player.getPlayerError()).toMatchObject({ errorCode: 1001, message: expect.stringMatching(/serveEngine/) });
  });

  it('that falls silent is an error, also at each later prepare, and the position stays', async () => {
    const channel = createChannel();
    serveEngine({ port: channel.worker, clock: new FakeClock() });
    const rig = await rigOn(channel.page).start([songWav('a', 100), songWav('b', 1000)]);
    const { player } = rig;
    await rig.hear(400);
    channel.worker.close();
    await rig.until(() => player.getPlayerError());
    player.prepare();
    await rig.ready();

    expect(rig.callsOf('onPlayerError').map(([{ message }]) => message)).toEqual(
      Array(2).fill('the worker has not answered for 10 s'),
    );
    expect([player.getCurrentMediaItemIndex(), player.getCurrentPosition(), rig.clock.pendingCount]).toEqual([
      1, 300, 0,
    ]);
  });

  it.each([
    ['throw new Error("boom")', 'the worker threw: boom'],
    ['process.exit(3)', 'the worker exited with code 3'],
  ])('thread that runs %s is an error', async (script, message) => {
    const audioOutput = new PullAudioOutput({ sampleRate: 8000, channelCount: 1 });
    const player = createWorkerPlayer({ worker: new Worker(script, { eval: true }), audioOutput });
    onTestFinished(() => player.release());
    player.setMediaItem('a');
    player.prepare();
    await expect(audioOutput[Symbol.asyncIterator]().next()).rejects.toThrow(message);
    expect(player.getPlaybackState()).toBe(Player.STATE_IDLE);
  });
});
