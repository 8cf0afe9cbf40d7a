import { passJunk } from '../edges/leading-junk.js';
import { sniffAfterTags } from '../edges/leading-tags.js';
import type { ExtractorFactory } from '../extractor.js';
import { WAV_SIGNATURE } from './signature.js';

/** WAV files: RIFF, its big-endian twin RIFX, and RF64 or BW64 for more than 4 GiB. */
export function wavExtractor(): ExtractorFactory {
  return {
    name: 'WAV',
    sniff: (input) => sniffAfterTags(input, () => passJunk(input, WAV_SIGNATURE)),
    create: async (output) => (await import('./wav-extractor.js')).createWavExtractor(output),
  };
}
