import { passJunk } from '../edges/leading-junk.js';
import { sniffAfterTags } from '../edges/leading-tags.js';
import type { ExtractorFactory } from '../extractor.js';
import { EBML_SIGNATURE } from './sniff.js';

/** Matroska and WebM: MKV, MKA, MKS and WEBM files, and live streams of them. */
export function matroskaExtractor(): ExtractorFactory {
  return {
    name: 'Matroska',
    sniff: (input) => sniffAfterTags(input, () => passJunk(input, EBML_SIGNATURE)),
    async create(output) {
      const { MatroskaExtractor } = await import('./matroska-extractor.js');
      return new MatroskaExtractor(output);
    },
  };
}
