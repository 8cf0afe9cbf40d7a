// Each kind of fault, in each container where it can occur, against the clean file.
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { collectSamples, samplesOf, withMedia } from '../support/reading.js';
import { join, u32, zeros } from './mp4/build-mp4.js';

const PLAIN = ['mp4/movie.mp4', 'mp4/index-last.mp4', 'mp4/rotated.mov'];
const FRAGMENTED = ['mp4/fragmented.mp4', 'mp4/fragmented-sidx.mp4', 'mp4/fragmented-bare.mp4'];
const MATROSKA = ['matroska/movie.mkv', 'matroska/live.mkv', 'matroska/vp9.webm', 'matroska/opus.webm'];
const OGG = ['ogg/vorbis.ogg', 'ogg/opus.opus', 'ogg/flac.oga'];

const bytesOf = (name) => Buffer.from(fixtureBytes(name));
const hashesOf = (tracks) => tracks.map((samples) => samples.map(({ hash }) => hash));
const id3 = (body) => join('ID3\x03\0\0\0\0', Buffer.of(body.length >> 7, body.length & 127), body);
const TITLE_TAG = id3(join('TIT2', u32(6), '\0\0\0Title'));

function open(bytes, access, use) {
  const data = new FakeDataSet({ media: bytes }, { access, chunkBytes: () => 1500 });
  return withMedia('media', use, { dataSourceFactory: data.factory });
}

/** The duration on opening, all samples, and those after a seek. */
const behaviourOf = (bytes, access, seekUs = 200_000) =>
  open(bytes, access, async (media) => {
    const { durationUs } = media;
    const tracks = await collectSamples(media);
    if (access === 'sequential') return { tracks };
    await media.seekTo(seekUs);
    return { durationUs, tracks, sought: await collectSamples(media) };
  });

/** A copy in which `value` stands `offset` bytes after each `mark`. */
function patched(bytes, mark, offset, value) {
  const copy = Buffer.from(bytes);
  expect(bytes.includes(mark)).toBe(true);
  for (let at = -1; (at = bytes.indexOf(mark, at + 1)) >= 0;) value.copy(copy, at + mark.length + offset);
  return copy;
}

