import type { Extractor, ExtractorFactory, ExtractorOutput } from '../extractor.js';
import { isFragmentedMp4, isMp4 } from './sniff.js';

/** MP4, M4A, 3GP and QuickTime files. It also reads a file that turns out to have fragments. */
export function mp4Extractor(): ExtractorFactory {
  return { name: 'MP4', sniff: isMp4, create };
}

/** MP4 whose samples come in movie fragments, as in CMAF, DASH and recordings. */
export function fragmentedMp4Extractor(): ExtractorFactory {
  return { name: 'fragmented MP4', sniff: isFragmentedMp4, create };
}

async function create(output: ExtractorOutput): Promise<Extractor> {
  const { Mp4Extractor } = await import('./mp4-extractor.js');
  return new Mp4Extractor(output);
}
