import { openMedia } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { audioOf, collectSamples, samplesOf, withMedia } from '../../support/reading.js';
import { audioEntry, box, FTYP, join, moov, plainMp4, readNumbered, sampleBytes } from './build-mp4.js';
import { table, trak, u32, u64, videoEntry, zeros } from './build-mp4.js';

const numbered = (...tracks) => withMedia(plainMp4(tracks), readNumbered);
const sizesOf = async (track) => (await samplesOf(plainMp4([track])))[0].map((sample) => sample.sizeBytes);

describe('sample tables', () => {
  it.each([
    [4, [0x45, 0x60]],
    [8, [4, 5, 6]],
    [16, [0, 4, 0, 5, 0, 6]],
  ])('reads compact sizes of %i bits', async (bits, fields) => {
    const sizes = box('stz2', u32(0, bits, 3), Buffer.from(fields));
    expect(await sizesOf({ count: 3, tables: () => ({ sizes }) })).toEqual([4, 5, 6]);
  });

  it('believes a box over its count', async () => {
    expect(await sizesOf({ tables: () => ({ sizes: box('stsz', u32(0, 0, 0xffffffff, 7, 9)) }) })).toEqual([7, 9]);
  });

  it('adds signed composition offsets', async () => {
    const reordering = table(
      'ctts',
      [0, 100, -100].map((ticks) => [1, ticks]),
    );
    expect(await numbered({ count: 3, tables: () => ({ reordering }) })).toEqual([
      [0, 0],
      [1, 200],
      [2, 100],
    ]);
  });

  it('reads past 4 GiB', async () => {
    const position = 5 * 2 ** 30;
    const head = join(FTYP, u32(1), 'mdat', u64(position + 8 - FTYP.length));
    const tables = [table('stts', [[1, 100]]), box('stsz', u32(0, 8, 1)), table('stsc', [[1, 1, 1]])];
    const tail = join(
      sampleBytes(1, 77, 8),
      moov(trak({ tables: [...tables, box('co64', u32(0, 1), u64(position))] })),
    );
    let unread;
    const source = {
      async open(spec) {
        unread = spec.position < position ? head.subarray(spec.position) : tail.subarray(spec.position - position);
        return { access: 'local', sizeBytes: position + tail.length };
      },
      read: async () => unread,
      close() {},
    };
    expect(await withMedia('sparse', readNumbered, { dataSourceFactory: () => source })).toEqual([[77, 0]]);
  });

  it('joins single frames of PCM', async () => {
    const track = { handler: 'soun', entries: [audioEntry('sowt')], count: 5000, sizeBytes: 1, ticks: 1 };
    expect(await sizesOf({ ...track, data: zeros(20_000) })).toEqual([8192, 8192, 3616]);
  });

  it('changes format with the sample description', () => {
    const tables = (position) => ({
      layout: table('stsc', [
        [1, 1, 1],
        [2, 1, 2],
      ]),
      offsets: table('stco', [position, position + 8]),
    });
    return withMedia(
      plainMp4([{ count: 2, entries: [videoEntry('vp09'), videoEntry('av01')], tables }]),
      async (media) => {
        const codecs = [];
        await media.readSamples(({ format }) => codecs.push(format.codecs));
        expect(codecs).toEqual(['vp09', 'av01']);
      },
    );
  });

  it.each([1, 2, 4])('puts start codes in place of NAL lengths of %i bytes', (lengthBytes) => {
    const unit = (statedBytes, text) => join(u32(statedBytes).subarray(4 - lengthBytes), text);
    const data = join(unit(2, 'ab'), unit(0, ''), unit(200, 'cde'));
    const entries = [videoEntry('avc3', box('avcC', Buffer.of(1, 66, 0, 30, lengthBytes - 1, 0, 0)))];
    return withMedia(plainMp4([{ count: 1, sizeBytes: data.length, data, entries }]), async (media) => {
      const samples = [];
      await media.readSamples((sample) => samples.push(Buffer.from(sample.data)));
      expect(samples).toEqual([join(u32(1), 'ab', u32(1), u32(1), 'cde')]);
    });
  });

  it('lists a track with a broken entry, and reads the others', () =>
    withMedia(plainMp4([{ entries: [videoEntry('avc1')] }, { count: 0 }, { handler: 'soun' }]), async (media) => {
      expect(media.tracks.map(({ format }) => format.sampleMimeType)).toEqual(['video/x-unknown', 'audio/mp4a-latm']);
      expect((await collectSamples(media))[1]).toHaveLength(10);
    }));

  it('refuses more samples than the limit', async () => {
    const bytes = plainMp4([{ tables: () => ({ sizes: box('stsz', u32(0, 8, 2 ** 31)) }) }]);
    await expect(openMedia(bytes)).rejects.toMatchObject({
      errorCode: 3003,
      message: expect.stringContaining('limit'),
    });
  });
});