describe.each(['local', 'remote', 'sequential'])('%s input', (access) => {
  const expectLikeClean = async (name, change) => {
    const clean = bytesOf(name);
    expect(await behaviourOf(change(clean), access)).toEqual(await behaviourOf(clean, access));
  };

  describe.each([...PLAIN, ...FRAGMENTED, ...MATROSKA, ...OGG])('%s', (name) => {
    it.each([
      ['tags before it', (bytes) => join(TITLE_TAG, id3(join('ftypOggS\x1a\x45\xdf\xa3')), zeros(50), bytes)],
      ['junk before it', (bytes) => join('HTTP/1.1 200 OK'.padEnd(1500), bytes)],
      ['zeros before it', (bytes) => join(zeros(512), bytes)],
      ['zeros after it', (bytes) => join(bytes, zeros(5000))],
      ['an ID3v1 tag after it', (bytes) => join(bytes, 'TAG', 'A title'.padEnd(125))],
      ['an ID3v2 tag after it', (bytes) => join(bytes, TITLE_TAG)],
      ['a page of HTML after it', (bytes) => join(bytes, '<html><body>Notice: undefined index</body></html>\n')],
    ])('is as it was with %s', (_, change) => expectLikeClean(name, change));
  });

  describe.each([...PLAIN, ...FRAGMENTED])('%s', (name) => {
    it.each([0, 1, 0x7fffffff, 0xffffffff])('is as it was with durations of %i in its headers', (ticks) =>
      expectLikeClean(name, (bytes) => {
        const fields = [
          ['mvhd', 16],
          ['tkhd', 20],
          ['mdhd', 16],
        ];
        return fields.reduce((copy, [type, offset]) => patched(copy, type, offset, u32(ticks)), bytes);
      }),
    );

    it.each([0, 8, 100, 5000, 0xffffffff])('is as it was with an mdat size of %i', (sizeBytes) =>
      expectLikeClean(name, (bytes) => patched(bytes, 'mdat', -8, u32(sizeBytes))),
    );
  });

  describe.each(['matroska/movie.mkv', 'matroska/vp9.webm'])('%s', (name) => {
    const clean = bytesOf(name);

    it.each([0, 1, -1, NaN, Infinity, 1e12])('is as it was with a duration of %d', async (ticks) => {
      const value = Buffer.from(Float64Array.of(ticks).buffer).reverse();
      const found = await behaviourOf(patched(clean, Buffer.from('448988', 'hex'), 0, value), access);
      const { durationUs, ...rest } = await behaviourOf(clean, access);
      expect(found).toMatchObject(rest);
      if (durationUs) expect(Math.abs(found.durationUs - durationUs)).toBeLessThan(100_000);
    });

    it.each(['0100000000000000', '0100000000001000', '01ffffffffffffff'])('is as it was with a size of %s', (size) =>
      expectLikeClean(name, (bytes) => patched(bytes, Buffer.from('18538067', 'hex'), 0, Buffer.from(size, 'hex'))),
    );
  });

  describe.each([...FRAGMENTED, ...MATROSKA, ...OGG])('%s joined to itself', (name) => {
    const clean = bytesOf(name);

    it('plays twice, with times that go on', async () => {
      const once = await samplesOf(clean);
      const lengthUs = await withMedia(clean, (media) => media.durationUs);
      const { tracks, sought, durationUs } = await behaviourOf(join(clean, clean), access, 1.5 * lengthUs);
      expect(hashesOf(tracks)).toEqual(hashesOf(once).map((hashes) => [...hashes, ...hashes]));
      expect(Math.abs(tracks[0][once[0].length].timeUs - once[0][0].timeUs - lengthUs)).toBeLessThanOrEqual(200_000);
      if (!sought) return;
      expect(Math.abs(durationUs - 2 * lengthUs)).toBeLessThanOrEqual(200_000);
      expect(sought[0].length).toBeGreaterThan(0);
      expect(sought[0].length).toBeLessThanOrEqual(once[0].length);
      expect(sought[0]).toEqual(tracks[0].slice(-sought[0].length));
    });
  });
});

it.each(['mp4/movie.mp4', 'matroska/opus.webm'])('takes the title of %s from a tag before it', (name) =>
  withMedia(join(TITLE_TAG, bytesOf(name)), (media) => expect(media.metadata.title).toBe('Title')),
);

it.each(['mp4/fragmented.mp4', 'mp4/fragmented-bare.mp4'])(
  'keeps the tracks of %s in step at a reset',
  async (name) => {
    const clean = bytesOf(name);
    const fragments = clean.subarray(clean.indexOf('moof') - 4);
    const twice = await samplesOf(join(clean, fragments));
    const shiftsUs = (await samplesOf(clean)).flatMap((samples, track) =>
      samples.map(({ timeUs }, index) => twice[track][samples.length + index].timeUs - timeUs),
    );
    expect(new Set(shiftsUs).size).toBe(1);
    expect(Math.abs(shiftsUs[0] - 3_100_000)).toBeLessThanOrEqual(100_000);
  },
);

it('reads MP4 that is cut within the tags of a moov box at its end', async () => {
  const clean = bytesOf('mp4/index-last.mp4');
  expect(await samplesOf(clean.subarray(0, clean.lastIndexOf('udta') + 10))).toEqual(await samplesOf(clean));
});

it('keeps the samples of MP4 whose movie has no timescale', async () => {
  const clean = bytesOf('mp4/movie.mp4');
  expect(hashesOf(await samplesOf(patched(clean, 'mvhd', 12, u32(0))))).toEqual(hashesOf(await samplesOf(clean)));
});
