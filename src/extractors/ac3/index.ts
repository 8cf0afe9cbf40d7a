import type { ExtractorFactory } from '../extractor.js';
import { AC3_SYNTAX } from '../frame-file/frame-syntaxes.js';
import { sniffFrames } from '../frame-file/sniff-frames.js';

/** Raw AC-3 and E-AC-3, as in `.ac3` and `.eac3` files. */
export function ac3Extractor(): ExtractorFactory {
  return {
    name: 'AC-3',
    sniff: (input) => sniffFrames(input, AC3_SYNTAX),
    create: async (output) => (await import('./ac3-extractor.js')).createAc3Extractor(output),
  };
}
