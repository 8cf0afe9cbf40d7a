import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseId3v1 } from '../../../src/extractors/metadata/id3v1.js';
import { parseId3v2 } from '../../../src/extractors/metadata/id3v2.js';
import { decodeUtf8, decodeUtf8OrLatin1 } from '../../../src/extractors/metadata/text-encodings.js';
import { parseVorbisComment } from '../../../src/extractors/metadata/vorbis-comment.js';
import { seededRandom } from '../../support/random.js';
import { join } from '../../support/stream-bytes.js';
import {
  be32,
  chapter,
  cover,
  frame,
  id3,
  JPEG,
  latin1,
  le32,
  syncsafe,
  textFrame,
  unsynchronise,
} from './tag-bytes.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const title = textFrame('TIT2', 'Title');
const v3 = { version: 3 };
const sized = (text) => join(le32(Buffer.byteLength(text)), text);
const comments = (...texts) => join(sized('vendor'), le32(texts.length), ...texts.map(sized));
const picture = (type, data) =>
  `METADATA_BLOCK_PICTURE=${Buffer.from(join(be32(type), new Uint8Array(24), be32(data.length), data)).toString('base64')}`;

describe('text', () => {
  it('is UTF-8 just where the host takes it for that', () => {
    const bytes = fc.array(
      fc.constantFrom(0x41, 0x80, 0x8f, 0x90, 0xa0, 0xbf, 0xc0, 0xc3, 0xe0, 0xed, 0xf0, 0xf4, 0xff),
    );
    const agrees = (list) => {
      const [ours, theirs] = [decodeUtf8(Uint8Array.from(list)), String(Buffer.from(list))];
      expect(ours.replace(/\ufffd+/g, '?')).toBe(theirs.replace(/\ufffd+/g, '?'));
    };
    fc.assert(fc.property(bytes, agrees), { seed: 1, numRuns: 1000 });
  });

  it('is otherwise Windows-1252', () =>
    expect(decodeUtf8OrLatin1(latin1('\x93caf\xe9\x94 \x80\x9f'))).toBe('“café” €Ÿ'));
});

