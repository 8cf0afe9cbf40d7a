import type { ExtractorFactory } from '../extractor.js';
import { MPEG_AUDIO_SYNTAX } from '../frame-file/frame-syntaxes.js';
import { sniffFrames } from '../frame-file/sniff-frames.js';

/** MPEG audio of layers I to III, as in `.mp3` and `.mp2` files and on internet radio. */
export function mp3Extractor(): ExtractorFactory {
  return {
    name: 'MP3',
    sniff: (input) => sniffFrames(input, MPEG_AUDIO_SYNTAX),
    create: async (output) => (await import('./mp3-extractor.js')).createMp3Extractor(output),
  };
}
