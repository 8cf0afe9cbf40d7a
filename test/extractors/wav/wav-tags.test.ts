import { FakeDataSet } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { collectSamples, samplesOf, withMedia } from '../../support/reading.js';
import { songWav } from '../../support/songs.js';
import { join } from '../../support/stream-bytes.js';
import { chunk, id3, latin1, le32, textFrame, withChunks } from '../metadata/tag-bytes.js';

const wav = songWav('a', 100_000);
const cuePoint = (id, frame) => join(le32(id), le32(0), 'data', le32(0), le32(0), le32(frame));
const unpadded = chunk('IART', latin1('Zoë')).subarray(0, -1);
const tags = [
  chunk('LIST', join('INFO', chunk('INAM', join('Lost\0')), unpadded, chunk('ITRK', join('4\0')))),
  chunk('id3 ', id3([textFrame('TIT2', 'Title')])),
  chunk('cue ', join(le32(2), cuePoint(1, 1500), cuePoint(2, 0))),
  chunk('LIST', join('adtl', chunk('labl', join(le32(1), 'Verse\0')))),
];
const fields = {
  title: 'Title',
  artist: 'Zoë',
  trackNumber: 4,
  chapters: [
    { startUs: 0, endUs: 1_500_000 },
    { startUs: 1_500_000, title: 'Verse' },
  ],
};

it.each([
  ['before', 'sequential', fields, 1],
  ['after', 'local', fields, 5],
  ['after', 'remote', fields, 3],
  ['after', 'sequential', undefined, 1],
])('reads what it can reach of tags %s the sound of %s input', async (place, access, expected, requestCount) => {
  const data = new FakeDataSet({ media: withChunks(wav, { [place]: tags }) }, { access, chunkBytes: () => 4096 });
  const use = async (media) => {
    expect(media.metadata).toEqual(expected ? { ...expected, entries: expect.any(Array) } : {});
    expect(media.tracks[0].format.codecs).toBe('3');
    expect(await collectSamples(media)).toEqual(await samplesOf(wav));
    expect(data.requests).toHaveLength(requestCount);
  };
  await withMedia('media', use, { dataSourceFactory: data.factory });
});

it('keeps what is whole of tags that are cut short', async () => {
  const bytes = withChunks(wav, { after: [tags[0].subarray(0, -4)] });
  expect(await withMedia(bytes, (media) => media.metadata)).toMatchObject({ title: 'Lost', artist: 'Zoë' });
});
