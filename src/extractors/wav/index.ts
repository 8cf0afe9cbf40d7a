import type { ExtractorFactory } from '../extractor.js';
import { hasText } from '../signature.js';

/** WAV files: RIFF, its big-endian twin RIFX, and RF64 or BW64 for more than 4 GiB. */
export function wavExtractor(): ExtractorFactory {
  return {
    name: 'WAV',
    async sniff(input) {
      const bytes = await input.peek(12);
      return ['RIFF', 'RIFX', 'RF64', 'BW64'].some((id) => hasText(bytes, 0, id)) && hasText(bytes, 8, 'WAVE');
    },
    create: async (output) => new (await import('./wav-extractor.js')).WavExtractor(output),
  };
}
