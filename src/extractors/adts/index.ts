import type { ExtractorFactory } from '../extractor.js';
import { ADTS_SYNTAX } from '../frame-file/frame-syntaxes.js';
import { sniffFrames } from '../frame-file/sniff-frames.js';

/** AAC in ADTS frames, as in `.aac` files and on internet radio. */
export function adtsExtractor(): ExtractorFactory {
  return {
    name: 'ADTS',
    sniff: (input) => sniffFrames(input, ADTS_SYNTAX),
    create: async (output) => (await import('./adts-extractor.js')).createAdtsExtractor(output),
  };
}
