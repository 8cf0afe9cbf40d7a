import { createDataSourceFactory, createPlayer } from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import { describe, expect, it, vi } from 'vitest';
import { parseIcyBlock } from '../../src/extractors/metadata/icy.js';
import { createDataSourceFactory as createWebFactory } from '../../src/web/web-parts.js';
import { randomBytes, sourceOf } from '../support/data-sources.js';
import { PlayerRig } from '../support/player-rig.js';
import { songWav } from '../support/songs.js';
import { join } from '../support/stream-bytes.js';
import { createOverChannel } from '../support/worker-rig.js';

const RADIO_URL = 'http://127.0.0.1/radio';
const INTERVAL_BYTES = 1000;
const headers = {
  'icy-metaint': INTERVAL_BYTES,
  'icy-name': Buffer.from('Radio Zoë').toString('latin1'),
  'icy-genre': 'Jazz',
};

/** `titles` are by the number of their block, from 1. */
function interleave(sound, titles) {
  const parts = [];
  for (let at = 0; at < sound.length; at += INTERVAL_BYTES) {
    const title = titles[at / INTERVAL_BYTES];
    const text = title === undefined ? '' : `StreamTitle='${title}';`.padEnd(48, '\0');
    parts.push(at ? join([text.length / 16], text) : [], sound.subarray(at, at + INTERVAL_BYTES));
  }
  return join(...parts);
}

/** A `fetch` that sends the bodies in turn, and breaks off after each but the last. */
function broadcasting(bodies, chunkBytes) {
  return vi.fn(async () => {
    let rest = bodies.shift();
    const pull = (stream) => {
      if (!rest.length) return bodies.length ? stream.error(new Error('reset')) : stream.close();
      stream.enqueue(rest.slice(0, chunkBytes));
      rest = rest.subarray(chunkBytes);
    };
    return new Response(new ReadableStream({ pull }, { highWaterMark: 0 }), { headers });
  });
}

it.each([1, 7, 1001, 9999])(
  'strips the blocks from chunks of %i bytes, also after a break within one',
  async (chunkBytes) => {
    const sound = randomBytes(5500);
    const first = interleave(sound.subarray(0, 2001), { 1: 'a', 2: 'lost' }).subarray(0, -20);
    const fetch = broadcasting([first, interleave(sound.subarray(2000), { 2: 'b' })], chunkBytes);
    const titles = [];
    const { bytes } = await sourceOf(RADIO_URL, { fetch }).readRegion({
      onIcyBlock: (block) => titles.push(parseIcyBlock(block).title),
    });
    expect(bytes).toEqual(sound);
    expect(titles).toEqual(['a', 'b']);
  },
);

it.each([
  ['Node', createDataSourceFactory, undefined, '1'],
  ['Node', createDataSourceFactory, false, undefined],
  ['a browser', createWebFactory, undefined, undefined],
  ['a browser', createWebFactory, true, '1'],
])('asks for titles in %s only where it may (%#)', async (_, create, icyMetadata, value) => {
  const fetch = broadcasting([join('x')], 1);
  await sourceOf(RADIO_URL, { dataSourceFactory: create({ fetch, icyMetadata }) }).readRegion({ onIcyBlock() {} });
  expect(fetch.mock.calls[0][1].headers['icy-metadata']).toBe(value);
});

it.each([
  [join("StreamTitle='Guns N' Roses; 'Live'; Zoë';StreamUrl='x';\0\0"), "Guns N' Roses; 'Live'; Zoë"],
  [Buffer.from("StreamUrl='';StreamTitle='Zoë';", 'latin1'), 'Zoë'],
  [join("StreamTitle='Rockin'';StreamUrl=none;"), "Rockin'"],
  [join("StreamTitle='Cut sho"), 'Cut sho'],
  [join("StreamTitle='';"), undefined],
])('finds the title in a block (%#)', (block, title) => expect(parseIcyBlock(block).title).toBe(title));

describe.each([
  ['the Player', createPlayer],
  ['a Player with a worker', createOverChannel],
])('%s', (_, create) => {
  it('reports a title when it is heard', async () => {
    // Four blocks a second.
    const fetch = broadcasting(
      [interleave(songWav('a', 10_000), { 1: 'One', 8: 'One', 12: 'Two', 28: 'Three' })],
      50_000,
    );
    const rig = new PlayerRig({
      create,
      dataSourceFactory: createDataSourceFactory({ fetch, clock: new FakeClock() }),
    });
    await rig.start([RADIO_URL]);
    await rig.until(() => rig.player.getBufferedPosition() > 9000);
    const heard = [];
    for (const durationMs of [2800, 300, 3700, 300]) {
      await rig.pull(durationMs);
      heard.push(rig.player.getMediaMetadata().title);
    }
    expect(heard).toEqual(['One', 'Two', 'Two', 'Three']);
    expect(rig.player.getMediaMetadata()).toMatchObject({ station: 'Radio Zoë', genre: 'Jazz' });
    expect(
      rig
        .callsOf('onMediaMetadataChanged')
        .map(([{ title }]) => title)
        .filter(Boolean),
    ).toEqual(['One', 'Two', 'Three']);
  });
});
