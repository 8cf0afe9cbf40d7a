// A few damaged samples, and sometimes a damaged configuration, straight into a decoder.
import * as exowasm from 'exowasm';
import { WRITTEN } from '../../fixtures/ac3/cases.mjs';
import { randomFrames } from '../../fixtures/ac3/random-stream.mjs';
import { opusFormat } from '../../test/decoders/opus/streams.js';
import { repairAc3Frame, repairFlacFrame } from '../checksums.js';
import { filesLike, tracksLike } from '../corpus.js';
import { mutateBytes } from '../mutations.js';
import { checkPicture, checkSound } from '../outcomes.js';

const { aacDecoder, ac3Decoder, alacDecoder, flacDecoder, h264Decoder, mp3Decoder, opusDecoder, pcmDecoder } = exowasm;
const SAMPLE_RATES = [undefined, 0, 1, 7350, 8000, 44_100, 96_000, 2 ** 31 - 1, 2 ** 32 - 1];
const CHANNEL_COUNTS = [undefined, 0, 1, 2, 3, 6, 8, 9, 32, 33, 65_535];
/** More than the frames that a stream may hold back, and the gaps in their numbers that it may fill. */
const MAX_OUTPUTS_PER_SAMPLE = 40;

const ac3Tracks = () =>
  Object.entries(WRITTEN).map(([origin, options]) => ({
    origin,
    format: { sampleMimeType: exowasm.MimeType.AUDIO_AC3 },
    samples: randomFrames(options),
  }));

/** Packets in every mode: a list in hexadecimal, or lists of SILK's in base64, each with its digest. */
const opusPackets = () =>
  filesLike(/^(opus\/.*|silk\/packets)\.json$/).flatMap(({ origin, bytes }) => {
    const json = JSON.parse(Buffer.from(bytes).toString());
    const samples = Array.isArray(json)
      ? json.map((hex) => Buffer.from(hex, 'hex'))
      : Object.values(json).flatMap((run) => run.map(([packet]) => Buffer.from(packet, 'base64')));
    return [1, 2, 2].map((channelCount) => ({ origin, format: opusFormat(channelCount), samples }));
  });

/**
 * `maxSamples` is as few as reach the state that the codec carries from one sample to the next. The length of any chunk
 * of sound is a multiple of `unitFrames`.
 */
const CODECS = {
  aac: { factory: aacDecoder(), fixtures: /^(aac|adts)\/(?!he-).*\.aac$/, maxSamples: 3, unitFrames: 1024 },
  'he-aac': {
    factory: aacDecoder(),
    fixtures: /^aac\/he-.*\.(aac|m4a)$/,
    maxSamples: 4,
    unitFrames: 1024,
    startsAnywhere: false,
  },
  ac3: {
    factory: ac3Decoder(),
    fixtures: /\.ac3$/,
    more: ac3Tracks,
    maxSamples: 2,
    unitFrames: 1536,
    repair: repairAc3Frame,
  },
  alac: { factory: alacDecoder(), fixtures: /^lossless\/.*\.m4a$/, maxSamples: 1 },
  flac: { factory: flacDecoder(), fixtures: /(\.flac|flac\.(oga|mka))$/, maxSamples: 1, repair: repairFlacFrame },
  'mpeg-audio': { factory: mp3Decoder(), fixtures: /\.mp[123]$/, maxSamples: 4, unitFrames: 192 },
  opus: { factory: opusDecoder(), fixtures: /\.opus$/, more: opusPackets, maxSamples: 4, unitFrames: 120 },
  pcm: { factory: pcmDecoder(), fixtures: /^(lossless\/.*\.(wav|mka|mov)|mp4\/entries\/.*\.mov)$/, maxSamples: 1 },
  vorbis: { factory: exowasm.vorbisDecoder(), fixtures: /^vorbis\/.*\.ogg$/, maxSamples: 4 },
  h264: {
    factory: h264Decoder(),
    fixtures: /^h264\/(?!4|10|interlaced).*\.mp4$/,
    maxSamples: 8,
    startsAnywhere: false,
    share: 1 / 5,
    // A header of a few bytes may ask for the largest pictures.
    maxMemoryMib: 512,
  },
};

export const DECODER_TARGETS = Object.entries(CODECS).map(([name, codec]) => ({
  name: `decoder/${name}`,
  share: codec.share,
  maxMemoryMib: codec.maxMemoryMib,
  loadCorpus: async () => [...(await tracksLike(codec.fixtures, codec.factory)), ...(codec.more?.() ?? [])],
  mutate: (track, other, dice) => mutateTrack(codec, track, other, dice),
  run: (input, onOutput) => decode(codec, input, onOutput),
}));

function mutateTrack({ maxSamples, startsAnywhere = true, repair }, track, other, dice) {
  const format = dice.oneIn(4) ? mutateFormat(track.format, dice) : track.format;
  const first = startsAnywhere || dice.oneIn(3) ? dice.below(track.samples.length) : 0;
  const samples = track.samples.slice(first, first + maxSamples - dice.smallBelow(maxSamples));
  // Other samples stay whole, and so does all that a damaged configuration meets, half of the time.
  for (let left = dice.below(2) + (format === track.format ? 1 : 0); left > 0; left--) {
    const index = dice.below(samples.length);
    const stranger = dice.pick(dice.pick([track, other]).samples);
    if (dice.oneIn(8)) {
      samples.splice(index + dice.below(2), 0, stranger);
    } else {
      samples[index] = mutateBytes(samples[index], dice, { other: stranger });
      if (!dice.oneIn(8)) repair?.(samples[index]);
    }
  }
  return { format, samples };
}

function mutateFormat(format, dice) {
  const { initializationData: parts = [] } = format;
  if (!parts.length || dice.oneIn(8)) {
    return dice.oneIn(2)
      ? { ...format, sampleRate: dice.pick(SAMPLE_RATES) }
      : { ...format, channelCount: dice.pick(CHANNEL_COUNTS) };
  }
  const index = dice.below(parts.length);
  return { ...format, initializationData: parts.with(index, mutateBytes(parts[index], dice)) };
}

/** Whatever `supports` says, a decoder must refuse for itself what it cannot do. Silence for a corrupt sample is no output. */
async function decode({ factory, unitFrames }, { format, samples }, onOutput) {
  factory.supports(format);
  let isCorrupt = false;
  const decoder = await factory.create(format, {
    onProgress: () => wake?.(),
    onCorruptSample: () => (isCorrupt = true),
  });
  let wake;
  const drain = async () => {
    for (let outputCount = 0; ;) {
      const output = decoder.read();
      if (!output && (decoder.wantsInput || decoder.isEnded)) return;
      if (!output) await new Promise((resolve) => (wake = resolve));
      else if (++outputCount > MAX_OUTPUTS_PER_SAMPLE) throw new Error('a sample gave output without end');
      else if (factory.type === 'audio') checkSound(output, unitFrames);
      else checkPicture(output);
    }
  };
  try {
    for (const [index, data] of samples.entries()) {
      decoder.write({ timeUs: 20_000 * index, flags: 1, format, data, trimStartFrames: 0, trimEndFrames: 0 });
      await drain();
    }
    decoder.end();
    await drain();
    if (!isCorrupt) onOutput();
  } finally {
    decoder.release();
  }
}
