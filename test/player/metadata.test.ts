import { createPlayer, FormatSupport, wavExtractor } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it, vi } from 'vitest';
import { chunk, cover, id3, JPEG, textFrame, withChunks } from '../extractors/metadata/tag-bytes.js';
import { fixtureBytes } from '../support/fixtures.js';
import { PlayerRig } from '../support/player-rig.js';
import { songWav } from '../support/songs.js';
import { join } from '../support/stream-bytes.js';
import { createChannel, createOverChannel } from '../support/worker-rig.js';

const tagged = (name) =>
  withChunks(songWav(name, 2000), {
    after: [chunk('id3 ', id3([textFrame('TIT2', name), textFrame('TPE1', 'Me'), cover()]))],
  });
const dataSourceFactory = new FakeDataSet({ a: tagged('a'), b: tagged('b') }).factory;

describe.each([
  ['the Player', createPlayer],
  ['a Player with a worker', createOverChannel],
])('%s', (_, create) => {
  it("reports the tags of the item that is heard, under the item's own fields", async () => {
    const rig = await new PlayerRig({ create, dataSourceFactory }).start([
      'a',
      { uri: 'b', metadata: { artist: 'You' } },
    ]);
    await rig.pull(1900);
    expect(rig.player.getMediaMetadata()).toMatchObject({ title: 'a', artist: 'Me', artwork: { data: JPEG } });
    await rig.pull(200);
    expect(rig.callsOf('onMediaMetadataChanged').at(-1)).toMatchObject([{ title: 'b', artist: 'You' }]);
  });

  it('follows timed metadata, also back with a seek', async () => {
    const wav = wavExtractor();
    const chained = {
      ...wav,
      create(output) {
        output.addTimedMetadata(1_000_000, { title: 'Later' });
        return wav.create(output);
      },
    };
    const rig = await new PlayerRig({ create, dataSourceFactory, extractors: [chained] }).start(['a']);
    await rig.pull(990);
    expect(rig.player.getMediaMetadata().title).toBe('a');
    await rig.pull(20);
    expect(rig.player.getMediaMetadata()).toEqual({ title: 'Later' });
    rig.player.seekTo(500);
    await rig.pull(100);
    expect(rig.player.getMediaMetadata().title).toBe('a');
  });
});

it('sends artwork from a worker once', async () => {
  const channel = createChannel();
  const post = vi.spyOn(channel.worker, 'postMessage');
  const rig = new PlayerRig({ create: (options) => createOverChannel(options, channel), dataSourceFactory });
  await rig.start(['a']);
  for (const volume of [0.2, 0.4, 0.6]) {
    rig.player.setVolume(volume);
    await rig.pull(100);
  }
  expect(post.mock.calls.filter(([message]) => JSON.stringify(message).includes('artwork'))).toHaveLength(1);
});

it.each(['local', 'remote', 'sequential'])('reports the comments of each link of %s Ogg', async (access) => {
  const chain = join(...['speech.opus', 'opus.opus', 'speech.opus'].map((name) => fixtureBytes(`ogg/${name}`)));
  const rig = new PlayerRig({
    dataSourceFactory: new FakeDataSet({ chain }, { access }).factory,
    decoders: [{ type: 'audio', name: 'silence', supports: () => FormatSupport.HANDLED, create: createSilentDecoder }],
  });
  await rig.start(['chain']);
  const titles = [];
  for (const durationMs of [950, 100, 1900, 100]) {
    await rig.pull(durationMs);
    titles.push(rig.player.getMediaMetadata().title);
  }
  expect(titles).toEqual([undefined, 'Plucks', 'Plucks', undefined]);
});

/** Of the two fixtures, the mono one has packets of 120 ms, and the other of 20 ms. */
async function createSilentDecoder({ sampleRate, channelCount }) {
  const planes = [new Float32Array(channelCount === 1 ? 5760 : 960)];
  const waiting = [];
  return {
    wantsInput: true,
    isEnded: false,
    write: ({ timeUs }) => void waiting.push({ timeUs, sampleRate, planes }),
    read: () => waiting.shift(),
    end() {
      this.isEnded = true;
    },
    release() {},
  };
}
