import type { DecoderFactory } from './decoder-choice.js';

export function defaultDecoders(): DecoderFactory[] {
  return [];
}
