import type { ExtractorInput } from '../extractor.js';

/** The next `sizeBytes`, or fewer at the end, however many are at hand. So a verdict on them is the same for any source. */
export async function peekAtMost(input: ExtractorInput, sizeBytes: number): Promise<Uint8Array> {
  return (await input.peek(sizeBytes)).subarray(0, sizeBytes);
}
