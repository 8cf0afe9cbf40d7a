import { readFileSync } from 'node:fs';
import { ErrorCode, Player, PullAudioOutput, tsExtractor } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { ChunkRig, FakeChunkSource, variant } from './chunk-rig.js';

const sound = (id, fields?) => new FakeChunkSource([variant(id, fields)]);
const other = (id, type) => new FakeChunkSource([variant(id)], { type });

describe('a period of several streams', () => {
  it('loads them side by side', async () => {
    const rig = new ChunkRig([sound('a'), other('v', 'video')], { data: { delayUs: () => 10_000 } });
    let mostOpen = 0;
    rig.data.options.beforeRead = () => (mostOpen = Math.max(mostOpen, rig.data.openCount));
    expect(await (await rig.play()).hear()).toEqual(['a 0-8000']);
    expect(mostOpen).toBe(2);
  });

  it('loads again only the stream whose selection has changed', async () => {
    const sources = [sound('a', { language: 'en' }), sound('b', { language: 'fr' }), other('v', 'video')];
    const rig = await new ChunkRig(sources).play();
    await rig.until(() => !rig.player.isLoading());
    await rig.hear(3000);
    rig.data.requests.length = 0;
    rig.player.setTrackSelectionParameters({ preferredAudioLanguages: ['fr'] });
    expect((await rig.hear()).at(-1)).toMatch(/^b 3\d\d\d-8000$/);
    expect(rig.requested).toEqual(['b/1', 'b/2', 'b/3']);
  });

  it('passes over text that fails, and does not wait for text that stalls', async () => {
    const rig = new ChunkRig([sound('a'), other('t', 'text')], {
      data: { delayUs: (uri) => (uri === 't/2' ? 1e9 : 0) },
    });
    rig.data.resources.delete('t/0');
    rig.data.resources.set('t/1', new Uint8Array(5));
    expect(await (await rig.play()).hear()).toEqual(['a 0-8000']);
    expect(rig.player.getPlaybackState()).toBe(Player.STATE_ENDED);
    expect(rig.requested.filter((uri) => uri.startsWith('t'))).toEqual(['t/0', 't/1', 't/2']);
  });

  it('fails where its pictures do, and loads the sound no further than it must', async () => {
    const audio = new FakeChunkSource([variant('a')], { durationMs: 40_000 });
    const rig = new ChunkRig([audio, other('v', 'video')]);
    rig.data.resources.delete('v/1');
    await (await rig.play()).hear();
    expect(rig.player.getPlayerError().errorCode).toBe(ErrorCode.IO_FILE_NOT_FOUND);
    expect(rig.requested).not.toContain('a/5');
  });

  it('names a track that the segments lack', async () => {
    const video = other('v', 'video');
    const group = { id: '0', type: 'audio', formats: video.formats };
    const describeTracks = ({ createStream }) => [{ group, stream: createStream(video) }];
    const rig = await new ChunkRig([video], { describeTracks }).play();
    await rig.hear();
    expect(rig.player.getPlayerError().message).toBe(
      'show: segment v/0: it lacks the audio track that the manifest names',
    );
  });
});

describe('tracks that only the segments name', () => {
  const describeBy =
    (source) =>
    async ({ createStream, positionUs }) => {
      const stream = createStream(source);
      const found = await stream.loadTracks(positionUs);
      return found.map(({ type, ordinal, format }, index) => {
        return { group: { id: String(index), type, formats: [format] }, stream, ordinal, isEmbedded: true };
      });
    };

  it.each([0, 5500])('are found at %i ms without loading a chunk twice', async (positionMs) => {
    const source = sound('a');
    const rig = await new ChunkRig([source], { describeTracks: describeBy(source) }).play(positionMs);
    expect(await rig.hear()).toEqual([`a ${positionMs}-8000`]);
    expect(rig.requested).toEqual(['a/0', 'a/1', 'a/2', 'a/3'].slice(positionMs ? 2 : 0));
  });

  it('keep memory flat through hundreds of extractors', async () => {
    // The fixture's sound: 72 frames of AAC at 24 kHz.
    const CHUNK_US = 3_072_000;
    const memorySizes = [];
    const source = {
      formats: [variant('a')],
      durationMs: (200 * CHUNK_US) / 1000,
      async nextChunk({ format, previous }) {
        const startUs = previous?.endUs ?? 0;
        if (startUs >= 1000 * this.durationMs) return 'end';
        const createExtractor = async (_, output) => {
          memorySizes.push(output.core.memory.buffer.byteLength);
          const options = { mode: 'hls', timestampAdjuster: { firstSampleTimeUs: startUs } };
          const extractor = await tsExtractor(options).create(output);
          return { startChunk: () => extractor.startSegment(), read: (input) => extractor.read(input) };
        };
        const data = { spec: { uri: 'ts', position: 0 } };
        return { format, startUs, endUs: startUs + CHUNK_US, data, extractorKey: String(startUs), createExtractor };
      },
    };
    const audioOutput = new PullAudioOutput({ sampleRate: 8000, channelCount: 1 });
    const rig = new ChunkRig([source], {
      describeTracks: describeBy(source),
      data: { chunkBytes: () => 65_536 },
      audioOutput,
      trackSelector: undefined,
    });
    rig.data.resources.set('ts', readFileSync('fixtures/media/ts/h264-aac.ts'));
    await rig.play();
    let seconds = 0;
    let isOver = false;
    const listening = (async () => {
      for await (const { planes, sampleRate } of audioOutput) seconds += planes[0].length / sampleRate;
    })().finally(() => (isOver = true));
    await rig.until(() => isOver);
    await listening;
    expect(seconds).toBeCloseTo((200 * CHUNK_US) / 1e6, 0);
    expect(memorySizes).toHaveLength(200);
    expect(memorySizes.at(-1)).toBe(memorySizes[50]);
  });
});
