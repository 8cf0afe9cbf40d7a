import { parseCodecs } from '../../model/codec-strings.js';
import { MimeType } from '../../model/mime-types.js';

const CONTAINERS = [
  /^(audio|video)\/(x-)?(mp4|m4a|m4v|quicktime|3gpp|webm|matroska|ogg|mp2t)$/,
  /^audio\/(x-)?(mpeg|mp3|aac|aacp|flac|wav|wave|aiff|vnd\.wave|opus|ac3)$/,
  /^(application|audio)\/(x-|vnd\.apple\.)?mpegurl$/,
  /^application\/(dash\+xml|mp4|ogg)$/,
];
const OWN_CODECS: readonly string[] = [
  MimeType.AUDIO_AAC,
  MimeType.AUDIO_MPEG,
  MimeType.AUDIO_MPEG_L1,
  MimeType.AUDIO_MPEG_L2,
  MimeType.AUDIO_AC3,
  MimeType.AUDIO_OPUS,
  MimeType.AUDIO_VORBIS,
  MimeType.AUDIO_FLAC,
  MimeType.AUDIO_ALAC,
  MimeType.AUDIO_RAW,
  MimeType.VIDEO_H264,
];
/** The format tags of WAVE that we decode (RFC 2361). */
const WAVE_TAGS = /^(1|2|3|6|7|11)$/;
const ANSWERS = ['', 'maybe', 'probably'] as const;

/** The answer for the default extractors and decoders. The least sure codec decides. */
export function canPlayType(type: string): CanPlayTypeResult {
  const container = type.split(';')[0].trim().toLowerCase();
  if (!CONTAINERS.some((pattern) => pattern.test(container))) return '';
  const codecs = /;\s*codecs\s*=\s*["']?([^"';]+)/i.exec(type)?.[1].split(',');
  if (!codecs) return 'maybe';
  return ANSWERS[Math.min(...codecs.map((codec) => ANSWERS.indexOf(canPlayCodec(codec.trim()))))];
}

/** WebCodecs only answers later, so what `<video>` says of a codec stands in for it. */
function canPlayCodec(name: string): CanPlayTypeResult {
  if (WAVE_TAGS.test(name)) return 'probably';
  const [codec] = parseCodecs(name);
  if (!codec) return '';
  if (codec.type === 'text' || OWN_CODECS.includes(codec.sampleMimeType)) return 'probably';
  const native = document.createElement('video');
  const isNative = ['mp4', 'webm'].some((container) => native.canPlayType(`video/${container}; codecs="${name}"`));
  return isNative && 'VideoDecoder' in globalThis ? 'maybe' : '';
}
