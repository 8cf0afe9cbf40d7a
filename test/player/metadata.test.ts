import { createPlayer, wavExtractor } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it, vi } from 'vitest';
import { chunk, cover, id3, JPEG, textFrame, withChunks } from '../extractors/metadata/tag-bytes.js';
import { PlayerRig } from '../support/player-rig.js';
import { songWav } from '../support/songs.js';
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
