// Inputs that are past a limit, by the name that docs/limits.md gives it. Each is a set of options for `runCapped`.
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { parameterSets, slice } from '../decoders/h264/stream-writer.js';
import { flacHeader } from '../extractors/flac/build-flac.js';
import * as mkv from '../extractors/matroska/build-matroska.js';
import { syncsafe } from '../extractors/metadata/tag-bytes.js';
import * as mp4 from '../extractors/mp4/build-mp4.js';
import { floatWav } from '../support/wav.js';
import { Cap } from './capped.js';

const { box, join, u32, zeros } = mp4;
export const MIB = 2 ** 20;
const HOUR_MS = 3_600_000;
const counted = { capMib: Cap.COUNTED };

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const repeat = (count, bytes) => Buffer.alloc(count * bytes.length, bytes);
export const wav = ({ channelCount = 1, sampleRate = 8000 } = {}) =>
  Buffer.from(floatWav(Array(channelCount).fill(new Float32Array(800)), sampleRate));

/** The start of a Matroska element that claims `sizeBytes`. */
const claim = (id, sizeBytes) => join(Buffer.from(id.toString(16), 'hex'), u32(2 ** 28 + sizeBytes));
const openMatroska = (...parts) => mkv.bytesOf(mkv.EBML_HEADER, mkv.unsized(mkv.Id.SEGMENT, mkv.info(1000), parts));
const VIDEO_TRACK = mkv.tracks(mkv.videoTrack(1));
const PCM_TRACK = mkv.tracks(mkv.track(1, 2, 'A_PCM/INT/LIT', mkv.element(0xe1, mkv.integer(0x6264, 16))));

const gapped = (tracks) =>
  mkv.file(
    mkv.info(),
    tracks,
    [0, 12 * HOUR_MS + 1000].map((timeMs) => mkv.cluster(timeMs, mkv.block([zeros(160)]))),
  );

export const id3Header = (sizeBytes) => join('ID3\x04\0\0', Buffer.from(syncsafe(sizeBytes)));
const claimedBlock = (sizeBytes) =>
  openMatroska(
    VIDEO_TRACK,
    claim(mkv.Id.CLUSTER, sizeBytes + 19),
    mkv.integer(0xe7, 0),
    claim(0xa3, sizeBytes + 4),
    0x81,
  );
const unlistedPacket = (index) => join(Buffer.of(0x47, 0x01, 0x00, 0x10 + (index % 16)), zeros(184));
const claimedSamples = (count) => mp4.plainMp4([{ count, data: zeros(8) }]);
const withSubtitles = (subtitles) => ({ way: 'play', bytes: wav(), subtitles });
const hls = (text) => ({ way: 'play', name: 'show.m3u8', bytes: `#EXTM3U\n${text}` });
const mpd = (text) => ({ way: 'play', name: 'show.mpd', bytes: `<MPD mediaPresentationDuration="PT9S">${text}</MPD>` });
const period = (text) => `<Period><AdaptationSet mimeType="audio/mp4">${text}</AdaptationSet></Period>`;

