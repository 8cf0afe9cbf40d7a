import { unsupportedContainer } from '../model/errors.js';
import { DESCRIBED_BYTES, describeText } from './describe-text.js';
import type { ExtractorFactory, ExtractorInput } from './extractor.js';

/** The first of `extractors` that knows the input. */
export async function sniff(input: ExtractorInput, extractors: readonly ExtractorFactory[]): Promise<ExtractorFactory> {
  if ((await input.fill(1)) === 0) throw unsupportedContainer('it is empty');
  for (const extractor of extractors) {
    if (await extractor.sniff(input)) return extractor;
  }
  const kind = describeText(await input.peek(DESCRIBED_BYTES));
  if (kind) throw unsupportedContainer(`not media, but ${kind}`);
  const names = [...new Set(extractors.map(({ name }) => name))].join(', ');
  throw unsupportedContainer(`not media in a known container (${names})`);
}
