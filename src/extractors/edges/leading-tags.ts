// Taggers put ID3v2 and APE before containers that have no place for it.
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { ID3V2_HEADER_BYTES, id3v2SizeAt } from '../metadata/id3v2-size.js';
import { MAX_TAG_BYTES } from '../metadata/limits.js';
import { hasText } from '../signature.js';

/** Of zeros without a tag. What follows them then needs the proof of anything that comes after junk. */
const KEPT_ZEROS = 4;
const MAX_TAGS = 256;
const APE_HEADER_BYTES = 32;
const APE_SIZE_OFFSET = 12;
/** The last byte of the flags, and its bit that tells a header from a footer. */
const APE_KIND = { offset: 23, isHeader: 0x20 };
/** Zeros that a tag's size leaves out, or that stand for the missing start of a download. */
const MAX_PADDING_BYTES = 16 * 1024 * 1024;

/** Moves past any tags and padding, and gives each ID3v2 tag to `onTag`. */
export async function passLeadingTags(input: ExtractorInput, onTag?: (tag: Uint8Array) => void): Promise<void> {
  for (let count = 0; count < MAX_TAGS; count++) {
    const start = await peekAtMost(input, ID3V2_HEADER_BYTES);
    const id3Bytes = id3v2SizeAt(start, 0);
    if (!start.some(Boolean)) return void (await passZeros(input, KEPT_ZEROS));
    const sizeBytes = hasText(start, 0, 'APETAGEX') ? apeSizeOf(await input.peek(APE_HEADER_BYTES)) : id3Bytes;
    if (!sizeBytes) return;
    if (onTag && id3Bytes && id3Bytes <= MAX_TAG_BYTES) onTag(await peekAtMost(input, id3Bytes));
    // A size that reaches past the end is wrong, and what follows the header is searched as junk.
    const fits = input.position + sizeBytes <= (input.sizeBytes ?? Infinity);
    input.seek(input.position + (fits ? sizeBytes : ID3V2_HEADER_BYTES));
    if (!(await passZeros(input))) return;
  }
}

function apeSizeOf(header: Uint8Array): number {
  if (header.length < APE_HEADER_BYTES || !(header[APE_KIND.offset] & APE_KIND.isHeader)) return 0;
  return APE_HEADER_BYTES + new DataView(header.buffer, header.byteOffset).getUint32(APE_SIZE_OFFSET, true);
}

/** Stops `keptBytes` before their end. Resolves with whether anything else follows them. */
async function passZeros(input: ExtractorInput, keptBytes = 0): Promise<boolean> {
  for (const end = input.position + MAX_PADDING_BYTES; input.position < end;) {
    const bytes = await input.peek(keptBytes + 1);
    const index = bytes.findIndex(Boolean);
    input.seek(input.position + Math.max(0, (index < 0 ? bytes.length : index) - keptBytes));
    if (index >= 0 || bytes.length <= keptBytes) return index >= 0;
  }
  return false;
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
