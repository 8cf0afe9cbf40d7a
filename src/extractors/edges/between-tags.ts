import { mergeMetadata } from '../../model/media-metadata.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import { inputRange } from '../input/input-range.js';
import { readLeadingTags, readTrailingTags } from './file-tags.js';

/** Whether a container that starts with `head` accounts for all of `sizeBytes`, which leaves no room for a tag. */
export type FillsInput = (head: Uint8Array, sizeBytes: number) => boolean;

const HEAD_BYTES = 8;

/**
 * Shows `inner` only what lies between the tags at the two ends of a container that has no place for them. A look at
 * the end would delay the start over a network, so only local input gets one.
 */
export function betweenTags(inner: Extractor, output: ExtractorOutput, fillsInput?: FillsInput): Extractor {
  let range: ExtractorInput | undefined;
  return {
    async read(input) {
      if (range) return inner.read(range);
      const leading = await readLeadingTags(input);
      const { position, sizeBytes, access } = input;
      const looksAtEnd =
        access === 'local' && sizeBytes && !fillsInput?.(await input.peek(HEAD_BYTES), sizeBytes - position);
      const tail = looksAtEnd ? await readTrailingTags(input, position, sizeBytes) : undefined;
      input.seek(position);
      range = inputRange(input, position, tail?.position);
      // After the container's own, which win, even if a seek interrupts the read.
      return inner.read(range).finally(() => output.addMetadata(mergeMetadata(leading, tail?.metadata ?? {})));
    },
    seek: (input, timeUs) => inner.seek(range ?? input, timeUs),
    release: () => inner.release?.(),
  };
}
