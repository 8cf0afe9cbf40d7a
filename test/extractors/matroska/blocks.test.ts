import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import * as mkv from './build-matroska.js';

const { block, bytesOf, cluster, element, encoding, file, group, Id, info, integer, Lacing, track, tracks } = mkv;
const HEAD = [info(), tracks(mkv.videoTrack(1))];

/** Each sample as `time text`, with a star for a key frame. A stream in pieces must give the same. */
async function read(bytes) {
  expect(await samplesInPieces(bytes, { seed: 1 })).toEqual(await samplesOf(bytes));
  const lines = [];
  await withMedia(bytes, (media) =>
    media.readSamples(({ timeUs, isKeyFrame, data }) => {
      lines.push(`${timeUs / 1000} ${Buffer.from(data).toString('latin1')}${isKeyFrame ? '*' : ''}`);
    }),
  );
  return lines;
}

describe('lacing', () => {
  const head = [info(), tracks(mkv.videoTrack(1, integer(0x23e383, 40e6)))];

  it.each([
    ['XIPH', ['a'.repeat(255), 'b', 'c'.repeat(600), 'dd']],
    ['EBML', ['a'.repeat(300), 'b', 'c'.repeat(600), 'dd']],
    ['FIXED', ['aa', 'bb', 'cc']],
    ['EBML', ['alone']],
  ])('%s gives each frame its own time', async (name, frames) => {
    const bytes = file(head, cluster(100, block(frames, { lacing: Lacing[name], timeMs: -20 })));
    expect(await read(bytes)).toEqual(frames.map((frame, i) => `${80 + 40 * i} ${frame}*`));
  });

  it.each([
    [Lacing.XIPH, [1, 200, 'x']],
    [Lacing.XIPH, [1, 255, 255]],
    [Lacing.EBML, [2, 0x81, 0x80, 'xyz']],
    [Lacing.FIXED, [1, 'xyz']],
    [Lacing.EBML, []],
  ])('of kind %i that does not fit costs only its block', async (lacing, rest) => {
    const bytes = file(head, cluster(0, element(0xa3, 0x81, 0, 0, 0x80 | lacing, rest), block(['good'])));
    expect(await read(bytes)).toEqual(['0 good*']);
  });

  it('times Vorbis packets by their own lengths, also after a seek', async () => {
    const source = Buffer.from(fixtureBytes('matroska/vorbis.webm'));
    const packets = [];
    await withMedia(source, (media) =>
      media.readSamples(({ timeUs, data }) => void packets.push({ timeUs, data: data.slice() })),
    );
    const clusters = [packets.slice(0, 1), packets.slice(1, 5), packets.slice(5, 9), packets.slice(9)].map((lace) =>
      cluster(
        Math.round(lace[0].timeUs / 1000),
        block(
          lace.map(({ data }) => data),
          { lacing: Lacing.XIPH },
        ),
      ),
    );
    const entries = source.subarray(
      source.lastIndexOf('1654ae6b', undefined, 'hex'),
      source.indexOf('1f43b675', 0, 'hex'),
    );
    await withMedia(file(info(), entries, clusters), async (media) => {
      for (const from of [0, 11, 6]) {
        const timesUs = [];
        await media.seekTo(packets[from].timeUs);
        await media.readSamples(({ timeUs }) => void timesUs.push(timeUs));
        expect(timesUs).toEqual(packets.slice(from).map(({ timeUs }) => timeUs));
      }
    });
  });
});

describe('content encodings', () => {
  const stripping = (bytes) => encoding(element(0x5034, integer(0x4254, 3), element(0x4255, bytes)));

  it('restores stripped bytes in each laced frame, and within NAL lengths', async () => {
    const avc = track(2, 1, 'V_MPEG4/ISO/AVC', element(0x63a2, 1, 66, 0, 10, 0xfd, 0xe0, 0), stripping([0]));
    const blocks = [block(['1', '2'], { lacing: Lacing.FIXED }), block(['\x02ab\0\x01c'], { number: 2 })];
    const bytes = file(info(), tracks(mkv.videoTrack(1, stripping('no. ')), avc), cluster(0, blocks));
    expect(await read(bytes)).toEqual(['0 no. 1*', '0 no. 2*', '0 \0\0\0\x01ab\0\0\0\x01c*']);
  });

  it('lists tracks that cannot be read, and reads the others', async () => {
    const entries = [
      mkv.videoTrack(1),
      track(2, 17, 'S_TEXT/UTF8', encoding(element(0x5034))),
      track(3, 2, 'A_AC3', encoding(integer(0x5033, 1), element(0x5035))),
      track(4, 2, 'A_OPUS', element(0x63a2, 'broken')),
    ];
    const bytes = file(info(), tracks(entries), cluster(0, block(['stray'], { number: 9 }), block(['good'])));
    const types = await withMedia(bytes, (media) => media.tracks.map(({ format }) => format.sampleMimeType));
    expect(types).toEqual(['video/x-vnd.on2.vp8', 'text/x-unknown', 'audio/x-unknown', 'audio/x-unknown']);
    expect(await read(bytes)).toEqual(['0 good*']);
  });
});

