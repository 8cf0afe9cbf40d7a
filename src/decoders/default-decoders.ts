import { aacDecoder } from './aac-decoder.js';
import { ac3Decoder } from './ac3-decoder.js';
import type { DecoderFactory } from './decoder-choice.js';
import { mp3Decoder } from './mp3-decoder.js';
import { pcmDecoder } from './pcm-decoder.js';

export function defaultDecoders(): DecoderFactory[] {
  return [aacDecoder(), ac3Decoder(), mp3Decoder(), pcmDecoder()];
}
