import { aacDecoder } from './aac-decoder.js';
import type { DecoderFactory } from './decoder-choice.js';
import { mp3Decoder } from './mp3-decoder.js';
import { pcmDecoder } from './pcm-decoder.js';

export function defaultDecoders(): DecoderFactory[] {
  return [aacDecoder(), mp3Decoder(), pcmDecoder()];
}
