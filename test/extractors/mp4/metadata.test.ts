import { FakeDataSet } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { withMedia } from '../../support/reading.js';
import { box, plainMp4, u16, u32, zeros } from './build-mp4.js';

function metadataOf(bytes, access = 'local') {
  const data = new FakeDataSet({ media: bytes }, { access, chunkBytes: () => 100 });
  return withMedia('media', (media) => media.metadata, { dataSourceFactory: data.factory });
}

const item = (type, dataType, value, ...boxes) => box(type, ...boxes, box('data', u32(dataType, 0), value));
const freeForm = (name, text) =>
  item('----', 1, text, box('mean', u32(0), 'com.apple.iTunes'), box('name', u32(0), name));

it.each(['tagged.m4a', 'tagged.mov', 'tagged-keys.mp4'])('reads the tags and chapters of %s', async (name) => {
  for (const access of ['local', 'remote']) {
    expect(await metadataOf(fixtureBytes(`mp4/${name}`), access)).toMatchObject({
      title: 'Über 音',
      artist: 'The Band',
      albumTitle: 'First',
      genre: 'Jazz',
      date: '1999',
      chapters: [
        { startUs: 0, endUs: 200_000, title: 'Één' },
        { startUs: 200_000, title: 'Two' },
      ],
    });
  }
});

it('gives a stream its chapters without the titles that lie among its samples', async () => {
  const { chapters } = await metadataOf(fixtureBytes('mp4/tagged-keys.mp4'), 'sequential');
  expect(chapters).toEqual([
    { startUs: 0, endUs: 200_000 },
    { startUs: 200_000, endUs: 500_000 },
  ]);
});

it('reads numbers, a cover and ReplayGain, past a broken item', async () => {
  const ilst = box(
    'ilst',
    box('©nam', box('data', zeros(3))),
    item('trkn', 0, u16(0, 3, 12, 0)),
    item('disk', 0, u16(0, 1, 2)),
    item('gnre', 0, u16(9)),
    item('tmpo', 21, u16(120)),
    item('covr', 14, 'picture'),
    freeForm('replaygain_track_gain', '-6.50 dB'),
  );
  const metadata = await metadataOf(plainMp4([{}], box('udta', box('meta', u32(0), ilst))));
  expect(metadata).toMatchObject({
    trackNumber: 3,
    totalTrackCount: 12,
    discNumber: 1,
    totalDiscCount: 2,
    genre: 'Jazz',
    artwork: { mimeType: 'image/png', data: Uint8Array.from(Buffer.from('picture')) },
    replayGain: { trackGainDb: -6.5 },
  });
  expect(metadata.entries).toContainEqual({ scheme: 'mp4', key: 'tmpo', values: ['120'] });
});
