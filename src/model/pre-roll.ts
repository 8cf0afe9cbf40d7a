import type { Format } from './format.js';
import { MimeType } from './mime-types.js';
import { framesToUs } from './time.js';

const LOWEST_SAMPLE_RATE = 8000;

/** Frames that must pass through a fresh decoder before its output is that of an unbroken decode. */
const PRE_ROLL_FRAMES: Readonly<Record<string, number>> = {
  // The block before, whose window overlaps. It lasts twice 1024 frames at the output rate of HE-AAC.
  [MimeType.AUDIO_AAC]: 2 * 1024,
  // Any packet before the target's, which lasts at most this long.
  [MimeType.AUDIO_VORBIS]: 4096,
  // Its state only converges. RFC 7845 section 4.6 asks for at least 80 ms.
  [MimeType.AUDIO_OPUS]: 3840,
};

/** How long before a seek's target decoding must start. */
export function preRollUs({ sampleMimeType, sampleRate }: Format): number {
  return Math.ceil(framesToUs(PRE_ROLL_FRAMES[sampleMimeType] ?? 0, sampleRate || LOWEST_SAMPLE_RATE));
}