async function served(respond) {
  const server = createServer(respond);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/show.m3u8`;
}

export const PAST_LIMIT = {
  'the number of tracks': {
    MP4: () => ({ bytes: mp4.plainMp4(times(513, () => ({ count: 1 }))) }),
    Matroska: () => ({ bytes: mkv.file(mkv.info(1000), mkv.tracks(times(513, (i) => mkv.videoTrack(i + 1)))) }),
  },
  'the size of a sample': {
    MP4: () => ({
      bytes: mp4.plainMp4([{ count: 1, sizeBytes: 64 * MIB + 1, data: zeros(8) }]),
      padTo: { media: 65 * MIB },
    }),
    Matroska: () => ({
      bytes: claimedBlock(64 * MIB + 1),
      padTo: { media: 65 * MIB },
    }),
  },
  'the size of a sample of sound': {
    AAC: () => ({
      ...counted,
      way: 'play',
      bytes: mp4.plainMp4([{ handler: 'soun', count: 1, sizeBytes: 32 * MIB + 1, data: zeros(8) }]),
      padTo: { media: 33 * MIB },
    }),
  },
  'the size of a picture': {
    'H.264': () => ({
      way: 'decodeVideo',
      bytes: Buffer.from([...parameterSets({ width: 513 }), ...slice({ shade: 1, isIdr: true })]),
    }),
  },
  'the number of channels': { WAV: () => ({ way: 'play', bytes: wav({ channelCount: 33 }) }) },
  'the sample rate': { WAV: () => ({ way: 'play', bytes: wav({ sampleRate: 768_001 }) }) },
  'a gap between samples': {
    sound: () => ({ way: 'play', bytes: gapped(PCM_TRACK) }),
    pictures: () => ({ way: 'playStream', bytes: gapped(VIDEO_TRACK) }),
  },
  'the size of the moov box': {
    MP4: () => ({ bytes: join(mp4.FTYP, u32(8 + 256 * MIB + 1), 'moov'), padTo: { media: 257 * MIB } }),
  },
  'the number of boxes within a box': {
    'shared among tracks': () => ({
      ...counted,
      bytes: mp4.plainMp4(times(8, () => ({ tables: () => ({ junk: repeat(32_768, box('free')) }) }))),
    }),
  },
  'the number of samples in the moov box': {
    MP4: () => ({ bytes: claimedSamples(2 ** 24 + 1), padTo: { media: 17 * MIB } }),
  },
  'the number of samples in so small a file': { MP4: () => ({ bytes: claimedSamples(2 ** 20 + 1) }) },
  'the number of samples in a fragment': {
    MP4: () => ({
      bytes: join(
        mp4.initSegment(),
        box('moof', box('traf', box('tfhd', u32(0x20010, 1, 1)), box('trun', u32(0, 2 ** 20 + 1)))),
        box('mdat', zeros(8)),
      ),
    }),
  },
  'the number of sample descriptions of a track': {
    MP4: () => ({ bytes: mp4.plainMp4([{ entries: times(64, () => mp4.videoEntry('test')) }]) }),
  },
  'the number of edits': {
    'shared among tracks': () => ({
      bytes: mp4.plainMp4([32_768, 32_769].map((count) => ({ edits: Array(count).fill([1, 0]) }))),
    }),
  },
  'the size of the Info or Tracks element': {
    Matroska: () => ({ bytes: openMatroska(claim(mkv.Id.TRACKS, 64 * MIB + 1)), padTo: { media: 65 * MIB } }),
  },
  'the size of what precedes the program map': {
    'MPEG-TS': () => ({ ...counted, bytes: join(times(100, unlistedPacket)), padTo: { media: 80 * MIB } }),
  },
  'the number of FLAC metadata blocks': {
    FLAC: () => ({ bytes: join(flacHeader().subarray(0, 42).fill(0, 4, 5), repeat(1025, u32(1 << 24))) }),
  },
  'the number of WAV chunks before the sound': {
    WAV: () => ({ bytes: join(wav().subarray(0, 36), repeat(4096, join('JUNK', u32(0))), wav().subarray(36)) }),
  },
  'the number of AIFF chunks before the sound': {
    AIFF: () => ({ bytes: join('FORM', u32(0), 'AIFF', repeat(4097, join('FLLR', u32(0)))) }),
  },
  'the size of the manifest': {
    'a gzip bomb': async () => {
      const body = join(gzipSync('#EXTM3U\n'), repeat(4096, gzipSync(Buffer.alloc(MIB, ' '))));
      const uri = await served((_, response) => response.setHeader('content-encoding', 'gzip').end(body));
      return { ...counted, way: 'play', uri };
    },
  },
  'the number of redirects': {
    HTTP: async () => ({ uri: await served((_, response) => response.writeHead(302, { location: '/next' }).end()) }),
  },
  'the number of segments': {
    HLS: () => ({ ...counted, ...hls(`#EXT-X-TARGETDURATION:1\n${'#EXTINF:1\na\n'.repeat(1_000_001)}`) }),
    'a DASH list that representations inherit': () => ({
      ...counted,
      ...mpd(
        period(
          `<SegmentList duration="1">${'<SegmentURL/>'.repeat(1001)}</SegmentList>${'<Representation/>'.repeat(1000)}`,
        ),
      ),
    }),
  },
  'the number of lines of a playlist': { HLS: () => ({ ...counted, ...hls('\n'.repeat(4_000_000)) }) },
  'the number of variants and renditions': { HLS: () => hls('#EXT-X-STREAM-INF:BANDWIDTH=1\na.m3u8\n'.repeat(1025)) },
  'the number of letters that variables stand for': {
    HLS: () => ({
      ...counted,
      ...hls(
        `#EXT-X-DEFINE:NAME="v0",VALUE="ha"\n${times(30, (i) => `#EXT-X-DEFINE:NAME="v${i + 1}",VALUE="${`{$v${i}}`.repeat(10)}"\n`).join('')}`,
      ),
    }),
  },
  'the number of periods': { DASH: () => mpd('<Period/>'.repeat(10_001)) },
  'the number of representations in a period': { DASH: () => mpd(period('<Representation/>'.repeat(1001))) },
  'the number of letters filled into a template': {
    DASH: () =>
      mpd(
        period(
          `<SegmentTemplate duration="1" media="a" initialization="${'$RepresentationID$'.repeat(10_000)}"/><Representation id="${'a'.repeat(50_000)}"/>`,
        ),
      ),
  },
  'the number of XML elements': { DASH: () => ({ ...counted, ...mpd('<a/>'.repeat(1_000_000)) }) },
  'the nesting of XML': {
    DASH: () => mpd('<a>'.repeat(200)),
    TTML: () => withSubtitles(`<tt>${'<div>'.repeat(200)}`),
  },
  'the size of subtitles': {
    file: () => ({ ...counted, ...withSubtitles('WEBVTT\n'), padTo: { subtitles: 32 * MIB + 1 } }),
  },
  'the number of lines of subtitles': {
    WebVTT: () => ({ ...counted, ...withSubtitles(`WEBVTT${'\n'.repeat(4_000_000)}`) }),
  },
};

/** Files of a few bytes, which state a size that is within the limits but is not there. */
export const FALSE_CLAIMS = {
  'a moov box': () => join(mp4.FTYP, u32(255 * MIB), 'moov', zeros(64)),
  'an MP4 sample': () => mp4.plainMp4([{ count: 1, sizeBytes: 63 * MIB, data: zeros(8) }]),
  'a Matroska Tracks element': () => openMatroska(claim(mkv.Id.TRACKS, 63 * MIB)),
  'a Matroska block': () => claimedBlock(63 * MIB),
  'an ID3 tag': () => join(id3Header(63 * MIB), zeros(64)),
};
