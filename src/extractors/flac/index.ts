import type { ExtractorFactory } from '../extractor.js';
import { sniffAfterTags } from '../leading-tags.js';
import { hasText } from '../signature.js';

/** FLAC files and streams. For FLAC in Ogg, see `oggExtractor`. */
export function flacExtractor(): ExtractorFactory {
  return {
    name: 'FLAC',
    sniff: (input) => sniffAfterTags(input, async () => hasText(await input.peek(4), 0, 'fLaC')),
    create: async (output) => new (await import('./flac-extractor.js')).FlacExtractor(output),
  };
}
