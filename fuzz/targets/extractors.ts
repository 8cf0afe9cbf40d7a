// Damaged files, through `openMedia`: read all, seek, and read again.
import * as exowasm from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { join } from '../../test/support/stream-bytes.js';
import { ac4Files, transportStreams, wavFiles, withTags } from '../built-files.js';
import { repairFlacFrames, repairOggPages, repairTsSections } from '../checksums.js';
import { built, filesLike, tracksLike } from '../corpus.js';
import { mutateBytes } from '../mutations.js';
import { allowingRefusal, checkNumbers, checkRange, checkSound } from '../outcomes.js';

/** Samples may share bytes, and gain start codes or headers. */
const MAX_OUTPUT_PER_INPUT = 256;
const MAX_DECODED_CHUNKS = 3;

// Where headers lie, in a file read as Latin-1.
const FOUR_LETTERS = /[a-zA-Z][a-zA-Z\d -]{3}/g;
const START_CODES = /\0\0[^\0]/g;

const plainAndTagged = (files) => [...files, ...files.slice(0, 3).map(withTags)];

async function rawH264Files() {
  const tracks = await tracksLike(/^(h264\/.*mp4|ts\/h264-reordered\.ts)$/, exowasm.h264Decoder());
  return tracks.map(({ origin, format, samples }) => ({
    origin,
    bytes: join(...format.initializationData, ...samples.map((data) => data.subarray(0, 200))),
  }));
}

const CONTAINERS = {
  wav: { files: () => [...filesLike(/\.wav$/), ...built(wavFiles())], headers: FOUR_LETTERS },
  aiff: { files: () => filesLike(/\.aif[fc]$/), headers: FOUR_LETTERS },
  flac: { files: () => plainAndTagged(filesLike(/\.flac$/)), headers: /\xff\xf8|fLaC/g, repair: repairFlacFrames },
  mp4: {
    files: () => filesLike(/^(mp4|ac3|aac)\/(?!.*(fragm|encry|truehd)).*\.(mp4|m4a|mov)$/),
    headers: FOUR_LETTERS,
  },
  fragmentedMp4: { files: () => filesLike(/(fragment|encrypted).*\.(mp4|m4s)$/), headers: FOUR_LETTERS },
  matroska: { files: () => filesLike(/\.(mkv|mka|webm)$/), headers: /[\xa0-\xe7][\x81-\x88]|\xa3.{1,2}\x81|[AVS]_/gs },
  h264: { files: rawH264Files, headers: START_CODES },
  ts: {
    files: () => [...filesLike(/^(ts|dts|hls)\/.*ts$/), ...built(transportStreams())],
    headers: /G[@-_]|\0\0[^\0]|\xff[^\xff]/g,
    repair: repairTsSections,
  },
  ogg: {
    files: () => filesLike(/^(ogg\/.*\.(og.|opus|spx)|opus\/6\.1\.opus|vorbis\/(early-ends|low-mono)\.ogg)$/),
    headers: /OggS|Opus|vorbis|FLAC/g,
    repair: repairOggPages,
  },
  mp3: { files: () => plainAndTagged(filesLike(/\.mp[123]$/)), headers: /\xff[\xe2-\xfe]|[A-Z][A-Za-z\d]{3}/g },
  adts: { files: () => plainAndTagged(filesLike(/^(adts\/.*|aac\/(he-|5|7).*)\.aac$/)), headers: /\xff[\xf0\xf1]/g },
  ac3: { files: () => plainAndTagged(filesLike(/\.e?ac3$/)), headers: /\vw/g },
  ac4: { files: () => plainAndTagged(built(ac4Files())), headers: /\xac[@A]/g },
};

export const EXTRACTOR_TARGETS = Object.entries(CONTAINERS).map(([name, { files, headers, repair }]) => ({
  name: `extractor/${name}`,
  loadCorpus: async () => (await files()).map((file) => ({ ...file, landmarks: offsetsOf(headers, file.bytes) })),
  mutate({ bytes: original, landmarks }, other, dice) {
    const bytes = mutateBytes(original, dice, { landmarks, other: other.bytes });
    if (!dice.oneIn(4)) repair?.(bytes);
    return {
      bytes,
      extractors: dice.oneIn(16) ? undefined : [exowasm[`${name}Extractor`]()],
      access: dice.pick(['local', 'local', 'remote', 'sequential']),
      chunkBytes: dice.oneIn(8) ? 64 + dice.smallBelow(4096) : 65_536,
      seekFraction: 1.1 * dice.fraction(),
      decodes: dice.oneIn(16),
    };
  },
  run: readFile,
}));

function offsetsOf(pattern, bytes) {
  return Array.from(Buffer.from(bytes).toString('latin1').matchAll(pattern), ({ index }) => index);
}

async function readFile({ bytes, extractors, access, chunkBytes, seekFraction, decodes }, onOutput) {
  const { factory } = new FakeDataSet({ input: bytes }, { access, chunkBytes: () => chunkBytes });
  // On a clock that stands still, any wait for time to pass is a hang.
  const media = await exowasm.openMedia('input', { dataSourceFactory: factory, extractors, clock: new FakeClock() });
  let outputBytes = 0;
  const onSample = ({ timeUs, data }) => {
    onOutput();
    checkRange("a sample's time", timeUs);
    checkRange('the size of all samples', (outputBytes += 1 + data.length), 0, MAX_OUTPUT_PER_INPUT * bytes.length);
  };
  try {
    checkNumbers([media.tracks, media.metadata], 'the description');
    await allowingRefusal(() => media.readSamples(onSample));
    checkRange('the duration', media.durationUs ?? 0, 0);
    await media.seekTo(seekFraction * (media.durationUs ?? 1_000_000));
    await (decodes ? decodeStart(media) : media.readSamples(onSample));
  } finally {
    media.close();
  }
}

/** So that decoders also meet the formats that damaged containers describe. */
async function decodeStart(media) {
  let chunkCount = 0;
  for await (const chunk of media.decodeAudio()) {
    checkSound(chunk);
    if (++chunkCount === MAX_DECODED_CHUNKS) break;
  }
}