describe('ID3v2', () => {
  it.each([
    [join([0], latin1('é\0b\0')), ['é', 'b']],
    [join([1], utf16('\ufeffĀ😀\0\ufeffb\0')), ['Ā😀', 'b']],
    [join([1], utf16('\ufeffAĀ\0b').swap16()), ['AĀ', 'b']],
    [join([2], utf16('ĀA\0b').swap16()), ['ĀA', 'b']],
    [join([3], '日本\0b\0\0\0'), ['日本', 'b']],
  ])('reads several values in each encoding (%#)', (body, values) => {
    const entries = [{ scheme: 'id3v2', key: 'TPE1', values }];
    expect(parseId3v2(id3([frame('TPE1', body)]))).toEqual({ artist: values.join('; '), entries });
  });

  const body = cover().subarray(10);
  const v3Frames = [cover(JPEG, 3, v3), title];
  it.each([
    [
      '2.2',
      id3([frame('PIC', join('\0JPG\x03\0', JPEG), { version: 2 }), textFrame('TT2', 'Title', { version: 2 })], {
        version: 2,
      }),
    ],
    ['2.3, unsynchronised', id3([unsynchronise(join(...v3Frames))], { version: 3, flags: 0x80 })],
    ['2.3 with an extended header', id3([be32(6), new Uint8Array(6), ...v3Frames], { version: 3, flags: 0x40 })],
    ['2.4 with an extended header', id3([syncsafe(6), [1, 0], cover(), title], { flags: 0x40 })],
    ['2.4 with the flag of one alone', id3([cover(), title], { flags: 0x40 })],
    ['2.4 with a footer', join(id3([cover(), title], { flags: 0x10 }), '3DI\x04\0\x10\0\0\0\0')],
    ['2.4, unsynchronised', id3([frame('APIC', unsynchronise(body)), title], { flags: 0x80 })],
    [
      '2.4 with frame flags',
      id3([frame('APIC', join([9], syncsafe(body.length), unsynchronise(body)), { flags: 0x43 }), title]),
    ],
    ['2.4 with the sizes of iTunes', id3([...v3Frames, new Uint8Array(50)])],
    ['a damaged frame', id3([frame('TALB', [9, 1]), frame('GEOB', []), cover(), title, 'TPE1\x7f\x7f'])],
  ])('reads %s', (_, bytes) => {
    const artwork = { data: JPEG, mimeType: 'image/jpeg', pictureType: 3 };
    expect(parseId3v2(bytes)).toEqual({ title: 'Title', artwork, entries: expect.any(Array) });
  });

  it.each([
    ['17', 'Rock'],
    ['(17)(RX)', 'Rock; Remix'],
    ['(4)Eurodisco', 'Eurodisco'],
    ['((new)', '(new)'],
    ['191\0Dub', 'Psybient; Dub'],
    ['(255)', undefined],
  ])('reads the genre %j', (text, genre) => expect(parseId3v2(id3([textFrame('TCON', text)])).genre).toBe(genre));

  const full = id3([
    textFrame('TRCK', '3/12'),
    textFrame('TYER', '1999'),
    textFrame('TDAT', '3103'),
    textFrame('TXXX', 'replaygain_track_gain\0-6,5 dB'),
    textFrame('COMM', 'engiTunNORM\0 0001'),
    textFrame('COMM', 'eng\0Nice'),
    frame('WOAR', join('https://example.com/')),
    frame('PRIV', join('me\0', [0, 1])),
    textFrame('GEOB', 'text/plain\0a.txt\0notes\0hi'),
    frame('TALB', [3, 65], { flags: 0x08 }),
    frame('CTOC', join('toc\0', [3, 2], 'a\0b\0')),
    chapter('b', 2000, -1, 'Two'),
    chapter('a', 0, 0, 'One'),
    cover(join('back'), 4),
    cover(),
  ]);

  it('fills the fields, and keeps each frame', () => {
    const { entries, ...fields } = parseId3v2(full);
    expect(fields).toEqual({
      trackNumber: 3,
      totalTrackCount: 12,
      date: '1999-03-31',
      description: 'Nice',
      replayGain: { trackGainDb: -6.5 },
      artwork: expect.objectContaining({ data: JPEG }),
      chapters: [
        { startUs: 0, endUs: 2_000_000, title: 'One' },
        { startUs: 2_000_000, title: 'Two' },
      ],
    });
    expect(entries.slice(5, 11)).toMatchObject([
      { key: 'COMM', language: 'eng', values: ['Nice'] },
      { key: 'WOAR', values: ['https://example.com/'] },
      { key: 'PRIV', description: 'me', data: join([0, 1]) },
      { key: 'GEOB', mimeType: 'text/plain', fileName: 'a.txt', description: 'notes', data: join('hi') },
      { key: 'TALB', data: join([3, 65]) },
      { key: 'CTOC', description: 'toc', values: ['a', 'b'] },
    ]);
  });

  it.each([
    [parseId3v2, full],
    [parseVorbisComment, comments('TITLE=a', 'CHAPTER1=1:00', picture(3, JPEG))],
  ])('and Vorbis comments survive damage (%#)', (parse, clean) => {
    const random = seededRandom(7);
    for (let run = 0; run < 2000; run++) {
      const bytes = clean.slice(0, clean.length * Math.min(1, 3 * random()));
      for (let i = 0; i < 4; i++) bytes[Math.floor(random() * bytes.length)] = 256 * random();
      expect(() => parse(bytes)).not.toThrow();
    }
  });
});

it('reads ID3v1.1', () => {
  const bytes = latin1(`TAG${'Café'.padEnd(30)}${'Me'.padEnd(60, '\0')}1999${'Hi'.padEnd(29, '\0')}\x07\x11`);
  const fields = { title: 'Café', artist: 'Me', date: '1999', description: 'Hi', trackNumber: 7, genre: 'Rock' };
  expect(parseId3v1(bytes)).toEqual({ ...fields, entries: expect.any(Array) });
});

describe('Vorbis comments', () => {
  it.each([
    [['artist=A', 'no sign', 'ARTIST=B=C', 'Album Artist=D'], { artist: 'A; B=C', albumArtist: 'D' }],
    [['TRACKNUMBER=03', 'TRACKTOTAL=12', 'DISCNUMBER=0'], { trackNumber: 3, totalTrackCount: 12 }],
    [['DATE=1999-03-31T12:00:00Z'], { date: '1999-03-31' }],
    [['DATE=19990300'], { date: '1999-03' }],
    [['DATE=03/04/1999'], { date: '1999' }],
    [['R128_TRACK_GAIN=-512', 'REPLAYGAIN_ALBUM_PEAK=0.5'], { replayGain: { trackGainDb: 3, albumPeak: 0.5 } }],
    [['CHAPTER001=01:00:01.5', 'CHAPTER001NAME=End'], { chapters: [{ startUs: 3_601_500_000, title: 'End' }] }],
    [[picture(4, [1]), picture(3, JPEG)], { artwork: { data: JPEG, mimeType: 'image/jpeg', pictureType: 3 } }],
  ])('fill the fields (%#)', (texts, fields) => {
    expect(parseVorbisComment(comments(...texts))).toEqual({ ...fields, entries: expect.any(Array) });
  });

  it('that are cut short keep the whole ones', () => {
    expect(parseVorbisComment(comments('TITLE=a', 'ALBUM=bbb').subarray(0, -1)).entries).toHaveLength(1);
  });
});
