export { aacDecoder } from './aac-decoder.js';
export { ac3Decoder } from './ac3-decoder.js';
export type { AudioDecoder, AudioDecoderFactory, AudioDecoderListener, DecodedAudio } from './audio-decoder.js';
export type { DecoderFactory } from './decoder-choice.js';
export { defaultDecoders } from './default-decoders.js';
export { mp3Decoder } from './mp3-decoder.js';
export { pcmDecoder } from './pcm-decoder.js';
export { webCodecsAudioDecoder } from './web-codecs-decoder.js';
export { vorbisDecoder } from './vorbis-decoder.js';
