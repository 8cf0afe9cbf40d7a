import { mergeMetadata } from '../model/media-metadata.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from './extractor.js';
import { readLeadingTags, readTrailingTags } from './frame-file/file-tags.js';
import { inputRange } from './input-range.js';

/**
 * Shows `inner` only what lies between the tags at the two ends of a container that has no place for them. A look at
 * the end would delay the start over a network, so only local input gets one.
 */
export function betweenTags(inner: Extractor, output: ExtractorOutput): Extractor {
  let range: ExtractorInput | undefined;
  return {
    async read(input) {
      if (range) return inner.read(range);
      const leading = await readLeadingTags(input);
      const { position, sizeBytes, access } = input;
      const tail = access === 'local' && sizeBytes ? await readTrailingTags(input, position, sizeBytes) : undefined;
      input.seek(position);
      range = inputRange(input, position, tail?.position);
      // After the container's own, which win, even if a seek interrupts the read.
      return inner.read(range).finally(() => output.addMetadata(mergeMetadata(leading, tail?.metadata ?? {})));
    },
    seek: (input, timeUs) => inner.seek(range ?? input, timeUs),
    release: () => inner.release?.(),
  };
}
