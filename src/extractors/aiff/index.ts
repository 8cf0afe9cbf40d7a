import type { ExtractorFactory } from '../extractor.js';
import { hasText } from '../signature.js';

/** AIFF files, and AIFF-C, which also has little-endian, float and compressed sound. */
export function aiffExtractor(): ExtractorFactory {
  return {
    name: 'AIFF',
    async sniff(input) {
      const bytes = await input.peek(12);
      return hasText(bytes, 0, 'FORM') && hasText(bytes, 8, 'AIF');
    },
    create: async (output) => new (await import('./aiff-extractor.js')).AiffExtractor(output),
  };
}
