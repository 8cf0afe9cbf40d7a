// Taggers put ID3v2 before containers that have no place for it.
import type { ExtractorInput } from './extractor.js';
import { id3v2SizeAt } from './frame-file/id3v2-size.js';
import { MAX_TAG_BYTES } from './metadata/limits.js';

const ID3_HEADER_BYTES = 10;
const MAX_TAGS = 256;
/** Zeros after a tag, which its size leaves out. */
const MAX_PADDING_BYTES = 64 * 1024;

/** Moves past any tags, and gives each to `onTag`. */
export async function passLeadingTags(input: ExtractorInput, onTag?: (tag: Uint8Array) => void): Promise<void> {
  for (let count = 0; count < MAX_TAGS; count++) {
    const sizeBytes = id3v2SizeAt(await input.peek(ID3_HEADER_BYTES), 0);
    if (!sizeBytes) return;
    if (onTag && sizeBytes <= MAX_TAG_BYTES) onTag((await input.peek(sizeBytes)).subarray(0, sizeBytes));
    input.seek(Math.min(input.position + sizeBytes, input.sizeBytes ?? Infinity));
    if ((await input.peek(1))[0] !== 0) continue;
    const padding = (await input.peek(MAX_PADDING_BYTES)).subarray(0, MAX_PADDING_BYTES);
    input.seek(input.position + Math.max(0, padding.findIndex(Boolean)));
  }
}

/** Asks `sniff` about what follows the tags, and goes back. */
export async function sniffAfterTags(input: ExtractorInput, sniff: () => Promise<boolean>): Promise<boolean> {
  const { position } = input;
  input.keepFrom(position);
  try {
    await passLeadingTags(input);
    return await sniff();
  } finally {
    input.seek(position);
    input.keepFrom(undefined);
  }
}
