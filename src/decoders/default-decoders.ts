import { aacDecoder } from './audio/aac-decoder.js';
import { ac3Decoder } from './audio/ac3-decoder.js';
import { alacDecoder } from './audio/alac-decoder.js';
import { flacDecoder } from './audio/flac-decoder.js';
import { mp3Decoder } from './audio/mp3-decoder.js';
import { opusDecoder } from './audio/opus-decoder.js';
import { pcmDecoder } from './audio/pcm-decoder.js';
import { vorbisDecoder } from './audio/vorbis-decoder.js';
import { webCodecsAudioDecoder } from './audio/web-codecs-audio-factory.js';
import type { DecoderFactory } from './decoder-choice.js';
import { h264Decoder } from './video/h264-decoder.js';
import { webCodecsVideoDecoder } from './video/web-codecs-video-factory.js';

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
