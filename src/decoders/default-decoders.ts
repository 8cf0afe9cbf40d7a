import { aacDecoder } from './aac-decoder.js';
import { ac3Decoder } from './ac3-decoder.js';
import { alacDecoder } from './alac-decoder.js';
import type { DecoderFactory } from './decoder-choice.js';
import { flacDecoder } from './flac-decoder.js';
import { mp3Decoder } from './mp3-decoder.js';
import { opusDecoder } from './opus-decoder.js';
import { pcmDecoder } from './pcm-decoder.js';
import { h264Decoder } from './video/h264-decoder.js';
import { webCodecsVideoDecoder } from './video/web-codecs-video-factory.js';
import { vorbisDecoder } from './vorbis-decoder.js';
import { webCodecsAudioDecoder } from './web-codecs-decoder.js';

/** For sound ours come first, since they give the same samples on every host. For video the host's do, for speed. */
export function defaultDecoders(): DecoderFactory[] {
  return [
    aacDecoder(),
    ac3Decoder(),
    alacDecoder(),
    flacDecoder(),
    mp3Decoder(),
    opusDecoder(),
    pcmDecoder(),
    vorbisDecoder(),
    webCodecsAudioDecoder(),
    webCodecsVideoDecoder(),
    h264Decoder(),
  ];
}
