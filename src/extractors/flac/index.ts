import type { ExtractorFactory } from '../extractor.js';
import { passJunk } from '../leading-junk.js';
import { sniffAfterTags } from '../leading-tags.js';
import { FLAC_SIGNATURE } from './signature.js';

/** FLAC files and streams. For FLAC in Ogg, see `oggExtractor`. */
export function flacExtractor(): ExtractorFactory {
  return {
    name: 'FLAC',
    sniff: (input) => sniffAfterTags(input, () => passJunk(input, FLAC_SIGNATURE)),
    create: async (output) => new (await import('./flac-extractor.js')).FlacExtractor(output),
  };
}
