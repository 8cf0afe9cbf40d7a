import { unsupportedContainer } from '../model/errors.js';
import type { ExtractorFactory, ExtractorInput } from './extractor.js';

/** The first of `extractors` that knows the input. */
export async function sniff(input: ExtractorInput, extractors: readonly ExtractorFactory[]): Promise<ExtractorFactory> {
  if ((await input.fill(1)) === 0) throw unsupportedContainer('it is empty');
  for (const extractor of extractors) {
    if (await extractor.sniff(input)) return extractor;
  }
  // Only a failure needs this code, and it is the same failure if the code does not load.
  const describer = await import('./describe-unknown.js').catch(() => undefined);
  const kind = describer?.describeUnknown(await input.peek(describer.DESCRIBED_BYTES));
  if (kind) throw unsupportedContainer(kind);
  const names = [...new Set(extractors.map(({ name }) => name))].join(', ');
  throw unsupportedContainer(`not media in a known container (${names})`);
}
