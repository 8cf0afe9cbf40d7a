import { aacDecoder } from './aac-decoder.js';
import type { DecoderFactory } from './decoder-choice.js';
import { pcmDecoder } from './pcm-decoder.js';

export function defaultDecoders(): DecoderFactory[] {
  return [aacDecoder(), pcmDecoder()];
}
