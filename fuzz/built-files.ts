// Members of the corpus for what no fixture has, from the writers that the tests use.
import { apeTag, id3v1Tag, lyrics3Tag } from '../test/extractors/frame-file/tag-bytes.js';
import * as tag from '../test/extractors/metadata/tag-bytes.js';
import * as surround from '../test/extractors/surround/frames.js';
import { AUDIO_PID, TsWriter } from '../test/extractors/ts/ts-writer.js';
import { join } from '../test/support/stream-bytes.js';
import { floatWav } from '../test/support/wav.js';

const { be32, le32 } = tag;
const FRAME_COUNT = 6;
const times = (make) => Array.from({ length: FRAME_COUNT }, (_, number) => make(number));
const sized = (size, text) => join(size(Buffer.from(text).length), text);

export const FLAC_PICTURE = join(
  be32(3),
  sized(be32, 'image/jpeg'),
  be32(0),
  new Uint8Array(16),
  sized(be32, tag.JPEG),
);

const COMMENTS = ['TITLE=é', 'TRACKNUMBER=1/2', 'DATE=2001-02-03', 'REPLAYGAIN_TRACK_GAIN=-3.5 dB'];
COMMENTS.push('CHAPTER001=00:00:01.500', 'CHAPTER001NAME=a', `METADATA_BLOCK_PICTURE=${btoa(latin1Of(FLAC_PICTURE))}`);
export const VORBIS_COMMENT = join(sized(le32, 'a'), le32(COMMENTS.length), ...COMMENTS.map((c) => sized(le32, c)));

export const ID3V1 = id3v1Tag('a');
export const APE = apeTag({ Title: 'a', Track: '1/2', 'Cover Art (Front)': join('a.jpg\0', tag.JPEG) });
export const ID3V2 = {
  'ID3v2.4': tag.id3([
    tag.textFrame('TIT2', 'é\0b'),
    tag.textFrame('TDRC', '2001-02-03'),
    tag.textFrame('TXXX', 'replaygain_track_gain\0-3.5 dB'),
    tag.frame('COMM', join([0], 'engiTunSMPB\0 00000000 00000210 000003C0 0000000000001000')),
    tag.frame('TALB', join(be32(3), [0, 0xff, 0, 0xe0]), { flags: 3 }),
    tag.frame('CTOC', join('toc\0', [3, 1], 'a\0')),
    tag.chapter('a', 0, 1000, 'b'),
    tag.cover(),
  ]),
  'ID3v2.3': tag.id3(
    [
      tag.frame('TPE1', join([1], Buffer.from('\ufeffé', 'utf16le')), { version: 3 }),
      tag.textFrame('TCON', '(17)a', { version: 3 }),
      tag.frame('USLT', join([0], 'eng\0a'), { version: 3 }),
      tag.frame('PRIV', 'a\0b', { version: 3 }),
    ],
    { version: 3, flags: 0x80 },
  ),
  'ID3v2.2': tag.id3(
    [tag.textFrame('TRK', '1/2', { version: 2 }), tag.frame('PIC', join([0], 'JPG', [3, 0], tag.JPEG), { version: 2 })],
    { version: 2 },
  ),
};

function latin1Of(bytes) {
  return Buffer.from(bytes).toString('latin1');
}

export const withTags = ({ origin, bytes }) => ({
  origin: `${origin} with tags`,
  bytes: join(ID3V2['ID3v2.4'], bytes, APE, lyrics3Tag('a'), ID3V1),
});

export function wavFiles() {
  const plain = floatWav([new Float32Array(200).fill(0.5), new Float32Array(200)], 8000);
  const tags = [tag.chunk('LIST', join('INFO', tag.chunk('INAM', 'a\0'))), tag.chunk('id3 ', ID3V2['ID3v2.3'])];
  const sizes = tag.chunk('ds64', join(...[plain.length + 28, 0, 1600, 0, 200, 0, 0].map(le32)));
  const guid = Buffer.from('0300000000001000800000aa00389b71', 'hex');
  const extensible = tag.chunk('fmt ', join([0xfe, 0xff], plain.subarray(22, 36), [22, 0, 32, 0], le32(3), guid));
  return {
    'tagged WAV': tag.withChunks(plain, { before: tags, after: tags }),
    RF64: join('RF64', le32(-1), 'WAVE', sizes, plain.subarray(12, 40), le32(-1), plain.subarray(44)),
    'extensible WAV': join(plain.subarray(0, 12), extensible, plain.subarray(36)),
  };
}

export const ac4Files = () => ({
  'AC-4': join(...times((n) => surround.ac4Frame(n))),
  'AC-4 with CRCs': join(...times((n) => surround.ac4Frame(n, { hasCrc: true, frameRateIndex: 13 }))),
});

export function transportStreams() {
  const { ac4Frame, dtsCore, dtsExtension, dtsUhdFrame, mpeghUnit, to14Bits } = surround;
  const mux = (streamType, makeFrame) => {
    const writer = new TsWriter().tables({ streamType, pid: AUDIO_PID });
    times((n) => writer.pes(AUDIO_PID, 1_000_000 + n * 20_000, makeFrame(n)));
    return writer.bytes;
  };
  return {
    'DTS in 14 bits': mux(0x82, (n) => to14Bits(dtsCore(n))),
    'DTS-HD': mux(0x82, (n) => join(dtsCore(n), dtsExtension(n, { isElaborate: true }))),
    'DTS-UHD': mux(0x8b, (n) => dtsUhdFrame(n, { isSync: n % 3 === 0 })),
    'MPEG-H': mux(0x2d, (n) => mpeghUnit(n, { hasConfig: n % 3 === 0 })),
    'AC-4 in TS': mux(0xac, (n) => ac4Frame(n)),
    'ID3 in TS': mux(0x15, () => ID3V2['ID3v2.3']),
  };
}
