import { ErrorCode, openMedia, PlaybackError } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { audioOf, collectAudio, collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { hashOf, join, randomBytes } from '../../support/stream-bytes.js';

const le = (value, sizeBytes) => Array.from({ length: sizeBytes }, (_, i) => Math.floor(value / 256 ** i) % 256);
const chunk = (id, body, sizeBytes = body.length) => join(id, le(sizeBytes, 4), body);
const riff = (...chunks) => chunk('RIFF', join('WAVE', ...chunks));

function fmt({ tag = 1, channelCount = 2, bits = 16, blockBytes = (channelCount * bits) / 8, extension = [] } = {}) {
  const rates = [le(8000, 4), le(8000 * blockBytes, 4)];
  return chunk('fmt ', join(le(tag, 2), le(channelCount, 2), ...rates, le(blockBytes, 2), le(bits, 2), extension));
}

const extensible = (tag) => ({ tag: 0xfffe, extension: join(le(22, 2), le(0, 6), le(tag, 4), new Uint8Array(12)) });
const sound = randomBytes(4 * 2000);
const data = chunk('data', sound);
const clean = riff(fmt(), data);
const tags = chunk('LIST', join('INFO'));
const expected = [0, 1, 2].map((i) => ({
  timeUs: 100_000 * i,
  hash: hashOf(sound.subarray(3200 * i, 3200 * (i + 1))),
}));

describe('a WAV file', () => {
  it.each([
    [{ bits: 8 }, { pcmEncoding: 'u8' }],
    [{ bits: 16, blockBytes: 2 }, { pcmEncoding: 's16le' }],
    [{ bits: 20, blockBytes: 6 }, { pcmEncoding: 's24le' }],
    [{ bits: 24, blockBytes: 8 }, { pcmEncoding: 's32le' }],
    [{ tag: 3, bits: 64 }, { pcmEncoding: 'f64le' }],
    [{ ...extensible(1), bits: 24 }, { pcmEncoding: 's24le' }],
    [{ ...extensible(3), bits: 32 }, { pcmEncoding: 'f32le' }],
    [{ tag: 6, bits: 8 }, { sampleMimeType: 'audio/g711-alaw' }],
  ])('has its format (%#)', async (fields, format) => {
    const { tracks } = await withMedia(riff(fmt(fields), data), (media) => media);
    expect(tracks).toMatchObject([{ type: 'audio', format: { ...format, channelCount: 2, sampleRate: 8000 } }]);
  });

  const ds64 = chunk('ds64', join(le(0, 8), le(sound.length, 8), le(0, 12)));
  const bigEndianFormat = Buffer.from('000000100001000200001f4000007d0000040010', 'hex');
  it.each([
    ['nothing odd', clean],
    ['tags after the sound', riff(fmt(), data, tags)],
    ['an odd chunk', riff(chunk('junk', [1, 2, 3]), [0], fmt(), data)],
    ['an odd chunk without its padding', riff(chunk('junk', [1, 2, 3]), fmt(), data)],
    ['a chunk that claims too much', riff(fmt(), chunk('LIST', join('INFO metadata here'), 9e6), data)],
    ['a chunk that claims too little', riff(chunk('bext', new Uint8Array(60), 20), fmt(), data)],
    ['a format that claims two bytes more', riff(chunk('fmt ', fmt().subarray(8), 18), data)],
    ['the format after the sound', riff(data, fmt())],
    ['sizes from a pipe', riff(fmt(), chunk('data', sound, 0xffffffff))],
    ['a size just under 2 GiB', riff(fmt(), chunk('data', sound, 0x7ffff000))],
    ['a size of zero', riff(fmt(), chunk('data', sound, 0))],
    ['a size past the end, and half a frame', riff(fmt(), chunk('data', join(sound, [1, 2]), 99_999))],
    ['its size in ds64', join('RF64', le(0, 4), 'WAVE', ds64, fmt(), chunk('data', sound, 0xffffffff), tags)],
    ['big-endian numbers', join('RIFX', le(0, 4), 'WAVEfmt ', bigEndianFormat, 'data', [0, 0, 0x1f, 0x40], sound)],
  ])('with %s gives its sound', async (_, bytes) => {
    expect(await withMedia(bytes, (media) => media.durationUs)).toBe(250_000);
    expect(await samplesOf(bytes)).toMatchObject([expected]);
    expect(await samplesInPieces(bytes, { seed: 5 })).toMatchObject([expected]);
  });

  const titled = chunk('LIST', join('INFO', chunk('INAM', join('Title\0'))));
  const id3v1 = join('TAG', 'Title', new Uint8Array(120));
  it.each([
    ['too small a size, which the RIFF header belies', riff(fmt(), chunk('data', sound, 400), titled)],
    ['a size that takes in its tags', riff(fmt(), chunk('data', sound, 9000), tags, titled)],
    ['sizes from a pipe, and tags', riff(fmt(), chunk('data', sound, 0x7fff0000), titled)],
    ['sizes from a pipe, and ID3v1', join(riff(fmt(), chunk('data', sound, 0xffffffff)), id3v1)],
    ['zeros after its sound', join(riff(fmt(), data, new Uint8Array(500)), id3v1)],
  ])('with %s gives just its sound, and its title', (_, bytes) =>
    withMedia(bytes, async (media) => {
      expect([media.durationUs, media.metadata.title]).toEqual([250_000, 'Title']);
      expect(await collectSamples(media)).toMatchObject([expected]);
    }),
  );

  it('without sound does not take its tags for it', async () => {
    expect(await samplesOf(riff(fmt(), chunk('data', []), tags))).toEqual([[]]);
  });

  it('in a codec that we lack lists its track, and names the codec when decoded', async () => {
    const bytes = riff(fmt({ tag: 0x31 }), data);
    expect(await withMedia(bytes, (media) => media.tracks.length)).toBe(1);
    await expect(audioOf(bytes)).rejects.toThrow('audio/vnd.wave;codec=31');
  });

  it.each([
    [clean.subarray(0, 30), /cut short in the fmt chunk/],
    [riff(fmt(), tags), /cut short in the chunks before data/],
    [riff(fmt({ channelCount: 0 }), data), /0 channels/],
  ])('with a broken header says what is wrong (%#)', async (bytes, reason) => {
    await expect(openMedia(bytes)).rejects.toMatchObject({ errorCode: 3001, message: expect.stringMatching(reason) });
  });

  it('seeks to the frame', async () => {
    const { planes } = await audioOf(clean);
    await withMedia(clean, async (media) => {
      await media.seekTo(123_500);
      expect((await collectAudio(media.decodeAudio())).planes[1]).toEqual(planes[1].subarray(988));
    });
  });

  it('seeks over a network with one request', () => {
    const set = new FakeDataSet({ media: riff(fmt(), chunk('data', new Uint8Array(100 * 32_000))) });
    const use = async (media) => {
      await media.seekTo(99_850_000);
      expect((await collectSamples(media))[0].map(({ timeUs }) => timeUs)).toEqual([99_800_000, 99_900_000]);
      expect(set.requests).toHaveLength(2);
    };
    return withMedia('media', use, { dataSourceFactory: set.factory });
  });
});

describe('joined WAV files', () => {
  const mono = riff(fmt({ channelCount: 1 }), data);
  const joined = join(riff(fmt(), data, tags), 'TAG', new Uint8Array(125), mono, clean);

  it('play one after another, each in its format', async () => {
    const parts = [
      [clean, 0],
      [mono, 250_000],
      [clean, 750_000],
    ];
    const wanted = [];
    for (const [bytes, startUs] of parts) {
      for (const sample of (await samplesOf(bytes))[0]) wanted.push({ ...sample, timeUs: startUs + sample.timeUs });
    }
    expect(await withMedia(joined, (media) => media.durationUs)).toBe(1_000_000);
    expect(await samplesOf(joined)).toEqual([wanted]);
    expect(await samplesInPieces(joined, { seed: 2 })).toEqual([wanted]);
  });

  describe('where the network fails at the seam', () => {
    const long = riff(fmt(), chunk('data', new Uint8Array(100 * 32_000)));
    const timesUs = ([samples]) => samples.map(({ timeUs }) => timeUs);

    function withOutage({ endsOnceOpen }, use) {
      let isDown = true;
      const beforeRead = (_uri, position) => {
        if (position >= long.length && isDown) throw new PlaybackError(ErrorCode.IO_NO_PERMISSION, 'no');
      };
      const set = new FakeDataSet({ media: join(long, clean) }, { beforeRead, chunkBytes: () => long.length / 4 });
      const onOpen = (media) => {
        isDown = !endsOnceOpen;
        return use(media);
      };
      return withMedia('media', onOpen, { dataSourceFactory: set.factory });
    }

    it('go on if it failed only on opening', () =>
      withOutage({ endsOnceOpen: true }, async (media) =>
        expect(timesUs(await collectSamples(media)).at(-1)).toBe(100_200_000),
      ));

    it('play the first, and then say so', () =>
      withOutage({ endsOnceOpen: false }, async (media) => {
        const error = await collectSamples(media).catch((thrown) => thrown);
        expect(error.errorCode).toBe(ErrorCode.IO_NO_PERMISSION);
        expect(timesUs(error.tracks).at(-1)).toBe(99_900_000);
      }));
  });

  it('seek to the frame, in either direction', () =>
    withMedia(joined, async (media) => {
      for (const [timeUs, bytes, frame] of [
        [875_000, clean, 1000],
        [375_000, mono, 1000],
      ]) {
        await media.seekTo(timeUs);
        const wanted = (await audioOf(bytes)).planes;
        const { value } = await media.decodeAudio()[Symbol.asyncIterator]().next();
        expect(value.planes.map((plane) => plane[0])).toEqual(wanted.map((plane) => plane[frame]));
      }
    }));
});

it.each([
  ['mp3/variable.mp3', 0x55],
  ['mp3/layer-2.mp2', 0x50],
  ['raw-ac3/stereo.ac3', 0x2000],
  ['adts/stereo.aac', 0x1600],
])('%s in a WAV wrapper reads as it does bare', async (name, tag) => {
  const bare = fixtureBytes(name);
  const wrapped = riff(fmt({ tag, bits: 0, blockBytes: 1 }), chunk('data', bare), tags);
  const [samples] = await samplesOf(bare);
  expect(await samplesOf(wrapped)).toEqual([samples]);
  expect(await samplesInPieces(wrapped, { seed: 3 })).toEqual([samples]);
  const fromMiddle = async (media) => {
    await media.seekTo(Math.round(media.durationUs / 2));
    return [
      media.durationUs,
      (await collectAudio(media.decodeAudio())).planes.map((p) => hashOf(new Uint8Array(p.buffer))),
    ];
  };
  expect(await withMedia(wrapped, fromMiddle)).toEqual(await withMedia(bare, fromMiddle));
});
