import { ClippingMediaSource, DefaultLoadControl, ErrorCode, HttpStatusError, PlaybackError, Player } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { ChunkRig, FakeChunkSource, SAMPLE_BYTES, scripted, variant } from './chunk-rig.js';

const sourceOf = (ids, options?) =>
  new FakeChunkSource(
    [...ids].map((id) => variant(id)),
    options,
  );
const dropConnection = () => {
  throw new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, 'the connection broke');
};
const refusing = (pattern, { status = 404, fromByte = 0 } = {}) => ({
  beforeRead(uri, position) {
    if (pattern.test(uri) && position >= fromByte) throw new HttpStatusError(status);
  },
});
/** Each read of one resource takes 300 ms, so that a chunk takes twice as long to load as to play. */
const slow = (slowUri) => ({ delayUs: (uri) => (uri === slowUri ? 300_000 : 0) });

describe('a chunked stream', () => {
  it('plays its chunks in a row, through one extractor', async () => {
    const source = sourceOf('a');
    const rig = await new ChunkRig([source]).play();
    expect(await rig.hear()).toEqual(['a 0-8000']);
    expect(rig.player.getPlaybackState()).toBe(Player.STATE_ENDED);
    expect(rig.requested).toEqual(['a/0', 'a/1', 'a/2', 'a/3']);
    expect(source.extractors).toEqual(['a']);
    expect(rig.data.openCount).toBe(0);
  });

  it('starts to play before its first chunk is whole', async () => {
    const rig = await new ChunkRig([sourceOf('a')], { data: slow('a/0') }).play();
    expect(rig.player.getPlaybackState()).toBe(Player.STATE_READY);
    expect(rig.data.bytesRead).toBeLessThan(20 * SAMPLE_BYTES);
  });

  it('reports each load, and lets its transfer be measured', async () => {
    const rig = new ChunkRig([sourceOf('a', { durationMs: 2000 })]);
    const events = [];
    rig.source.onPrepareSource = (context) => Object.assign(context, { report: (event) => events.push(event) });
    await (await rig.play()).hear();
    const load = { uri: 'a/0', dataType: 'media', trackType: 'audio', format: { id: 'a' }, endUs: 2_000_000 };
    expect(events).toMatchObject([
      { type: 'loadStarted', ...load },
      { type: 'loadCompleted', ...load, loadedBytes: 20 * SAMPLE_BYTES },
    ]);
    expect(rig.data.requests[0].transferListener).toBe(rig.source.context.bandwidthMeter.transferListener);
  });

  it('waits within a huge chunk until more is wanted', async () => {
    const rig = new ChunkRig([sourceOf('a')], { data: { chunkBytes: () => 1 << 20 } });
    const values = new Float32Array((60_000 * SAMPLE_BYTES) / 4);
    for (let index = 0; index < 60_000; index++) values[(index * SAMPLE_BYTES) / 4] = 100 * index;
    rig.data.resources.set('a/0', new Uint8Array(values.buffer));
    rig.source.timeline = rig.source.timelineOf(6_000_000);
    await rig.play();
    await rig.until(() => rig.data.bytesRead >= 16 << 20);
    await rig.settle();
    expect(rig.data.bytesRead).toBeLessThan(20 << 20);
  });

  it('plays silence for a gap', async () => {
    const fields = (index) => (index === 1 ? { data: undefined } : {});
    const rig = await new ChunkRig([sourceOf('a', { fields })]).play();
    expect(await rig.hear()).toEqual(['a 0-2000', '- 2000', 'a 4000-8000']);
  });

  it('makes a fresh extractor for each key, and loads the initialisation segment once', async () => {
    const fields = (index) => ({ extractorKey: String(index >> 1), init: { spec: { uri: 'init', position: 0 } } });
    const source = sourceOf('a', { fields });
    const rig = new ChunkRig([source]);
    rig.data.resources.set('init', new Uint8Array(0));
    expect(await (await rig.play()).hear()).toEqual(['a 0-8000']);
    expect(source.extractors).toEqual(['a', 'a']);
    expect(rig.requested).toEqual(['init', 'a/0', 'a/1', 'a/2', 'a/3']);
  });

  it('ends a clip whose chunks are stated to be later than their samples', async () => {
    const fields = () => ({ sampleOffsetUs: -500_000 });
    const rig = new ChunkRig([sourceOf('a', { fields })]);
    await rig.start([new ClippingMediaSource(rig.source, { endPositionUs: 3_800_000 })]);
    expect(await rig.hear()).toEqual(['a 500-4300']);
    expect(rig.requested).not.toContain('a/3');
  });
});

