import { sniffAfterTags } from '../edges/leading-tags.js';
import type { ExtractorFactory, ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { hasText, indexOfText } from '../signature.js';

/** With the version. */
const PAGE_START = 'OggS\0';
/** The largest page, within which a recording may start. Other input is not kept waiting for that much. */
const SEARCH_BYTES = { local: 64 * 1024, streamed: 2 * 1024 };

/** Vorbis, Opus and FLAC in Ogg files and radio streams. */
export function oggExtractor(): ExtractorFactory {
  return {
    name: 'Ogg',
    sniff: (input) => sniffAfterTags(input, () => hasPage(input)),
    create: async (output) => new (await import('./ogg-extractor.js')).OggExtractor(output),
  };
}

async function hasPage(input: ExtractorInput): Promise<boolean> {
  if (hasText(await input.peek(PAGE_START.length), 0, PAGE_START)) return true;
  const searchBytes = input.access === 'local' ? SEARCH_BYTES.local : SEARCH_BYTES.streamed;
  return indexOfText(await peekAtMost(input, searchBytes), PAGE_START) >= 0;
}
