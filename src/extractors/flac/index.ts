import { passJunk } from '../edges/leading-junk.js';
import { sniffAfterTags } from '../edges/leading-tags.js';
import type { ExtractorFactory } from '../extractor.js';
import { FLAC_SIGNATURE } from './signature.js';

/** FLAC files and streams. For FLAC in Ogg, see `oggExtractor`. */
export function flacExtractor(): ExtractorFactory {
  return {
    name: 'FLAC',
    sniff: (input) => sniffAfterTags(input, () => passJunk(input, FLAC_SIGNATURE)),
    create: async (output) => (await import('./flac-extractor.js')).createFlacExtractor(output),
  };
}

/** FLAC that has lost its header. Telling that takes many bytes, so it is tried after all other formats. */
export function headlessFlacExtractor(): ExtractorFactory {
  return {
    ...flacExtractor(),
    sniff: (input) => sniffAfterTags(input, async () => (await import('./bare-frames.js')).sniffBareFrames(input)),
  };
}