describe('a change of variant', () => {
  it.each([0, 400, -400])('neither drops nor repeats a sample whose time is %i µs off', async (errorUs) => {
    const source = sourceOf('ab', { shiftsMs: { b: -500 }, errorsUs: { b: errorUs } });
    const rig = await new ChunkRig([source], scripted('aba')).play();
    expect(await rig.hear()).toEqual(['a 0-1500', 'b 1500-2000', 'a 2000-8000']);
  });

  it('loads again the chunks that the selection discards', async () => {
    let hasCut = false;
    const evaluateQueueSize = ({ queue }) => (queue.length === 3 && !hasCut ? Number((hasCut = true)) : queue.length);
    const rig = await new ChunkRig([sourceOf('ab')], scripted('aaab', { evaluateQueueSize })).play();
    expect(await rig.hear()).toEqual(['a 0-2000', 'b 2000-8000']);
    expect(rig.requested).toEqual(['a/0', 'a/1', 'a/2', 'b/1', 'b/2', 'b/3']);
  });

  it('does not discard a chunk that was spliced over the one before', async () => {
    const evaluateQueueSize = ({ queue }) => (queue.length === 2 ? 1 : queue.length);
    const source = sourceOf('ab', { shiftsMs: { b: -500 } });
    const rig = await new ChunkRig([source], scripted('ab', { evaluateQueueSize })).play();
    expect(await rig.hear()).toEqual(['a 0-1500', 'b 1500-8000']);
    expect(rig.requested).toEqual(['a/0', 'b/1', 'b/2', 'b/3', 'b/4']);
  });

  it('takes back the samples of a cancelled chunk', async () => {
    const shouldCancelChunkLoad = ({ loadingChunk }) => loadingChunk.loadedBytes > loadingChunk.sizeBytes / 2;
    const options = { data: slow('a/1'), ...scripted('aab', { shouldCancelChunkLoad }) };
    const rig = await new ChunkRig([sourceOf('ab')], options).play();
    await rig.until(() => rig.requested.includes('b/3'));
    expect(await rig.hear()).toEqual(['a 0-2000', 'b 2000-8000']);
  });

  it('cancels a download that brings nothing, but only once', async () => {
    const data = { delayUs: (uri) => (uri === 'a/1' ? 2_000_000 : 0) };
    const rig = new ChunkRig([sourceOf('ab')], { data, ...scripted('a', { shouldCancelChunkLoad: () => true }) });
    expect(await (await rig.play()).hear()).toEqual(['a 0-8000']);
    expect(rig.requested).toEqual(['a/0', 'a/1', 'a/1', 'a/2', 'a/3']);
  });

  it('tells the selection of the speed and of a stall', async () => {
    const notices = [];
    const overrides = { onPlaybackSpeed: (speed) => notices.push(speed), onRebuffer: () => notices.push('stall') };
    const data = { delayUs: (uri) => (uri === 'a/1' ? 5_000_000 : 0) };
    const rig = new ChunkRig([sourceOf('ab')], { data, ...scripted('a', overrides) });
    rig.player.setPlaybackParameters({ speed: 2 });
    await (await rig.play()).hear();
    expect(notices.slice(0, 2)).toEqual([2, 'stall']);
  });
});

describe('a seek', () => {
  it('inside the buffer loads nothing again', async () => {
    const rig = await new ChunkRig([sourceOf('a')]).play();
    await rig.until(() => !rig.player.isLoading());
    rig.player.seekTo(5050);
    expect(await rig.hear()).toEqual(['a 5050-8000']);
    expect(rig.requested).toEqual(['a/0', 'a/1', 'a/2', 'a/3']);
  });

  it.each([
    [4550, ['a/2', 'a/3']],
    [4000, ['a/1', 'a/2', 'a/3']],
  ])('to %i ms starts at the chunk that holds it, less a margin', async (positionMs, requested) => {
    const rig = await new ChunkRig([sourceOf('a')]).play(positionMs);
    expect(await rig.hear()).toEqual([`a ${positionMs}-8000`]);
    expect(rig.requested).toEqual(requested);
  });

  it('starts early enough for the codec that the manifest names', async () => {
    const heAac = variant('a', { sampleMimeType: 'audio/mp4a-latm', codecs: 'mp4a.40.5', sampleRate: 48_000 });
    const rig = await new ChunkRig([new FakeChunkSource([heAac])]).play(5000);
    expect(rig.requested[0]).toBe('a/1');
  });

  it.each([0, 3980])('to %i ms counts from the end of the encoder delay', async (positionMs) => {
    const rig = await new ChunkRig([sourceOf('a', { encoderDelay: 30 })]).play(positionMs);
    expect(await rig.hear()).toEqual([`a ${positionMs + 30}-8000`]);
  });

  it('goes back to what was discarded', async () => {
    const rig = await new ChunkRig([sourceOf('a')]).play();
    await rig.hear(5000);
    rig.player.seekTo(250);
    expect(await rig.hear()).toEqual(['a 250-8000']);
  });

  it('does not wait for a source that never answers, and nor does a release', async () => {
    const source = sourceOf('a');
    const nextChunk = source.nextChunk.bind(source);
    const waits = [];
    source.nextChunk = (request, cancellation) =>
      request.previous ? new Promise(() => waits.push(cancellation)) : nextChunk(request);
    const rig = await new ChunkRig([source]).play();
    await rig.until(() => waits.length === 1);
    rig.player.seekTo(4500);
    expect(await rig.hear(1000)).toEqual(['a 4500-5500']);
    rig.player.release();
    await rig.settle();
    expect(waits.map(({ isCancelled }) => isCancelled)).toEqual([true, true]);
  });
});