describe('structure', () => {
  const clusters = ['a', 'b', 'c'].map((text, i) => cluster(i, block([text]), block([text + text], { flags: 0 })));
  const ALL = ['0 a*', '0 aa', '1 b*', '1 bb', '2 c*', '2 cc'];

  it('takes a BlockGroup without a reference for a key frame', async () => {
    const bytes = file(HEAD, cluster(0, group(['a'], {}), group(['b'], { timeMs: 5 }, integer(0xfb, -5))));
    expect(await read(bytes)).toEqual(['0 a*', '5 b']);
  });

  it('reads unknown sizes, and passes over Void, CRC-32 and unknown elements', async () => {
    const [empty, crc] = [element(0xec, Buffer.alloc(300)), element(0xbf, 1, 2, 3, 4)];
    const open = mkv.unsized(Id.CLUSTER, crc, integer(0xe7, 0), block(['a']), empty, block(['b']));
    const rest = [element(Id.TAGS), empty, cluster(7, element(0x4abc, 'new'), block(['c']))];
    const bytes = bytesOf('junk', mkv.EBML_HEADER, empty, mkv.unsized(Id.SEGMENT, crc, empty, HEAD, open, rest));
    expect(await read(bytes)).toEqual(['0 a*', '0 b*', '7 c*']);
  });

  it('finds tracks that follow the clusters', async () => {
    expect(await read(mkv.fileWithTrailer(clusters, HEAD))).toEqual(ALL);
  });

  it('goes on with a chained segment', async () => {
    const second = file(info(), tracks(mkv.videoTrack(5)), cluster(0, block(['z'], { number: 5 })));
    const first = file(HEAD, cluster(0, block(['a']), block(['b'], { timeMs: 40 })));
    expect(await read(bytesOf(first, second))).toEqual(['0 a*', '40 b*', '80 z*']);
  });

  it.each([
    ['zeros', Buffer.alloc(5000)],
    ['text', 'not an element at all'],
    ['the id of a cluster alone', [0, 0x1f, 0x43, 0xb6, 0x75, 0x88, 0, 0]],
    ['a block that is larger than its cluster', cluster(0, 0xa3, 0x10, 0, 1, 0, 'x')],
    ['a block that is larger than the file', mkv.unsized(Id.CLUSTER, integer(0xe7, 0), 0xa3, 0x10, 1, 0, 0, 'x')],
  ])('goes on at the next cluster after %s', async (_, junk) => {
    expect(await read(file(HEAD, junk, clusters[0], junk, clusters.slice(1)))).toEqual(ALL);
  });

  it('ignores a tag after the segment', async () => {
    expect(await read(bytesOf(file(HEAD, clusters), 'TAG', Buffer.alloc(125)))).toEqual(ALL);
  });

  it('fails at a cut between clusters', async () => {
    const bytes = file(HEAD, clusters).subarray(0, -clusters[2].length);
    await expect(samplesOf(bytes)).rejects.toMatchObject({ errorCode: 3001, tracks: [{ length: 4 }] });
  });

  it('refuses other EBML, a file without tracks, and a block over the limit', async () => {
    await expect(samplesOf(element(0x1a45dfa3, element(0x4282, 'other')))).rejects.toMatchObject({ errorCode: 3003 });
    await expect(samplesOf(file(info(), clusters))).rejects.toMatchObject({ errorCode: 3001 });
    const huge = bytesOf(
      [0x1f, 0x43, 0xb6, 0x75, 0x1f, 0, 0, 0],
      integer(0xe7, 0),
      0xa3,
      0x18,
      0,
      0,
      0,
      Buffer.alloc(3e5),
    );
    await expect(samplesOf(file(HEAD, huge))).rejects.toMatchObject({ errorCode: 3003 });
  });

  it('counts from the first sample of a stream that was joined late', () =>
    withMedia(file(HEAD, cluster(90_000, block(['a']), block(['b'], { timeMs: 40 }))), (media) => {
      expect(media.durationUs).toBe(80_000);
    }));
});

describe('tags', () => {
  const simple = (name, value, ...nested) => element(0x67c8, element(0x45a3, name), element(0x4487, value), nested);
  const tag = (targets, ...tags) => element(0x7373, element(0x63c0, targets), tags);
  const tags = element(
    Id.TAGS,
    tag(
      integer(0x68ca, 50),
      simple('TITLE', 'Album'),
      simple('ARTIST', 'Band', simple('URL', 'here')),
      simple('TOTAL_PARTS', '9'),
    ),
    tag(integer(0x68ca, 30), simple('TITLE', 'Song'), simple('PART_NUMBER', '2'), simple('REPLAYGAIN_GAIN', '-6.5 dB')),
    tag(integer(0x63c4, 1), simple('GENRE', 'Of one chapter')),
  );
  const bytes = mkv.fileWithTrailer([HEAD, cluster(0, block(['a']))], [tags]);

  it('after the clusters are known on opening, by their levels', () =>
    withMedia(bytes, async (media) => {
      const { entries, ...fields } = media.metadata;
      expect(fields).toEqual({
        ...{ title: 'Song', albumTitle: 'Album', artist: 'Band', albumArtist: 'Band' },
        ...{ trackNumber: 2, totalTrackCount: 9, replayGain: { trackGainDb: -6.5 } },
      });
      expect(entries).toContainEqual({ scheme: 'matroska', key: 'ARTIST/URL', values: ['here'] });
      await media.readSamples(() => {});
      expect(media.metadata.entries).toEqual(entries);
    }));
});
