import type { Extractor, ExtractorFactory, ExtractorOutput } from '../extractor.js';
import { checkOptions, type FragmentedMp4Options } from './options.js';
import { isFragmentedMp4, isMp4 } from './sniff.js';

export type { FragmentedMp4Options, SideLoadedTrack } from './options.js';

/** MP4, M4A, 3GP and QuickTime files. It also reads a file that turns out to have fragments. */
export function mp4Extractor({
  ignoreEditLists,
}: Pick<FragmentedMp4Options, 'ignoreEditLists'> = {}): ExtractorFactory {
  return { name: 'MP4', sniff: isMp4, create: (output) => create(output, { ignoreEditLists }) };
}

/** MP4 whose samples come in movie fragments, as in CMAF, DASH and recordings. */
export function fragmentedMp4Extractor(options: FragmentedMp4Options = {}): ExtractorFactory {
  checkOptions(options);
  return { name: 'fragmented MP4', sniff: isFragmentedMp4, create: (output) => create(output, options) };
}

async function create(output: ExtractorOutput, options: FragmentedMp4Options): Promise<Extractor> {
  if (options.isSegmented) return new (await import('./segment-extractor.js')).SegmentExtractor(output, options);
  return new (await import('./mp4-extractor.js')).Mp4Extractor(output, options);
}
