import type { ExtractorInput } from '../extractor.js';
import { hasText } from '../signature.js';

const SIGNATURE = '\x1a\x45\xdf\xa3';
/** Media3 allows as much junk before the header. */
const SEARCH_BYTES = 1024;
/** After junk, the signature counts only if the name of the format follows this closely. */
const HEADER_BYTES = 64;

/** How far from the input's position the EBML header starts. */
export async function findEbmlHeader(input: ExtractorInput): Promise<number | undefined> {
  if (hasText(await input.peek(SIGNATURE.length), 0, SIGNATURE)) return 0;
  const text = String.fromCharCode(...(await input.peek(SEARCH_BYTES)).subarray(0, SEARCH_BYTES));
  const offset = text.indexOf(SIGNATURE);
  return offset >= 0 && /matroska|webm/.test(text.slice(offset, offset + HEADER_BYTES)) ? offset : undefined;
}