describe('a failing chunk', () => {
  it('is resumed at the byte', async () => {
    let hasFailed = false;
    const beforeRead = (uri, position) =>
      uri === 'a/1' && position === 3000 && !hasFailed && (hasFailed = true) && dropConnection();
    const rig = await new ChunkRig([sourceOf('a')], { data: { beforeRead } }).play();
    expect(await rig.hear()).toEqual(['a 0-8000']);
    expect(rig.data.requests[2]).toMatchObject({ uri: 'a/1', position: 3000 });
  });

  it('moves to another base URL before another variant', async () => {
    const options = { data: refusing(/^a\/1/, { fromByte: 3000 }), ...scripted('a') };
    const rig = await new ChunkRig([sourceOf('ab', { hasMirror: true })], options).play();
    expect(await rig.hear()).toEqual(['a 0-8000']);
    expect(rig.requested).toEqual(['a/0', 'a/1', 'mirror/a/1', 'mirror/a/2', 'mirror/a/3']);
  });

  it('goes on in another variant after the samples that were heard', async () => {
    const data = { ...slow('a/0'), ...refusing(/^a\/0/, { fromByte: 7000 }) };
    const rig = await new ChunkRig([sourceOf('ab')], { data, ...scripted('a') }).play();
    const [first, second, ...rest] = await rig.hear();
    const joinMs = /^a 0-(\d+)$/.exec(first)[1];
    expect([second, ...rest]).toEqual([`b ${joinMs}-8000`]);
  });

  it.each([
    ['is missing', (rig) => rig.data.resources.delete('a/1')],
    ['is malformed', (rig) => rig.data.resources.set('a/1', new Uint8Array(7))],
    ['is out of reach', (rig) => (rig.data.options.beforeRead = (uri) => uri === 'a/1' && dropConnection())],
  ])('gives way to another variant if it %s', async (_name, spoil) => {
    const rig = new ChunkRig([sourceOf('ab')], scripted('a'));
    spoil(rig);
    expect(await (await rig.play()).hear()).toEqual(['a 0-2000', 'b 2000-8000']);
  });

  it.each([
    [404, ['a/0', 'a/1', 'b/1']],
    [401, ['a/0', 'a/1']],
  ])('with status %i and no way on is an error, after what was good', async (status, requested) => {
    const rig = await new ChunkRig([sourceOf('ab')], { data: refusing(/1/, { status }), ...scripted('a') }).play();
    expect(await rig.hear()).toEqual(['a 0-2000']);
    expect(rig.requested).toEqual(requested);
    expect(rig.player.getPlayerError()).toMatchObject({
      errorCode: ErrorCode.IO_BAD_HTTP_STATUS,
      message: `show: segment ${requested.at(-1)}: the server answered with HTTP status ${status}`,
      cause: { status },
    });
  });

  it('is tried again after a seek, which keeps the buffer', async () => {
    const rig = await new ChunkRig([sourceOf('a')], { data: refusing(/2/, { fromByte: 3000 }) }).play();
    await rig.until(() => !rig.player.isLoading());
    rig.data.options.beforeRead = undefined;
    rig.player.seekTo(1000);
    expect(await rig.hear()).toEqual(['a 1000-8000']);
    expect(rig.requested).toEqual(['a/0', 'a/1', 'a/2', 'a/2', 'a/3']);
  });

  it('of a live stream is asked for again', async () => {
    const source = sourceOf('a', { availableDurationUs: () => 6_000_000 });
    const beforeRead = (uri) => {
      if (uri === 'a/1' && rig.requested.length < 4) throw new HttpStatusError(404);
    };
    const rig = new ChunkRig([source], { data: { beforeRead } });
    expect(await (await rig.play()).hear()).toEqual(['a 0-8000']);
    expect(rig.requested).toEqual(['a/0', 'a/1', 'a/1', 'a/1', 'a/2', 'a/3']);
  });
});

it('tells the selection how full the buffer can get', async () => {
  const told = [];
  const trackSelectionFactory = (options) => (
    told.push(options.maxBufferUs),
    scripted('a').trackSelectionFactory(options)
  );
  const loadControl = new DefaultLoadControl({ maxBufferMs: 20_000 });
  await new ChunkRig([sourceOf('ab')], { loadControl, trackSelectionFactory }).play();
  expect(told).toEqual([20_000_000]);
});
