// The parsers in TypeScript: subtitles, captions, tags and manifests.
import { MimeType } from 'exowasm';
import { parseApeTag } from '../../src/extractors/metadata/ape-tag.js';
import { parseFlacPicture } from '../../src/extractors/metadata/flac-picture.js';
import { parseIcyBlock } from '../../src/extractors/metadata/icy.js';
import { parseId3v1 } from '../../src/extractors/metadata/id3v1.js';
import { parseId3v2 } from '../../src/extractors/metadata/id3v2.js';
import { parseVorbisComment } from '../../src/extractors/metadata/vorbis-comment.js';
import { parseManifest } from '../../src/source/dash/manifest-parser.js';
import { HlsLayout } from '../../src/source/hls/hls-layout.js';
import { MediaPlaylistParser } from '../../src/source/hls/playlist/media-playlist.js';
import { isMultivariant, parseMultivariantPlaylist } from '../../src/source/hls/playlist/multivariant-playlist.js';
import { PlaylistLines } from '../../src/source/hls/playlist/playlist-lines.js';
import { createSubtitleDecoder } from '../../src/text/default-subtitle-decoders.js';
import { box, u16, u32 } from '../../test/extractors/mp4/build-mp4.js';
import { join } from '../../test/support/stream-bytes.js';
import { APE, FLAC_PICTURE, ID3V1, ID3V2, VORBIS_COMMENT } from '../built-files.js';
import { built, filesLike, textsLike } from '../corpus.js';
import { mutateBytes, mutateText } from '../mutations.js';
import { checkCues, checkNumbers, checkRange } from '../outcomes.js';

/** Nothing is loaded from it. */
const MANIFEST_URI = 'https://cdn.test/a/manifest';
const CAPTION_PAIR_COUNT = 100;

const MP4_TEXT = {
  [MimeType.APPLICATION_MP4VTT]: join(box('vttc', box('sttg', 'line:0'), box('payl', '<b>a</b>')), box('vtte')),
  [MimeType.APPLICATION_TX3G]: join(
    u16(5),
    'aé b',
    box('styl', u16(2, 0, 1, 1, 0x112), u32(255), u16(2, 4, 1, 0x612, 9, 9)),
  ),
  [MimeType.APPLICATION_MP4CEA608]: join(box('cdat', Buffer.from('942094d0c1c2942f', 'hex')), box('cdt2', u16(0x8080))),
};

const TAGS = [
  ...built(ID3V2).map((tag) => ({ ...tag, parse: parseId3v2 })),
  { origin: 'ID3v1', bytes: ID3V1, parse: parseId3v1 },
  { origin: 'APE', bytes: APE, parse: parseApeTag },
  { origin: 'Vorbis comment', bytes: VORBIS_COMMENT, parse: parseVorbisComment },
  { origin: 'FLAC picture', bytes: FLAC_PICTURE, parse: parseFlacPicture },
  { origin: 'ICY', bytes: join("StreamTitle='a - é';StreamUrl='b';\0\0"), parse: parseIcyBlock },
];

const damagedBy = (mutate) => (member, other, dice) => ({
  ...member,
  bytes: mutate(member.bytes, dice, { other: other.bytes }),
});

export const PARSER_TARGETS = [
  {
    name: 'parser/subtitles',
    loadCorpus: () => textsLike(/\.(srt|vtt|ass|ttml)$/),
    mutate: damagedBy(mutateText),
    run: ({ bytes }, onOutput) => decodeSubtitles(MimeType.TEXT_UNKNOWN, [bytes], onOutput),
  },
  {
    name: 'parser/mp4-text',
    loadCorpus: () => built(MP4_TEXT),
    mutate: damagedBy(mutateBytes),
    run: ({ origin, bytes }, onOutput) => decodeSubtitles(origin, [bytes], onOutput),
  },
  {
    name: 'parser/cea608',
    loadCorpus: () => [{ origin: 'random codes' }],
    mutate: (_member, _other, dice) => ({
      samples: Array.from({ length: CAPTION_PAIR_COUNT }, () => captionPair(dice)),
    }),
    run: ({ samples }, onOutput) => decodeSubtitles(MimeType.APPLICATION_CEA608, samples, onOutput),
  },
  {
    name: 'parser/tags',
    loadCorpus: () => TAGS,
    mutate: damagedBy(mutateBytes),
    async run({ bytes, parse }, onOutput) {
      const metadata = parse(bytes) ?? {};
      checkNumbers(metadata, 'the metadata');
      if (Object.values(metadata).some(Boolean)) onOutput();
    },
  },
  {
    name: 'parser/hls',
    loadCorpus: () => [...textsLike(/\.m3u8$/), ...filesLike(/\.m3u8$/)],
    mutate: damagedBy(mutateText),
    run: async ({ bytes }, onOutput) => onOutput(readPlaylist(new TextDecoder().decode(bytes))),
  },
  {
    name: 'parser/dash',
    loadCorpus: () => textsLike(/\.mpd$/),
    mutate: damagedBy(mutateText),
    run: async ({ bytes }, onOutput) => onOutput(readMpd(new TextDecoder().decode(bytes))),
  },
];

async function decodeSubtitles(sampleMimeType, samples, onOutput) {
  const format = { sampleMimeType };
  const decoder = await createSubtitleDecoder(format);
  const all = samples.flatMap((data, index) => decoder.decode({ timeUs: 1000 * index, format, data }));
  all.push(...(decoder.decodeHeld?.(Infinity) ?? []));
  all.forEach(checkCues);
  if (all.length) onOutput();
}

/** One `cc_data` entry: a command, another control code or two characters, mostly with the right parity. */
function captionPair(dice) {
  const command = [0x14, 0x20 + dice.below(16)];
  const control = [0x10 + dice.below(8), 0x20 + dice.below(96)];
  const pair = dice.pick([command, control, [dice.below(128), dice.below(128)]]);
  const withParity = (byte) => (byte.toString(2).replaceAll('0', '').length % 2 ? byte : byte | 0x80);
  return Uint8Array.of(0xfc, ...(dice.oneIn(20) ? pair : pair.map(withParity)));
}

function readPlaylist(text) {
  const lines = new PlaylistLines(text, MANIFEST_URI);
  if (isMultivariant(text)) return checkNumbers(new HlsLayout(parseMultivariantPlaylist(lines)), 'the layout');
  const playlist = new MediaPlaylistParser(lines).parse();
  checkNumbers(playlist, 'the playlist');
  checkRange('the duration', playlist.durationUs, 0);
}

function readMpd(text) {
  const manifest = parseManifest(text, MANIFEST_URI);
  checkNumbers(manifest, 'the manifest');
  const sets = manifest.periods.flatMap(({ adaptationSets }) => adaptationSets);
  for (const { segments } of sets.flatMap(({ representations }) => representations)) {
    const { index } = segments;
    for (const segment of [index?.at(0), index?.from(5_000_000)].filter(Boolean)) {
      checkNumbers([segment, index.resourceOf(segment), index.endUs], 'the segment');
    }
  }
}
