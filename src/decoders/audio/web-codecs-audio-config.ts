import { joinBytes } from '../../model/bytes.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';

const OPUS_PRE_SKIP_OFFSET = 10;

/** Where the WebCodecs registry spells a codec otherwise than RFC 6381. */
const CODEC_NAMES: Readonly<Record<string, string>> = {
  [MimeType.AUDIO_MPEG]: 'mp3',
  [MimeType.AUDIO_OPUS]: 'opus',
  [MimeType.AUDIO_VORBIS]: 'vorbis',
  [MimeType.AUDIO_FLAC]: 'flac',
  [MimeType.AUDIO_ALAW]: 'alaw',
  [MimeType.AUDIO_MLAW]: 'ulaw',
};

/** `undefined` if the format lacks what WebCodecs must be told. */
export function audioDecoderConfigOf(format: Format): AudioDecoderConfig | undefined {
  const { sampleMimeType, sampleRate, channelCount } = format;
  const codec = CODEC_NAMES[sampleMimeType] ?? format.codecs;
  if (!codec || !sampleRate || !channelCount) return undefined;
  return { codec, sampleRate, numberOfChannels: channelCount, description: descriptionOf(format) };
}

function descriptionOf({ sampleMimeType, initializationData: headers = [] }: Format): Uint8Array | undefined {
  if (sampleMimeType === MimeType.AUDIO_VORBIS && headers.length === 2)
    return laceVorbisHeaders(headers[0], headers[1]);
  // The caller trims the pre-skip, so the decoder must not.
  if (sampleMimeType === MimeType.AUDIO_OPUS)
    return headers[0]?.slice().fill(0, OPUS_PRE_SKIP_OFFSET, OPUS_PRE_SKIP_OFFSET + 2);
  return headers[0];
}

/** Xiph lacing, with an empty comment header. The identification header has 30 bytes, so its size takes one. */
function laceVorbisHeaders(identification: Uint8Array, setup: Uint8Array): Uint8Array {
  const comment = [3, ...identification.subarray(1, 7), 0, 0, 0, 0, 0, 0, 0, 0, 1];
  return joinBytes([[2, identification.length, comment.length], identification, comment, setup]);
}