describe('edit lists', () => {
  const tables = () => ({ keyFrames: table('stss', [1, 4, 7, 10]) });
  const sound = { handler: 'soun', ticks: 128 };

  it('turns small trims of sound into delay and padding', () =>
    withMedia(plainMp4([{ ...sound, edits: [[1000, 200]] }]), async (media) => {
      expect(media.tracks[0].format).toMatchObject({ encoderDelay: 1600, encoderPadding: 640 });
      expect(media.durationUs).toBe(1_000_000);
      expect((await readNumbered(media))[0]).toEqual([0, 0]);
    }));

  it('takes delay and padding from iTunSMPB', () => {
    const text = ' 00000000 00000840 000001C0 0000000000001E00';
    const tag = box('----', box('name', u32(0), 'iTunSMPB'), box('data', u32(1, 0), text));
    return withMedia(plainMp4([sound], box('udta', box('meta', u32(0), box('ilst', tag)))), (media) => {
      expect(media.tracks[0].format).toMatchObject({ encoderDelay: 2112, encoderPadding: 448 });
      expect(media.durationUs).toBe(960_000);
    });
  });

  it('only shifts for an edit without a duration', async () => {
    expect(await numbered({ count: 2, edits: [[0, 150]] })).toEqual([
      [0, -150],
      [1, -50],
    ]);
  });

  it('keeps the sample that clears text at the end of its edit', async () => {
    const text = { handler: 'sbtl', entries: [box('tx3g', new Uint8Array(38))], count: 3, edits: [[200, 0]] };
    expect((await numbered(text)).at(-1)).toEqual([2, 200]);
  });

  it('delays for an empty edit, and starts each other at a key frame', async () => {
    const samples = await numbered({
      tables,
      edits: [
        [1000, -1],
        [150, 400],
        [150, 0],
      ],
    });
    expect(samples).toEqual([
      [3, 900],
      [4, 1000],
      [5, 1100],
      [0, 1150],
      [1, 1250],
    ]);
  });

  it('plays exactly the sound that several edits select', async () => {
    const data = Buffer.from(Int16Array.from({ length: 2 * 8000 }, (_, at) => at >> 1).buffer);
    const pcm = { handler: 'soun', entries: [audioEntry('sowt')], sizeBytes: 3200, data };
    const [left] = (
      await audioOf(
        plainMp4([
          {
            ...pcm,
            edits: [
              [230, 610],
              [150, 20],
            ],
          },
        ]),
      )
    ).planes;
    const frames = (fromMs, durationMs) => Array.from({ length: 8 * durationMs }, (_, at) => 8 * fromMs + at);
    expect(Array.from(left, (value) => value * 32768)).toEqual([...frames(610, 230), ...frames(20, 150)]);
  });

  it('seeks within a later edit', () =>
    withMedia(
      plainMp4([
        {
          tables,
          edits: [
            [250, 600],
            [450, 0],
          ],
        },
      ]),
      async (media) => {
        await media.seekTo(600_000);
        expect(await readNumbered(media)).toEqual([
          [3, 550],
          [4, 650],
        ]);
      },
    ));
});

describe('over a network', () => {
  const minutes = (handler, sizeBytes) => ({ handler, count: 3000, sizeBytes });
  const remote = (bytes) => {
    const data = new FakeDataSet({ media: bytes });
    return { data, options: { dataSourceFactory: data.factory } };
  };
  const apart = plainMp4([minutes('vide', 4000), { ...minutes('soun', 1000), entries: [audioEntry('sowt')] }]);

  it('reads tracks that lie apart in long turns', () => {
    const { data, options } = remote(apart);
    const check = async (media) => {
      const timesUs = [0, 0];
      let largestLeadUs = 0;
      await media.readSamples(({ trackIndex, timeUs }) => {
        timesUs[trackIndex] = timeUs;
        largestLeadUs = Math.max(largestLeadUs, Math.abs(timesUs[0] - timesUs[1]));
      });
      expect(timesUs).toEqual([299_900_000, 299_900_000]);
      expect(largestLeadUs).toBeLessThan(30_000_000);
      expect(data.requests.length).toBeLessThan(25);
      expect(data.bytesRead).toBeLessThan(1.15 * apart.length);
    };
    return withMedia('media', check, options);
  });

  it('does not load a track that nobody reads', async () => {
    const { data, options } = remote(apart);
    const decode = async (media) => {
      for await (const chunk of media.decodeAudio()) void chunk;
    };
    await withMedia('media', decode, options);
    expect(data.requests).toHaveLength(2);
    expect(data.bytesRead).toBeLessThan(3_100_000);
  });

  it('needs three requests for an index at the end, and one for a seek', () => {
    const layout = [table('stts', [[3000, 100]]), box('stsz', u32(0, 1000, 3000)), table('stsc', [[1, 3000, 1]])];
    const index = moov(trak({ tables: [...layout, table('stco', [FTYP.length + 8])] }));
    const { data, options } = remote(join(FTYP, box('mdat', zeros(3_000_000)), index));
    const check = async (media) => {
      expect(await readNumbered(media)).toHaveLength(3000);
      expect(data.requests).toHaveLength(3);
      await media.seekTo(200_000_000);
      expect(await readNumbered(media)).toHaveLength(1000);
      expect(data.requests).toHaveLength(4);
    };
    return withMedia('media', check, options);
  });
});
